package report

import (
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

const (
	// longLabel wraps where it would widen the first column, which is frozen.
	longLabel = layout.Left | layout.Wrap | layout.Spill

	mostBesideChart = 5 // columns of a table, past which its chart goes above it
	mostTextSpan    = 6
)

// writeExhibits lays out the methods' exhibits on a topic, and returns the first one's heading, if any.
func (s *subject) writeExhibits(sheet *layout.Sheet, topic claims.Topic, methods []*engine.MethodResult) (first layout.Range) {
	for _, m := range methods {
		for _, e := range m.Estimate.Exhibits {
			if e.Topic != topic {
				continue
			}
			if heading := sheet.Heading(m.Name + ": " + lowerFirst(e.Title)); first.IsZero() {
				first = heading
			}
			sheet.Caption(e.Caption)
			if len(e.Rows) > 0 {
				s.writeExhibit(sheet, e)
			}
		}
	}
	return first
}

func (s *subject) writeExhibit(sheet *layout.Sheet, e claims.Exhibit) {
	columns, width := []layout.Column{{Heading: e.RowHeading, Text: true}}, 0
	for _, c := range e.Columns {
		columns = append(columns, layout.Column{Heading: c.Name, Text: c.Texts != nil, Span: textSpan(c.Texts)})
		width += textSpan(c.Texts)
	}
	chart := layout.Chart{Kind: layout.Lines, Title: e.Title, CategoryTitle: e.RowHeading, Rows: 16}
	if e.Chart == claims.ColumnChart {
		chart.Kind = layout.Columns
	}
	charted := e.Chart != claims.NoChart && slices.ContainsFunc(e.Columns, func(c claims.Column) bool { return c.Charted })
	chartAt := sheet.At(sheet.Next(), width+2)
	if charted && width > mostBesideChart {
		chartAt = sheet.Block(chart.Rows+1, 1)
	}

	cells := sheet.Grid(len(e.Rows), columns...)
	cells[0].SetTexts(e.Rows, longLabel)
	formats := s.exhibitFormats(e)
	for n, c := range e.Columns {
		column := cells[n+1]
		for row, text := range c.Texts {
			column.Row(row).Set(layout.Text(text, layout.Left))
		}
		column.SetNumbers(c.Values, formats[n]|layout.Static)
		if c.Charted && charted {
			chart.Series = append(chart.Series, layout.Series{Name: c.Name, Values: column})
			chart.Format, chart.ValueTitle = axisFormat(formats[n]), s.axisTitle(c, len(chart.Series))
		}
	}
	chart.Categories = cells[0]
	chartAt.Charts(chart)
}

// textSpan returns the columns of figures that a column of text needs.
func textSpan(texts []string) int {
	span := 1
	for _, text := range texts {
		span = max(span, 1+(len(text)+2)/figureWidth)
	}
	return min(span, mostTextSpan)
}

func (s *subject) exhibitFormats(e claims.Exhibit) []layout.Style {
	formats := make([]layout.Style, len(e.Columns))
	for n, c := range e.Columns {
		switch c.Unit {
		case claims.InMeasure:
			formats[n] = s.amount
		case claims.InFactor:
			formats[n] = layout.Factor
		case claims.InShare:
			formats[n] = layout.Percent
		case claims.InNumber:
			formats[n] = numberFormat(c.Values...)
		}
	}
	return formats
}

// axisFormat drops the decimals that round figures along an axis do not need.
func axisFormat(format layout.Style) layout.Style {
	if format == layout.Whole || format == layout.Percent {
		return format
	}
	return layout.General
}

func (s *subject) axisTitle(c claims.Column, series int) string {
	switch {
	case c.Unit == claims.InMeasure:
		return unitWord(s.t.Measure)
	case series == 1:
		return c.Name
	case c.Unit == claims.InFactor:
		return "Factor"
	case c.Unit == claims.InShare:
		return "Share"
	}
	return ""
}

// writeParameters lists what each method fitted. A list longer than the triangle is wide is left to the JSON.
func (s *subject) writeParameters(sheet *layout.Sheet, methods []*engine.MethodResult) {
	longest := max(len(s.t.Ages), 10)
	if sheet == s.sheets.delay {
		longest = 10
	}
	headed := false
	for _, m := range methods {
		shown := slices.DeleteFunc(slices.Clone(m.Estimate.Parameters), func(p claims.Parameter) bool {
			return len(p.Values) == 0 || len(p.Values) > longest
		})
		if len(shown) == 0 {
			continue
		}
		if !headed {
			sheet.Heading("Fitted parameters")
			headed = true
		}
		width := len(slices.MaxFunc(shown, func(a, b claims.Parameter) int { return len(a.Values) - len(b.Values) }).Values)
		const labelSpan = 3
		sheet.Block(1, labelSpan+width).Set(layout.Text(m.Name, layout.Header|layout.Left))
		line := func(label string, values []float64, style layout.Style) {
			row := sheet.Block(1, labelSpan)
			row.Set(layout.Text(label, layout.Left|style))
			row.Part(0, labelSpan, 1, len(values)).SetNumbers(values, numberFormat(values...)|layout.Static|style)
		}
		for _, p := range shown {
			line(p.Label, p.Values, 0)
			if slices.ContainsFunc(p.Stderr, isFinite) {
				line("   standard error", p.Stderr, layout.Muted)
			}
		}
	}
}
