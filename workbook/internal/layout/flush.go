package layout

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
)

// Flush writes the sheet and frees its cells. Its ranges can still be named and referred to.
// [Book.Finish] flushes every sheet, so this only serves to save memory.
func (s *Sheet) Flush() {
	if !s.flushed && s.book.err == nil {
		s.fail(s.write())
	}
	s.flushed, s.cells, s.extras, s.charts, s.merges = true, nil, nil, nil, nil
}

// write keeps to the order that the stream writer needs, which drops a late call in silence.
func (s *Sheet) write() error {
	m := s.measure()
	if err := cmp.Or(s.setView(m), s.setPrinting()); err != nil {
		return err
	}
	stream, err := s.book.file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	if err := cmp.Or(s.setColumns(stream, m), s.addCharts(m), s.breakPages(stream, m), s.writeRows(stream, m)); err != nil {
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
	return cmp.Or(
		f.SetSheetProps(s.name, properties),
		f.SetSheetDimension(s.name, used),
		f.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		// Labels such as 2024 are text on purpose.
		f.AddIgnoredErrors(s.name, used, excelize.IgnoredErrorsNumberStoredAsText),
	)
}

func (s *Sheet) setColumns(stream *excelize.StreamWriter, m measures) error {
	for from := 0; from < len(m.widths); {
		to := from + 1
		for to < len(m.widths) && m.widths[to] == m.widths[from] {
			to++
		}
		if err := stream.SetColWidth(from+1, to, min(m.widths[from], excelize.MaxColumnWidth)); err != nil {
			return err
		}
		from = to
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

func (s *Sheet) writeRows(stream *excelize.StreamWriter, m measures) error {
	var (
		written []excelize.Cell
		values  []any
		style   = ^Style(0)
		styleID int
	)
	for row, cells := range s.cells {
		if len(cells) == 0 {
			continue
		}
		written, values = lengthen(written, len(cells)), values[:0]
		for col, c := range cells {
			if c.kind == unset && c.formula == "" {
				values = append(values, nil)
				continue
			}
			if c.style != style {
				style, styleID = c.style, s.book.StyleID(c.style)
			}
			written[col] = excelize.Cell{StyleID: styleID, Formula: c.formula, Value: c.value()}
			values = append(values, &written[col])
		}
		if err := stream.SetRow(s.At(row, 0).Address(), values, excelize.RowOpts{Height: m.heights[row]}); err != nil {
			return err
		}
	}
	return nil
}

func (c Cell) value() any {
	switch c.kind {
	case isText:
		return c.text
	case isTime:
		return time.Unix(int64(c.number), 0).UTC()
	case isNumber:
		if c.number == math.Trunc(c.number) && math.Abs(c.number) < 1e15 {
			return int64(c.number)
		}
		return roundTo15Digits(c.number)
	}
	return nil
}

// roundTo15Digits comes before excelize, which cuts: it would write 0.1+0.7 as 0.799999999999999.
func roundTo15Digits(v float64) float64 {
	var text [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(text[:0], v, 'e', 14, 64)), 64)
	if err != nil {
		return v
	}
	return rounded
}
