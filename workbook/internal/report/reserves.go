package report

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// methodCells are the blocks of an IBNR sheet that have a column for each option, and a last row of totals.
type methodCells struct {
	ibnr, ultimate layout.Range
	prior, share   layout.Range // by origin, for Bornhuetter-Ferguson
	chart          layout.Chart // of the totals and their ranges
	blend          layout.Range // the heading of the blend's first exhibit
}

// writeReserves writes the IBNR sheet. The select setting says which method is preferred as the default.
func (s *subject) writeReserves(selected string) {
	sheet := s.sheets.reserves
	if sheet == nil {
		return
	}
	sheet.TabForTyping()
	s.placeSelection(sheet)
	sheet.Gap()
	charts := sheet.Block(s.chartRows(), 1)

	sheet.Heading(s.reserve() + " by method")
	sheet.Caption("Only the chain ladder and Bornhuetter-Ferguson follow your factors and loss ratios. The methods in italics do not, even when the file is run again.")
	s.byMethod.ibnr = sheet.Table("Origin", with(s.origins, "Total"), s.optionIDs())
	sheet.Heading("Ultimate by method")
	s.byMethod.ultimate = sheet.Table("Origin", with(s.origins, "Total"), s.optionIDs())
	if s.hasLiveBornhuetterFerguson() {
		s.writePriors(sheet)
	}
	for n, o := range s.options {
		s.fillOption(n, o)
	}
	s.byMethod.ibnr.Row(len(s.origins)).WithLabel().Add(layout.Total)
	s.byMethod.ultimate.Row(len(s.origins)).WithLabel().Add(layout.Total)
	s.fillSelection(s.defaultOrder(selected))

	s.writeTotals(sheet)
	s.writeStandardErrors(sheet)
	s.writePercentiles(sheet)
	s.writeFuture(sheet)
	charts.Charts(s.byMethod.chart, s.originChart())
	s.byMethod.blend = s.writeExhibits(sheet, claims.AboutReserves, s.methodsWhere(func(m *engine.MethodResult) bool { return m.ID == blendID }))
	s.writeExhibits(sheet, claims.AboutReserves, s.methodsWhere(func(m *engine.MethodResult) bool { return m.ID != blendID }))
	if s.sheets.factors == nil {
		s.writeExhibits(sheet, claims.AboutFactors, s.succeeded)
		s.writeParameters(sheet, s.methodsWhere(isAboutTriangles))
	}
}

// chartRows leaves a row for each method's bar.
func (s *subject) chartRows() int { return max(16, len(s.succeeded)+7) }

func (s *subject) fillOption(n int, o option) {
	ultimates, reserves, style := s.byMethod.ultimate.Col(n), s.byMethod.ibnr.Col(n), s.amount
	if !o.live {
		style |= layout.Static
	}
	ibnr := make([]float64, len(s.origins))
	for i, ultimate := range o.ultimate {
		ibnr[i] = s.ibnr(i, ultimate)
		if !o.live {
			ultimates.Row(i).Set(layout.Number(ultimate, style))
			reserves.Row(i).Set(layout.Number(ibnr[i], style))
			continue
		}
		s.setLiveUltimate(ultimates.Row(i), o, i)
		s.setIBNR(reserves.Row(i), layout.Number(ibnr[i], style), i, ultimates.Row(i), s.canLackFigures(o))
	}
	setTotal(ultimates, o.ultimate, style, s.canLackFigures(o))
	setTotal(reserves, ibnr, style, s.canLackFigures(o))
}

// setTotal sums a column into the cell below its values. A total that would leave out an origin stays empty.
func setTotal(column layout.Range, values []float64, style layout.Style, canLackFigures bool) {
	formula := "SUM({0})"
	if canLackFigures {
		formula = `IF(COUNT({0})=ROWS({0}),SUM({0}),"")`
	}
	column.At(len(values), 0).SetFormula(layout.Number(floats.Sum(values), style), formula, column.Part(0, 0, len(values), 1))
}

func (s *subject) setLiveUltimate(cell layout.Range, o option, origin int) {
	f, last := s.factors, s.steps()
	formula, ranges := "{0}", []layout.Range{s.filled.At(origin, last+1)}
	if o.id == engine.BornhuetterFerguson {
		formula = `IF(COUNT({1},{2})=2,{0}+{1}*(1-{2}),"")`
		if s.t.LatestIndex(origin) == last {
			formula = "IF({3}=1,{0}," + formula + ")"
		}
		ranges = []layout.Range{s.selection.latest.Row(origin), s.byMethod.prior.Row(origin), s.byMethod.share.Row(origin), f.selected.At(0, last)}
	}
	if s.Development.TailFailed {
		formula, ranges = "IF(ISNUMBER("+place(len(ranges))+"),"+formula+`,"")`, append(ranges, f.override.At(0, last))
	}
	cell.SetFormula(layout.Number(o.ultimate[origin], s.amount), formula, ranges...)
}

// setIBNR writes the formula of subject.ibnr.
func (s *subject) setIBNR(cell layout.Range, value layout.Cell, origin int, ultimate layout.Range, canLackFigure bool) {
	formula := "{0}-{1}"
	if s.unexpired[origin] > 0 {
		formula = "{0}*(1-{2})-{1}"
	}
	if canLackFigure {
		formula = "IF(ISNUMBER({0})," + formula + `,"")`
	}
	cell.SetFormula(value, formula, ultimate, s.selection.latest.Row(origin), s.selection.unexpired.Row(origin))
}

// writePriors shows what Bornhuetter-Ferguson is made of.
func (s *subject) writePriors(sheet *layout.Sheet) {
	sheet.Heading("Bornhuetter-Ferguson")
	caption := "Ultimate = latest + prior ultimate × (1 - share developed)."
	if math.IsNaN(s.LossRatio) {
		caption += " No loss-ratio is set, so an origin has a figure once you type its loss ratio above."
	}
	sheet.Caption(caption)
	t := sheet.Table("Origin", s.origins, []string{"Premium", "Loss ratio by the settings", "Prior loss ratio", "Prior ultimate", "Share developed"})
	premium, setting, ratio := t.Col(0), t.Col(1), t.Col(2)
	s.byMethod.prior, s.byMethod.share = t.Col(3), t.Col(4)
	s.selection.premium = premium
	format := s.lossRatioFormat()
	premium.SetNumbers(s.t.Premium, s.premiumFormat())
	setting.Fill(layout.Number(s.LossRatio, format|layout.Static))
	for i := range s.origins {
		ratio.Row(i).SetFormula(layout.Number(s.lossRatio(i), format), `IF(ISNUMBER({0}),{0},IF(ISNUMBER({1}),{1},""))`, s.selection.lossRatio.Row(i), setting.Row(i))
		s.byMethod.prior.Row(i).SetFormula(layout.Number(s.t.Premium[i]*s.lossRatio(i), s.amount), `IF(COUNT({0},{1})=2,{0}*{1},"")`, premium.Row(i), ratio.Row(i))
		k := s.t.LatestIndex(i)
		s.byMethod.share.Row(i).SetFormula(layout.Number(1/s.Development.ToUltimate[k], layout.Percent), "{0}", s.factors.developed.At(0, k))
	}
}

func (s *subject) premiumFormat() layout.Style {
	return amountFormat(math.Abs(sumKnown(s.t.Premium))/float64(len(s.origins)), claims.Amount)
}

func (s *subject) originChart() layout.Chart {
	ibnr := s.selection.ibnr.Part(0, 0, len(s.origins), 1)
	return layout.Chart{Kind: layout.Columns, Title: "Selected " + inSentence(s.reserve()) + " by origin", Rows: s.chartRows(),
		Categories: s.selection.origins, CategoryTitle: "Origin", ValueTitle: unitWord(s.t.Measure), Format: s.observed,
		Series: []layout.Series{{Name: s.reserve(), Values: ibnr}}}
}
