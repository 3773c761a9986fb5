package factors

import (
	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
)

// WriteRestated writes the factors of a method's restated triangle, with yellow cells of their own, and returns its live ultimates.
func WriteRestated(sheet *layout.Sheet, t *view.Triangle, m *engine.MethodResult) (ultimates layout.Range) {
	w := newWriter(sheet, t.RestatedBy(m))
	sheet.Caption("Your choices for the triangle as given do not apply here. A + in the left margin unfolds the link ratios and workings.")
	result := sheet.Table("Origin", view.With(t.Labels, "Total"), resultHeadings(t))
	w.placeSelected()
	if t.Steps() > 0 {
		sheet.Folded(w.placeAverages)
		if len(w.t.Selections.Weights) > 0 {
			w.placeLinkRatios()
		} else {
			sheet.Folded(w.placeLinkRatios)
		}
	}
	sheet.Heading("Restated triangle, cumulative")
	w.Data = sheet.Table("Origin / months", t.Labels, t.AgeLabels())
	for i, row := range w.t.Cumulative {
		w.Data.Row(i).SetNumbers(row, t.Amount)
	}
	w.observed = w.Data
	w.fillLinkRatios()
	w.fillAverages()
	w.fillInputs()
	w.fillSelected()

	var inflated []formula.Expr
	if inflation := m.Estimate.Restated.Inflation; inflation != nil {
		sheet.Folded(func() { inflated = w.writeInflation(inflation) })
	}
	return w.fillResult(result, t, inflated)
}

func resultHeadings(t *view.Triangle) []string {
	headings := []string{"Latest", "Restated latest", "To ultimate", "Ultimate", t.Reserve()}
	if t.HasUnexpired() {
		return append(headings, "Unexpired")
	}
	return headings
}

// fillResult returns the ultimates: the restated latest figures times their factors, or the latest as given plus the inflated payments.
func (w *writer) fillResult(result layout.Range, given *view.Triangle, inflated []formula.Expr) layout.Range {
	const colLatest, colRestated, colFactor, colUltimate, colReserve, colUnexpired = 0, 1, 2, 3, 4, 5
	origins, amount := len(given.Labels), given.Amount
	for i := range origins {
		age := given.LatestIndex(i)
		latest := result.At(i, colLatest).SetTerm(layout.Number(given.Latest[i], amount))
		restated := result.At(i, colRestated).SetExpr(w.Data.RefAt(i, age), amount)
		ultimate := restated.Times(result.At(i, colFactor).SetExpr(w.toUltimate.RefAt(0, age), layout.Factor))
		if inflated != nil {
			ultimate = latest.Plus(inflated[i])
		}
		occurred := result.At(i, colUltimate).SetExpr(ultimate, amount|layout.Bold)
		if share := given.Unexpired[i]; share > 0 {
			occurred = occurred.Minus(result.At(i, colUnexpired).SetExpr(occurred.Times(formula.Number(share)), amount))
		}
		result.At(i, colReserve).SetExpr(occurred.Minus(latest), amount)
	}
	for col := range result.Cols() {
		if col != colFactor {
			result.At(origins, col).SetExpr(formula.Sum(result.Part(0, col, origins, 1).Ref()), amount)
		}
	}
	result.Row(origins).WithLabel().Add(layout.Total)
	return result.Part(0, colUltimate, origins, 1)
}

// writeInflation projects the restated payments, and returns each origin's total with future inflation.
func (w *writer) writeInflation(inflation [][]float64) (totals []formula.Expr) {
	t, steps := w.t, view.With(w.t.StepLabels(), "Tail")
	w.sheet.Heading("Future payments, in the latest period's money")
	payments := w.sheet.Table("Origin / months", t.Labels, steps)
	w.sheet.Heading("Future inflation")
	w.sheet.Caption("From the valuation date to the end of each period. The ultimate is the latest figure plus each payment times this.")
	factors := w.sheet.Table("Origin / months", t.Labels, steps)
	for i := range t.Labels {
		from := t.LatestIndex(i)
		for k := from; k < len(steps); k++ {
			before := w.Data.RefAt(i, from)
			if k > from {
				before = before.Plus(formula.Sum(payments.Part(i, from, 1, k-from).Ref()))
			}
			payments.At(i, k).SetExpr(before.Times(w.Selected.RefAt(0, k).Fixed().Minus(formula.One)), t.Amount|layout.Projected)
			factors.At(i, k).Set(layout.Number(inflation[i][k], layout.Factor|layout.Static))
		}
		ahead := func(block layout.Range) formula.Expr { return block.Part(i, from, 1, len(steps)-from).Ref() }
		totals = append(totals, formula.SumProduct(ahead(payments), ahead(factors)))
	}
	return totals
}
