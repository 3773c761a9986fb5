// Package grid holds one sheet's cells, and knows which of them a table has taken.
package grid

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// maxCells bounds what is kept of a sheet. A listing's rows are not kept.
const maxCells = 12_000_000

// WidestGap is how many empty rows or columns may stand inside a table.
const WidestGap = 2

// Area is a rectangle of cells, counted from 0, with its edges.
type Area struct{ Top, Left, Bottom, Right int }

// Everywhere is the window of a sheet that no range narrows.
var Everywhere = Area{0, 0, math.MaxInt32, math.MaxInt32}

// Holds reports whether a cell lies in the area.
func (a Area) Holds(row, col int) bool {
	return a.Top <= row && row <= a.Bottom && a.Left <= col && col <= a.Right
}

// Sheet is the cells of a sheet that belong to no listing.
type Sheet struct {
	File      *File
	Index     int
	Name      string
	Hidden    bool
	Window    Area                // where data may be; titles may stand outside it
	pages     []*[pageRows][]Cell // the rows, in pages so that a far-off cell costs little
	Order     []int               // the rows that have cells
	size      int
	continued []continuation
	spare     []Cell // room for the next rows
}

const pageRows = 256

// Row returns a row's cells.
func (s *Sheet) Row(index int) []Cell {
	if page := index / pageRows; index >= 0 && page < len(s.pages) && s.pages[page] != nil {
		return s.pages[page][index%pageRows]
	}
	return nil
}

// Texts counts a row's cells of text.
func (s *Sheet) Texts(index int) (n int) {
	row := s.Row(index)
	for i := range row {
		n += OneIf(row[i].Kind == cells.Text)
	}
	return n
}

// Keep stores a row. Rows must come in order.
func (s *Sheet) Keep(row cells.Row) error {
	if cap(s.spare) < len(row.Cells) {
		s.spare = make([]Cell, 0, len(row.Cells)+min(s.size, 4096))
	}
	kept := s.spare
	for i := range row.Cells {
		if c := &row.Cells[i]; c.Kind != cells.Text || strings.TrimSpace(c.Text) != "" {
			kept = kept[:len(kept)+1]
			kept[len(kept)-1].Cell = *c
		}
	}
	if s.size += len(kept); s.size > maxCells {
		return fmt.Errorf("sheet %q has more than the limit of 12 million cells outside a listing. %s Or set sheet to read another one",
			s.Name, s.HeadingsFound())
	}
	if len(kept) == 0 {
		return nil
	}
	page := row.Index / pageRows
	if page >= len(s.pages) {
		s.pages = append(append(s.pages, make([]*[pageRows][]Cell, page-len(s.pages))...), new([pageRows][]Cell))
	}
	s.pages[page][row.Index%pageRows], s.Order, s.spare = kept, append(s.Order, row.Index), kept[len(kept):]
	return nil
}

// Span returns a row's cells from one column to another, inside the window or not.
func (s *Sheet) Span(row, left, right int) []Cell {
	all := s.Row(row)
	from := placeOf(all, left)
	return all[from:max(from, placeOf(all, right+1))]
}

// placeOf returns the index of the first cell from a column on. Most rows have no gaps, and need no search.
func placeOf(row []Cell, col int) int {
	if len(row) == 0 || col <= int(row[0].Col) {
		return 0
	}
	if guess := min(col-int(row[0].Col), len(row)); int(row[guess-1].Col) < col {
		return guess
	}
	return sort.Search(len(row), func(i int) bool { return int(row[i].Col) >= col })
}

// At returns nil for a cell that is empty or outside the window.
func (s *Sheet) At(row, col int) *Cell {
	all := s.Row(row)
	if i := placeOf(all, col); i < len(all) && int(all[i].Col) == col && s.Window.Holds(row, col) {
		return &all[i]
	}
	return nil
}

// Free returns nil also for a cell that is taken.
func (s *Sheet) Free(row, col int) *Cell {
	if c := s.At(row, col); c != nil && !c.Taken {
		return c
	}
	return nil
}

// RowsFrom returns the rows with cells, from a given one down.
func (s *Sheet) RowsFrom(row int) []int {
	from, _ := slices.BinarySearch(s.Order, row)
	return s.Order[from:]
}

// Take marks an area's cells as a table's.
func (s *Sheet) Take(a Area) { s.mark(a, true) }

// Release frees an area's cells, so that they can be read again.
func (s *Sheet) Release(a Area) { s.mark(a, false) }

func (s *Sheet) mark(a Area, taken bool) {
	for _, row := range s.RowsFrom(a.Top) {
		if row > a.Bottom {
			break
		}
		span := s.Span(row, a.Left, a.Right)
		for i := range span {
			span[i].Taken = taken
		}
	}
}

// CellName returns a place such as Paid!C7.
func (s *Sheet) CellName(row, col int) string {
	s, row = s.home(row)
	return xlref.Where(s.Name, row, col)
}

// AreaName returns a place such as Paid!A3:K13.
func (s *Sheet) AreaName(a Area) string {
	if len(s.continued) > 0 {
		a.Bottom = min(a.Bottom, s.continued[0].from-1)
	}
	return s.CellName(a.Top, a.Left) + ":" + xlref.Cell(a.Bottom, a.Right)
}

// Untaken returns a copy of a span that hides whose the cells are.
func (s *Sheet) Untaken(row, left, right int) []Cell {
	span := slices.Clone(s.Span(row, left, right))
	for i := range span {
		span[i].Taken = false
	}
	return span
}

// HeadingsFound quotes the row that looks most like the headings of a table.
func (s *Sheet) HeadingsFound() string {
	const rowsTried = 30
	var best []string
	for _, row := range s.Order[:min(rowsTried, len(s.Order))] {
		var headings []string
		for _, c := range s.Row(row) {
			if c.IsWords() && !spelling.ParseDate(c.Text).Valid() {
				headings = append(headings, c.Shown())
			}
		}
		if len(headings) > max(1, len(best)) {
			best = headings
		}
	}
	if best == nil {
		return ""
	}
	return fmt.Sprintf("Sheet %q has the headings %s. If it is a listing, set column-accident and column-report to the headings "+
		"of those dates, or column-delay; if a long table, column-origin, column-age and column-paid.", s.Name, QuoteHeadings(best))
}

// QuoteHeadings lists headings for a note.
func QuoteHeadings(headings []string) string {
	const most = 30
	var quoted []string
	for _, heading := range headings[:min(most, len(headings))] {
		quoted = append(quoted, fmt.Sprintf("%.60q", heading))
	}
	return strings.Join(quoted, ", ")
}
