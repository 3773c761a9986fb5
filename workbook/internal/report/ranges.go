package report

import (
	"math"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// totalCell returns a method's total on the IBNR sheet, and the style that says whether it is live.
func (s *subject) totalCell(m *engine.MethodResult) (layout.Range, layout.Style) {
	n := optionAt(s.options, m.ID)
	if s.options[n].live {
		return s.byMethod.ibnr.At(len(s.origins), n), s.amount
	}
	return s.byMethod.ibnr.At(len(s.origins), n), s.amount | layout.Static
}

// writeTotals lists each method's total with its error and range, and makes the chart of them.
func (s *subject) writeTotals(sheet *layout.Sheet) {
	sheet.Heading("Totals and their uncertainty")
	sheet.Caption("The 90% range runs from the 5th to the 95th percentile. The chain ladder's takes in your factors when the file is run again.")
	t := sheet.Table("Method", with([]string{"Selected"}, idsOf(s.succeeded)...),
		[]string{s.reserve(), "Standard error", "Error as a share", "90% range from", "90% range to", "Reaches below by", "Reaches above by"})
	t.At(0, 0).SetFormula(layout.Number(s.Selected.Total, s.amount), "{0}", totalOf(s.selection.ibnr))
	t.Row(0).WithLabel().Add(layout.Key)
	for n, m := range s.succeeded {
		row, static := t.Row(n+1), s.amount|layout.Static
		total, style := s.totalCell(m)
		row.At(0, 0).SetFormula(layout.Number(m.Total, style), "{0}", total)
		if r := m.Estimate.Range; r != nil {
			row.At(0, 1).Set(layout.Number(r.TotalStderr, static))
			row.At(0, 2).Set(layout.Number(r.TotalStderr/math.Abs(m.Total), layout.Percent|layout.Static))
		}
		if within := interval(m); isFinite(within.Low + within.High) {
			row.Part(0, 3, 1, 2).SetNumbers([]float64{within.Low, within.High}, static)
			row.At(0, 5).SetFormula(layout.Number(max(0, m.Total-within.Low), style), "MAX(0,N({0})-{1})", row.At(0, 0), row.At(0, 3))
			row.At(0, 6).SetFormula(layout.Number(max(0, within.High-m.Total), style), "MAX(0,{1}-N({0}))", row.At(0, 0), row.At(0, 4))
		}
	}
	s.byMethod.chart = layout.Chart{Kind: layout.Bars, Title: s.reserve() + " by method, with 90% ranges", Rows: s.chartRows(),
		Categories: t.Col(-1), ValueTitle: unitWord(s.t.Measure), Format: s.observed,
		Series: []layout.Series{{Name: s.reserve(), Values: t.Col(0), Below: t.Col(5), Above: t.Col(6), Lead: true}}}
}

func (s *subject) writeStandardErrors(sheet *layout.Sheet) {
	methods := s.methodsWhere(func(m *engine.MethodResult) bool { return m.Estimate.Range != nil && m.Estimate.Range.Stderr != nil })
	if len(methods) == 0 {
		return
	}
	sheet.Heading("Standard errors by origin")
	t := sheet.Table("Origin", with(s.origins, "Total"), idsOf(methods))
	for n, m := range methods {
		t.Col(n).SetNumbers(m.Estimate.Range.Stderr, s.amount|layout.Static)
		t.At(len(s.origins), n).Set(layout.Number(m.Estimate.Range.TotalStderr, s.amount|layout.Static))
	}
	t.Row(len(s.origins)).WithLabel().Add(layout.Total)
}

func (s *subject) writePercentiles(sheet *layout.Sheet) {
	var levels []string
	for _, level := range claims.QuantileLevels() {
		levels = append(levels, percentile(level))
	}
	if methods := s.methodsWhere(func(m *engine.MethodResult) bool { return quantiles(m) != nil }); len(methods) > 0 {
		sheet.Heading("Percentiles of the total")
		t := sheet.Table("Method", idsOf(methods), levels)
		for n, m := range methods {
			t.Row(n).SetNumbers(quantiles(m)[:], s.amount|layout.Static)
		}
	}
	for _, m := range s.succeeded {
		if r := m.Estimate.Range; r != nil && r.OriginQuantiles != nil {
			sheet.Heading(m.Name + ": percentiles by origin")
			t := sheet.Table("Origin", s.origins, levels)
			for i, q := range r.OriginQuantiles {
				t.Row(i).SetNumbers(q[:], s.amount|layout.Static)
			}
		}
	}
}

// writeFuture splits each total by the calendar period in which it is expected.
func (s *subject) writeFuture(sheet *layout.Sheet) {
	reserves := []engine.Reserve{s.Selected.Reserve}
	for _, m := range s.succeeded {
		reserves = append(reserves, m.Reserve)
	}
	dated := func(r engine.Reserve) []float64 {
		if r.HasTail {
			return r.Future[:len(r.Future)-1]
		}
		return r.Future
	}
	var (
		labels  []string
		anyTail bool
	)
	diagonals := s.t.Diagonals()
	for _, r := range reserves {
		for anyTail = anyTail || r.HasTail; len(labels) < len(dated(r)); {
			labels = append(labels, s.periodLabel(diagonals, len(labels)+1))
		}
	}
	if anyTail {
		labels = append(labels, "After the last age")
	}
	if labels == nil {
		return
	}
	sheet.Heading("Future periods")
	sheet.Caption("As of the last run: run the file again to bring in your selections.")
	t := sheet.Table("Period ending", with(labels, "Total"), with([]string{"Selected"}, idsOf(s.succeeded)...))
	for n, r := range reserves {
		t.Col(n).SetNumbers(dated(r), s.amount|layout.Static)
		if r.HasTail {
			t.At(len(labels)-1, n).Set(layout.Number(r.Future[len(r.Future)-1], s.amount|layout.Static))
		}
		t.At(len(labels), n).Set(layout.Number(r.Total, s.amount|layout.Static))
	}
	t.Row(len(labels)).WithLabel().Add(layout.Total)
}
