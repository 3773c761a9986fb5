package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/flat"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

const mostCharted = 10

// WriteFlat is the Summary of a large portfolio: totals, warnings and the largest reserves, then every segment and triangle.
func WriteFlat(in Input, segmentRows []flat.SegmentRows, triangleRows []flat.Rows) {
	w, sheet := &writer{in}, in.Sheet
	w.writeTitle()
	groups := segmentTotals(in.Segments)
	var (
		sums    segmentTable
		sumRows layout.Range
	)
	if len(groups) > 0 {
		sheet.Heading("Selected reserves")
		sums, sumRows = w.placeSegments("Segments", len(groups))
		w.explainSegments()
	}
	w.writeAttention(findingsOf(in.Segments, nil))
	if len(in.Segments) > 0 {
		ranked, largest := w.placeLargest()
		sheet.Heading("By segment")
		table, all := w.placeSegments("Segment", len(in.Segments))
		w.fillSegments(table, flatTotals(in.Segments, segmentRows))
		for n, s := range in.Segments {
			s.Define(review.SegmentUnpaid, table.unpaid.Row(n))
		}
		for n, s := range ranked {
			largest.At(n, -1).Link(s.Title(), view.LongLabel, segmentRows[s.Number-1].Start())
			reserve, _ := reserveOf(s, table)
			largest.Row(n).SetExpr(reserve.RefAt(s.Number-1, 0), s.Amount)
		}
		add := addByNumber(all, groups)
		for n, group := range groups {
			w.writeGrossTotal(sums, n, table, group, add)
		}
		sumRows.Add(layout.Key | layout.Large)
		w.writeLines(table)
		sheet.Fold()
	}
	w.writeFlatTriangles(triangleRows)
}

// reserveOf returns a segment's unpaid amount, or else its IBNR, and the column of a table that holds it.
func reserveOf(s *view.Segment, table segmentTable) (layout.Range, float64) {
	if unpaid := floats.Sum(s.Unpaid); view.IsFinite(unpaid) {
		return table.unpaid, unpaid
	}
	return table.ibnr, floats.Sum(s.IBNR)
}

func (w *writer) placeLargest() (ranked []*view.Segment, table layout.Range) {
	size := func(s *view.Segment) float64 {
		_, reserve := reserveOf(s, segmentTable{})
		return reserve * s.Unit.Size()
	}
	ranked = slices.DeleteFunc(slices.Clone(w.Segments), func(s *view.Segment) bool { return !s.InTotals || math.IsNaN(size(s)) })
	slices.SortStableFunc(ranked, func(a, b *view.Segment) int { return cmp.Compare(size(b), size(a)) })
	if ranked = ranked[:min(len(ranked), mostCharted)]; len(ranked) > 0 {
		w.Sheet.Heading("The largest reserves")
		table = w.Sheet.Table("Segment", make([]string, len(ranked)), []string{"Unpaid, or else IBNR"})
		table.At(-1, 2).Charts(layout.Chart{Kind: layout.Bars, Title: "The largest reserves", Categories: table.Col(-1), Rows: 15, Width: 80,
			Format: layout.Whole, Series: []layout.Series{{Name: "Selected", Values: table}}})
	}
	return ranked, table
}

func flatTotals(segments []*view.Segment, rows []flat.SegmentRows) []view.Totals {
	totals := make([]view.Totals, len(segments))
	cores.Each(segments, func(n int, s *view.Segment) { totals[n] = rows[n].Totals(s) })
	return totals
}

func (w *writer) writeFlatTriangles(rows []flat.Rows) {
	w.Sheet.Heading("Each triangle by itself")
	totals := triangleTotals(w.Triangles)
	table := w.placeTriangles(len(totals))
	cores.Each(w.Triangles, func(n int, t *view.Triangle) { // each has a row of its own, and none of these cells is merged
		if t.Selected != nil {
			reserve := table.setSelected(t, rows[n].Ultimate(), rows[n].Reserve(), layout.Key|layout.Ruled)
			table.impact.Row(n).SetExpr(impactOn(t, reserve), t.Amount|layout.Ruled)
		}
	})
	for n, t := range w.Triangles {
		if t.Selected == nil {
			continue
		}
		t.Define(review.IBNR, table.reserve.Row(n))
		var tail formula.Expr
		if t.RangeOmitsTail() && t.Selected.HasTail {
			tail = formula.Number(t.Selected.Tail)
		}
		table.setVerdict(t, tail)
	}
	add := addByNumber(table.all.Part(0, 0, len(w.Triangles), width), totals)
	for n, total := range totals {
		table.writeTotal(len(w.Triangles)+n, total, add)
	}
	table.flagVerdicts()
}
