package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/layout"
)

const mostChartedPredictions = 4

// writeErrors writes the back-tests, the best method first.
func (s *subject) writeErrors() {
	sheet := s.sheets.errors
	if sheet == nil {
		return
	}
	methods := s.methodsWhere(isTested)
	slices.SortStableFunc(methods, func(a, b *engine.MethodResult) int {
		return cmp.Compare(cmp.Or(a.Rank, math.MaxInt), cmp.Or(b.Rank, math.MaxInt))
	})
	var holdouts []int
	for _, m := range methods {
		for _, b := range m.Backtests {
			holdouts = append(holdouts, b.Holdout)
		}
	}
	slices.Sort(holdouts)
	holdouts = slices.Compact(holdouts)

	ranking := s.writeRanking(sheet, methods)
	sheet.Gap()
	charts := sheet.Block(s.chartRows(), 1)
	s.writeErrorsByHoldout(sheet, methods, holdouts)
	var longest layout.Chart
	for _, holdout := range holdouts {
		longest = s.writePredictions(sheet, methods, holdout)
	}
	charts.Charts(ranking, longest)
}

func backtestOf(m *engine.MethodResult, holdout int) *engine.Backtest {
	if n := slices.IndexFunc(m.Backtests, func(b engine.Backtest) bool { return b.Holdout == holdout }); n >= 0 {
		return &m.Backtests[n]
	}
	return nil
}

func held(b *engine.Backtest, period int) bool {
	return b.Intervals[period].Low <= b.Actual[period] && b.Actual[period] <= b.Intervals[period].High
}

// rangesHeld counts a method's back-tested periods that had a range, and those in which it held the actual.
func rangesHeld(m *engine.MethodResult) (inside, ranges int) {
	for n := range m.Backtests {
		for period, within := range m.Backtests[n].Intervals {
			if !isFinite(within.Low + within.High) {
				continue
			}
			if ranges++; held(&m.Backtests[n], period) {
				inside++
			}
		}
	}
	return inside, ranges
}

func (s *subject) writeRanking(sheet *layout.Sheet, methods []*engine.MethodResult) layout.Chart {
	sheet.Heading("Which method would have done best")
	sheet.Caption("Each method is fitted again without the last periods, and predicts the total of each. MAE is the mean absolute error, " +
		"MAPE the same as a share of the actual, and RMSE the root mean square error. Only methods with every back-test are ranked. " +
		"Selections never reach a back-test.")
	t := sheet.Table("Method", idsOf(methods), []string{"Rank", "Mean MAE", "Mean MAPE", "Mean RMSE", "90% range held"})
	t.MinWidth(figureWidth)
	for n, m := range methods {
		var mape, percentages, rmse float64
		for _, b := range m.Backtests {
			if rmse += b.RMSE / float64(len(m.Backtests)); isFinite(b.MAPE) {
				mape, percentages = mape+b.MAPE/100, percentages+1
			}
		}
		t.At(n, 0).Set(rankCell(m))
		t.At(n, 1).Set(layout.Number(m.MeanMAE, s.amount))
		t.At(n, 2).Set(layout.Number(mape/percentages, layout.Percent))
		t.At(n, 3).Set(layout.Number(rmse, s.amount))
		if inside, ranges := rangesHeld(m); ranges > 0 {
			t.At(n, 4).Set(layout.Text(fmt.Sprintf("%d of %d", inside, ranges), layout.Right))
		}
		if m.Rank == 1 {
			t.Row(n).WithLabel().Add(layout.Key)
		}
	}
	return layout.Chart{Kind: layout.Bars, Title: "Mean absolute error by method", Categories: t.Col(-1), Rows: s.chartRows(),
		ValueTitle: unitWord(s.t.Measure), Format: s.observed, Series: []layout.Series{{Name: "Mean MAE", Values: t.Col(1)}}}
}

func rankCell(m *engine.MethodResult) layout.Cell {
	if m.Rank == 0 {
		return layout.Blank(layout.Digits)
	}
	return layout.Number(float64(m.Rank), layout.Digits)
}

func (s *subject) writeErrorsByHoldout(sheet *layout.Sheet, methods []*engine.MethodResult, holdouts []int) {
	sheet.Heading("Errors by the number of periods held out")
	var headings []string
	for _, measure := range []string{"MAE", "MAPE", "RMSE"} {
		for _, holdout := range holdouts {
			headings = append(headings, measure+"\n"+counted(holdout, "period"))
		}
	}
	t := sheet.Table("Method", idsOf(methods), headings)
	for n, m := range methods {
		for h, holdout := range holdouts {
			if b := backtestOf(m, holdout); b != nil {
				t.At(n, h).Set(layout.Number(b.MAE, s.amount))
				t.At(n, len(holdouts)+h).Set(layout.Number(b.MAPE/100, layout.Percent))
				t.At(n, 2*len(holdouts)+h).Set(layout.Number(b.RMSE, s.amount))
			}
		}
	}
}

// writePredictions shows one holdout: the predictions side by side, then each period's range.
func (s *subject) writePredictions(sheet *layout.Sheet, methods []*engine.MethodResult, holdout int) layout.Chart {
	methods = slices.DeleteFunc(slices.Clone(methods), func(m *engine.MethodResult) bool { return backtestOf(m, holdout) == nil })
	headings, diagonals := make([]string, holdout), s.t.Diagonals()
	for p := range holdout {
		headings[p] = s.periodLabel(diagonals, p+1-holdout)
	}
	if slices.ContainsFunc(methods, func(m *engine.MethodResult) bool { return backtestOf(m, holdout).Intervals != nil }) {
		for _, period := range headings[:holdout] {
			headings = append(headings, period+"\nrange from", period+"\nrange to")
		}
	}
	sheet.Heading("Actual against predicted, with " + counted(holdout, "period") + " held out")
	if len(headings) > holdout {
		sheet.Caption("A 90% range that did not hold the actual is shaded.")
	}
	t := sheet.Table("Period ending", with([]string{"Actual"}, idsOf(methods)...), headings)
	totals := t.Part(0, 0, t.Rows(), holdout)
	totals.Row(0).SetNumbers(backtestOf(methods[0], holdout).Actual, s.observed)
	t.Row(0).WithLabel().Add(layout.Key)
	chart := layout.Chart{Kind: layout.Columns, Title: "Actual against predicted, " + counted(holdout, "period") + " held out", Rows: s.chartRows(),
		Categories: totals.Row(-1), CategoryTitle: "Period ending", ValueTitle: unitWord(s.t.Measure), Format: s.observed,
		Series: []layout.Series{{Name: "Actual", Values: totals.Row(0)}}}
	for n, m := range methods {
		b := backtestOf(m, holdout)
		totals.Row(n+1).SetNumbers(b.Predicted, s.amount)
		for p, within := range b.Intervals {
			style := s.amount
			if isFinite(within.Low+within.High) && !held(b, p) {
				style |= layout.Warning
			}
			t.Part(n+1, holdout+2*p, 1, 2).SetNumbers([]float64{within.Low, within.High}, style)
		}
		if n < mostChartedPredictions-1 || s.Selected != nil && m.ID == s.Selected.Default {
			chart.Series = append(chart.Series, layout.Series{Name: m.ID, Values: totals.Row(n + 1), AsLine: true})
		}
	}
	return chart
}
