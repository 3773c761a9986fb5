// Package flat writes the tables of a large portfolio, with a row for each origin of each segment or triangle, ready for a pivot.
// A reviewer can still weigh candidates, choose a method or type an ultimate; the factors are fixed.
package flat

import (
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/ibnr"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

// The first columns. Each method's follow.
const (
	colSegment = iota
	colMeasure
	colOrigin
	colLatest
	colSelected
	colIBNR
	colMethod
	colOverride
	colReason
	colPremium
	colNumber // of the triangle, by which the Summary finds its rows once they are sorted
	colRow    // by which the Selection sheet finds it
	colMethods
)

// columns says which columns the table has.
type columns struct {
	ids      []string // of the methods that have a column of ultimates
	errors   []string // of those that have one of standard errors
	headings []string
}

// Rows are a triangle's.
type Rows struct{ rows }

// Ultimate is the triangle's selected ultimate.
func (r Rows) Ultimate() formula.Expr { return r.sum(colSelected) }

// Reserve is the triangle's selected reserve.
func (r Rows) Reserve() formula.Expr { return r.sum(colIBNR) }

// reserveAt is one origin's selected reserve, wherever its row has been sorted to.
func (r Rows) reserveAt(origin int) formula.Expr { return r.at(origin, colIBNR, colRow) }

func columnsFor(triangles []*view.Triangle) *columns {
	c := &columns{headings: []string{"Segment", "Measure", "Origin", "Latest", "Selected ultimate", view.ReserveHeading(triangles),
		"Choose a method", "Override ultimate", "Reason", "Premium", "Triangle number", "Row number"}}
	shown, uncertain := map[string]bool{}, map[string]bool{}
	for _, t := range triangles {
		for _, o := range t.Selectable {
			shown[o.ID] = shown[o.ID] || t.Method(o.ID) != nil || t.IsMain(o.ID)
			uncertain[o.ID] = uncertain[o.ID] || view.StandardErrors(t.Method(o.ID)) != nil
		}
	}
	for _, m := range engine.Methods() {
		if shown[m.ID] {
			c.ids, c.headings = append(c.ids, m.ID), append(c.headings, m.ID+" ultimate")
		}
		if uncertain[m.ID] {
			c.errors = append(c.errors, m.ID)
		}
	}
	for _, id := range c.errors {
		c.headings = append(c.headings, id+" standard error")
	}
	if slices.ContainsFunc(triangles, func(t *view.Triangle) bool { return t.IsTotal }) {
		c.headings = append(c.headings, "Total of other segments")
	}
	return c
}

// Write adds as many sheets as the rows need, and returns each triangle's. It fails if they select other ultimates than the engine.
func Write(book *layout.Book, triangles []*view.Triangle) ([]Rows, error) {
	c := columnsFor(triangles)
	var all []Rows
	for group := range bySheet(triangles, func(t *view.Triangle) int { return len(t.Labels) }) {
		all = append(all, c.writeSheet(book.Sheet("", "Results"), group)...)
	}
	for n, t := range triangles {
		if t.Selected == nil {
			continue
		}
		if err := t.Agree(all[n].own.Col(colSelected), all[n].own.Col(colIBNR)); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (c *columns) writeSheet(sheet *layout.Sheet, triangles []*view.Triangle) []Rows {
	count := 0
	for _, t := range triangles {
		count += len(t.Labels)
	}
	table := sheet.List(count, c.headings...)
	for _, text := range []int{colSegment, colMeasure, colOrigin, colMethod, colReason} {
		table.At(-1, text).Add(layout.Left)
	}
	table.At(0, colMethod).MinWidth(view.LabelWidth)
	table.At(0, colReason).MinWidth(view.LabelWidth)
	table.At(0, colOverride).MinWidth(view.FigureWidth)
	prepare(sheet, table, colLatest)
	ibnr.GuardOverrides(table.Col(colOverride))

	choices := sheet.At(0, table.Cols()+1).Part(1, 0, len(c.ids), 1) // beyond an empty column, where a pivot stops
	if len(c.ids) > 0 {
		choices.At(-1, 0).Set(layout.Text("Methods to choose from", layout.Muted|layout.Left))
		choices.SetTexts(c.ids, layout.Muted|layout.Left)
		table.Col(colMethod).DropDownFrom(choices)
	}
	placed, at, whole := make([]Rows, len(triangles)), 0, newSortable(table, colNumber)
	for n, t := range triangles {
		placed[n] = Rows{rows{table.Part(at, 0, len(t.Labels), table.Cols()), whole, t.Number}}
		if at += len(t.Labels); t.Selected != nil {
			t.Define(review.Booked, placed[n].own.Col(colSelected))
		}
	}
	headings := table.Part(-1, colMethods, 1, len(c.ids)).Fixed().Ref()
	cores.Each(triangles, func(n int, t *view.Triangle) { c.writeTriangle(t, placed[n].own, headings) }) // each has rows of its own
	// Rows are read back by their labels, so one set of names serves the whole table.
	first := triangles[0]
	first.Define(review.Origins, table.Part(0, colSegment, count, colLatest))
	first.Define(review.Methods, table.Col(colMethod))
	first.Define(review.Ultimates, table.Col(colOverride))
	first.Define(review.Reasons, table.Col(colReason))
	return placed
}

func (c *columns) writeTriangle(t *view.Triangle, rows layout.Range, headings formula.Expr) {
	rows.Col(colSegment).Fill(layout.Text(t.Segment, layout.Left))
	rows.Col(colMeasure).Fill(layout.Text(string(t.Measure), layout.Left))
	rows.Col(colOrigin).SetTexts(t.Labels, layout.Left)
	rows.Col(colLatest).SetNumbers(t.Latest, t.Observed)
	rows.Col(colPremium).SetNumbers(t.Premium, t.PremiumFormat())
	rows.Col(colNumber).Fill(layout.Number(float64(t.Number), layout.Digits|layout.Muted))
	if t.IsTotal {
		rows.Col(rows.Cols() - 1).Fill(layout.Text("yes", layout.Right))
	}
	for i, chosen := range t.Choices {
		rows.At(i, colRow).Set(layout.Number(float64(rows.Top()+i), layout.Digits|layout.Muted))
		if t.Selected != nil || chosen.Origin != "" { // an empty cell would read back as a choice withdrawn
			rows.At(i, colMethod).Set(layout.Text(chosen.Method, layout.Input|layout.Left))
			rows.At(i, colOverride).Set(layout.Number(view.OrNaN(chosen.Ultimate), t.Amount|layout.Input))
			rows.At(i, colReason).Set(layout.Text(chosen.Reason, layout.Literal|layout.Input|layout.Left))
		}
	}
	if t.Selected == nil {
		return
	}
	for _, o := range t.Selectable {
		if n := slices.Index(c.ids, o.ID); n >= 0 {
			rows.Col(colMethods+n).SetNumbers(o.Ultimate, t.Amount|layout.Static)
		}
		if n := slices.Index(c.errors, o.ID); n >= 0 {
			rows.Col(colMethods+len(c.ids)+n).SetNumbers(view.StandardErrors(t.Method(o.ID)), t.Amount|layout.Static)
		}
	}
	overrides, latest, selected := rows.Col(colOverride), rows.Col(colLatest), rows.Col(colSelected)
	standard, ultimates := rows.Col(colMethods+slices.Index(c.ids, t.Selected.Default)), rows.Part(0, colMethods, rows.Rows(), len(c.ids))
	selected.FillDown(t.Amount, func(row layout.Row) formula.Expr {
		byMethod := row.Of(standard)
		if len(c.ids) > 1 {
			heading := formula.Join(row.Of(rows.Col(colMethod)), ultimateEnding)
			byMethod = formula.NumberOr(formula.Lookup(heading, headings, row.Of(ultimates)), byMethod)
		}
		return ibnr.Selected(row.Of(overrides), byMethod)
	})
	ended := 0
	for ended < rows.Rows() && t.Unexpired[ended] == 0 {
		ended++
	}
	rows.Part(0, colIBNR, ended, 1).FillDown(t.Amount|layout.Key, func(row layout.Row) formula.Expr {
		return row.Of(selected).Minus(row.Of(latest))
	})
	for i := ended; i < rows.Rows(); i++ {
		occurred := selected.RefAt(i, 0)
		if t.Unexpired[i] > 0 {
			occurred = occurred.Minus(c.unexpired(t, rows.Row(i), i, headings))
		}
		rows.At(i, colIBNR).SetExpr(occurred.Minus(latest.RefAt(i, 0)), t.Amount|layout.Key)
	}
}

// unexpired is the part of an origin's selected ultimate that has not occurred, which each method sees in its own way.
func (c *columns) unexpired(t *view.Triangle, row layout.Range, origin int, headings formula.Expr) formula.Expr {
	parts := slices.Repeat([]formula.Expr{formula.Nothing}, len(c.ids))
	for _, o := range t.Selectable {
		if n := slices.Index(c.ids, o.ID); n >= 0 && view.IsFinite(o.Ultimate[origin]) {
			parts[n] = formula.Number(o.Unexpired[origin])
		}
	}
	chosen := formula.Choose(formula.Match(formula.Join(row.RefAt(0, colMethod), ultimateEnding), headings), parts...)
	byMethod, override := formula.IfError(chosen.Plus(formula.Zero), parts[slices.Index(c.ids, t.Selected.Default)]), row.RefAt(0, colOverride)
	return formula.If(formula.IsNumber(override), override.Times(formula.Number(t.Unexpired[origin])), byMethod)
}

var ultimateEnding = formula.Text(" ultimate")
