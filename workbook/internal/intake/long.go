package intake

import (
	"errors"
	"fmt"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

var longRoles = []role{originRole, ageRole, valuationRole, premiumRole, segmentRole}

// longTable has a row for each origin and age.
type longTable struct {
	*header
	notes
	sheet    *sheet
	area     area
	source   string
	title    title
	step     column
	part     *column // has the quarter or month within the origin's year
	rows     []longRow
	outline  outline
	segments []column
	outlined bool // as in a pivot table, a label is written once for its rows
}

type longRow struct{ row, origin, step int }

func (r *reader) findLongTables(s *sheet) {
	for _, row := range s.order {
		if cs := s.row(row); !cs[0].taken || !cs[len(cs)-1].taken {
			for _, h := range r.headings.find(row, cs, longRoles, isLong) {
				r.readLong(s, h)
			}
		}
	}
}

func isLong(h *header) bool {
	return h.has(originRole) && h.has(ageRole, valuationRole) && len(h.spare()) > 0 &&
		spelling.ParseLabel(h.roles[originRole].heading).Form == 0 // "AY 2015" heads a triangle's column
}

func (r *reader) readLong(s *sheet, h *header) {
	t := &longTable{header: h, sheet: s, step: h.roles[ageRole], segments: r.headings.segmentColumns(h)}
	if !h.has(ageRole) {
		t.step = h.roles[valuationRole]
	}
	if t.refineOrigin(); !t.readRows() {
		return
	}
	t.source = s.areaName(t.area)
	t.title = readTitle(s.linesAbove(h.row, h.left(), h.right())...)
	values := r.valueColumns(t)
	if values == nil {
		return
	}
	s.take(t.area)
	h.rivals[segmentRole] = nil
	// An age beside its calendar period says the same twice.
	h.rivals[ageRole] = slices.DeleteFunc(h.rivals[ageRole], func(c column) bool {
		return (s.at(t.rows[0].row, c.col).label().Form == spelling.Ordinal) == t.outline.calendar
	})
	h.explain(&t.notes, t.source, "long table", longRoles)
	if t.outlined {
		t.add(claims.Info, t.source, "Rows without an origin were read as belonging to the one above.")
	}
	for _, role := range []role{paidRole, incurredRole, countRole, premiumRole, segmentRole} {
		named := r.headings.named[role]
		if named != "" && !spelling.Same(named, "none") && !slices.ContainsFunc(h.columns, func(c column) bool { return r.headings.isNamed(role, c.heading) }) {
			t.add(claims.Warning, t.source, "column-%s is %q, but the headings are %s.", role, named, h.quoted())
		}
	}
	groups := r.groupRows(t, values)

	var marks spelling.Marks
	for _, row := range t.rows {
		for _, c := range values {
			countMarks(&marks, s.at(row.row, c.col))
		}
	}
	mark := r.decimalMark(&t.notes, t.source, marks)
	t.outline.reach = reachOf(t.points(t.rows, values[0], mark), len(t.outline.origins), t.outline.steps)
	f, err := newFrame(t.outline, r.reading(""), t.source)
	if err == nil && len(groups)*len(values) > maxTriangles {
		err = refusal{fmt.Errorf("it holds %d triangles, and the limit is 20,000. Split the file", len(groups)*len(values))}
	}
	if err == nil && len(values)*f.cellsOf(groups) > maxGrid {
		err = refusal{errors.New("its triangles have more than the limit of 50 million cells in all. Use longer periods, or split the file")}
	}
	if err != nil {
		r.skip(t.source, err)
		return
	}
	r.notes = slices.Concat(r.notes, t.notes, f.notes)
	r.draftLong(t, f, groups, values, mark)
}

// numeric reports whether most of a column's first cells are numbers.
func (t *longTable) numeric(c column) bool {
	balance := 0
	for _, row := range t.rows[:min(200, len(t.rows))] {
		cell := t.sheet.at(row.row, c.col)
		if cell.isWords() {
			balance--
		} else if cell != nil {
			balance++
		}
	}
	return balance > 0
}

// valueColumns returns the columns of figures: those with a measure, or else the only one there is.
func (r *reader) valueColumns(t *longTable) []column {
	var values, unknown []column
	for _, c := range t.spare() {
		for named, sense := range map[role]spelling.Sense{paidRole: spelling.Paid, incurredRole: spelling.Incurred, countRole: spelling.Count} {
			if r.headings.isNamed(named, c.heading) {
				c.sense = sense | c.sense&spelling.Basis
			}
		}
		switch {
		case !t.numeric(c) || c.sense.Has(spelling.Segment|spelling.Premium|spelling.Valuation|spelling.Age|day):
		case c.sense.Has(spelling.Ratio|spelling.Projected) || readTitle(c.heading).notData() != "":
		case measureOf(c.sense) != "" || c.sense.Has(spelling.Amount|spelling.Basis):
			values = append(values, c)
		case !c.sense.Has(spelling.Number | spelling.Unit):
			unknown = append(unknown, c)
		}
	}
	if values == nil && len(unknown) == 1 {
		return unknown
	}
	if values != nil && unknown != nil {
		t.add(claims.Warning, t.source, "These columns were not read: %s. To read one, set column-paid, column-incurred or column-count.", quoteHeadings(unknown))
	}
	return values
}
