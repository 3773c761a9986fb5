package report

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
)

const mostChartedTriangles = 10

// writeFlatSummary is the Summary of a large portfolio: totals, warnings and the largest reserves, then every triangle.
func (r *report) writeFlatSummary() {
	sheet, totals := r.summary, r.grandTotals()
	r.writeSummaryTitle()
	var sums, largest layout.Range
	if len(totals) > 0 {
		sheet.Heading("How much")
		sums = sheet.List(len(totals), "Segments", "Measure", "Latest", "Selected ultimate", "Selected "+reserveHeading(r.subjects), "Of which selections")
		sums.Part(-1, 0, 1, 2).Add(layout.Left)
	}
	r.writeAttention()
	ranked := slices.DeleteFunc(slices.Clone(r.subjects), func(s *subject) bool { return s.Selected == nil || s.t.IsTotal })
	slices.SortStableFunc(ranked, func(a, b *subject) int { return cmp.Compare(b.Selected.Total, a.Selected.Total) })
	if ranked = ranked[:min(len(ranked), mostChartedTriangles)]; len(ranked) > 0 {
		sheet.Heading("The largest reserves")
		largest = sheet.Table("Triangle", make([]string, len(ranked)), []string{"Selected " + reserveHeading(ranked)})
		largest.At(-1, 2).Charts(layout.Chart{Kind: layout.Bars, Title: "The largest reserves", Categories: largest.Col(-1), Rows: 15, Width: 80,
			Format: layout.Whole, Series: []layout.Series{{Name: "Selected", Values: largest}}})
	}

	table := r.summaryTable(r.subjects, nil)
	for n, s := range r.subjects {
		if s.Selected != nil {
			s.fillFlatSummary(table.Row(n))
		}
	}
	for n, s := range ranked {
		largest.At(n, -1).Link(title(s.t), longLabel, s.selection.ibnr)
		largest.Row(n).SetFormula(layout.Number(s.Selected.Total, s.amount), "{0}", table.At(s.number-1, sumReserve))
	}
	// A last column numbers the total that each triangle counts in, since a list of them would be too long for a formula.
	groups := table.Col(sumWidth)
	for n, g := range totals {
		groups.At(-1, 0).Set(layout.Text("In sum", layout.Header))
		for _, s := range g.parts {
			groups.Row(s.number - 1).Set(layout.Number(float64(n+1), layout.Digits|layout.Muted|layout.Ruled))
		}
		sums.At(n, sumSegment).Set(layout.Text(g.label(), layout.Left|layout.Total))
		sums.At(n, sumMeasure).Set(layout.Text(string(g.measure), layout.Left|layout.Total))
		for col, figure := range summed {
			sums.At(n, col).SetFormula(g.sum(figure), "SUMIF({0},"+strconv.Itoa(n+1)+",{1})", groups, table.Col(col))
		}
	}
}

func (s *subject) fillFlatSummary(row layout.Range) {
	total := row.At(0, sumReserve)
	s.sumFlat(row.At(0, sumUltimate), layout.Number(floats.Sum(s.Selected.Ultimate), s.amount|layout.Ruled), flatBooked)
	s.sumFlat(total, layout.Number(s.Selected.Total, s.amount|layout.Key|layout.Ruled), flatIBNR)
	s.name(review.IBNR, total)
	if isFinite(s.Selected.Unreviewed) {
		digits := places(s.amount) + 6 // so that no selections are worth exactly 0
		worth := scalar.Round(s.Selected.Total-s.Selected.Unreviewed, digits)
		row.At(0, sumWorth).SetFormula(layout.Number(worth, s.amount|layout.Ruled), "ROUND({0}-("+literal(s.Selected.Unreviewed)+"),"+strconv.Itoa(digits)+")", total)
	}
	tail := 0.0
	if m := s.ranged(); m != nil && m.ID == blendID && !m.HasTail && s.Selected.HasTail {
		tail = s.Selected.Future[len(s.Selected.Future)-1]
	}
	s.setVerdict(row, layout.Range{}, tail)
}

// sumFlat adds up the triangle's part of a column. Searching the whole table would make
// every edit of a large one slow, so that is done only once the rows have been sorted away.
func (s *subject) sumFlat(cell layout.Range, value layout.Cell, col int) {
	n, own, all := strconv.Itoa(s.number), s.flat.own, s.flat.all
	cell.SetFormula(value, "IF(COUNTIF({0},"+n+")="+strconv.Itoa(own.Rows())+",SUM({1}),SUMIF({2},"+n+",{3}))",
		own.Col(flatNumber), own.Col(col), all.Col(flatNumber), all.Col(col))
}
