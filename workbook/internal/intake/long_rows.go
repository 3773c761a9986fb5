package intake

import (
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// readRows finds the table's rows and labels. It reports whether there are enough to be a table.
func (t *longTable) readRows() bool {
	s, origin := t.sheet, t.roles[originRole]
	origins, steps := newLabelSet(), newLabelSet()
	t.area = area{t.row, t.left(), t.row, t.right()}
	goesOn := func(row int) bool {
		return len(s.row(row)) == 0 || (t.part != nil || origins.admits(s.free(row, origin.col).label())) && steps.admits(s.free(row, t.step.col).label())
	}
	titled := false // the last row may be the title of another table
	for _, row := range s.rowsFrom(t.row + 1) {
		a, b := s.free(row, origin.col), s.free(row, t.step.col)
		span := s.span(row, t.left(), t.right())
		again := a != nil && a.Text == origin.heading
		if again && (titled || !t.repeatsHeadings(row)) {
			t.area.bottom -= btoi(titled)
			break
		}
		if len(span) == 0 || again {
			continue
		}
		knownOrigins, knownSteps := len(origins.labels), len(steps.labels)
		var o int
		k := steps.index(b)
		if t.part == nil {
			o = origins.index(a)
		} else {
			o = origins.add(spelling.WithinYear(a.label(), s.at(row, t.part.col).shown(), t.part.sense))
		}
		if n := len(t.rows); a == nil && k >= 0 && n > 0 && t.rows[n-1].row == row-1 && spelling.Order(steps.labels[t.rows[n-1].step], steps.labels[k]) < 0 {
			o, t.outlined = t.rows[n-1].origin, true
		}
		titled = len(span) == 1
		switch {
		case o >= 0 && k >= 0:
			t.rows = append(t.rows, longRow{row, o, k})
		case len(t.rows) == 0 && row > t.row+1, row > t.area.bottom+1 && (titled || !isSubtotal(span) && (o < 0 && k < 0 || !goesOn(row+1) || !goesOn(row+2))):
			origins.labels, steps.labels = origins.labels[:knownOrigins], steps.labels[:knownSteps]
			return t.finish(origins, steps)
		case titled || isSubtotal(span), row == t.row+1 && !a.hasDigits() && !b.hasDigits(): // or a row of units
		case o < 0:
			t.add(claims.Error, s.cellName(row, origin.col), "%s is not an origin like the others. Correct it, or remove the row.", a.quoted())
		default:
			t.add(claims.Error, s.cellName(row, t.step.col), "%s is not an age or a valuation like the others. Correct it, or remove the row.", b.quoted())
		}
		t.area.bottom = row
	}
	return t.finish(origins, steps)
}

func (t *longTable) repeatsHeadings(row int) bool {
	return !slices.ContainsFunc(t.columns, func(c column) bool { return t.sheet.at(row, c.col).shown() != c.heading })
}

func isSubtotal(span []cell) bool {
	return slices.ContainsFunc(span, func(c cell) bool { return c.sense().Has(spelling.Total | spelling.Projected) })
}

func (t *longTable) finish(origins, steps *labelSet) bool {
	// A table with one row for each origin is a summary.
	if len(t.rows) < 2 || len(t.rows) < len(t.notes) || len(steps.labels) < 2 || len(t.rows) == len(origins.labels) {
		return false
	}
	spelling.Settle(origins.labels)
	spelling.Settle(steps.labels)
	t.outline = outline{origins: origins.labels, steps: steps.labels, originCaption: t.roles[originRole].sense, stepCaption: t.step.sense,
		calendar: steps.labels[0].Form != spelling.Ordinal || !t.has(ageRole)}
	return true
}

// refineOrigin prefers a column of quarters or months to the one of years beside it.
func (t *longTable) refineOrigin() {
	year := t.roles[originRole]
	for _, c := range t.rivals[originRole] {
		if c.sense.Months() == 12 {
			year, c = c, year
		}
		if months := c.sense.Months(); year.sense.Months() != 12 || months == 0 || months == 12 {
			continue
		}
		t.roles[originRole], t.rivals[originRole] = c, nil
		if t.sheet.at(t.row+1, c.col).label().Form <= spelling.Ordinal {
			t.roles[originRole], t.part = year, &c
		}
		return
	}
}
