package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
)

// factorCells are the blocks of a Factors sheet. A row has a cell for each step and then one for the tail.
type factorCells struct {
	data, ratios, weights layout.Range

	standard, average, override, selected, toUltimate, developed, reason layout.Range

	total layout.Range // repeats the selected reserve, so that it is seen to move
}

// selectedFactors are the figures behind those rows.
type selectedFactors struct {
	standard, average, override, selected []float64
	reasons                               []string
}

func (s *subject) selectedFactors() selectedFactors {
	d, steps := s.Development, s.steps()
	f := selectedFactors{
		standard: append(s.averages(d.Simple, func(i, k int) bool { return d.Standard[i][k] }), d.StandardTail),
		average:  append(slices.Clone(d.Average), d.StandardTail),
		selected: append(slices.Clone(d.Selected), d.Tail),
		override: slices.Repeat([]float64{math.NaN()}, steps+1),
		reasons:  make([]string, steps+1),
	}
	for _, remark := range s.Selections.Remarks {
		f.reasons[slices.Index(s.t.Ages, remark.Age)] = remark.Text
	}
	for _, chosen := range s.Selections.Factors {
		if k := slices.IndexFunc(s.t.Ages[:steps], func(age float64) bool { return math.Abs(age-chosen.Age) < 1e-6 }); k >= 0 {
			f.override[k], f.reasons[k] = chosen.Value, chosen.Reason
		}
	}
	if tail := s.Selections.Tail; tail != nil {
		f.override[steps], f.reasons[steps] = tail.Value, tail.Reason
	}
	return f
}

// writeFactors puts what a reviewer decides on top, and what it rests on below.
func (s *subject) writeFactors() {
	sheet := s.sheets.factors
	if sheet == nil {
		return
	}
	sheet.TabForTyping()
	if s.Selected != nil {
		s.factors.total = sheet.Block(1, 1).Part(0, 1, 1, 2)
		s.factors.total.At(0, -1).Set(layout.Text("Selected "+inSentence(s.reserve()), layout.Key|layout.Left))
		sheet.Freeze(sheet.Next(), 1)
	}
	s.pinAges(sheet)

	s.placeSelectedFactors(sheet)
	if s.steps() > 0 {
		s.placeLinkRatios(sheet)
	}
	sheet.Heading("Data, cumulative")
	sheet.Caption("As read from " + s.t.Source + ". Correct it there and run the file again: a change here is not kept.")
	s.factors.data = sheet.Table("Origin / months", s.origins, s.ageLabels())
	for i, row := range s.t.Cumulative {
		s.factors.data.Row(i).SetNumbers(row, s.observed)
	}
	s.fillLinkRatios()
	s.fillSelectedFactors()

	sheet.Heading("Charts")
	sheet.Charts(s.developmentChart(), s.linkRatioChart(0))
	s.writeExhibits(sheet, claims.AboutFactors, s.succeeded)
	s.writeParameters(sheet, s.methodsWhere(isAboutTriangles))
}

func (s *subject) placeSelectedFactors(sheet *layout.Sheet) {
	sheet.Heading("Selected factors")
	caption := "Type a factor or a tail into the yellow cells to override it. Figures in italics do not follow your selections."
	if s.Development.TailFailed {
		caption += " The tail curve could not be fitted, so the chain ladder has no result until you type a tail."
	}
	sheet.Caption(caption)
	average := "Volume-weighted average"
	if s.Development.Simple {
		average = "Simple average"
	}
	t := sheet.Table("Months", []string{"By the settings", average, "Override", "Reason", "Selected", "To ultimate", "Share developed"},
		with(s.stepLabels(), "Tail"))
	f := &s.factors
	f.standard, f.average, f.override, f.reason = t.Row(0), t.Row(1), t.Row(2), t.Row(3)
	f.selected, f.toUltimate, f.developed = t.Row(4), t.Row(5), t.Row(6)
}

func (s *subject) fillSelectedFactors() {
	f, values, tail := s.factors, s.selectedFactors(), s.steps()
	f.standard.SetNumbers(values.standard, layout.Factor|layout.Static)
	f.override.SetNumbers(values.override, layout.Factor|layout.Input)
	f.override.OnlyNumbers(0, 1e9, "Type a factor such as 1.05, or leave the cell empty to use the average.")
	f.reason.SetTexts(values.reasons, layout.Literal|layout.Input|layout.Wrap|layout.Spill)
	for k, toUltimate := range s.Development.ToUltimate {
		average, selected, product := f.average.At(0, k), f.selected.At(0, k), f.toUltimate.At(0, k)
		selected.SetFormula(layout.Number(values.selected[k], layout.Factor), "IF(ISNUMBER({0}),{0},{1})", f.override.At(0, k), average)
		if k < tail {
			s.setAverage(average, k)
			product.SetFormula(layout.Number(toUltimate, layout.Factor), "{0}*{1}", selected, product.At(0, 1))
		} else {
			average.Set(layout.Number(values.average[k], layout.Factor|layout.Static))
			product.SetFormula(layout.Number(toUltimate, layout.Factor), "{0}", selected)
		}
		f.developed.At(0, k).SetFormula(layout.Number(1/toUltimate, layout.Percent), `IF({0}=0,"",1/{0})`, product)
	}
	f.selected.WithLabel().Add(layout.Key)

	s.name(review.Overrides, f.override.Part(0, 0, 1, tail))
	s.name(review.OverrideReasons, f.reason.Part(0, 0, 1, tail))
	s.name(review.TailOverride, f.override.At(0, tail))
	s.name(review.TailReason, f.reason.At(0, tail))
}

// setAverage writes a step's average over the link ratios whose weight is 1; it is 1 where there is nothing to divide by.
func (s *subject) setAverage(cell layout.Range, step int) {
	value := layout.Number(s.Development.Average[step], layout.Factor)
	first, rows, holes := s.pairsOf(step)
	column := func(block layout.Range, k int) layout.Range { return block.Part(first, k, rows, 1) }
	f := s.factors
	weights, from, to := column(f.weights, step), column(f.data, step), column(f.data, step+1)
	switch {
	case rows == 0:
		cell.Set(value)
	case s.Development.Simple:
		cell.SetFormula(value, "IFERROR(AVERAGEIF({0},1,{1}),1)", weights, column(f.ratios, step))
	case holes: // a weight typed beside a missing cell must not count
		const below = "SUMPRODUCT({0},{1},--ISNUMBER({2}))"
		cell.SetFormula(value, "IF("+below+"=0,1,SUMPRODUCT({0},{2},--ISNUMBER({1}))/"+below+")", weights, from, to)
	default:
		cell.SetFormula(value, "IF(SUMPRODUCT({0},{1})=0,1,SUMPRODUCT({0},{2})/SUMPRODUCT({0},{1}))", weights, from, to)
	}
}

// pairsOf returns the origins from the first to the last that has both cells of a step, and whether one between has not.
func (s *subject) pairsOf(step int) (first, rows int, holes bool) {
	pairs := 0
	for i := range s.origins {
		if s.hasPair(i, step) {
			if pairs++; pairs == 1 {
				first = i
			}
			rows = i - first + 1
		}
	}
	return first, rows, pairs < rows
}

// averages returns each step's average over the pairs that count.
func (s *subject) averages(simple bool, counts func(origin, step int) bool) []float64 {
	factors := make([]float64, s.steps())
	for k := range factors {
		var above, below float64
		for i := range s.origins {
			switch ratio := s.Development.Ratios[i][k]; {
			case !s.hasPair(i, k) || !counts(i, k):
			case !simple:
				above, below = above+s.known(i, k+1), below+s.known(i, k)
			case !math.IsNaN(ratio):
				above, below = above+ratio, below+1
			}
		}
		if factors[k] = 1; below != 0 {
			factors[k] = above / below
		}
	}
	return factors
}

// benchmark is a common average to hold the selected factors against.
type benchmark struct {
	label   string
	factors []float64
}

func (s *subject) benchmarks() []benchmark {
	all := func(int, int) bool { return true }
	list := []benchmark{{"Volume-weighted, all", s.averages(false, all)}, {"Simple, all", s.averages(true, all)}}
	ends := make([]int, s.steps())
	for k := range ends {
		first, rows, _ := s.pairsOf(k)
		ends[k] = first + rows
	}
	for _, n := range []int{5, 3} {
		if n < len(s.origins)-1 {
			list = append(list, benchmark{fmt.Sprintf("Volume-weighted, last %d", n), s.averages(false, func(i, k int) bool { return i >= ends[k]-n })})
		}
	}
	return list
}
