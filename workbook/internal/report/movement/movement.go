// Package movement writes the Movement sheet: actual against expected, and the way from the prior ultimate to the selected one.
package movement

import (
	"math"
	"slices"

	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
)

const (
	aboutExpected = "Expected amounts follow the prior valuation's selections. They include the claims that have occurred since in an " +
		"origin that had not ended, but no new origin."
	aboutBridge = "What today's data adds under the old factors, methods and weights is experience. The rest follows the yellow cells. " +
		"Every ultimate is of the claims that have occurred."
)

// comparison is the columns of one measure's actual against expected. They are zero for a measure that is not compared.
type comparison struct{ expected, actual, excess, ratio layout.Range }

func (c *comparison) plan(columns *layout.GridPlan, measure string, wanted bool) {
	columns.Add(&c.expected, layout.Column{Heading: "Expected " + measure}, wanted)
	columns.Add(&c.actual, layout.Column{Heading: "Actual " + measure}, wanted)
	columns.Add(&c.excess, layout.Column{Heading: view.Capital(measure) + " above expected"}, wanted)
	columns.Add(&c.ratio, layout.Column{Heading: view.Capital(measure) + " as % of expected"}, wanted)
}

func (c *comparison) fill(row int, expected, actual float64, amount layout.Style) {
	if !view.IsFinite(expected) {
		return
	}
	c.expected.Row(row).Set(layout.Number(expected, amount))
	c.actual.Row(row).Set(layout.Number(actual, amount))
	c.compare(row, amount)
}

// compare gives a ratio only where something was expected.
func (c *comparison) compare(row int, amount layout.Style) {
	expected, actual := c.expected.RefAt(row, 0), c.actual.RefAt(row, 0)
	c.excess.At(row, 0).SetExpr(actual.Minus(expected), view.ChangeFormat(amount))
	if expected.Float() > 1e-9*math.Abs(actual.Float()) {
		c.ratio.At(row, 0).SetExpr(actual.Over(expected), layout.Percent)
	}
}

// bridge is the columns from the prior ultimate to the selected one.
type bridge struct{ prior, newClaims, experience, rolled, assumptions, selected layout.Range }

func (b *bridge) plan(columns *layout.GridPlan) {
	columns.Add(&b.prior, layout.Column{Heading: "Prior ultimate"}, true)
	columns.Add(&b.newClaims, layout.Column{Heading: "New claims"}, true)
	columns.Add(&b.experience, layout.Column{Heading: "Experience"}, true)
	columns.Add(&b.rolled, layout.Column{Heading: "On the old selections"}, true)
	columns.Add(&b.assumptions, layout.Column{Heading: "Effect of the new ones"}, true)
	columns.Add(&b.selected, layout.Column{Heading: "Selected ultimate"}, true)
}

// fill writes an origin's row, given its cell on the Selection sheet. All of a new origin is new claims.
func (b *bridge) fill(row int, s *view.Segment, origin int, onSelection formula.Expr) {
	m, change := s.Movement, view.ChangeFormat(s.Amount)
	selected := b.selected.Row(row).SetExpr(onSelection, s.Amount|layout.Key)
	if !view.IsFinite(m.PriorUltimate[origin]) {
		b.rolled.Row(row).SetExpr(b.newClaims.Row(row).SetExpr(selected, change), s.Amount)
		return
	}
	terms := []formula.Expr{
		b.prior.Row(row).SetTerm(layout.Number(m.PriorUltimate[origin], s.Amount)),
		b.experience.Row(row).SetTerm(layout.Number(m.Experience[origin], change)),
	}
	if m.NewClaims[origin] != 0 {
		terms = append(terms, b.newClaims.Row(row).SetTerm(layout.Number(m.NewClaims[origin], change)))
	}
	rolled := b.rolled.Row(row).SetExpr(formula.Add(terms...), s.Amount)
	b.assumptions.Row(row).SetExpr(view.Difference(selected, rolled), change)
}

// Write writes a segment's sheet, given the column of its selected ultimates.
func Write(sheet *layout.Sheet, s *view.Segment, selected layout.Range) {
	m := s.Movement
	sheet.Caption("The prior valuation is " + view.Dated(m.Source, m.Valuation) + ".")
	var charts []layout.Chart
	if view.AnyKnown(slices.Concat(m.ExpectedPaid, m.ExpectedIncurred)) {
		charts = append(charts, writeActualAndExpected(sheet, s))
	}
	charts = append(charts, writeBridge(sheet, s, selected))
	sheet.Gap()
	sheet.Charts(charts...)
}

func writeActualAndExpected(sheet *layout.Sheet, s *view.Segment) layout.Chart {
	sheet.Heading("Actual against expected")
	sheet.Caption(aboutExpected)
	var (
		m              = s.Movement
		columns        layout.GridPlan
		origins        layout.Range
		paid, incurred comparison
	)
	columns.Add(&origins, layout.Column{Heading: "Origin", Text: true}, true)
	paid.plan(&columns, "paid", view.AnyKnown(m.ExpectedPaid))
	incurred.plan(&columns, "incurred", view.AnyKnown(m.ExpectedIncurred))
	table := columns.Write(sheet, len(s.Labels))
	table.MinWidth(view.FigureWidth + 2)
	origins.SetTexts(s.Labels, layout.Left)
	for i := range s.Labels {
		paid.fill(i, m.ExpectedPaid[i], m.ActualPaid[i], s.Amount)
		incurred.fill(i, m.ExpectedIncurred[i], m.ActualIncurred[i], s.Amount)
	}
	total := addTotalRow(sheet, table)
	chart := layout.Chart{Kind: layout.Columns, Title: "Actual less expected", Categories: origins, Format: s.Amount}
	for n, c := range []comparison{paid, incurred} {
		if !c.expected.IsZero() {
			view.SetTotal(c.expected, s.Amount, false)
			view.SetTotal(c.actual, s.Amount, false)
			c.compare(len(s.Labels), s.Amount)
			chart.Series = append(chart.Series, layout.Series{Name: []string{"Paid", "Incurred"}[n], Values: c.excess})
		}
	}
	total.Add(layout.Total)
	return chart
}

func writeBridge(sheet *layout.Sheet, s *view.Segment, selected layout.Range) layout.Chart {
	sheet.Heading("From the prior ultimate to the selected one")
	sheet.Caption(aboutBridge)
	var (
		columns layout.GridPlan
		origins layout.Range
		b       bridge
	)
	columns.Add(&origins, layout.Column{Heading: "Origin", Text: true}, true)
	b.plan(&columns)
	table := columns.Write(sheet, len(s.Labels))
	table.MinWidth(view.FigureWidth + 2)
	origins.SetTexts(s.Labels, layout.Left)
	for i := range s.Labels {
		b.fill(i, s, i, selected.RefAt(i, 0))
	}
	total := addTotalRow(sheet, table)
	for _, column := range []layout.Range{b.prior, b.rolled, b.selected} {
		view.SetTotal(column, s.Amount, false)
	}
	for _, column := range []layout.Range{b.newClaims, b.experience, b.assumptions} {
		view.SetTotal(column, view.ChangeFormat(s.Amount), false)
	}
	total.Add(layout.Total)
	return layout.Chart{Kind: layout.Columns, Title: "Change in the ultimate", Categories: origins, Format: s.Amount,
		Series: []layout.Series{{Name: "Experience", Values: b.experience}, {Name: "New selections", Values: b.assumptions}}}
}

func addTotalRow(sheet *layout.Sheet, table layout.Range) layout.Range {
	row := sheet.Block(1, table.Cols())
	row.At(0, 0).Set(layout.Text("Total", layout.Left))
	return row
}
