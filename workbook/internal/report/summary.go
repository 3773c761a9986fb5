package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// The columns of the Summary's first table.
const (
	sumSegment = iota
	sumMeasure
	sumLatest
	sumUltimate
	sumReserve
	sumWorth
	sumBlend
	sumLow
	sumHigh
	sumVerdict // two columns
	sumWidth   = sumVerdict + 2
)

// spareSelections is how many more than today's the Summary has room to list.
const spareSelections = 12

// writeSummary answers how much, how sure and what to look at, then gives each triangle's methods and the selections.
func (r *report) writeSummary(work *workings) {
	sheet := r.summary
	r.writeSummaryTitle()
	table := r.summaryTable(r.subjects, r.grandTotals())
	for n, s := range r.subjects {
		row := table.Row(n)
		if s.Selected == nil {
			continue
		}
		c, totals := s.selection, work.totals[s]
		row.At(0, sumMeasure).Link(string(s.t.Measure), layout.Left|layout.Ruled, s.sheets.reserves.At(0, 0))
		row.At(0, sumUltimate).SetFormula(layout.Number(floats.Sum(s.Selected.Ultimate), s.amount|layout.Ruled), "{0}", totalOf(c.booked))
		row.At(0, sumReserve).SetFormula(layout.Number(s.Selected.Total, s.amount|r.headline()), "{0}", totalOf(c.ibnr))
		row.At(0, sumWorth).SetFormula(layout.Number(totals.worthValue, s.amount|layout.Ruled), "{0}", totals.worth)
		s.setVerdict(row, totals.tail, totals.tailValue)
	}
	r.writeAttention()
	for _, s := range r.subjects {
		s.summariseMethods(sheet)
	}
	if work != nil {
		r.listSelections(work)
	}
}

func (r *report) headline() layout.Style {
	if len(r.subjects) <= 3 {
		return layout.Large | layout.Key | layout.Ruled
	}
	return layout.Key | layout.Ruled
}

func (r *report) writeSummaryTitle() {
	sheet, text := r.summary, "Reserves"
	if len(r.subjects) > 0 {
		if date := r.subjects[0].t.Valuation; date != 0 && !slices.ContainsFunc(r.subjects, func(s *subject) bool { return s.t.Valuation != date }) {
			text += " at " + date.String()
		}
	}
	sheet.TabForReading()
	sheet.Title(text)
	sheet.Caption("From " + r.Original + ". Type in the yellow cells of the other sheets and the figures follow, but for those in italics.")
	sheet.At(0, 0).MinWidth(labelWidth + 4)
	sheet.At(0, 1).Part(0, 0, 1, sumWidth-1).MinWidth(figureWidth)
}

// reserveHeading names the reserves of several triangles.
func reserveHeading(subjects []*subject) string {
	var words []string
	for _, s := range subjects {
		if s.Selected != nil && !slices.Contains(words, s.reserve()) {
			words = append(words, s.reserve())
		}
	}
	if len(words) == 1 {
		return inSentence(words[0])
	}
	return "IBNR or unpaid"
}

// summaryTable writes a row for each triangle with what needs no formula, and the totals below.
func (r *report) summaryTable(subjects []*subject, totals []grandTotal) layout.Range {
	sheet := r.summary
	sheet.Heading("How much, and how sure")
	c := sheet.Grid(len(subjects)+len(totals), layout.Column{Heading: "Segment", Text: true}, layout.Column{Heading: "Measure", Text: true},
		layout.Column{Heading: "Latest"}, layout.Column{Heading: "Selected ultimate"}, layout.Column{Heading: "Selected " + reserveHeading(subjects)},
		layout.Column{Heading: "Of which selections"}, layout.Column{Heading: "Blend"},
		layout.Column{Heading: "90% range from"}, layout.Column{Heading: "90% range to"},
		layout.Column{Heading: "The selected figure is", Span: 2, Text: true})
	table := c[0].Part(0, 0, len(subjects), sumWidth)
	for n, s := range subjects {
		row := table.Row(n)
		row.At(0, sumSegment).Set(layout.Text(s.t.Segment, longLabel))
		row.At(0, sumMeasure).Set(layout.Text(string(s.t.Measure), layout.Left))
		row.At(0, sumLatest).Set(layout.Number(floats.Sum(s.latest), s.observed))
		if blend := s.Method(blendID); blend != nil {
			row.At(0, sumBlend).Set(layout.Number(blend.Total, s.amount|layout.Static))
		}
		within := interval(s.ranged())
		row.Part(0, sumLow, 1, 2).SetNumbers([]float64{within.Low, within.High}, s.amount|layout.Static)
		row.Add(layout.Ruled)
	}
	table.Col(sumVerdict).When(layout.Warning|layout.Bold, `OR(LEFT({0},5)="Below",LEFT({0},5)="Above")`, table.At(0, sumVerdict))
	for n, total := range totals {
		total.write(table.Row(len(subjects)+n), table)
	}
	return table
}

// setVerdict says where the selected figure lies in the range. Like the engine it leaves
// out the booked tail, if one is given, where the blend stops at the last age.
func (s *subject) setVerdict(row, tail layout.Range, tailValue float64) {
	const rounding = 0.5
	cell, m := row.Part(0, sumVerdict, 1, 2), s.ranged()
	if m == nil || !isFinite(interval(m).Low+interval(m).High) {
		cell.Set(layout.Text("Without a range", layout.Left|layout.Muted|layout.Ruled))
		return
	}
	whose, verdict := " the range of "+m.ID, "Inside"
	if m.ID == blendID {
		whose = " the blend's range"
	}
	switch booked := s.Selected.Total - tailValue; {
	case booked < interval(m).Low-rounding:
		verdict = "Below"
	case booked > interval(m).High+rounding:
		verdict = "Above"
	}
	booked, ending := "N({0})", strconv.Quote(whose)
	if !tail.IsZero() {
		booked, ending = "N({0})-{3}", ending+`&IF(ABS({3})>0.5,", tail aside","")`
		if math.Abs(tailValue) > rounding {
			whose += ", tail aside"
		}
	} else if tailValue != 0 {
		booked += "-(" + literal(tailValue) + ")"
	}
	cell.SetFormula(layout.Text(verdict+whose, layout.Left|layout.Ruled|layout.Wrap),
		"IF("+booked+`<{1}-0.5,"Below",IF(`+booked+`>{2}+0.5,"Above","Inside"))&`+ending, row.At(0, sumReserve), row.At(0, sumLow), row.At(0, sumHigh), tail)
}

// summariseMethods sets every method's total beside the selected one, with the chart of them.
func (s *subject) summariseMethods(sheet *layout.Sheet) {
	if s.Selected == nil {
		return
	}
	sheet.Heading(title(s.t) + ": every method")
	if len(s.methodsWhere(func(m *engine.MethodResult) bool { return m.Cautions() != nil })) > 0 {
		sheet.Caption("A shaded method has a caution on the Notes sheet. Read it before booking that method.")
	}
	t := sheet.Table("Method", with([]string{"Selected"}, idsOf(s.succeeded)...), []string{s.reserve(), "90% range from", "90% range to", "Back-test error", "Back-test rank"})
	t.At(0, 0).SetFormula(layout.Number(s.Selected.Total, s.amount), "{0}", totalOf(s.selection.ibnr))
	t.Row(0).WithLabel().Add(layout.Key)
	for n, m := range s.succeeded {
		total, style := s.totalCell(m)
		t.At(n+1, 0).SetFormula(layout.Number(m.Total, style), "{0}", total)
		t.Part(n+1, 1, 1, 3).SetNumbers([]float64{interval(m).Low, interval(m).High, m.MeanMAE}, s.amount|layout.Static)
		t.At(n+1, 4).Set(rankCell(m))
		t.At(n+1, 4).Add(layout.Static)
		if m.Cautions() != nil {
			t.At(n+1, -1).Add(layout.Warning)
		}
		if m.Rank == 1 {
			t.Part(n+1, 3, 1, 2).Add(layout.Bold | layout.Good)
		}
	}
	t.WithLabel().Add(layout.Ruled)

	sheet.Gap()
	links := sheet.Block(1, len(s.sheets.links))
	for n, l := range s.sheets.links {
		align := layout.Right
		if n == 0 {
			align = layout.Left
		}
		links.At(0, n).Link(l.kind, align, l.sheet.At(0, 0))
	}
	if !s.byMethod.blend.IsZero() {
		sheet.Block(1, 1).Link("The blend's weights", layout.Left, s.byMethod.blend)
	}
	chart := s.byMethod.chart
	chart.Rows, chart.Width, chart.Indent = max(13, len(s.succeeded)+6), 5*figureWidth-3, 2
	t.At(-1, t.Cols()).Charts(chart)
}

// listSelections shows the selections in use, through formulas that pick them from the Workings sheet.
func (r *report) listSelections(w *workings) {
	sheet := r.summary
	sheet.Heading("Selections, and what they are worth")
	slots, count := min(len(w.inUse)+spareSelections, w.places), w.column(workCount).At(w.places-1, 0)
	status := "None yet: every figure is as the settings give it."
	const explained = " in use. Each is worth what the total would lose without it alone, so they need not add up."
	if len(w.inUse) > 0 {
		status = strconv.Itoa(len(w.inUse)) + explained
	}
	sheet.Block(1, sumWidth).SetFormula(layout.Text(status, layout.Muted),
		`IF({0}=0,"None yet: every figure is as the settings give it.",{0}&"`+explained+`"&IF({0}>`+strconv.Itoa(slots)+`," The Workings sheet has them all.",""))`, count)
	c := sheet.Grid(slots, layout.Column{Heading: "Triangle", Text: true}, layout.Column{Heading: "Step or origin", Span: 2, Text: true},
		layout.Column{Heading: "Selection", Span: 3, Text: true}, layout.Column{Heading: "Worth"}, layout.Column{Heading: "Reason", Span: 4, Text: true})
	format := layout.Whole
	for s := range w.totals {
		format = max(format, s.amount)
	}
	for n := range slots {
		use := selectionInUse{worth: math.NaN()}
		if n < len(w.inUse) {
			use = w.inUse[n]
		}
		const text = layout.Left | layout.Wrap | layout.Spill
		values := []layout.Cell{layout.Text(use.triangle, text), layout.Text(use.place, text), layout.Text(use.text, text),
			layout.Number(use.worth, format), layout.Text(use.reason, text)}
		for at, from := range []int{workTriangle, workPlace, workText, workWorth, workReason} {
			c[at].Row(n).SetFormula(values[at], `IFERROR(INDEX({0},MATCH(`+strconv.Itoa(n+1)+`,{1},0)),"")`, w.column(from), w.column(workCount))
		}
	}
}

// grandTotal adds up the booked triangles of one measure and date, without those that are themselves totals.
type grandTotal struct {
	measure   claims.Measure
	valuation claims.Date
	parts     []*subject
	dated     bool // the workbook has another date too
}

func (r *report) grandTotals() []grandTotal {
	var totals []grandTotal
	for _, s := range r.subjects {
		if s.t.IsTotal || s.Selected == nil {
			continue
		}
		n := slices.IndexFunc(totals, func(g grandTotal) bool { return g.measure == s.t.Measure && g.valuation == s.t.Valuation })
		if n < 0 {
			n, totals = len(totals), append(totals, grandTotal{measure: s.t.Measure, valuation: s.t.Valuation})
		}
		totals[n].parts = append(totals[n].parts, s)
	}
	for n, g := range totals {
		totals[n].dated = slices.ContainsFunc(r.subjects, func(s *subject) bool { return s.t.Measure == g.measure && s.t.Valuation != g.valuation })
	}
	return slices.DeleteFunc(totals, func(g grandTotal) bool { return len(g.parts) < 2 })
}

func (g grandTotal) label() string {
	if g.dated {
		return strings.TrimSpace("Sum of " + counted(len(g.parts), "segment") + " " + g.valuation.String())
	}
	return "Sum of " + counted(len(g.parts), "segment")
}

// sum returns the total of a figure and its format.
func (g grandTotal) sum(figure func(*subject) float64) layout.Cell {
	sum, format := 0.0, layout.Cents
	for _, s := range g.parts {
		sum, format = sum+figure(s), min(format, s.amount)
	}
	return layout.Number(sum, format|layout.Total)
}

// summed are the Summary's columns that add up. Ranges do not.
var summed = map[int]func(*subject) float64{
	sumLatest:   func(s *subject) float64 { return floats.Sum(s.latest) },
	sumUltimate: func(s *subject) float64 { return floats.Sum(s.Selected.Ultimate) },
	sumReserve:  func(s *subject) float64 { return s.Selected.Total },
	sumWorth:    func(s *subject) float64 { return sumKnown([]float64{s.Selected.Total - s.Selected.Unreviewed}) },
}

// write sums the rows of a table that has one for each triangle.
func (g grandTotal) write(row, table layout.Range) {
	row.At(0, sumSegment).Set(layout.Text(g.label(), layout.Left))
	row.At(0, sumMeasure).Set(layout.Text(string(g.measure), layout.Left))
	for col, figure := range summed {
		var cells []layout.Range
		for _, s := range g.parts {
			cells = append(cells, table.At(s.number-1, col))
		}
		row.At(0, col).SetFormula(g.sum(figure), "SUM("+strings.ReplaceAll(layout.Sum(len(cells)), "+", ",")+")", cells...)
	}
	if !slices.ContainsFunc(g.parts, func(s *subject) bool { return s.Method(blendID) == nil }) {
		row.At(0, sumBlend).Set(g.sum(func(s *subject) float64 { return s.Method(blendID).Total }))
		row.At(0, sumBlend).Add(layout.Static)
	}
	row.Add(layout.Total)
}
