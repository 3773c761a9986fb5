package cells

import "context"

// stored is a workbook that had to be read whole on opening, because its sheets are not kept apart.
type stored struct {
	contents Contents
	sheets   [][]patch // by row, then by column
	texts    stringTable
}

// patch is a rectangle of equal cells. It holds no pointer, so the collector need not visit millions of them.
type patch struct {
	value            float64 // of a text or an error, its place in the string table
	row, rows        int32
	col, cols        uint16
	kind             Kind
	formula, percent bool
}

func (b *stored) Contents() Contents { return b.contents }

func (b *stored) addSheet(sheet Sheet, patches []patch) {
	b.contents.Sheets = append(b.contents.Sheets, sheet)
	b.sheets = append(b.sheets, patches)
}

// setText makes p a text or an error. An empty text is no cell.
func (b *stored) setText(p *patch, kind Kind, text []byte) {
	if p.kind, p.value = 0, 0; len(text) > 0 {
		p.kind, p.value = kind, float64(b.texts.add(text))
	}
}

func (b *stored) scan(_ context.Context, sheet int, visit func(Row) error) error {
	var cells []Cell
	for patches := b.sheets[sheet]; len(patches) > 0; {
		first, n := patches[0], 1
		for n < len(patches) && patches[n].row == first.row {
			n++
		}
		for i := range first.rows {
			cells = cells[:0] // afresh for a repeated row too, as visit may change them
			for _, p := range patches[:n] {
				cells = b.appendCells(cells, p)
			}
			if err := visit(Row{int(first.row + i), cells}); err != nil {
				return err
			}
		}
		patches = patches[n:]
	}
	return nil
}

func (b *stored) appendCells(cells []Cell, p patch) []Cell {
	c := Cell{Number: p.value, Kind: p.kind, Formula: p.formula, Percent: p.percent}
	if p.kind == Text || p.kind == Error {
		c.Number = 0
		c.Text, _ = b.texts.at(int(p.value))
	}
	for i := range p.cols {
		c.Col = int32(p.col + i)
		cells = append(cells, c)
	}
	return cells
}
