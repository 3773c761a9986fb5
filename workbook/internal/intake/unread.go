package intake

import (
	"fmt"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// headingsFound quotes the row that looks most like the headings of a table.
func (s *sheet) headingsFound() string {
	const rowsTried = 30
	var best []column
	for _, row := range s.order[:min(rowsTried, len(s.order))] {
		var columns []column
		for _, c := range s.row(row) {
			if c.isWords() && !spelling.ParseDate(c.Text).Valid() {
				columns = append(columns, column{heading: c.shown()})
			}
		}
		if len(columns) > max(1, len(best)) {
			best = columns
		}
	}
	if best == nil {
		return ""
	}
	return fmt.Sprintf("Sheet %q has the headings %s. If it is a listing, set column-accident and column-report to the headings of those dates, or column-delay; "+
		"if a long table, column-origin, column-age and column-paid.", s.name, quoteHeadings(best))
}

// noteUnread remembers a sheet without data, and warns if it looks as if it had some.
func (r *reader) noteUnread(s *sheet) {
	const manyRows = 20
	found := s.headingsFound()
	if found != "" {
		r.unread = append(r.unread, found)
	}
	dated, figures := 0, 0
	for _, row := range s.order[:min(2*manyRows, len(s.order))] {
		for _, c := range s.row(row) {
			figures += btoi(c.isNumber())
		}
		if slices.ContainsFunc(s.row(row), func(c cell) bool { return c.label().Date.Valid() }) {
			dated++
		}
	}
	switch {
	case dated >= manyRows:
		r.add(claims.Warning, s.name, "The sheet has rows with dates, but was not read. %s", found)
	case figures > manyRows:
		r.add(claims.Info, s.name, "No triangle or listing was found on this sheet.")
	}
}

// noteStaircases warns of figures in the shape of a triangle that no labels led to.
func (r *reader) noteStaircases(s *sheet) {
	const fewest = 4 // rows
	for _, row := range s.order {
		cs := s.row(row)
		for i := range cs {
			col := int(cs[i].Col)
			if cs[i].taken || !cs[i].isNumber() || s.free(row, col-1).isNumber() {
				continue
			}
			a := area{row, col, row, col + s.figuresFrom(row, col) - 1}
			for n := a.right - col; n > 0 && s.figuresFrom(a.bottom+1, col) == n; n-- {
				a.bottom++
			}
			if a.bottom-a.top+1 < fewest {
				continue
			}
			if !s.holdsRatios(a) && readTitle(s.linesAbove(row, col-1, a.right)...).notData() == "" {
				r.add(claims.Warning, s.areaName(a), "The figures look like a triangle, but were skipped: they need origins such as 2015 or 2015Q3 "+
					"along one side and ages such as 12, 24 along the other.")
			}
			s.take(a)
		}
	}
}

// figuresFrom counts the numbers in a row from a column on, up to the first gap.
func (s *sheet) figuresFrom(row, col int) (n int) {
	for s.free(row, col+n).isNumber() {
		n++
	}
	return n
}

// holdsRatios reports whether the first row ends in a percentage or near 1.
func (s *sheet) holdsRatios(a area) bool {
	last := s.at(a.top, a.right)
	n := spelling.ParseNumeral(last.shown())
	return last.Percent || math.Abs(n.Point-1) < 0.5 || math.Abs(n.Comma-1) < 0.5
}
