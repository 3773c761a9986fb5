package long

import (
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// chooseLabelColumns prefers a column of quarters or months to the one of years beside it.
func (t *source) chooseLabelColumns() {
	t.area = grid.Area{Top: t.Row + grid.OneIf(t.headless), Left: t.Left(), Bottom: t.Row, Right: t.Right()}
	t.segments, t.step = t.headings.SegmentColumns(t.Header), t.Roles[labels.AgeRole]
	if !t.Has(labels.AgeRole) {
		t.step = t.Roles[labels.ValuationRole]
	}
	year := t.Roles[labels.OriginRole]
	for _, c := range t.Rivals[labels.OriginRole] {
		if c.Sense.Months() == 12 {
			year, c = c, year
		}
		if months := c.Sense.Months(); year.Sense.Months() != 12 || months == 0 || months == 12 {
			continue
		}
		t.Roles[labels.OriginRole], t.Rivals[labels.OriginRole] = c, nil
		if t.sheet.At(t.Row+1, c.Col).Label().Form <= spelling.Ordinal {
			t.Roles[labels.OriginRole], t.part = year, &c
		}
		return
	}
}

// isWeekly reports whether the headings speak of weeks, whose numbers would pass for months or for nothing. It then finds the table's end.
func (t *source) isWeekly() bool {
	origin := t.Roles[labels.OriginRole]
	if !(origin.Sense | t.step.Sense).Has(spelling.Week) {
		return false
	}
	for t.sheet.Free(t.area.Bottom+1, origin.Col).HasDigits() && t.sheet.Free(t.area.Bottom+1, t.step.Col).HasDigits() {
		t.area.Bottom++
	}
	return t.area.Bottom > t.Row+1
}

// readRows reads the labels of the table's rows among those given, as far as the table goes.
func (t *source) readRows(rows []int) {
	origins, steps := newLabelSet(), newLabelSet()
	t.readLabels(rows, origins, steps)
	if len(t.rows) == 0 {
		return
	}
	spelling.Resolve(origins.labels)
	spelling.Resolve(steps.labels)
	t.outline = labels.Outline{Origins: origins.labels, Steps: steps.labels, OriginCaption: t.Roles[labels.OriginRole].Sense,
		Underwriting: spelling.NamesUnderwriting(t.Roles[labels.OriginRole].Heading)}
	t.outline.StepCaption = t.step.Sense
	t.outline.Calendar = steps.labels[0].Form != spelling.Ordinal || !t.Has(labels.AgeRole) || t.startsAtOrigins()
}

func (t *source) readLabels(rows []int, origins, steps *labelSet) {
	s, origin := t.sheet, t.Roles[labels.OriginRole]
	goesOn := func(row int) bool {
		isOrigin := t.part != nil || origins.admits(s.Free(row, origin.Col).Label())
		return len(s.Row(row)) == 0 || isOrigin && steps.admits(s.Free(row, t.step.Col).Label())
	}
	titled := false // the last row may be the title of another table
	for _, row := range rows {
		a, b := s.Free(row, origin.Col), s.Free(row, t.step.Col)
		span := s.Span(row, t.Left(), t.Right())
		again := a != nil && a.Text == origin.Heading && a.Text != ""
		if again && (titled || !t.repeatsHeadings(s, row)) {
			t.area.Bottom -= grid.OneIf(titled)
			return
		}
		if again && row == t.area.Bottom+1 {
			t.area.Bottom = row
		}
		if len(span) == 0 || again {
			continue
		}
		knownOrigins, knownSteps := len(origins.labels), len(steps.labels)
		o, k := t.originOf(row, origins), steps.index(b)
		if n := len(t.rows); a == nil && k >= 0 && n > 0 && t.rows[n-1].row == row-1 {
			if spelling.Order(steps.labels[t.rows[n-1].step], steps.labels[k]) < 0 {
				o, t.pivoted = t.rows[n-1].origin, true
			}
		}
		titled = len(span) == 1
		apart := row > t.area.Bottom+1 && !t.interleaved
		if o >= 0 && k >= 0 {
			if len(t.rows) == cap(t.rows) {
				t.rows = slices.Grow(t.rows, min(len(rows)-len(t.rows), 8*len(t.rows)))
			}
			t.rows, t.area.Bottom = append(t.rows, labelledRow{row, o, k}), row
			t.checkFields(row)
			continue
		}
		origins.keep(knownOrigins)
		steps.keep(knownSteps)
		switch {
		case len(t.rows) == 0 && row > t.Row+1, apart && titled:
			return
		case apart && !isSubtotal(span) && (o < 0 && k < 0 || !goesOn(row+1) || !goesOn(row+2)):
			return
		case titled || isSubtotal(span), row == t.Row+1 && !a.HasDigits() && !b.HasDigits(): // or a row of units
		case a.Label().Form != 0 && b.Label().Form != 0:
			t.unlike = append(t.unlike, row)
		default:
			t.refuseLabel(row, o < 0)
		}
		t.area.Bottom = row
	}
}

func (t *source) originOf(row int, origins *labelSet) int {
	c := t.sheet.Free(row, t.Roles[labels.OriginRole].Col)
	if t.part == nil {
		return origins.index(c)
	}
	return origins.add(spelling.WithinYear(c.Label(), t.sheet.At(row, t.part.Col).Shown(), t.part.Sense))
}

func (t *source) refuseLabel(row int, isOrigin bool) {
	col, what := t.step.Col, "an age or a valuation"
	if isOrigin {
		col, what = t.Roles[labels.OriginRole].Col, "an origin"
	}
	t.notes.Add("unlike-label", claims.Error, t.sheet.CellName(row, col),
		"%s is not %s like the others. Correct it, or remove the row.", t.sheet.At(row, col).Quoted(), what)
}

// checkFields refuses a row of a text file that has one figure more than there are headings, as 1,234 without quotation marks gives.
func (t *source) checkFields(row int) {
	s, beyond := t.sheet, t.Right()+1
	if s.File.Delimiter == 0 || !s.Free(row, beyond).IsNumber() || len(s.Span(t.area.Top, beyond, grid.Everywhere.Right-1)) > 0 {
		return
	}
	t.notes.Add("extra-fields", claims.Error, s.CellName(row, beyond), "The row has more fields than there are headings, and ends in %s. "+
		"Put quotation marks around a figure that has a comma, or give the column a heading.", s.At(row, beyond).Quoted())
}

func (t *source) repeatsHeadings(s *grid.Sheet, row int) bool {
	return !slices.ContainsFunc(t.Columns, func(c labels.Column) bool { return s.At(row, c.Col).Shown() != c.Heading })
}

func isSubtotal(span []grid.Cell) bool {
	return slices.ContainsFunc(span, func(c grid.Cell) bool { return c.Sense().Has(spelling.Total | spelling.Projected) })
}

// startsAtOrigins reports whether numbered origins each start at the step of their own number: the steps then number calendar periods.
func (t *source) startsAtOrigins() bool {
	const fewest = 3
	origins, steps, level := t.outline.Origins, t.outline.Steps, map[int]bool{}
	for _, row := range t.rows {
		switch gap := steps[row.step].Value - origins[row.origin].Value; {
		case gap < 0 || origins[row.origin].Form != spelling.Ordinal:
			return false
		case gap == 0:
			level[row.origin] = true
		}
	}
	return len(level) == len(origins) && len(origins) >= fewest
}

// tablesOfUnlikeRows reads the rows with labels of another kind, if they are segments of their own. Otherwise they are slips.
func (t *source) tablesOfUnlikeRows() table.Found {
	const fewest = 3
	if len(t.unlike) >= fewest && t.part == nil && slices.ContainsFunc(t.Columns, t.setsUnlikeRowsApart) {
		other := t.afresh()
		other.chooseLabelColumns()
		other.interleaved = true
		other.readRows(t.unlike)
		other.area = t.area
		if found := other.find(); found.Tables != nil {
			return found
		}
	}
	origin := t.Roles[labels.OriginRole].Col
	for _, row := range t.unlike {
		t.refuseLabel(row, !spelling.Alike(t.sheet.At(t.rows[0].row, origin).Label(), t.sheet.At(row, origin).Label()))
	}
	return table.Found{}
}

// setsUnlikeRowsApart reports whether a column of names has none of the table's in the unlike rows.
func (t *source) setsUnlikeRowsApart(c labels.Column) bool {
	if t.numeric(c) && !slices.Contains(t.segments, c) || c == t.step || c == t.Roles[labels.OriginRole] {
		return false
	}
	names := map[string]bool{}
	for _, row := range t.rows {
		names[t.sheet.At(row.row, c.Col).Shown()] = true
	}
	return !slices.ContainsFunc(t.unlike, func(row int) bool { return names[t.sheet.At(row, c.Col).Shown()] })
}
