package layout

import (
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Range is a rectangle of cells on a sheet, often a single one.
type Range struct {
	sheet                 *Sheet
	top, left, rows, cols int
	fixed                 bool
}

// IsZero reports whether the range has no cells.
func (r Range) IsZero() bool { return r.rows <= 0 || r.cols <= 0 }

// Top returns the sheet's row in which the range starts.
func (r Range) Top() int { return r.top }

// Left returns the sheet's column in which the range starts.
func (r Range) Left() int { return r.left }

// Rows returns the number of rows.
func (r Range) Rows() int { return r.rows }

// Cols returns the number of columns.
func (r Range) Cols() int { return r.cols }

// Part returns rows by cols cells from a place counted from the range's first cell. It may lie outside the range.
func (r Range) Part(row, col, rows, cols int) Range {
	return Range{sheet: r.sheet, top: r.top + row, left: r.left + col, rows: rows, cols: cols}
}

// At returns one cell. In a table, row -1 has the headings and column -1 the labels.
func (r Range) At(row, col int) Range { return r.Part(row, col, 1, 1) }

// Row returns one row of the range, or of a table's headings for -1.
func (r Range) Row(row int) Range { return r.Part(row, 0, 1, r.cols) }

// Col returns one column of the range, or of a table's labels for -1.
func (r Range) Col(col int) Range { return r.Part(0, col, r.rows, 1) }

// WithLabel returns the range and the column to its left.
func (r Range) WithLabel() Range { return r.Part(0, -1, r.rows, r.cols+1) }

// Fixed returns the range as formulas name it with dollar signs.
func (r Range) Fixed() Range {
	r.fixed = true
	return r
}

// Set puts a value into the range. Several cells are merged to hold it.
func (r Range) Set(c Cell) {
	if r.IsZero() {
		return
	}
	if r.rows*r.cols > 1 {
		r.Fill(Blank(c.style))
		r.sheet.merges = append(r.sheet.merges, r)
	}
	*r.sheet.cell(r.top, r.left) = c
}

// Fill puts the same value into every cell.
func (r Range) Fill(c Cell) {
	r.each(func(cell *Cell) { *cell = c })
}

// SetNumbers fills a row or a column from its start.
func (r Range) SetNumbers(values []float64, style Style) {
	if r.IsZero() {
		return
	}
	for n, v := range values {
		*r.sheet.cell(r.place(n)) = Number(v, style)
	}
}

// SetTexts fills a row or a column from its start.
func (r Range) SetTexts(texts []string, style Style) {
	for n, text := range texts {
		*r.sheet.cell(r.place(n)) = Text(text, style)
	}
}

// place returns the sheet's row and column of the n-th cell, counted row by row.
func (r Range) place(n int) (row, col int) {
	if r.cols == 1 {
		return r.top + n, r.left
	}
	return r.top + n/r.cols, r.left + n%r.cols
}

// Add gives looks to every cell, on top of those that it has now.
func (r Range) Add(looks Style) {
	r.each(func(cell *Cell) {
		cell.style |= looks &^ formatBits
		cell.kind = max(cell.kind, blank)
	})
}

func (r Range) each(visit func(*Cell)) {
	for row := range r.rows {
		for col := r.cols - 1; col >= 0; col-- { // from the right, so that a row grows once
			visit(r.sheet.cell(r.top+row, r.left+col))
		}
	}
}

// Name gives the range a defined name of workbook scope.
func (r Range) Name(name string) {
	if !r.IsZero() {
		r.sheet.book.names = append(r.sheet.book.names, definedName{name, r.FullAddress(), wholeBook})
	}
}

// Address returns the range as its own sheet calls it, such as B4:K13.
func (r Range) Address() string { return string(r.appendAddress(make([]byte, 0, 32))) }

// FullAddress returns the range as any sheet calls it, such as 'Motor Factors'!$B$4:$K$13.
func (r Range) FullAddress() string { return r.sheet.prefix + r.Fixed().Address() }

func (r Range) appendAddress(text []byte) []byte {
	text = xlref.AppendCell(text, r.top, r.left, r.fixed)
	if r.rows*r.cols > 1 {
		text = xlref.AppendCell(append(text, ':'), r.top+r.rows-1, r.left+r.cols-1, r.fixed)
	}
	return text
}
