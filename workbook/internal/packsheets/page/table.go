package page

import (
	"math"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// Table is a block of figures in one style. A figure that is unknown is blank, and so is all that is worked out from it.
// One that is absent, as for a year without business, is as blank but counts as 0.
type Table struct {
	layout.Range
	Style layout.Style
}

// BackCast is the look of an estimate that nobody booked.
const BackCast = layout.Static | layout.Projected

// As returns the same table, writing in another style.
func (t Table) As(style layout.Style) Table { return Table{t.Range, style} }

// Put writes a figure, which is unknown if it is NaN.
func (t Table) Put(row, col int, value float64) formula.Expr {
	if math.IsNaN(value) {
		return t.At(row, col).SetTerm(layout.Unknown(t.Style &^ BackCast))
	}
	return t.At(row, col).SetTerm(layout.Number(value, t.Style))
}

// PutAmount writes a figure of the ledger, unless it is absent.
func (t Table) PutAmount(row, col int, a pack.Amount) formula.Expr {
	if a.BackCast {
		t.Style |= BackCast
	}
	if a.Present {
		t.Put(row, col, a.Value)
	}
	return t.RefAt(row, col)
}

// Derive writes a formula. Where a term is unknown it writes none, since a spreadsheet would take that blank for 0.
func (t Table) Derive(row, col int, e formula.Expr) formula.Expr {
	switch e.Value().Kind {
	case formula.KindError:
		return t.Put(row, col, math.NaN())
	case formula.KindEmpty:
		return t.RefAt(row, col)
	default:
		return t.At(row, col).SetExpr(e, t.Style)
	}
}

// Sum writes the total of some cells, unless all are absent.
func (t Table) Sum(row, col int, cells ...formula.Expr) formula.Expr {
	if len(cells) == 1 && cells[0].IsZero() || AllAbsent(cells...) {
		return t.RefAt(row, col)
	}
	return t.Derive(row, col, formula.Sum(cells...))
}

// AllAbsent reports whether no cell has a figure, known or not.
func AllAbsent(cells ...formula.Expr) bool {
	return formula.Count(cells...).Float() == 0 && formula.Sum(cells...).Float() == 0
}

// SumAbove writes the total of the cells above one.
func (t Table) SumAbove(row, col int) formula.Expr { return t.Sum(row, col, t.Span(0, col, row, 1)) }

// SumLeft writes the total of the cells to the left of one.
func (t Table) SumLeft(row, col int) formula.Expr { return t.Sum(row, col, t.Span(row, 0, 1, col)) }

// Span refers to some cells.
func (t Table) Span(row, col, rows, cols int) formula.Expr { return t.Part(row, col, rows, cols).Ref() }

// Rule sets a row off as a total.
func (t Table) Rule(row int) { t.Row(row).WithLabel().Add(layout.Total) }

// PutText fills a cell of a column of words.
func (t Table) PutText(row, col int, text string) {
	t.At(-1, col).Add(layout.Left)
	t.At(row, col).Set(layout.Text(text, layout.Left))
}

// Total adds terms up, and is the term itself if there is one. Too many for a formula give their value.
func Total(terms []formula.Expr) formula.Expr {
	const mostTerms = 100
	switch sum := formula.Sum(terms...); {
	case len(terms) == 1:
		return terms[0]
	case len(terms) > mostTerms && !math.IsNaN(sum.Float()):
		return formula.Number(sum.Float())
	default:
		return sum
	}
}

// DefaultShare is the share of a recoverable that the simplified adjustment for default takes off.
func DefaultShare(probability, duration formula.Expr) formula.Expr {
	share := formula.Number(0.5).Times(probability).Over(probability.Complement()).Times(duration)
	return formula.Min(formula.One, formula.Max(formula.Zero, share))
}
