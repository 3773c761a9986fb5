// Package selection writes a segment's Selection sheet, on which an actuary weighs the candidates and signs one ultimate for each origin.
package selection

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/ibnr"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

// Cells are the columns of a Selection sheet, by origin, each with its total below. One that the data does not give is zero.
type Cells struct {
	origins, Premium, Paid, Case, Incurred layout.Range
	Inputs
	Selected, IBNR, Unpaid, LossRatio, Prior, Change layout.Range

	OnEarlierClaims layout.Range // the part of the total change that is not new claims

	Sheet *layout.Sheet
	Rows  []Row

	// ByCandidate has a column for each candidate, with its ultimate, IBNR, unpaid amount and missed ranges. Some may be zero.
	ByCandidate struct{ Ultimate, IBNR, Unpaid, Misses layout.Range }

	s   *view.Segment
	all candidates
}

const reasonWidth = 30

// Write writes the sheet, and its table of every candidate on the Workings sheet. It fails if it selects other ultimates than the engine.
func Write(sheet, workings *layout.Sheet, s *view.Segment, reserves map[*view.Triangle]*ibnr.Cells) (*Cells, error) {
	c := &Cells{Sheet: sheet, s: s, all: writeCandidates(workings, s, reserves)}
	sheet.TabForTyping()
	sheet.Zoom(85)
	sheet.Gap()
	headline := sheet.Block(2, 1)
	sheet.Gap()
	c.writeCaption()
	table := c.place()
	c.fillHeadings()
	c.fillData()
	for i := range s.Labels {
		c.fillOrigin(i, reserves[s.Book])
	}
	c.Guard(s)
	c.Unpaid.LookWhen(layout.Warning, formula.Round(formula.N(c.Unpaid.RefAt(0, 0)), view.Places(s.Amount)).Below(formula.Zero))
	c.Candidates.LookWhen(layout.Projected|layout.Bold, c.Rule.RefAt(0, 0).FixedColumn().Equals(c.Candidates.RefAt(-1, 0).FixedRow()))
	c.fillTotals(table)
	c.writeByCandidate()
	c.splitChange()
	for _, first := range []layout.Range{c.Candidates, c.Selected} {
		first.Part(0, 0, len(s.Labels)+1, 1).Add(layout.Edge)
	}
	c.writeHeadline(headline)
	c.writeChartAndRationale()

	s.Define(review.SegmentOrigins, c.origins)
	s.Define(review.SegmentBooked, c.Selected)
	s.Define(review.SegmentUnpaid, view.TotalOf(c.Unpaid))
	return c, s.Agree(c.Selected)
}

// writeHeadline repeats the selected totals at the top left, where they are in view.
func (c *Cells) writeHeadline(at layout.Range) {
	const span = 2
	tile := at.Part(0, 1, 1, span)
	add := func(label string, figure layout.Range, format layout.Style) {
		if !figure.IsZero() {
			tile.Set(layout.Text(label, layout.Muted|layout.Centre|layout.Projected|layout.Edge))
			tile.Row(1).SetExpr(figure.Ref(), format|layout.Large|layout.Centre|layout.Projected|layout.Edge)
			tile = tile.Part(0, span, 1, span)
		}
	}
	add("Selected ultimate", view.TotalOf(c.Selected), c.s.Amount)
	add("IBNR", view.TotalOf(c.IBNR), c.s.Amount)
	add("Unpaid", view.TotalOf(c.Unpaid), c.s.Amount)
	if tile.Left()+span <= c.Weights.Left() {
		add("Change on earlier claims", c.OnEarlierClaims, view.ChangeFormat(c.s.Amount))
	}
}

// Reserve returns the column of unpaid amounts if the data gives them all, else that of IBNR, with its name.
func (c *Cells) Reserve() (layout.Range, string) {
	if view.IsFinite(floats.Sum(c.s.Unpaid)) || c.IBNR.IsZero() {
		return c.Unpaid, "Unpaid"
	}
	return c.IBNR, "IBNR"
}

// RepeatReserve shows the selected reserve in five cells of another sheet, so that it is seen to move.
func (c *Cells) RepeatReserve(at layout.Range) {
	if column, word := c.Reserve(); !column.IsZero() {
		at.Part(0, 0, 1, 3).Set(layout.Text(word+" on the Selection sheet", layout.Key|layout.Right))
		at.Part(0, 3, 1, 2).SetExpr(view.TotalOf(column).Ref(), c.s.Amount|layout.Key|layout.Left)
	}
}

func (c *Cells) writeCaption() {
	caption := "An origin takes its override; else the weighted mean of the candidates; else the selection on the " +
		string(c.s.Book.Measure) + " triangle. Choose any candidate in a yellow heading. " +
		"Hold says what of an override stays at the next valuation; without it the override lapses."
	if c.s.Book.HasUnexpired() {
		caption += " Every ultimate is of the claims that have occurred, and any premium is as earned so far."
	}
	lacksPrior := func(name claims.Candidate) bool {
		t := c.s.Triangle(name.Measure)
		return t != nil && t.Priors != nil && !view.AnyKnown(t.Priors.LossRatios) && t.Method(name.Method) == nil
	}
	if slices.ContainsFunc(c.s.Headings, lacksPrior) {
		caption += " An empty candidate needs a prior " + c.s.Book.RatioWord() +
			": type it on that triangle's IBNR sheet, or set loss-ratio=auto."
	}
	c.Sheet.Caption(caption)
}

// place writes the headings, under bands that say what each group of columns is, and returns the origins' rows.
func (c *Cells) place() layout.Range {
	s, sheet := c.s, c.Sheet
	hasPaid, hasIncurred, hasPremium := view.AnyKnown(s.Paid), view.AnyKnown(s.Incurred), view.AnyKnown(s.Premium)
	incurred := "Incurred"
	if s.Book.Measure == claims.Amount {
		incurred = "Latest"
	}
	var columns layout.GridPlan
	figure := func(target *layout.Range, heading string, wanted bool) {
		columns.Add(target, layout.Column{Heading: heading}, wanted)
	}
	columns.Add(&c.origins, layout.Column{Heading: "Origin", Text: true}, true)
	figure(&c.Premium, s.Book.PremiumWord(), hasPremium)
	figure(&c.Paid, "Paid", hasPaid)
	figure(&c.Case, "Case", view.AnyKnown(s.Case))
	figure(&c.Incurred, incurred, hasIncurred)
	columns.AddBlock(&c.Candidates, len(s.Headings))
	columns.AddBlock(&c.Weights, len(s.Headings))
	figure(&c.Override, "Override", true)
	figure(&c.Hold, "Hold", true)
	figure(&c.Selected, "Selected", true)
	columns.Add(&c.Rule, layout.Column{Heading: "Follows", Text: true}, true)
	figure(&c.IBNR, "IBNR", hasIncurred)
	figure(&c.Unpaid, "Unpaid", hasPaid)
	figure(&c.LossRatio, view.Capital(s.Book.RatioWord()), hasPremium)
	figure(&c.Prior, "Prior selected", s.Movement != nil)
	figure(&c.Change, "Change", s.Movement != nil)
	columns.Add(&c.Reason, layout.Column{Heading: "Reason", Text: true}, true)

	bands := sheet.Block(1, 1)
	table := columns.Write(sheet, len(s.Labels))
	band := func(text string, from, to int) {
		bands.Part(0, from, 1, to-from).Set(layout.Text(text, layout.Band|layout.Centre|layout.Edge))
	}
	band("To date", 1, c.Candidates.Left())
	band("Candidate ultimates", c.Candidates.Left(), c.Weights.Left())
	band("Weights", c.Weights.Left(), c.Override.Left())
	band("By hand", c.Override.Left(), c.Selected.Left())
	band("Selected ultimate and reserve", c.Selected.Left(), table.Cols())
	bands.Set(layout.Blank(layout.Band))
	bands.At(0, c.Weights.Left()).MayStartPage()
	bands.Part(0, 0, 2, 1).RepeatInPrint()

	c.Weights.Narrow()
	c.Hold.Row(-1).Add(layout.Centre)
	c.Override.MinWidth(view.FigureWidth - 1)
	c.Rule.MinWidth(layout.WordWidth("Paid: chain-ladder", layout.Left) + 10)
	c.Reason.MinWidth(reasonWidth)
	if sheet.Freeze(0, 1); len(s.Labels) > 2*view.LongTriangle {
		sheet.Freeze(table.Top(), 1)
	}
	return table
}

func (c *Cells) fillHeadings() {
	const style = layout.Input | layout.Bold | layout.Small | layout.Right | layout.Wrap | layout.Spill
	headings := c.Candidates.Row(-1)
	for n, name := range c.s.Headings {
		heading := headings.At(0, n).SetTerm(layout.Text(name.String(), style))
		headings.At(0, n).MinWidth(max(view.FigureWidth-1, layout.WordWidth(name.String(), style)))
		c.Weights.At(-1, n).SetExpr(c.all.textUnder(heading, c.all.shortNames), layout.Header|layout.Centre|layout.Small|layout.Spill)
	}
	headings.MinLines(3)
	headings.DropDownFrom(c.all.names)
}

func (c *Cells) fillData() {
	s := c.s
	c.origins.SetTexts(s.Labels, layout.Left|layout.Ruled)
	c.Premium.SetNumbers(s.Premium, s.Book.PremiumFormat()|layout.Ruled)
	c.Paid.SetNumbers(s.Paid, s.Amount|layout.Ruled)
	c.Case.SetNumbers(s.Case, s.Amount|layout.Ruled)
	c.Incurred.SetNumbers(s.Incurred, s.Amount|layout.Ruled)
	if s.Movement != nil {
		c.Prior.SetNumbers(s.Movement.PriorUltimate, s.Amount|layout.Ruled)
	}
}

func (c *Cells) fillOrigin(i int, book *ibnr.Cells) {
	s, amount := c.s, c.s.Amount|layout.Ruled
	c.Fill(s, i, s.Headings)
	for n := range s.Headings {
		c.Candidates.At(i, n).SetExpr(c.all.under(c.Candidates.RefAt(-1, n), c.all.ultimates.Row(i)), amount)
	}
	row := Row{Candidates: c.Candidates.Row(i).Ref(), Weights: c.Weights.Row(i).Ref(), Override: c.Override.RefAt(i, 0),
		Standard: c.all.standard.RefAt(i, 0), Book: c.all.book.RefAt(i, 0)}
	c.Rows = append(c.Rows, row)
	selected := c.Selected.Row(i).SetExpr(row.Selected(), amount|layout.Key)
	byBook := formula.Join(formula.Text(string(s.Book.Measure)+"/"), book.Used.RefAt(i, 0))
	c.Rule.Row(i).SetExpr(row.Rule(byBook), layout.Left|layout.Muted|layout.Small|layout.Ruled)
	c.IBNR.Row(i).SetExpr(view.Difference(selected, c.Incurred.RefAt(i, 0)), amount)
	c.Unpaid.Row(i).SetExpr(view.Difference(selected, c.Paid.RefAt(i, 0)), amount)
	c.LossRatio.Row(i).SetExpr(formula.IfError(selected.Over(c.Premium.RefAt(i, 0)), formula.Nothing), s.Book.LossRatioFormat()|layout.Ruled)
	change := selected.Minus(formula.N(c.Prior.RefAt(i, 0))) // all of a new origin is new
	c.Change.Row(i).SetExpr(formula.IfError(change, formula.Nothing), view.ChangeFormat(s.Amount)|layout.Ruled)
}

func (c *Cells) fillTotals(table layout.Range) {
	s := c.s
	row := c.Sheet.Block(1, table.Cols())
	row.At(0, 0).Set(layout.Text("Total", layout.Left))
	view.SetTotal(c.Premium, s.Book.PremiumFormat(), false)
	for _, column := range []layout.Range{c.Paid, c.Case, c.Incurred} {
		view.SetTotal(column, s.Amount, true)
	}
	for n := range s.Headings {
		view.SetTotal(c.Candidates.Col(n), s.Amount, true)
	}
	for _, column := range []layout.Range{c.Selected, c.IBNR, c.Unpaid} {
		view.SetTotal(column, s.Amount|layout.Key, true)
	}
	if !c.Premium.IsZero() {
		view.TotalOf(c.LossRatio).SetExpr(view.TotalLossRatio(c.Selected, c.Premium), s.Book.LossRatioFormat())
	}
	view.SetTotal(c.Prior, s.Amount, false)
	view.SetTotal(c.Change, view.ChangeFormat(s.Amount), false)
	row.Add(layout.Total)
}

// splitChange says under the total change how much of it is claims that have occurred since the prior valuation.
func (c *Cells) splitChange() {
	if c.s.Movement == nil {
		return
	}
	terms := []formula.Expr{formula.Number(c.s.NewInOldOrigins())}
	for i, prior := range c.s.Movement.PriorUltimate {
		if math.IsNaN(prior) {
			terms = append(terms, c.Selected.RefAt(i, 0))
		}
	}
	total, format := view.TotalOf(c.Change), view.ChangeFormat(c.s.Amount)
	c.OnEarlierClaims = total.At(2, 0)
	c.OnEarlierClaims.SetExpr(total.Ref().Minus(total.At(1, 0).SetExpr(formula.Sum(terms...), format)), format|layout.Key)
	for n, label := range []string{"New claims", "On earlier claims"} {
		total.Part(n+1, -2, 1, 2).Set(layout.Text(label, layout.Right|layout.Muted))
	}
}

// writeByCandidate says under each candidate what it would make of the reserve, and under the weights what the setting gives.
func (c *Cells) writeByCandidate() {
	s, by := c.s, &c.ByCandidate
	by.Ultimate = c.Candidates.Row(len(s.Labels))
	addRow := func(label string, style layout.Style, cell func(n int) formula.Expr) layout.Range {
		line := c.Sheet.Block(1, 1)
		line.Part(0, 1, 1, c.Candidates.Left()-1).Set(layout.Text(label, layout.Right|layout.Muted))
		row := line.Part(0, c.Candidates.Left(), 1, len(s.Headings))
		for n := range s.Headings {
			row.At(0, n).SetExpr(cell(n), style)
		}
		return row
	}
	less := func(label string, column layout.Range) layout.Range {
		if column.IsZero() {
			return column
		}
		toDate := view.TotalOf(column).Fixed().Ref()
		return addRow(label, s.Amount, func(n int) formula.Expr { return view.Difference(by.Ultimate.RefAt(0, n), toDate) })
	}
	below := c.Weights.Row(len(s.Labels) + 1)
	by.IBNR, by.Unpaid = less("IBNR", c.Incurred), less("Unpaid", c.Paid)
	addRow("Follows your factors", layout.Right|layout.Muted, func(n int) formula.Expr {
		return c.all.textUnder(c.Candidates.RefAt(-1, n), c.all.follows)
	})
	if slices.ContainsFunc(s.Candidates, func(one *engine.CandidateResult) bool { return view.Misses(s.Method(one.Candidate)) != "" }) {
		by.Misses = addRow("Back-tests outside range", layout.Right|layout.Muted, func(n int) formula.Expr {
			return c.all.textUnder(c.Candidates.RefAt(-1, n), c.all.misses)
		})
	}
	if len(s.StandardWeights) > 0 {
		for n := range s.Headings {
			below.At(0, n).SetExpr(c.all.textUnder(c.Candidates.RefAt(-1, n), c.all.standardWeights), layout.Centre|layout.Muted)
		}
		below.At(0, below.Cols()).Set(layout.Text("Default weights, from the settings", layout.Left|layout.Muted|layout.Spill))
		weight := below.RefAt(0, 0).FixedRow()
		c.Candidates.LookWhen(layout.Projected|layout.Bold, formula.And(c.Rule.RefAt(0, 0).FixedColumn().Equals(bySetting),
			weight.Differs(formula.Nothing), weight.Differs(formula.Text("0"))))
	}
}

func (c *Cells) writeChartAndRationale() {
	const chartRows, rationaleRows = 20, 11
	s, sheet := c.s, c.Sheet
	sheet.Gap()
	top := sheet.Block(chartRows, 1)
	chart := layout.Chart{Kind: layout.Columns, Title: "Candidate and selected ultimates by origin", Categories: c.origins, Format: s.Amount,
		Rows: chartRows, Cols: c.Weights.Left() - 1, Series: []layout.Series{{Name: "Selected", Values: c.Selected}}}
	for n := range s.Headings {
		chart.Series = append(chart.Series, layout.Series{NameAt: c.Candidates.At(-1, n), Values: c.Candidates.Col(n), AsPoints: true})
	}
	top.At(0, 1).Charts(chart)

	right := top.Part(0, c.Weights.Left(), 1, c.Reason.Left()+1-c.Weights.Left())
	right.At(0, 0).SetHeading("Rationale for " + view.Dated(s.Title(), s.Valuation))
	box := right.Part(1, 0, rationaleRows, right.Cols())
	box.Set(layout.Text(s.Selections.Rationale, layout.Literal|layout.Input|layout.Left|layout.Top|layout.Wrap))
	s.Define(review.SegmentRationale, box.At(0, 0))
	view.FlagToConfirm(box.At(0, 0))
	for n, role := range []string{"Selected by, and date", "Reviewed by, and date"} {
		line := right.Row(rationaleRows + 3 + 3*n)
		line.At(0, 0).Set(layout.Text(role, layout.Muted|layout.Spill))
		line.Add(layout.Ruled)
	}
	if len(s.Findings) > 0 {
		sheet.Gap()
	}
	for _, finding := range s.Findings {
		sheet.Block(1, 1).Part(0, 1, 1, c.Weights.Left()-1).Set(view.NoteCell(finding.Text, finding.Level))
	}
}
