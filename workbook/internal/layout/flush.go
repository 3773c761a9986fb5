package layout

import (
	"cmp"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// write has excelize make all of the sheet but its rows. It keeps to the order that
// the stream writer needs, which drops a late call in silence.
func (s *Sheet) write(m measures) error {
	p := s.planPrinting(m)
	if err := cmp.Or(s.setView(m), s.setPrinting(m, p)); err != nil {
		return err
	}
	stream, err := s.book.file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	if err := cmp.Or(s.setColumns(stream, m), s.addCharts(m), s.breakPages(stream, m, p)); err != nil {
		return err
	}
	for _, add := range s.extras {
		if err := add(); err != nil {
			return err
		}
	}
	for _, r := range s.merges {
		if err := stream.MergeCell(r.At(0, 0).Address(), r.At(r.rows-1, r.cols-1).Address()); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (s *Sheet) setView(m measures) error {
	f, used := s.book.file, s.At(0, 0).Part(0, 0, max(1, len(s.cells)), max(1, len(m.widths))).Address()
	if !s.filter.IsZero() { // first, because it resets the sheet's properties
		if err := f.AutoFilter(s.name, s.filter.Address(), nil); err != nil {
			return err
		}
	}
	properties := &excelize.SheetPropsOptions{FitToPage: new(true), DefaultColWidth: new(float64(leastWidth)), DefaultRowHeight: &m.line}
	if s.tab != "" {
		properties.TabColorRGB = new("FF" + s.tab)
	}
	if m.outline != nil {
		properties.OutlineSummaryBelow = new(false)
	}
	options := &excelize.ViewOptions{ShowGridLines: new(false)}
	if s.zoom > 0 {
		options.ZoomScale = &s.zoom
	}
	return cmp.Or(
		f.SetSheetProps(s.name, properties),
		f.SetSheetDimension(s.name, used),
		f.SetSheetView(s.name, 0, options),
		// Labels such as 2024 are text on purpose.
		f.AddIgnoredErrors(s.name, used, excelize.IgnoredErrorsNumberStoredAsText),
	)
}

func (s *Sheet) setColumns(stream *excelize.StreamWriter, m measures) error {
	for to := len(m.widths); to > 0; { // from the right, because excelize lists the last one set first
		from := to - 1
		for from > 0 && m.widths[from-1] == m.widths[from] {
			from--
		}
		if err := stream.SetColWidth(from+1, to, min(m.widths[from], excelize.MaxColumnWidth)); err != nil {
			return err
		}
		to = from
	}
	pane := "bottomRight"
	switch {
	case s.frozenRows+s.frozenCols == 0:
		return nil
	case s.frozenRows == 0:
		pane = "topRight"
	case s.frozenCols == 0:
		pane = "bottomLeft"
	}
	first := s.At(s.frozenRows, s.frozenCols).Address()
	return stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: s.frozenCols, YSplit: s.frozenRows, TopLeftCell: first,
		ActivePane: pane, Selection: []excelize.Selection{{SQRef: first, ActiveCell: first, Pane: pane}}})
}

// number lists the sheet's styles in the order of their first use, and numbers its shared formulas.
func (s *Sheet) number() (styles []Style) {
	places, shared := map[Style]uint16{}, int32(0)
	var above []Cell
	for row, cells := range s.cells {
		for col := range cells {
			c := &cells[col]
			if f := c.formula; f != nil && f.Copies > 0 && int(f.Top) == row {
				f.Index, shared = shared, shared+1
			}
			if col < len(above) && c.style == above[col].style {
				c.styleAt = above[col].styleAt
				continue
			}
			if _, listed := places[c.style]; !listed {
				places[c.style], styles = uint16(len(styles)), append(styles, c.style)
			}
			c.styleAt = places[c.style]
		}
		above = cells
	}
	return styles
}

// rows makes the cells' styles, and returns what writes the cells once the package is saved.
func (s *Sheet) rows(m measures) splice.Rows {
	ids, outline := make([]int, len(m.styles)), m.outline
	for n, style := range m.styles {
		id, err := s.book.styles.id(style)
		ids[n] = id
		s.fail(err)
	}
	all := lengthen(slices.Clip(s.cells), len(outline)) // an empty row is folded too
	m.heights = lengthen(m.heights, len(outline))
	return splice.Rows{Count: len(all), Write: func(w *splice.RowWriter, row int) {
		if outline != nil && outline[row] != "" {
			w.Row(row, m.heights[row])
			w.Outline(outline[row])
		} else if len(all[row]) > 0 {
			w.Row(row, m.heights[row])
		}
		for col := range all[row] {
			switch c := &all[row][col]; {
			case c.kind == isNumber:
				w.Number(col, ids[c.styleAt], c.formula, c.number)
			case c.kind == isTime:
				w.Number(col, ids[c.styleAt], c.formula, xlref.UnixSerial(c.number))
			case c.kind == isError:
				w.Text(col, ids[c.styleAt], c.formula, "")
			case c.kind != unset || c.formula != nil:
				w.Text(col, ids[c.styleAt], c.formula, c.text)
			}
		}
	}}
}
