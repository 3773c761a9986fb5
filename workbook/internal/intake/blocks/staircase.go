package blocks

import (
	"cmp"
	"slices"

	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/table"
)

// staircase is figures in the shape of a triangle, whatever labels they have.
type staircase struct {
	sheet  *grid.Sheet
	apex   int         // the row of the youngest origin
	anchor int         // the column along which the rows are level
	older  int         // -1 if the older origins stand above, and 1 if below
	along  int         // 1 if the rows reach right from the anchor, and -1 if left, as in a calendar layout
	widths []int       // from the apex on
	blanks map[int]int // the empty rows before the n-th from the apex, where there are any
}

// Staircases returns the triangles that no labels led to, and takes their cells.
func Staircases(s *grid.Sheet) (found table.Found) {
	var blocks []*block
	for _, row := range slices.Backward(s.Order) {
		cs := s.Row(row)
		for i := range cs {
			col := int(cs[i].Col)
			if cs[i].Taken || !s.Free(row, col).IsNumber() {
				continue
			}
			var tried []staircase
			if !s.Free(row, col-1).IsNumber() {
				tried = append(tried, staircase{older: -1, along: 1}, staircase{older: 1, along: 1})
			}
			if !s.Free(row, col+1).IsNumber() && !s.Free(row, col-1).IsFigure() {
				tried = append(tried, staircase{older: -1, along: -1})
			}
			for _, stairs := range tried {
				stairs.sheet, stairs.apex, stairs.anchor = s, row, col
				if b := stairs.block(); b != nil {
					blocks = append(blocks, b)
					s.Take(b.area())
					break
				}
			}
		}
	}
	slices.SortFunc(blocks, func(a, b *block) int { return cmp.Or(a.top-b.top, a.left-b.left) })
	for _, b := range blocks {
		b.title = labels.ReadTitle(b.lines()...)
		found.Tables = append(found.Tables, b.table())
	}
	nameTables(s, found.Tables)
	return found
}

func (c *staircase) row(n int) int {
	passed := 0
	for from, blanks := range c.blanks {
		passed += blanks * grid.OneIf(n >= from)
	}
	return c.apex + (n+passed)*c.older
}

// passBlanks lets the n-th row stand after a few empty ones, and reports whether it does.
func (c *staircase) passBlanks(n int) bool {
	blanks := 0
	for blanks <= grid.WidestGap && len(c.sheet.Row(c.row(n)+blanks*c.older)) == 0 {
		blanks++
	}
	if blanks == 0 || blanks > grid.WidestGap {
		return false
	}
	if c.blanks == nil {
		c.blanks = map[int]int{}
	}
	c.blanks[n] = blanks
	return true
}

// cell returns the k-th cell from the anchor in the n-th row from the apex.
func (c *staircase) cell(n, k int) *grid.Cell { return c.sheet.Free(c.row(n), c.anchor+k*c.along) }

// width counts a row's numbers, up to the last that is not 0.
func (c *staircase) width(n int) (width int) {
	for k := 0; c.cell(n, k).IsNumber(); k++ {
		if c.cell(n, k).IsFigure() {
			width = k + 1
		}
	}
	return width
}

// fills reports whether a row has figures up to a width, but for a few gaps, and none of its own beyond.
func (c *staircase) fills(n, width int) bool {
	numbers, figures := 0, 0
	for k := range width {
		cell := c.cell(n, k)
		numbers, figures = numbers+grid.OneIf(cell.IsNumber()), figures+grid.OneIf(cell.IsFigure())
	}
	ends := c.cell(n, width-1) != nil && !c.cell(n, width-1).IsWords()
	return ends && figures > 0 && 4*numbers >= 3*width && (!c.cell(n, width).IsFigure() || c.isBeside(width))
}

// isBeside reports whether a column has figures for the youngest origins too, as one of totals or of labels has.
func (c *staircase) isBeside(k int) bool { return c.cell(0, k).IsFigure() && c.cell(1, k).IsFigure() }

// headings returns the run of labels that a row is, if it is one.
func (c *staircase) headings(n, width int) *axis {
	const least = 3
	from, to := c.anchor, c.anchor+(width-1)*c.along
	span := c.sheet.Span(c.row(n), min(from, to), max(from, to))
	for skipped := 0; skipped <= 2 && len(span)-skipped >= least; skipped++ {
		if run := across(c.sheet, c.row(n), span[skipped:]); len(run.at) == len(span)-skipped && run.even() {
			return run
		}
	}
	return nil
}

// countsUp reports whether a row's numbers end in even steps, as ages in days do.
func (c *staircase) countsUp(n, width int) bool {
	var values []float64
	for k := max(0, width-4); k < width; k++ {
		values = append(values, valueOf(c.cell(n, k)))
	}
	step, share := labels.CommonStep(values)
	return len(slices.Compact(values)) == 4 && step > 0 && share == 1
}

// climb finds the rows, each a step wider than the last until they are all as wide as the triangle.
func (c *staircase) climb() (step int) {
	first := c.width(0)
	if first == 0 || c.cell(0, first).IsNumber() && c.standsInTable() {
		return 0
	}
	c.passBlanks(1)
	if step = c.width(1) - first; step == 0 && c.cell(1, first).IsNumber() && c.width(2) == first+2 {
		step = 1 // the second origin's last figure is 0
	}
	if !slices.Contains([]int{1, 2, 3, 4, 12}, step) {
		return 0
	}
	if c.older > 0 && c.width(-1) == first-step && first > step {
		return 0 // a younger origin stands above
	}
	c.widths = []int{first}
	for n, grows := 1, true; ; n++ {
		width, apart := c.widths[n-1], n > 1 && c.passBlanks(n)
		switch {
		case grows && (n == 1 || !c.isBeside(width+step-1)) && c.fills(n, width+step) && c.headings(n, width+step) == nil:
			width += step
		case n >= 3 && !apart && c.fills(n, width) && c.headings(n, width) == nil && !c.countsUp(n, width):
			grows = false
		default:
			return step
		}
		c.widths = append(c.widths, width)
	}
}

// standsInTable tells a staircase that is padded with zeros from rows of a longer table that happen to end in more and more of them.
func (c *staircase) standsInTable() bool {
	goesOn := c.cell(-1, 0).IsNumber() && c.cell(-2, 0).IsNumber() && c.cell(-3, 0).IsNumber()
	return goesOn && (c.width(-1) > 0 || c.width(-2) > 0 || c.width(-3) > 0)
}

// rows returns the sheet's rows from the oldest origin to the youngest.
func (c *staircase) rows() (rows []int) {
	for n := range slices.Backward(c.widths) {
		rows = append(rows, c.row(n))
	}
	return rows
}

// block returns nil unless there is a staircase of at least three steps.
func (c *staircase) block() *block {
	const fewest, reach = 3, 4
	step := c.climb()
	if step == 0 || len(c.widths) < fewest {
		return nil
	}
	n := len(c.widths)
	first := min(c.anchor, c.anchor+c.along*(c.widths[n-1]-1))
	last := first + c.widths[n-1] - 1
	var side *axis
	for col := c.anchor + c.widths[0] - 2; c.along > 0 && col >= c.anchor && side == nil; col-- { // origins that are numbers too
		if side = c.labelsIn(col); side != nil {
			first = col + 1
		}
	}
	if side == nil && c.along > 0 && c.widths[0] == step+1 && c.leadsWithOther() {
		first++
	}
	for col := first - 1; col >= max(0, first-reach) && (side == nil || side.numbered()); col-- {
		if run := c.labelsIn(col); run != nil && (side == nil || !run.numbered()) {
			side = run
		}
	}
	if side == nil && c.older > 0 || c.along < 0 && step > 1 || last-first+1 < fewest {
		return nil
	}
	b := &block{sheet: c.sheet, side: side, top: min(c.apex, c.row(n-1)), left: first, unlabelled: true, spans: map[int][2]int{}}
	for n, width := range c.widths {
		b.spans[c.row(n)] = [2]int{first, c.anchor + width - 1}
		if c.along < 0 {
			b.spans[c.row(n)] = [2]int{c.anchor - width + 1, c.anchor}
		}
	}
	c.label(b, first, last)
	if n == fewest && !b.standsOut() {
		return nil
	}
	return b
}
