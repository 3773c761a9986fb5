package intake

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/cells"
)

// maxCells bounds what is kept of a sheet. A listing's rows are not kept.
const maxCells = 12_000_000

// area is a rectangle of cells, counted from 0, with its edges.
type area struct{ top, left, bottom, right int }

var everywhere = area{0, 0, math.MaxInt32, math.MaxInt32}

func (a area) holds(row, col int) bool {
	return a.top <= row && row <= a.bottom && a.left <= col && col <= a.right
}

// sheet is the cells of a sheet that belong to no listing.
type sheet struct {
	index  int
	name   string
	title  title
	hidden bool
	window area                // where data may be; titles may stand outside it
	pages  []*[pageRows][]cell // the rows, in pages so that a far-off cell costs little
	order  []int               // the rows that have cells
	size   int
	spare  []cell // room for the next rows
}

const pageRows = 256

func (s *sheet) row(index int) []cell {
	if page := index / pageRows; index >= 0 && page < len(s.pages) && s.pages[page] != nil {
		return s.pages[page][index%pageRows]
	}
	return nil
}

func (s *sheet) keep(row cells.Row) error {
	if cap(s.spare) < len(row.Cells) {
		s.spare = make([]cell, 0, len(row.Cells)+min(s.size, 4096))
	}
	kept := s.spare
	for _, c := range row.Cells {
		if c.Kind != cells.Text || strings.TrimSpace(c.Text) != "" {
			kept = append(kept, cell{Cell: c})
		}
	}
	if s.size += len(kept); s.size > maxCells {
		return fmt.Errorf("sheet %q has more than the limit of 12 million cells outside a listing. %s Or set sheet to read another one",
			s.name, s.headingsFound())
	}
	if len(kept) == 0 {
		return nil
	}
	page := row.Index / pageRows
	if page >= len(s.pages) {
		s.pages = append(append(s.pages, make([]*[pageRows][]cell, page-len(s.pages))...), new([pageRows][]cell))
	}
	s.pages[page][row.Index%pageRows], s.order, s.spare = kept, append(s.order, row.Index), kept[len(kept):]
	return nil
}

// span returns a row's cells from one column to another, inside the window or not.
func (s *sheet) span(row, left, right int) []cell {
	all := s.row(row)
	from := placeOf(all, left)
	return all[from:max(from, placeOf(all, right+1))]
}

// placeOf returns the index of the first cell from a column on. Most rows have no gaps, and need no search.
func placeOf(row []cell, col int) int {
	if len(row) == 0 || col <= int(row[0].Col) {
		return 0
	}
	if guess := min(col-int(row[0].Col), len(row)); int(row[guess-1].Col) < col {
		return guess
	}
	return sort.Search(len(row), func(i int) bool { return int(row[i].Col) >= col })
}

// at returns nil for a cell that is empty or outside the window.
func (s *sheet) at(row, col int) *cell {
	all := s.row(row)
	if i := placeOf(all, col); i < len(all) && int(all[i].Col) == col && s.window.holds(row, col) {
		return &all[i]
	}
	return nil
}

// free returns nil also for a cell that is taken.
func (s *sheet) free(row, col int) *cell {
	if c := s.at(row, col); c != nil && !c.taken {
		return c
	}
	return nil
}

// rowsFrom returns the rows with cells, from a given one down.
func (s *sheet) rowsFrom(row int) []int {
	from, _ := slices.BinarySearch(s.order, row)
	return s.order[from:]
}

func (s *sheet) take(a area) {
	for _, row := range s.rowsFrom(a.top) {
		if row > a.bottom {
			break
		}
		span := s.span(row, a.left, a.right)
		for i := range span {
			span[i].taken = true
		}
	}
}

func (s *sheet) cellName(row, col int) string { return s.name + "!" + reference(row, col) }

func (s *sheet) areaName(a area) string {
	return s.cellName(a.top, a.left) + ":" + reference(a.bottom, a.right)
}

func reference(row, col int) string {
	letters, _ := excelize.ColumnNumberToName(col + 1) // the cell readers keep to Excel's columns
	return letters + strconv.Itoa(row+1)
}

// untaken returns a copy of a span that hides whose the cells are.
func (s *sheet) untaken(row, left, right int) []cell {
	span := slices.Clone(s.span(row, left, right))
	for i := range span {
		span[i].taken = false
	}
	return span
}
