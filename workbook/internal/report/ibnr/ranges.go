package ibnr

import (
	"math"
	"strconv"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
)

// WriteTotals starts a table with the selected total and each method's. The caller fills the other columns.
func (c *Cells) WriteTotals(sheet *layout.Sheet, headings ...string) layout.Range {
	t := c.t
	table := sheet.Table("Method", view.With([]string{"Selected"}, view.IDs(t.Succeeded)...), view.With([]string{t.Reserve()}, headings...))
	table.At(0, 0).SetExpr(view.TotalOf(c.IBNR).Ref(), t.Amount)
	table.Row(0).WithLabel().Add(layout.Key)
	for n, m := range t.Succeeded {
		at := optionAt(c.options, m.ID)
		table.At(n+1, 0).SetExpr(c.reserves.RefAt(len(t.Labels), at), c.options[at].style(t))
	}
	return table
}

// writeUncertainty lists each method's total with its error and range, and makes the chart of them.
func (c *Cells) writeUncertainty(sheet *layout.Sheet) {
	t := c.t
	sheet.Heading("Totals and their uncertainty")
	sheet.Caption("The 90% range runs from the 5th to the 95th percentile. " +
		"The chain ladder's takes in your factors when the file is run again.")
	table := c.WriteTotals(sheet, "Standard error", "Error as a share", "90% range from", "90% range to",
		"Reaches below by", "Reaches above by")
	for n, m := range t.Succeeded {
		row, static, style := table.Row(n+1), t.Amount|layout.Static, c.options[optionAt(c.options, m.ID)].style(t)
		if r := m.Estimate.Range; r != nil {
			row.At(0, 1).Set(layout.Number(r.TotalStderr, static))
			row.At(0, 2).Set(layout.Number(r.TotalStderr/math.Abs(m.Total), layout.Percent|layout.Static))
		}
		if within := view.Interval(m); view.IsFinite(within.Low + within.High) {
			total := formula.N(row.RefAt(0, 0))
			low, high := row.At(0, 3).SetTerm(layout.Number(within.Low, static)), row.At(0, 4).SetTerm(layout.Number(within.High, static))
			row.At(0, 5).SetExpr(formula.Max(formula.Zero, total.Minus(low)), style)
			row.At(0, 6).SetExpr(formula.Max(formula.Zero, high.Minus(total)), style)
		}
	}
	c.Chart = layout.Chart{Kind: layout.Bars, Title: t.Reserve() + " by method, with 90% ranges", Rows: t.ChartRows(),
		Categories: table.Col(-1), ValueTitle: t.AxisTitle(), Format: t.Observed,
		Series: []layout.Series{{Name: t.Reserve(), Values: table.Col(0), Below: table.Col(5), Above: table.Col(6), Lead: true}}}
}

func writeStandardErrors(sheet *layout.Sheet, t *view.Triangle) {
	methods := t.MethodsWhere(func(m *engine.MethodResult) bool { return view.StandardErrors(m) != nil })
	if len(methods) == 0 {
		return
	}
	sheet.Heading("Standard errors by origin")
	table := sheet.Table("Origin", view.With(t.Labels, "Total"), view.IDs(methods))
	for n, m := range methods {
		table.Col(n).SetNumbers(m.Estimate.Range.Stderr, t.Amount|layout.Static)
		table.At(len(t.Labels), n).Set(layout.Number(m.Estimate.Range.TotalStderr, t.Amount|layout.Static))
	}
	table.Row(len(t.Labels)).WithLabel().Add(layout.Total)
}

func writePercentiles(sheet *layout.Sheet, t *view.Triangle) {
	var levels []string
	for _, level := range claims.QuantileLevels() {
		levels = append(levels, strconv.FormatFloat(100*level, 'g', 4, 64)+"%")
	}
	if methods := t.MethodsWhere(func(m *engine.MethodResult) bool { return view.Quantiles(m) != nil }); len(methods) > 0 {
		sheet.Heading("Percentiles of the total")
		table := sheet.Table("Method", view.IDs(methods), levels)
		for n, m := range methods {
			table.Row(n).SetNumbers(view.Quantiles(m)[:], t.Amount|layout.Static)
		}
	}
	for _, m := range t.Succeeded {
		if r := m.Estimate.Range; r != nil && r.OriginQuantiles != nil {
			sheet.Heading(m.Name + ": percentiles by origin")
			table := sheet.Table("Origin", t.Labels, levels)
			for i, q := range r.OriginQuantiles {
				table.Row(i).SetNumbers(q[:], t.Amount|layout.Static)
			}
		}
	}
}

// writeFuture splits each total by the calendar period in which it is expected.
func writeFuture(sheet *layout.Sheet, t *view.Triangle) {
	reserves := []engine.Reserve{t.Selected.Reserve}
	for _, m := range t.Succeeded {
		reserves = append(reserves, m.Reserve)
	}
	var labels []string
	diagonals := t.Diagonals()
	for _, r := range reserves {
		for len(labels) < len(r.Future) {
			labels = append(labels, view.PeriodLabel(diagonals, len(labels)+1))
		}
	}
	if labels == nil {
		return
	}
	sheet.Heading("Future periods")
	sheet.Caption("As of the last run: run the file again to bring in your selections.")
	table := sheet.Table("Period ending", view.With(labels, "Total"), view.With([]string{"Selected"}, view.IDs(t.Succeeded)...))
	for n, r := range reserves {
		table.Col(n).SetNumbers(r.Future, t.Amount|layout.Static)
		table.At(len(labels), n).Set(layout.Number(r.Total, t.Amount|layout.Static))
	}
	table.Row(len(labels)).WithLabel().Add(layout.Total)
}
