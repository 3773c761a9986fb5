package packsheets

import (
	"math"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// figure is a cell that has been written. An unknown figure is NaN. An absent one, such as that of
// a year without business, is as blank on the sheet but counts as 0.
type figure struct {
	at       layout.Range
	value    float64
	present  bool
	backCast bool
}

// table is a block of cells that remembers its figures, so that totals and checks are made from what is on the sheet.
type table struct {
	layout.Range
	style   layout.Style
	figures [][]figure
}

func newTable(body layout.Range, style layout.Style) table {
	t := table{Range: body, style: style, figures: make([][]figure, body.Rows())}
	for row := range t.figures {
		for col := range body.Cols() {
			t.figures[row] = append(t.figures[row], figure{at: body.At(row, col)})
		}
	}
	return t
}

// as returns the same table, writing in another style.
func (t table) as(style layout.Style) table {
	t.style = style
	return t
}

func (t table) get(row, col int) figure { return t.figures[row][col] }

func (t table) set(row, col int, value float64) figure {
	t.At(row, col).Set(layout.Number(value, t.style))
	t.figures[row][col] = figure{at: t.At(row, col), value: value, present: true, backCast: t.style&backCast != 0}
	return t.get(row, col)
}

const backCast = layout.Static | layout.Projected

func (t table) setAmount(row, col int, a pack.Amount) figure {
	if a.BackCast && !math.IsNaN(a.Value) {
		t.style |= backCast
	}
	if a.Present {
		t.set(row, col, a.Value)
	}
	return t.get(row, col)
}

// derive writes a formula and its value. It stays blank if that is unknown or all its terms are
// absent, since a spreadsheet would take their blanks for 0.
func (t table) derive(row, col int, value float64, formula string, terms ...figure) figure {
	ranges, present := make([]layout.Range, len(terms)), false
	for n, term := range terms {
		ranges[n], present = term.at, present || term.present
		if term.backCast && !math.IsNaN(value) {
			t.style |= backCast
		}
	}
	if present && !math.IsNaN(t.set(row, col, value).value) {
		t.At(row, col).SetFormula(layout.Number(value, t.style), formula, ranges...)
	}
	return t.get(row, col)
}

// repeat shows a figure that stands elsewhere.
func (t table) repeat(row, col int, f figure) figure { return t.derive(row, col, f.value, "{0}", f) }

// sum writes the total of a span, or of one figure.
func (t table) sum(row, col int, span figure) figure {
	return t.derive(row, col, span.value, "SUM({0})", span)
}

// sumAbove writes the total of the cells above one.
func (t table) sumAbove(row, col int) figure { return t.sum(row, col, t.span(0, col, row, 1)) }

// span returns some cells as one figure, whose value is their total.
func (t table) span(row, col, rows, cols int) figure {
	span := figure{at: t.Part(row, col, rows, cols)}
	for _, line := range t.figures[row : row+rows] {
		for _, f := range line[col : col+cols] {
			span.value, span.present, span.backCast = span.value+f.value, span.present || f.present, span.backCast || f.backCast
		}
	}
	return span
}

// rule sets a row off as a total.
func (t table) rule(row int) { t.Row(row).WithLabel().Add(layout.Total) }

// setText fills a cell of a column of words.
func (t table) setText(row, col int, text string) {
	t.At(-1, col).Add(layout.Left)
	t.At(row, col).Set(layout.Text(text, layout.Left))
}
