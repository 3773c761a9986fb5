package report

import (
	"context"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
)

// The first columns of the flat table. Each method's follow.
const (
	flatSegment = iota
	flatMeasure
	flatOrigin
	flatLatest
	flatBooked
	flatIBNR
	flatMethod
	flatUltimate
	flatReason
	flatPremium
	flatNumber // of the triangle, by which the Summary finds its rows once they are sorted
	flatMethods
)

// flat is the table of a large portfolio: a row for each triangle and origin, ready for a pivot.
// A reviewer can still choose a method or type an ultimate; the factors are fixed.
type flat struct {
	ids      []string // of the methods that have a column of ultimates
	errors   []string // of those that have one of standard errors
	headings []string
	totals   bool // some triangle is a total of others, which a last column says
}

// flatRows are a triangle's rows as written, and the table that they are in.
type flatRows struct{ own, all layout.Range }

func newFlat(subjects []*subject) *flat {
	f := &flat{}
	booked, uncertain := map[string]bool{}, map[string]bool{}
	for _, s := range subjects {
		f.totals = f.totals || s.t.IsTotal
		for _, o := range s.options {
			booked[o.id] = booked[o.id] || o.result != nil || s.timesBooked(o.id) > 0
			uncertain[o.id] = uncertain[o.id] || standardErrors(o.result) != nil
		}
	}
	f.headings = []string{"Segment", "Measure", "Origin", "Latest", "Selected ultimate", "Selected " + reserveHeading(subjects),
		"Choose a method", "Override ultimate", "Reason", "Premium", "Triangle number"}
	for _, m := range engine.Methods() {
		if booked[m.ID] {
			f.ids, f.headings = append(f.ids, m.ID), append(f.headings, m.ID+" ultimate")
		}
		if uncertain[m.ID] {
			f.errors = append(f.errors, m.ID)
		}
	}
	for _, id := range f.errors {
		f.headings = append(f.headings, id+" standard error")
	}
	if f.totals {
		f.headings = append(f.headings, "Total of other segments")
	}
	return f
}

func standardErrors(m *engine.MethodResult) []float64 {
	if m == nil || m.Estimate.Range == nil {
		return nil
	}
	return m.Estimate.Range.Stderr
}

func (r *report) writeFlat(ctx context.Context) error {
	f := newFlat(r.subjects)
	for rest := r.subjects; len(rest) > 0; {
		count, rows := 0, 0
		for ; count < len(rest) && rows+len(rest[count].origins) < excelize.TotalRows; count++ {
			rows += len(rest[count].origins)
		}
		if err := f.writeSheet(ctx, r.book.Sheet("", "Results"), rest[:count], rows); err != nil {
			return err
		}
		rest = rest[count:]
	}
	r.notes = r.book.Sheet("", "Notes")
	r.writeFlatSummary()
	return ctx.Err()
}

func (f *flat) writeSheet(ctx context.Context, sheet *layout.Sheet, subjects []*subject, rows int) error {
	table := sheet.List(rows, f.headings...)
	for _, text := range []int{flatSegment, flatMeasure, flatOrigin, flatMethod, flatReason} {
		table.At(-1, text).Add(layout.Left)
	}
	table.At(0, flatMethod).MinWidth(labelWidth)
	table.At(0, flatReason).MinWidth(labelWidth)
	table.At(0, flatUltimate).MinWidth(figureWidth)
	table.Row(-1).RepeatInPrint()
	table.Filter()
	sheet.Freeze(1, flatLatest)
	sheet.TabForTyping()
	guardFigures(layout.Range{}, table.Col(flatUltimate))

	ids := table.Part(-1, flatMethods, 1, len(f.ids)).Fixed()
	choices := sheet.At(0, table.Cols()+1).Part(1, 0, len(f.ids), 1) // beyond an empty column, where a pivot stops
	if len(f.ids) > 0 {
		choices.At(-1, 0).Set(layout.Text("Methods to choose from", layout.Muted|layout.Left))
		choices.SetTexts(f.ids, layout.Muted|layout.Left)
		table.Col(flatMethod).DropDownFrom(choices)
	}
	at := 0
	for _, s := range subjects {
		s.flat = flatRows{own: table.Part(at, 0, len(s.origins), table.Cols()), all: table}
		if at += len(s.origins); s.Selected != nil {
			s.name(review.Booked, s.flat.own.Col(flatBooked))
		}
	}
	cores.Each(subjects, func(_ int, s *subject) { f.writeTriangle(s, s.flat.own, ids) }) // each has rows of its own
	// Rows are read back by their labels, so one set of names serves the whole table.
	first := subjects[0]
	first.name(review.Origins, table.Part(0, flatSegment, rows, flatLatest))
	first.name(review.Methods, table.Col(flatMethod))
	first.name(review.Ultimates, table.Col(flatUltimate))
	first.name(review.Reasons, table.Col(flatReason))
	return ctx.Err()
}

func (f *flat) writeTriangle(s *subject, rows, ids layout.Range) {
	rows.Col(flatSegment).Fill(layout.Text(s.t.Segment, layout.Left))
	rows.Col(flatMeasure).Fill(layout.Text(string(s.t.Measure), layout.Left))
	rows.Col(flatOrigin).SetTexts(s.origins, layout.Left)
	rows.Col(flatLatest).SetNumbers(s.latest, s.observed)
	rows.Col(flatPremium).SetNumbers(s.t.Premium, s.premiumFormat())
	rows.Col(flatNumber).Fill(layout.Number(float64(s.number), layout.Digits|layout.Muted))
	if s.t.IsTotal {
		rows.Col(rows.Cols() - 1).Fill(layout.Text("yes", layout.Right))
	}
	for i, chosen := range s.choices {
		if s.Selected != nil || chosen.Origin != "" { // an empty cell would read back as a choice withdrawn
			rows.At(i, flatMethod).Set(layout.Text(chosen.Method, layout.Input|layout.Left))
			rows.At(i, flatUltimate).Set(layout.Number(orNaN(chosen.Ultimate), s.amount|layout.Input))
			rows.At(i, flatReason).Set(layout.Text(chosen.Reason, layout.Literal|layout.Input|layout.Left))
		}
	}
	if s.Selected == nil {
		return
	}
	for _, o := range s.options {
		if n := slices.Index(f.ids, o.id); n >= 0 {
			rows.Col(flatMethods+n).SetNumbers(o.ultimate, s.amount|layout.Static)
		}
		if n := slices.Index(f.errors, o.id); n >= 0 {
			rows.Col(flatMethods+len(f.ids)+n).SetNumbers(standardErrors(o.result), s.amount|layout.Static)
		}
	}

	c := &s.selection
	c.latest, c.booked, c.ibnr = rows.Col(flatLatest), rows.Col(flatBooked), rows.Col(flatIBNR)
	standard := flatMethods + slices.Index(f.ids, s.Selected.Default)
	const own = `INDEX({2},MATCH({1}&" ultimate",{3},0))`
	booked := "IF(ISNUMBER({0}),{0},IF(ISNUMBER(" + own + ")," + own + ",{4}))"
	if len(f.ids) == 1 {
		booked = "IF(ISNUMBER({0}),{0},{4})"
	}
	for i := range s.origins {
		row := rows.Row(i)
		c.booked.Row(i).SetFormula(layout.Number(s.Selected.Ultimate[i], s.amount), booked,
			row.At(0, flatUltimate), row.At(0, flatMethod), row.Part(0, flatMethods, 1, len(f.ids)), ids, row.At(0, standard))
		c.ibnr.Row(i).SetFormula(layout.Number(s.Selected.IBNR[i], s.amount|layout.Key), "{0}"+s.expiredShare(i)+"-{1}", c.booked.Row(i), c.latest.Row(i))
	}
}
