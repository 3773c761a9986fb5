package factors

import (
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
)

// mostRuns of link ratios keep a formula within Excel's length. An average of more stays a figure.
const mostRuns = 40

// placeAverages sets aside the averages that a reviewer can choose, under the names that the drop-down offers.
func (w *writer) placeAverages() {
	var kinds []string
	for _, b := range w.benchmarks {
		kinds = append(kinds, view.Capital(string(b.Kind)))
	}
	w.sheet.Heading("Averages to choose from")
	w.sheet.Caption("All but Simple are weighted by volume. None takes a link ratio that you have struck out.")
	w.choices = w.sheet.Table("Months", kinds, w.ratioLabels())
}

func (w *writer) fillAverages() {
	for n, b := range w.benchmarks {
		for k, factor := range b.Factors[:w.t.Steps()] {
			if whole := w.t.WholeSteps; whole != nil && whole.Ages[k] == 0 && b.Kind != claims.Borrowed {
				continue // no link ratio starts before its origin
			}
			if runs := w.runsOf(b.Window, k); len(runs) == 0 || len(runs) > mostRuns {
				w.choices.At(n, k).Set(layout.Number(factor, layout.Factor|layout.Static))
			} else {
				w.choices.At(n, k).SetExpr(w.averageOf(runs, k, b.Kind == claims.SimpleAverage), layout.Factor)
			}
		}
	}
}

// run is a stretch of origins in a step. Its weights count only if the settings use it, since a 0 is otherwise not the reviewer's.
type run struct {
	first, rows int
	weighted    bool
}

func (w *writer) runsOf(window [][]bool, step int) (runs []run) {
	for i, row := range window {
		weighted, last := w.t.Development.Standard[i][step], len(runs)-1
		switch {
		case !row[step]:
		case last >= 0 && runs[last].first+runs[last].rows == i && runs[last].weighted == weighted:
			runs[last].rows++
		default:
			runs = append(runs, run{i, 1, weighted})
		}
	}
	return runs
}

func (w *writer) averageOf(runs []run, step int, simple bool) formula.Expr {
	var above, below []formula.Expr
	for _, r := range runs {
		column := func(block layout.Range, k int) formula.Expr { return block.Part(r.first, k, r.rows, 1).Ref() }
		weights, from, to, ratios := column(w.weights, step), column(w.observed, step), column(w.observed, step+1), column(w.ratios, step)
		var top, bottom formula.Expr
		switch {
		case simple && r.weighted:
			top, bottom = formula.SumProduct(weights, ratios), formula.SumProduct(weights, formula.NumberFlags(ratios))
		case simple:
			top, bottom = formula.Sum(ratios), formula.Count(ratios)
		case r.weighted:
			top, bottom = formula.SumProduct(weights, to), formula.SumProduct(weights, from)
		default:
			top, bottom = formula.Sum(to), formula.Sum(from)
		}
		above, below = append(above, top), append(below, bottom)
	}
	return formula.IfError(formula.Add(above...).Over(formula.Add(below...)), formula.One)
}

// chosenAverage is the average that the reviewer chose for a step, else the one by the weights.
func (w *writer) chosenAverage(step int) formula.Expr {
	choices := w.choices
	if w.t.WholeSteps != nil { // the others are of whole steps, and have come through the bridge
		choices = choices.Part(w.ownAverages(), 0, choices.Rows()-w.ownAverages(), choices.Cols())
	}
	return w.chosenAmong(choices, step, w.average.RefAt(0, step))
}

func (w *writer) chosenAmong(choices layout.Range, step int, otherwise formula.Expr) formula.Expr {
	if choices.Rows() == 0 {
		return otherwise
	}
	chosen := formula.Join(w.Choice.RefAt(0, step), formula.Nothing)
	return formula.IfError(formula.Lookup(chosen, choices.Col(-1).Fixed().Ref(), choices.Col(step).Ref()), otherwise)
}

// writeTails sets the fitted tails side by side.
func (w *writer) writeTails() {
	var curves []string
	var factors []float64
	for _, fitted := range w.t.FittedTails() {
		curves, factors = append(curves, view.Capital(strings.ReplaceAll(fitted.Curve, "-", " "))), append(factors, fitted.Factor)
	}
	if view.AnyKnown(factors) {
		w.sheet.Gap()
		w.sheet.Table("Fitted tails", []string{"Tail factor"}, curves).SetNumbers(factors, layout.Factor|layout.Static)
		w.sheet.Caption("Fitted to the default factors. To use one, type it over the tail or name it in the tail setting.")
	}
}
