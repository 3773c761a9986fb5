package flat

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/selection"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

// SegmentRows are a segment's rows of the flat Selection sheet.
type SegmentRows struct {
	rows
	table *segmentTable
}

// SelectedAt returns an origin's ultimate, for a segment that has a prior valuation.
func (r SegmentRows) SelectedAt(origin int) formula.Expr {
	return r.at(origin, r.table.selected.Left(), r.table.row.Left())
}

// Totals returns the cells that add up the segment's figures.
func (r SegmentRows) Totals(s *view.Segment) view.Totals {
	totals := view.Totals{Start: r.Start(), Ultimate: r.sum(r.table.selected.Left())}
	if view.IsFinite(floats.Sum(s.IBNR)) {
		totals.IBNR = r.sum(r.table.ibnr.Left())
	}
	if view.IsFinite(floats.Sum(s.Unpaid)) {
		totals.Unpaid = r.sum(r.table.unpaid.Left())
	}
	if premium := floats.Sum(s.Premium); premium > 0 {
		totals.Ratio = totals.Ultimate.Over(formula.Number(premium))
	}
	if s.Movement != nil {
		totals.Change = r.sum(r.table.change.Left()).Minus(formula.Number(s.NewInOldOrigins()))
	}
	return totals
}

// segmentTable is the columns of a flat Selection sheet, or one segment's part of them.
type segmentTable struct {
	segment, origin, premium, paid, reserves, incurred layout.Range
	selection.Inputs
	selected, ibnr, unpaid, prior, change, standard, book, number, row layout.Range
}

// WriteSegments adds the Selection sheet of a large portfolio, and returns what fills it once the triangles have their rows.
func WriteSegments(book *layout.Book, segments []*view.Segment) (fill func(triangles []Rows) ([]SegmentRows, error)) {
	var (
		headings []claims.Candidate
		groups   [][]*view.Segment
		sheets   []*layout.Sheet
	)
	for _, s := range segments {
		for _, c := range s.Headings {
			if !slices.Contains(headings, c) {
				headings = append(headings, c)
			}
		}
	}
	for group := range bySheet(segments, func(s *view.Segment) int { return len(s.Labels) }) {
		groups, sheets = append(groups, group), append(sheets, book.Sheet("", "Selection"))
	}
	return func(triangles []Rows) (all []SegmentRows, err error) {
		for n, group := range groups {
			all = append(all, writeSegmentSheet(sheets[n], group, headings, triangles)...)
		}
		for n, s := range segments {
			err = cmp.Or(err, s.Agree(all[n].own.Col(all[n].table.selected.Left())))
		}
		return all, err
	}
}

func placeSegments(sheet *layout.Sheet, segments []*view.Segment, headings []claims.Candidate) (*segmentTable, layout.Range) {
	t, count := &segmentTable{}, 0
	hasPrior, hasStandard := false, false
	for _, s := range segments {
		count, hasPrior, hasStandard = count+len(s.Labels), hasPrior || s.Movement != nil, hasStandard || len(s.StandardWeights) > 0
	}
	var columns layout.GridPlan
	figure := func(target *layout.Range, heading string, wanted bool) {
		columns.Add(target, layout.Column{Heading: heading}, wanted)
	}
	text := func(target *layout.Range, heading string) {
		columns.Add(target, layout.Column{Heading: heading, Text: true}, true)
	}
	text(&t.segment, "Segment")
	text(&t.origin, "Origin")
	figure(&t.premium, "Premium", true)
	figure(&t.paid, "Paid", true)
	figure(&t.reserves, "Case", true)
	figure(&t.incurred, "Incurred", true)
	columns.AddBlock(&t.Candidates, len(headings))
	columns.AddBlock(&t.Weights, len(headings))
	figure(&t.Override, "Override", true)
	figure(&t.Hold, "Hold", true)
	figure(&t.selected, "Selected", true)
	text(&t.Rule, "Follows")
	figure(&t.ibnr, "IBNR", true)
	figure(&t.unpaid, "Unpaid", true)
	figure(&t.prior, "Prior selected", hasPrior)
	figure(&t.change, "Change", hasPrior)
	text(&t.Reason, "Reason")
	figure(&t.standard, "By the default weights", hasStandard)
	figure(&t.book, "By the Results sheet", true)
	figure(&t.number, "Segment number", true)
	figure(&t.row, "Row number", hasPrior)
	all := columns.Write(sheet, count)
	all.Allocate()
	for n, c := range headings {
		t.Candidates.At(-1, n).Set(layout.Text(c.String(), layout.Header))
		t.Weights.At(-1, n).Set(layout.Text("Weight of "+view.ShortName(c), layout.Header))
	}
	t.Override.MinWidth(view.FigureWidth)
	t.Reason.MinWidth(view.LabelWidth)
	prepare(sheet, all, t.premium.Left())
	return t, all
}

func writeSegmentSheet(sheet *layout.Sheet, segments []*view.Segment, headings []claims.Candidate, triangles []Rows) []SegmentRows {
	t, all := placeSegments(sheet, segments, headings)
	placed, at, whole := make([]SegmentRows, len(segments)), 0, newSortable(all, t.number.Left())
	for n, s := range segments {
		placed[n] = SegmentRows{rows{all.Part(at, 0, len(s.Labels), all.Cols()), whole, s.Number}, t}
		s.Define(review.SegmentBooked, placed[n].own.Col(t.selected.Left()))
		at += len(s.Labels)
	}
	cores.Each(segments, func(n int, s *view.Segment) { // each has rows of its own
		t.part(placed[n].own.Top()-all.Top(), len(s.Labels)).fill(s, headings, triangles[s.Book.Number-1])
	})
	// Rows are read back by their labels, so one set of names serves the whole table.
	t.Guard(segments[0])
	segments[0].Define(review.SegmentOrigins, all.Part(0, 0, all.Rows(), t.premium.Left()))
	return placed
}

func (t segmentTable) part(from, count int) segmentTable {
	for _, column := range []*layout.Range{&t.segment, &t.origin, &t.premium, &t.paid, &t.reserves, &t.incurred, &t.Candidates, &t.Weights,
		&t.Override, &t.Hold, &t.Reason, &t.Rule, &t.selected, &t.ibnr, &t.unpaid, &t.prior, &t.change, &t.standard, &t.book,
		&t.number, &t.row} {
		*column = column.Part(from, 0, count, column.Cols())
	}
	return t
}

func (t segmentTable) fill(s *view.Segment, headings []claims.Candidate, book Rows) {
	t.segment.Fill(layout.Text(s.Name, layout.Left))
	t.origin.SetTexts(s.Labels, layout.Left)
	t.number.Fill(layout.Number(float64(s.Number), layout.Digits|layout.Muted))
	t.premium.SetNumbers(s.Premium, s.Book.PremiumFormat())
	t.paid.SetNumbers(s.Paid, s.Amount)
	t.reserves.SetNumbers(s.Case, s.Amount)
	t.incurred.SetNumbers(s.Incurred, s.Amount)
	for n, name := range headings {
		if c := s.Candidate(name); c != nil {
			t.Candidates.Col(n).SetNumbers(c.Ultimate, s.Amount|layout.Static)
		}
	}
	if s.Movement != nil {
		t.prior.SetNumbers(s.Movement.PriorUltimate, s.Amount)
	}
	for i := range s.Labels {
		t.Fill(s, i, headings)
		t.row.Row(i).Set(layout.Number(float64(t.origin.Top()+i), layout.Digits|layout.Muted))
		t.book.Row(i).SetExpr(formula.Number(s.Book.Latest[i]).Plus(book.reserveAt(i)), s.Amount)
		if len(s.StandardWeights) > 0 {
			t.standard.Row(i).SetExpr(standardMean(s, t.Candidates.Row(i), headings), s.Amount)
		}
	}
	t.fillDown(s)
}

// fillDown writes the formulas that are alike for every origin.
func (t *segmentTable) fillDown(s *view.Segment) {
	cellsOf := func(row layout.Row) selection.Row {
		cells := selection.Row{Candidates: row.Of(t.Candidates), Weights: row.Of(t.Weights), Override: row.Of(t.Override), Book: row.Of(t.book)}
		if len(s.StandardWeights) > 0 {
			cells.Standard = row.Of(t.standard)
		}
		return cells
	}
	byBook := formula.Text(view.Capital(string(s.Book.Measure)) + " on Results")
	t.selected.FillDown(s.Amount|layout.Key, func(row layout.Row) formula.Expr { return cellsOf(row).Selected() })
	t.Rule.FillDown(layout.Left|layout.Muted, func(row layout.Row) formula.Expr { return cellsOf(row).Rule(byBook) })
	less := func(column layout.Range) func(layout.Row) formula.Expr {
		return func(row layout.Row) formula.Expr {
			if toDate := row.Of(column); view.IsFinite(toDate.Float()) {
				return row.Of(t.selected).Minus(toDate)
			}
			return formula.Expr{}
		}
	}
	t.ibnr.FillDown(s.Amount, less(t.incurred))
	t.unpaid.FillDown(s.Amount, less(t.paid))
	t.change.FillDown(view.ChangeFormat(s.Amount), less(t.prior))
}

// standardMean weighs a row of candidates as the weights setting says. Their figures are fixed, so those lacking are left out here.
func standardMean(s *view.Segment, candidates layout.Range, headings []claims.Candidate) formula.Expr {
	var terms []formula.Expr
	sum := 0.0
	for n, name := range headings {
		if weight, figure := view.WeightAmong(s.StandardWeights, name), candidates.RefAt(0, n); weight > 0 && view.IsFinite(figure.Float()) {
			terms, sum = append(terms, formula.Number(weight).Times(figure)), sum+weight
		}
	}
	if terms == nil {
		return formula.Nothing
	}
	return formula.Add(terms...).Over(formula.Number(sum))
}
