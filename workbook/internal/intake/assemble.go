package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// entry is a triangle with where it came from.
type entry struct {
	*claims.Triangle
	sheet  *sheet
	top    int
	volume *volume
}

// assemble turns what was found into triangles.
func (r *reader) assemble(data *Data) {
	r.leaveOutHidden()
	entries := r.trianglesOf(r.drafts)
	for n, l := range r.listings {
		entries, r.listings[n] = append(entries, r.countListing(l, data)...), nil
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Or(a.sheet.index-b.sheet.index, a.top-b.top) })
	r.tellApart(entries)
	entries = r.addIncurred(entries)
	r.joinVolumes(entries)
	for _, e := range entries {
		data.Triangles = append(data.Triangles, e.Triangle)
		if err := e.Validate(); err != nil && !r.failed() {
			r.add(claims.Error, e.Source, "The triangle cannot be used: %v.", err)
		}
	}
	switch n := len(entries); {
	case r.failed():
	case n == 0:
		r.add(claims.Error, "", "%s", strings.Join(append([]string{"No triangle, long table or claim listing was found. " +
			"A triangle needs its origins down one side and its ages along the other; `runoff new triangles` writes a template."}, r.unread...), " "))
	case n > maxTriangles:
		r.add(claims.Error, "", "The file holds %d triangles, and the limit is 20,000. Split it.", n)
	default:
		r.markTotals(data.Triangles)
		r.raiseDoubts(data.Triangles)
	}
}

// leaveOutHidden drops what stands on hidden sheets, unless there is nothing else.
func (r *reader) leaveOutHidden() {
	if !slices.ContainsFunc(r.drafts, func(d *draft) bool { return !d.sheet.hidden }) &&
		!slices.ContainsFunc(r.listings, func(l *listing) bool { return !l.sheet.hidden }) {
		return
	}
	hidden := func(s *sheet) bool {
		if s.hidden {
			r.add(claims.Warning, s.name, "The sheet is hidden, so its data was not read. To read it, unhide it or set sheet.")
		}
		return s.hidden
	}
	r.drafts = slices.DeleteFunc(r.drafts, func(d *draft) bool { return hidden(d.sheet) })
	r.listings = slices.DeleteFunc(r.listings, func(l *listing) bool { return hidden(l.sheet) })
}

func (r *reader) trianglesOf(drafts []*draft) []entry {
	bySegment := map[string][]*draft{}
	for _, d := range drafts {
		d.findDiagonal()
	}
	for _, d := range drafts {
		d.valueAt(r.reading(d.segment).Valuation)
		d.cut()
	}
	drafts = r.withoutWorkings(drafts)
	for _, d := range drafts {
		bySegment[d.segment] = append(bySegment[d.segment], d)
		if d.column != nil {
			d.column.shape.add(d.rows)
		}
	}
	for _, d := range drafts {
		if set := r.reading(d.segment).Measure; set != "" && (d.measure == "" || len(bySegment[d.segment]) == 1) {
			d.measure = set
		}
		if d.measure != claims.CaseReserve {
			r.decideBasis(d, nil)
		}
	}
	for _, d := range drafts {
		if siblings := bySegment[d.segment]; d.measure == claims.CaseReserve {
			var paid *draft
			if at := slices.IndexFunc(siblings, func(e *draft) bool { return e.measure == claims.Paid }); at >= 0 {
				paid = siblings[at]
			}
			r.decideBasis(d, paid)
		}
	}
	var entries []entry
	for _, d := range r.withoutCopies(drafts) {
		if d.measure == "" {
			d.measure = claims.Amount
			r.add(claims.Info, d.source, "Nothing says what the figures are, so they were read as amounts. If they are claim counts, set measure.")
		}
		if d.column != nil && d.basis == engine.Incremental {
			d.extendToTable(r.reading(d.segment).Valuation)
		}
		if d.full {
			d.add(claims.Warning, d.where(), "Every origin has a figure at the last age, so nothing is left to develop. If the later figures are projections, set valuation.")
		}
		if t := d.triangle(r.reading(d.segment)); t != nil {
			entries = append(entries, entry{t, d.sheet, d.area.top, d.volume})
		}
		r.notes = append(r.notes, d.notes...)
	}
	return entries
}

// extendToTable moves a segment's diagonal to the table's: a table of increments needs no row where nothing moved.
func (d *draft) extendToTable(valuation claims.Date) {
	if d.origins[0].Start == 0 {
		return
	}
	if d.column.latest == 0 {
		for _, e := range d.column.drafts {
			d.column.latest = max(d.column.latest, e.valuation())
		}
	}
	if latest := d.column.latest; d.valuation() < latest && (valuation == 0 || latest <= valuation) {
		d.now, d.full = d.origins[0].Start.MonthsThrough(latest), false
		d.cut()
	}
}

// tellApart renames triangles that have the same segment and measure: after their sheets if those differ, or by number.
func (r *reader) tellApart(entries []entry) {
	type key struct {
		segment string
		measure claims.Measure
	}
	spelt, seen := map[string]string{}, map[key]*sheet{}
	clashing := map[string]bool{}
	for _, e := range entries {
		folded := strings.ToLower(e.Segment)
		spelt[folded] = cmp.Or(spelt[folded], e.Segment)
		e.Segment = spelt[folded]
		if first := seen[key{e.Segment, e.Measure}]; first != nil && first != e.sheet {
			a, b := first.title.name, e.sheet.title.name
			clashing[e.Segment] = a != b && a != "" && b != ""
		}
		seen[key{e.Segment, e.Measure}] = e.sheet
	}
	clear(seen)
	for _, e := range entries {
		if clashing[e.Segment] {
			if ofSheet := e.sheet.title.name; !spelling.Same(ofSheet, e.Segment) {
				e.Segment = strings.TrimSpace(ofSheet + " " + e.Segment)
			}
		}
		name := e.Segment
		for n := 2; seen[key{e.Segment, e.Measure}] != nil; n++ {
			e.Segment = fmt.Sprintf("%s (%d)", name, n)
		}
		if seen[key{e.Segment, e.Measure}] = e.sheet; name != e.Segment {
			r.add(claims.Warning, e.Source, "Another triangle is also %s %s, so this one is called %s. Totals count both.", name, e.Measure, e.Name())
		}
	}
}

// addIncurred adds paid and case reserves, where a segment has those and no incurred.
func (r *reader) addIncurred(entries []entry) []entry {
	bySegment := map[string]map[claims.Measure]*claims.Triangle{}
	for _, e := range entries {
		if bySegment[e.Segment] == nil {
			bySegment[e.Segment] = map[claims.Measure]*claims.Triangle{}
		}
		bySegment[e.Segment][e.Measure] = e.Triangle
	}
	var all []entry
	for _, e := range entries {
		all = append(all, e)
		paid := bySegment[e.Segment][claims.Paid]
		if e.Measure != claims.CaseReserve || paid == nil || bySegment[e.Segment][claims.Incurred] != nil {
			continue
		}
		if incurred := sum(paid, e.Triangle); incurred != nil {
			all = append(all, entry{incurred, e.sheet, e.top, nil})
			r.add(claims.Info, incurred.Name(), "Incurred is paid plus case reserves.")
		} else {
			r.add(claims.Warning, e.Source, "The case reserves do not have the origins, ages and date of the paid triangle, so there is no incurred one.")
		}
	}
	return all
}

// sum is nil unless the reserves cover the paid triangle.
func sum(paid, reserves *claims.Triangle) *claims.Triangle {
	t := *paid
	t.Measure, t.Source, t.Cumulative, t.Listing = claims.Incurred, paid.Source+" + "+reserves.Source, nil, nil
	for i, origin := range paid.Origins {
		at := slices.Index(reserves.Origins, origin)
		row := slices.Clone(paid.Cumulative[i])
		if at < 0 || len(reserves.Cumulative[at]) != len(row) || !slices.Equal(paid.Ages[:len(row)], reserves.Ages[:len(row)]) {
			return nil
		}
		for k := range row {
			row[k] += reserves.Cumulative[at][k]
		}
		t.Cumulative = append(t.Cumulative, row)
	}
	if t.Validate() != nil {
		return nil
	}
	return &t
}

func (r *reader) markTotals(triangles []*claims.Triangle) {
	named := func(t *claims.Triangle) bool {
		return slices.ContainsFunc(strings.Split(t.Segment, segmentJoint), isTotal)
	}
	if !slices.ContainsFunc(triangles, func(t *claims.Triangle) bool { return !named(t) }) {
		return
	}
	for _, t := range triangles {
		if t.IsTotal = named(t); t.IsTotal {
			r.add(claims.Info, t.Segment, "Taken as the sum of other segments, and left out of grand totals and packs.")
		}
	}
}
