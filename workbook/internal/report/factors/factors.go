// Package factors writes a triangle's Factors and Filled sheets: the live chain from its data to the chain ladder's ultimates.
package factors

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/exhibits"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

// Cells are the blocks of a Factors sheet. A row has a cell for each step and then one for the tail.
type Cells struct {
	Data, ratios, weights, choices layout.Range

	Default, average, Choice, Override, Selected, toUltimate, Developed, Reason layout.Range

	Total layout.Range // left empty for the selected reserve, so that it is seen to move
}

// writer is a Factors sheet being written.
type writer struct {
	Cells
	observed layout.Range // the figures that give the link ratios
	bridge   layout.Range // from whole steps to the ages of a short last diagonal
	t        *view.Triangle
	sheet    *layout.Sheet

	benchmarks []claims.Benchmark
}

func newWriter(sheet *layout.Sheet, t *view.Triangle) *writer {
	return &writer{t: t, sheet: sheet, benchmarks: t.Benchmarks()}
}

// Write puts what a reviewer decides on top, and what it rests on below.
func Write(sheet *layout.Sheet, t *view.Triangle) Cells {
	w := newWriter(sheet, t)
	sheet.TabForTyping()
	if t.Selected != nil {
		w.Total = sheet.Block(1, 1).Part(0, 1, 1, 2)
		w.Total.At(0, -1).Set(layout.Text(t.Reserve()+" on this triangle", layout.Key|layout.Left))
		sheet.Freeze(sheet.Next(), 1)
	}
	t.PinAges(sheet)

	w.placeSelected()
	if t.Steps() > 0 {
		w.placeBridge()
		w.placeAverages()
		w.writeTails()
		w.placeLinkRatios()
	}
	w.writeData()
	w.fillLinkRatios()
	w.fillAverages()
	w.fillInputs()
	w.fillSelected()

	sheet.Fold()
	sheet.Heading("Charts")
	sheet.Charts(w.developmentChart(), w.linkRatioChart())
	exhibits.WriteAboutFactors(sheet, t)
	return w.Cells
}

func (w *writer) writeData() {
	t, caption := w.t, "As read from "+w.t.Source+". Correct it there and run the file again: a change here is not kept."
	if t.WholeSteps != nil {
		w.writeWholeSteps(caption)
		caption = "The latest diagonal is as read. The earlier ones, in italics, are interpolated."
	}
	w.sheet.Heading("Data, cumulative")
	w.sheet.Caption(caption)
	w.Data = w.sheet.Table("Origin / months", t.Labels, t.AgeLabels())
	for i, row := range t.Cumulative {
		if w.Data.Row(i).SetNumbers(row, t.Observed); t.WholeSteps != nil && len(row) > 1 {
			w.Data.Part(i, 0, 1, len(row)-1).Add(layout.Static)
		}
	}
	if t.WholeSteps == nil {
		w.observed = w.Data
	}
}

func (w *writer) placeSelected() {
	w.sheet.Heading("Selected factors")
	caption := "In the yellow cells choose another average, or type a factor or a tail. Figures in italics do not follow your selections."
	if w.t.Development.TailFailed {
		caption += " The tail curve could not be fitted, so the chain ladder has no result until you type a tail."
	}
	w.sheet.Caption(caption)
	average := "Volume-weighted average"
	if w.t.Development.Simple {
		average = "Simple average"
	}
	if w.t.WholeSteps != nil {
		average = "From the whole steps"
	}
	table := w.sheet.Table("Months", nil, view.With(w.t.StepLabels(), "Tail"))
	row := func(label string) layout.Range {
		line := w.sheet.Block(1, 1)
		line.Set(layout.Text(label, layout.Left))
		return line.Part(0, 1, 1, table.Cols())
	}
	if w.t.PriorFactors != nil {
		row("Prior selected").SetNumbers(w.t.PriorFactors, layout.Factor|layout.Static)
	}
	w.Default, w.average, w.Choice, w.Override = row("Default factor"), row(average), row("Choose an average"), row("Override")
	w.Reason, w.Selected, w.toUltimate, w.Developed = row("Reason"), row("Selected"), row("To ultimate"), row("Share developed")
}

func (w *writer) fillInputs() {
	t, tail := w.t, w.t.Steps()
	overrides, reasons := slices.Repeat([]float64{math.NaN()}, tail+1), make([]string, tail+1)
	kinds := make([]string, tail+1)
	for k, age := range t.Ages {
		for _, chosen := range t.Selections.Averages {
			if math.Abs(age-chosen.Age) < claims.SameAge {
				kinds[k] = view.Capital(string(chosen.Kind))
			}
		}
		for _, remark := range t.Selections.Remarks {
			if math.Abs(age-remark.Age) < claims.SameAge {
				reasons[k] = remark.Text
			}
		}
		for _, chosen := range t.Selections.Factors {
			if k < tail && math.Abs(age-chosen.Age) < claims.SameAge {
				overrides[k], reasons[k] = chosen.Value, chosen.Reason
			}
		}
	}
	if chosen := t.Selections.Tail; chosen != nil {
		overrides[tail], reasons[tail] = chosen.Value, chosen.Reason
	}
	w.Override.SetNumbers(overrides, layout.Factor|layout.Input)
	w.Override.OnlyNumbers(0, 1e9, "Type a factor such as 1.05, or leave the cell empty to use the average.")
	w.Reason.SetTexts(reasons, layout.Literal|layout.Input|layout.Wrap|layout.Spill|layout.Small)
	view.FlagText(w.Override)
	view.FlagToConfirm(w.Reason)
	choice := w.Choice.Part(0, 0, 1, tail)
	choice.SetTexts(kinds[:tail], layout.Input|layout.Right|layout.Wrap|layout.Spill|layout.Small)
	if tail > 0 {
		choice.DropDownFrom(w.choices.Col(-1))
	}

	t.Define(review.Averages, choice)
	t.Define(review.Overrides, w.Override.Part(0, 0, 1, tail))
	t.Define(review.OverrideReasons, w.Reason.Part(0, 0, 1, tail))
	t.Define(review.TailOverride, w.Override.At(0, tail))
	t.Define(review.TailReason, w.Reason.At(0, tail))
}

func (w *writer) fillSelected() {
	d, tail := w.t.Development, w.t.Steps()
	w.Default.SetNumbers(append(slices.Clone(d.StandardAverage), d.StandardTail), layout.Factor|layout.Static)
	w.average.At(0, tail).Set(layout.Number(d.StandardTail, layout.Factor|layout.Static))
	if w.t.WholeSteps != nil && tail > 0 {
		w.fillBridge()
	} else {
		for k := range tail {
			w.setAverage(w.average.At(0, k), k)
		}
	}
	for k := tail; k >= 0; k-- {
		average := w.average.RefAt(0, k)
		if k < tail {
			average = w.chosenAverage(k)
		}
		product := w.Selected.At(0, k).SetExpr(formula.NumberOr(w.Override.RefAt(0, k), average), layout.Factor)
		if k < tail {
			product = product.Times(w.toUltimate.RefAt(0, k+1))
		}
		product = w.toUltimate.At(0, k).SetExpr(product, layout.Factor)
		w.Developed.At(0, k).SetExpr(ratio(formula.One, product), layout.Percent)
	}
	w.Selected.WithLabel().Add(layout.Key)
	w.t.Define(review.SelectedFactors, w.Selected)
}

// ratio is empty where there is nothing to divide by.
func ratio(above, below formula.Expr) formula.Expr {
	return formula.If(below.Equals(formula.Zero), formula.Nothing, above.Over(below))
}

// setAverage writes a step's average over the link ratios whose weight is 1; it is 1 where there is nothing to divide by.
func (w *writer) setAverage(cell layout.Range, step int) {
	first, rows, holes := w.pairsOf(step)
	column := func(block layout.Range, k int) formula.Expr { return block.Part(first, k, rows, 1).Ref() }
	weights, from, to := column(w.weights, step), column(w.observed, step), column(w.observed, step+1)
	switch {
	case rows == 0:
		cell.Set(layout.Number(1, layout.Factor))
	case w.t.Development.Simple:
		cell.SetExpr(formula.IfError(formula.AverageIf(weights, formula.One, column(w.ratios, step)), formula.One), layout.Factor)
	default:
		above, below := formula.SumProduct(weights, to), formula.SumProduct(weights, from)
		if holes { // a weight typed beside a missing cell must not count
			above, below = formula.SumProduct(weights, to, formula.NumberFlags(from)), formula.SumProduct(weights, from, formula.NumberFlags(to))
		}
		cell.SetExpr(formula.If(below.Equals(formula.Zero), formula.One, above.Over(below)), layout.Factor)
	}
}

func (w *writer) hasPair(origin, step int) bool {
	return !math.IsNaN(w.t.Known(origin, step) + w.t.Known(origin, step+1))
}

// pairsOf returns the origins from the first to the last that has both cells of a step, and whether one between has not.
func (w *writer) pairsOf(step int) (first, rows int, holes bool) {
	pairs := 0
	for i := range w.t.Labels {
		if w.hasPair(i, step) {
			if pairs++; pairs == 1 {
				first = i
			}
			rows = i - first + 1
		}
	}
	return first, rows, pairs < rows
}
