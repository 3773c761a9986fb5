package factors

import (
	"fmt"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// The rows of the bridge.
const (
	averageRow = iota
	chosenRow
	wayRow
	beyondRow
)

// ratioLabels heads the link ratios, which are of whole steps where the last diagonal is short.
func (w *writer) ratioLabels() []string {
	whole := w.t.WholeSteps
	if whole == nil {
		return w.t.StepLabels()
	}
	var labels []string
	for k := range w.t.Steps() {
		labels = append(labels, fmt.Sprintf("%v-%v", whole.Ages[k], whole.Ages[k+1]))
	}
	return labels
}

// ownAverages is the number of averages to choose from that are of the triangle's link ratios. A borrowed pattern comes after them.
func (w *writer) ownAverages() int {
	all := w.benchmarks
	if all[len(all)-1].Kind == claims.Borrowed {
		return len(all) - 1
	}
	return len(all)
}

func (w *writer) placeBridge() {
	if w.t.WholeSteps == nil {
		return
	}
	w.sheet.Heading("From whole steps to the ages on " + w.t.Valuation.String())
	w.sheet.Caption("The last diagonal is short, so the averages are of the whole steps up to " + w.t.WholeSteps.Valuation.String() +
		". A smooth curve, by the claims' average age, says how much of each step has come by the latest ages. " +
		"A factor above is its whole step's, less the part that has come, and with that of the next.")
	w.bridge = w.sheet.Table("Months", []string{"Average", "Chosen average", "Share that has come", "Factor that has come"}, w.ratioLabels())
}

// fillBridge writes claims.WholeSteps.Factors as formulas.
func (w *writer) fillBridge() {
	whole, steps := w.t.WholeSteps, w.t.Steps()
	w.bridge.Row(wayRow).SetNumbers(whole.Way[:steps], layout.Percent|layout.Static)
	later := formula.One
	for k := steps - 1; k >= 0; k-- {
		way := w.bridge.RefAt(wayRow, k)
		if whole.Ages[k] == 0 {
			w.average.At(0, k).SetExpr(later.Over(way), layout.Factor)
			break
		}
		w.setAverage(w.bridge.At(averageRow, k), k)
		own := w.choices.Part(0, 0, w.ownAverages(), steps)
		factor := w.bridge.At(chosenRow, k).SetExpr(w.chosenAmong(own, k, w.bridge.RefAt(averageRow, k)), layout.Factor)
		beyond := w.bridge.At(beyondRow, k).SetExpr(formula.One.Plus(way.Times(factor.Minus(formula.One))), layout.Factor)
		w.average.At(0, k).SetExpr(formula.IfError(factor.Times(later).Over(beyond), formula.One), layout.Factor)
		later = beyond
	}
}

func (w *writer) writeWholeSteps(caption string) {
	whole := w.t.WholeSteps
	var ages []string
	for _, age := range whole.Ages {
		ages = append(ages, fmt.Sprint(age))
	}
	w.sheet.Heading("Whole steps, cumulative")
	w.sheet.Caption(caption)
	w.observed = w.sheet.Table("Origin / months", w.t.Labels, ages)
	for i, row := range whole.Cumulative {
		w.observed.Row(i).SetNumbers(row, w.t.Observed)
	}
}
