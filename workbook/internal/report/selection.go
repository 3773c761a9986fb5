package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
)

// Text cells are merged over several columns, so that the tables below keep an even grid.
const (
	methodSpan = 2
	reasonSpan = 3
)

// selectionCells are the columns of the table in which a reviewer books each origin. Those that do not apply are zero.
type selectionCells struct {
	origins, latest, unexpired, booked, ibnr, bookedRatio, used layout.Range
	method, lossRatio, ultimate, reason                         layout.Range // the inputs

	premium       layout.Range
	defaultMethod layout.Range
	canLackFigure bool // a selection can leave even the default without a figure
}

// totalOf returns the cell below a column of origins.
func totalOf(column layout.Range) layout.Range { return column.At(column.Rows(), 0) }

func (s *subject) placeSelection(sheet *layout.Sheet) {
	sheet.Heading("Selection")
	caption := "In the yellow cells choose a method or type an ultimate, and give the reason. An empty cell keeps the default, and a choice turns orange if it is not in force."
	if s.hasUnexpired() {
		caption += " The unexpired share of an ultimate has not occurred yet, and is not reserved."
	}
	sheet.Caption(caption)
	c := &s.selection
	var (
		columns []layout.Column
		targets []*layout.Range
	)
	add := func(target *layout.Range, column layout.Column, wanted bool) {
		if wanted {
			columns, targets = append(columns, column), append(targets, target)
		}
	}
	add(&c.origins, layout.Column{Heading: "Origin", Text: true}, true)
	add(&c.latest, layout.Column{Heading: "Latest"}, true)
	add(&c.booked, layout.Column{Heading: "Selected ultimate"}, true)
	add(&c.unexpired, layout.Column{Heading: "Unexpired share"}, s.hasUnexpired())
	add(&c.ibnr, layout.Column{Heading: "Selected " + inSentence(s.reserve())}, true)
	add(&c.bookedRatio, layout.Column{Heading: "Loss ratio"}, s.hasLiveBornhuetterFerguson())
	add(&c.used, layout.Column{Heading: "Method in use", Span: methodSpan, Text: true}, true)
	add(&c.method, layout.Column{Heading: "Choose a method", Span: methodSpan, Text: true}, true)
	add(&c.lossRatio, layout.Column{Heading: "Prior loss ratio"}, s.hasLiveBornhuetterFerguson())
	add(&c.ultimate, layout.Column{Heading: "Override ultimate"}, true)
	add(&c.reason, layout.Column{Heading: "Reason", Span: reasonSpan, Text: true}, true)
	width := 0
	for n, column := range sheet.Grid(len(s.origins), columns...) {
		*targets[n] = column
		width += column.Cols()
	}
	sheet.Block(1, width).MinWidth(figureWidth)
}

// fillSelection books the reviewer's ultimate, else that of the reviewer's method if it has one, else the default's.
func (s *subject) fillSelection(defaults []int) {
	c := &s.selection
	c.canLackFigure = s.canLackFigures(s.options[defaults[len(defaults)-1]])
	s.setDefault(defaults)
	ids := s.byMethod.ultimate.Row(-1).Fixed()
	c.origins.SetTexts(s.origins, layout.Left)
	c.latest.SetNumbers(s.latest, s.observed)
	for i, chosen := range s.choices {
		c.method.Row(i).Set(layout.Text(chosen.Method, layout.Input|layout.Left))
		c.lossRatio.Row(i).Set(layout.Number(orNaN(chosen.LossRatio), s.lossRatioFormat()|layout.Input))
		c.ultimate.Row(i).Set(layout.Number(orNaN(chosen.Ultimate), s.amount|layout.Input))
		c.reason.Row(i).Set(layout.Text(chosen.Reason, layout.Literal|layout.Input|layout.Left))
		if s.unexpired[i] > 0 {
			c.unexpired.Row(i).Set(layout.Number(s.unexpired[i], layout.Percent))
		}

		ultimates := s.byMethod.ultimate.Row(i)
		c.used.Row(i).SetFormula(layout.Text(s.Selected.Methods[i], layout.Left),
			`IF(ISNUMBER(INDEX({0},MATCH({1}&"",{2},0))),{1},{3})`, ultimates, c.method.At(i, 0), ids, c.defaultMethod.At(0, 0).Fixed())
		c.booked.Row(i).SetFormula(layout.Number(s.Selected.Ultimate[i], s.amount),
			"IF(ISNUMBER({0}),{0},INDEX({1},MATCH({2},{3},0)))", c.ultimate.Row(i), ultimates, c.used.At(i, 0), ids)
		s.setIBNR(c.ibnr.Row(i), layout.Number(s.Selected.IBNR[i], s.amount|layout.Key), i, c.booked.Row(i), c.canLackFigure)
		if !c.bookedRatio.IsZero() {
			c.bookedRatio.Row(i).SetFormula(layout.Number(s.Selected.Ultimate[i]/s.t.Premium[i], s.lossRatioFormat()),
				`IFERROR({0}/{1},"")`, c.booked.Row(i), c.premium.Row(i))
		}
	}
	s.setSelectionTotals()
	s.guardInputs()

	s.name(review.Origins, c.origins)
	s.name(review.Methods, c.method.Col(0))
	s.name(review.LossRatios, c.lossRatio)
	s.name(review.Ultimates, c.ultimate)
	s.name(review.Reasons, c.reason.Col(0))
	s.name(review.Booked, c.booked)
	s.name(review.IBNR, totalOf(c.ibnr))
}

// setDefault writes, under the methods in use, the first of the given options that has a total.
func (s *subject) setDefault(order []int) {
	c := &s.selection
	c.defaultMethod = c.method.Row(len(s.origins))
	c.used.Row(len(s.origins)).Set(layout.Text("Default method", layout.Muted|layout.Right))
	value := layout.Text(s.Selected.Default, layout.Muted|layout.Left)
	if len(order) == 1 {
		c.defaultMethod.Set(value)
		return
	}
	formula, totals := strconv.Quote(s.options[order[len(order)-1]].id), []layout.Range{}
	for _, n := range slices.Backward(order[:len(order)-1]) {
		formula = "IF(ISNUMBER(" + place(len(totals)) + ")," + strconv.Quote(s.options[n].id) + "," + formula + ")"
		totals = append(totals, s.byMethod.ultimate.At(len(s.origins), n))
	}
	c.defaultMethod.SetFormula(value, formula, totals...)
}

func (s *subject) setSelectionTotals() {
	c := s.selection
	totalOf(c.origins).Set(layout.Text("Total", layout.Left|layout.Total))
	setTotal(c.latest, s.latest, s.observed|layout.Total, false)
	setTotal(c.booked, s.Selected.Ultimate, s.amount|layout.Total, c.canLackFigure)
	setTotal(c.ibnr, s.Selected.IBNR, s.amount|layout.Total|layout.Key, c.canLackFigure)
	if !c.unexpired.IsZero() {
		totalOf(c.unexpired).Add(layout.Total)
	}
	if !c.bookedRatio.IsZero() {
		var ultimate, premium float64
		for i, p := range s.t.Premium {
			if p > 0 {
				ultimate, premium = ultimate+s.Selected.Ultimate[i], premium+p
			}
		}
		totalOf(c.bookedRatio).SetFormula(layout.Number(ultimate/premium, s.lossRatioFormat()|layout.Total),
			`IFERROR(SUMIF({0},">0",{1})/SUMIF({0},">0"),"")`, c.premium, c.booked)
	}
	if total := s.factors.total; !total.IsZero() {
		total.SetFormula(layout.Number(s.Selected.Total, s.amount|layout.Key|layout.Left), "{0}", totalOf(c.ibnr))
	}
}

// guardInputs refuses what the engine could not read back, and flags a choice that is not in force.
func (s *subject) guardInputs() {
	c := s.selection
	c.method.Col(0).DropDownFrom(s.byMethod.ultimate.Row(-1))
	c.method.Col(0).When(layout.Warning, `AND({0}<>"",{0}<>{1})`, c.method.At(0, 0), c.used.At(0, 0))
	c.used.Col(0).StrikeWhen("ISNUMBER({0})", c.ultimate.At(0, 0))
	c.lossRatio.When(layout.Warning, `AND(ISNUMBER({0}),{1}<>"`+engine.BornhuetterFerguson+`")`, c.lossRatio.At(0, 0), c.used.At(0, 0))
	guardFigures(c.lossRatio, c.ultimate)
}

func guardFigures(lossRatios, ultimates layout.Range) {
	lossRatios.OnlyNumbers(0, 1e12, "Type a prior loss ratio such as 65%, or leave the cell empty. It counts where the method is bornhuetter-ferguson.")
	ultimates.OnlyNumbers(-math.Pow10(15), math.Pow10(15), "Type the ultimate of the whole origin period, or leave the cell empty to use the method's.")
}
