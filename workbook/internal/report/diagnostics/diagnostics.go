// Package diagnostics writes a segment's Diagnostics sheet: the findings, and triangles of ratios with a chart each.
package diagnostics

import (
	"fmt"
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
)

const (
	mostOrigins     = 60 // the newest, and as many ages
	mostChartedAges = 6
	mostBesideChart = 16 // ages
	findingSpan     = 11 // columns
	chartRows       = 18
	besideRows      = 14 // of a chart beside its table
)

// Input is the cells that the ratios are formulas of. A ratio that lacks one is written as figures.
type Input struct {
	Data    map[claims.Measure]layout.Range // the cumulative triangles
	Premium layout.Range
}

// Write writes the sheet.
func Write(sheet *layout.Sheet, s *view.Segment, ratios []engine.Diagnostic, in Input) {
	sheet.Heading("Findings")
	for _, finding := range s.Findings {
		sheet.Block(1, 1).Part(0, 0, 1, findingSpan).Set(view.NoteCell(finding.Text, finding.Level))
	}
	if len(s.Findings) == 0 {
		sheet.Caption("None. The tests find only large changes, so read the triangles too.")
	}
	sheet.Caption("Each column is an age in months, in which blue is low and orange high. " +
		"A change in claims handling shows on the latest diagonals.")
	if len(s.Book.Ages) <= mostBesideChart {
		for _, d := range ratios {
			table, chart := writeRatio(sheet, s, d, in)
			chart.Rows, chart.Width, chart.Indent = besideRows, 56, 2
			table.At(-1, table.Cols()).Charts(chart)
		}
		return
	}
	// Triangles too wide to print fold away below their charts, which stand two by two.
	sheet.Heading("Charts")
	top, charts := sheet.Block((len(ratios)+1)/2*chartRows, 1), make([]layout.Chart, len(ratios))
	sheet.Fold()
	for n, d := range ratios {
		_, charts[n] = writeRatio(sheet, s, d, in)
	}
	for pair := range slices.Chunk(charts, 2) {
		top.Charts(pair...)
		top = top.At(chartRows, 0)
	}
}

func writeRatio(sheet *layout.Sheet, s *view.Segment, d engine.Diagnostic, in Input) (layout.Range, layout.Chart) {
	first, ages := max(0, len(s.Labels)-mostOrigins), s.Book.AgeLabels()
	ages = ages[:min(len(ages), mostOrigins)]
	if sheet.Heading(d.Title); first > 0 {
		sheet.Caption(fmt.Sprintf("The last %d origins. The JSON has them all.", mostOrigins))
	}
	table, format := sheet.Table("Origin", s.Labels[first:], ages), formatOf(s, d)
	for i, row := range d.Values[first:] {
		for k, value := range row[:min(len(row), len(ages))] {
			over, under := in.term(d.Over, first+i, k), in.term(d.Under, first+i, k)
			switch {
			case math.IsNaN(value): // empty text would be charted as 0
			case over.IsZero() || under.IsZero():
				table.At(i, k).Set(layout.Number(value, format|layout.Static))
			default:
				table.At(i, k).SetExpr(formula.IfError(over.Over(under), formula.Nothing), format)
			}
		}
	}
	chart := layout.Chart{Kind: layout.Lines, Title: d.Title + ", at each age", Categories: table.Col(-1),
		Format: view.AxisFormat(format), Rows: chartRows, Width: 76}
	every := max(1, min(12/s.Origins[0].Months, len(ages)/mostChartedAges)) // a year apart, where there are ages enough
	isCharted := func(age int) bool { return (age+1)%every == 0 }
	for k, age := range ages {
		column := table.Col(k)
		if view.Differ(column.Floats()) {
			column.Heat()
		}
		if isCharted(k) && len(chart.Series) < mostChartedAges && view.AnyKnown(column.Floats()) {
			chart.Series = append(chart.Series, layout.Series{Name: age + " months", Values: column})
		}
	}
	return table, chart
}

// term returns one side of a ratio, or the zero Expr if its cells are on no sheet.
func (in Input) term(term engine.DiagnosticTerm, origin, age int) formula.Expr {
	if term.Measure == "" {
		return in.Premium.RefAt(origin, 0)
	}
	cell, less := in.Data[term.Measure].RefAt(origin, age), in.Data[term.Less].RefAt(origin, age)
	switch {
	case term.Less == "":
		return cell
	case cell.IsZero() || less.IsZero():
		return formula.Expr{}
	}
	return cell.Minus(less)
}

func formatOf(s *view.Segment, d engine.Diagnostic) layout.Style {
	switch {
	case d.Unit == claims.InShare && d.Under.Measure == "":
		return s.Book.LossRatioFormat()
	case d.Unit == claims.InShare:
		return layout.Percent
	}
	return view.NumberFormat(slices.Concat(d.Values...)...)
}
