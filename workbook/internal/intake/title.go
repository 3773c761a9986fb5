package intake

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// title is what the words above a table say of it.
type title struct {
	measure claims.Measure
	basis   engine.Basis
	kind    spelling.Sense // of the nearest line that says what the figures are

	name  string // the segment, where a line names it beside the measure or as "Segment"
	above string // a name on a line of its own, which may as well be the company's
	total bool   // "Total paid", which may or may not be a segment

	lines []string // nearest first
}

func measureOf(s spelling.Sense) claims.Measure {
	if s.Has(when|spelling.Delay) && s.Only(when|spelling.Delay|spelling.Age|spelling.Payment|spelling.Settlement|spelling.Report) {
		return "" // a caption, such as "Payment year"
	}
	switch {
	case s.Has(spelling.Count) && s.Has(spelling.Settlement|paid):
		return claims.ClosedCount
	case s.Has(spelling.Count):
		return claims.Count
	case s.Has(spelling.Incurred), s.Has(paid) && s.Has(spelling.Reserve):
		return claims.Incurred
	case s.Has(spelling.Reserve):
		return claims.CaseReserve
	case s.Has(paid):
		return claims.Paid
	case s.Has(spelling.Reported):
		return claims.Incurred
	}
	return ""
}

func basisOf(s spelling.Sense) engine.Basis {
	switch s & spelling.Basis {
	case spelling.Cumulative:
		return engine.Cumulative
	case spelling.Incremental:
		return engine.Incremental
	}
	return ""
}

func readTitle(lines ...string) title {
	const prose = 12 // words
	t := title{lines: lines}
	for _, line := range lines {
		sense := spelling.SenseOf(line)
		if spelling.IsRemark(line) {
			t.basis = cmp.Or(t.basis, basisOf(sense))
			continue
		}
		measure := measureOf(sense)
		t.measure, t.basis = cmp.Or(t.measure, measure), cmp.Or(t.basis, basisOf(sense))
		if len(strings.Fields(line)) > prose {
			continue
		}
		if t.kind == 0 && (measure != "" || sense.Has(spelling.Ratio|spelling.Projected|spelling.Premium)) {
			t.kind = sense
		}
		key, value, keyed := strings.Cut(line, ":")
		switch value = strings.TrimSpace(value); {
		case keyed && spelling.SenseOf(key) == spelling.Segment:
			t.name = cmp.Or(value, t.name)
		case keyed && measure == "" && value != "" && spelling.Name(key) != "" && !sense.Has(spelling.Basis): // "Prepared by: ..."
		case measure != "" || sense.Has(spelling.Basis|spelling.Premium):
			t.name, t.total = cmp.Or(t.name, spelling.Name(line)), t.total || sense.Has(spelling.Total)
		case isTotal(line):
			t.above = cmp.Or(t.above, totalName)
		default:
			t.above = cmp.Or(t.above, spelling.Name(line))
		}
	}
	return t
}

const totalName = "Total"

func isTotal(name string) bool {
	sense := spelling.SenseOf(name)
	return sense.Has(spelling.Total) && sense.Only(spelling.Total|spelling.Segment|spelling.Qualifier)
}

// notData says why a table with this title holds no claims data, if it does not.
func (t title) notData() string {
	switch {
	case t.kind.Has(spelling.Ratio):
		return "its title speaks of ratios or averages"
	case t.kind.Has(spelling.Premium) && !t.kind.Has(spelling.Claims) && measureOf(t.kind) == "":
		return "its title speaks of premium"
	case t.kind.Has(spelling.Count) && t.kind.Has(spelling.Reserve):
		return "its title speaks of open claims"
	}
	return ""
}

// linesAbove returns the lines of words above a row, nearest first, as far as the next table.
func (s *sheet) linesAbove(row, left, right int) []string {
	const reach = 8
	var lines []string
	for above := row - 1; above >= max(0, row-reach); above-- {
		span := s.span(above, left, right)
		figures := 0
		for i := range span {
			if span[i].isNumber() {
				figures++
			}
		}
		if figures > 1 || slices.ContainsFunc(span, func(c cell) bool { return c.taken }) {
			break
		}
		lines = append(lines, linesOf(span)...)
	}
	return lines
}

// linesOf makes a line of each cell with words, and of a key such as Segment with the cell after it.
func linesOf(span []cell) []string {
	var lines []string
	for i := 0; i < len(span); i++ {
		if !span[i].isWords() || span[i].taken {
			continue
		}
		line := span[i].shown()
		if i+1 < len(span) && span[i+1].isValue() && span[i].sense().Has(spelling.Ratio|spelling.Projected|spelling.Premium) {
			i++ // an assumption, such as a tail factor
			continue
		}
		if i+1 < len(span) && (span[i].sense() == spelling.Segment || strings.HasSuffix(line, ":") || span[i+1].label().Date.Valid()) {
			i++
			line = strings.TrimSuffix(line, ":") + ": " + span[i].shown()
		}
		lines = append(lines, line)
	}
	return lines
}

// sheetTitle is what a sheet's name says.
func sheetTitle(name string) title {
	t := readTitle(strings.ReplaceAll(name, "_", " "))
	if t.name = cmp.Or(t.name, t.above); t.name == "" && t.total {
		t.name = totalName
	}
	return t
}

// segmentOf names a table's segment. A heading on a line of its own yields to the sheet's name,
// unless it tells the sheet's tables apart.
func (r *reader) segmentOf(s *sheet, t title, headingsDiffer bool) string {
	ofSheet := s.title.name
	name := t.name
	switch {
	case name != "" && t.above != "" && headingsDiffer && !strings.Contains(spelling.Key(name), spelling.Key(t.above)):
		name = t.above + " " + name
	case name == "" && (headingsDiffer || ofSheet == "" || r.contents.Delimiter != 0):
		name = t.above
	}
	if sense := spelling.SenseOf(name); sense == spelling.Qualifier && !strings.Contains(spelling.Key(ofSheet), spelling.Key(name)) {
		return strings.TrimSpace(cmp.Or(ofSheet, t.above) + " " + name)
	}
	return cmp.Or(name, ofSheet, SegmentAfter(r.name))
}

// SegmentAfter returns the segment that is named after a file, given without its extension.
func SegmentAfter(file string) string {
	return cmp.Or(spelling.Name(strings.ReplaceAll(file, "_", " ")), file)
}
