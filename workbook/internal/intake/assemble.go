package intake

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cores"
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
	r.compareValuations(entries)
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
			"A triangle needs its origins down one side and its ages along the other, and range must include them; " +
			"`runoff new triangles` writes a template."}, r.unread[:min(len(r.unread), 5)]...), " "))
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
	cores.Each(drafts, func(_ int, d *draft) {
		d.findDiagonal()
		d.addBlankOrigins()
		d.valueAt(r.reading(d.segment).Valuation)
		d.cut()
	})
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
		} else if len(bySegment[d.segment]) == 1 {
			r.reconsiderMeasure(d)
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
	return r.finish(r.withoutCopies(drafts))
}

// finish settles what is still open of each draft, and builds its triangle.
func (r *reader) finish(drafts []*draft) []entry {
	ofFile := measureOf(spelling.SenseOf(r.name))
	for n, d := range drafts {
		if d.measure == "" && (ofFile == claims.Paid || ofFile == claims.Incurred) {
			d.measure = ofFile
			r.add(claims.Info, d.source, "The figures were read as %s, from the file's name. If they are not, set measure.", ofFile)
		} else if d.measure == "" {
			d.measure = claims.Amount
			r.add(claims.Info, d.source, "Nothing says what the figures are, so they were read as amounts. If they are claim counts, set measure.")
		}
		if d.column == nil && len(d.title.lines) == 0 && slices.ContainsFunc(around(drafts, n), d.standsWithTitled) {
			d.add(claims.Warning, d.source, "The block has no title, and was read as one more triangle. If it is worked out from the others, say so in a title, such as Averages.")
		}
		if d.column != nil && d.basis == engine.Incremental {
			d.extendToTable(r.reading(d.segment).Valuation)
		}
		if d.full {
			d.add(claims.Warning, d.where(), "Every origin has a figure at the last age, so nothing is left to develop. If the later figures are projections, set valuation.")
		}
		if r.reading(d.segment).Valuation == 0 {
			d.checkTitleDate()
		}
	}
	entries := make([]entry, len(drafts))
	cores.Each(drafts, func(n int, d *draft) {
		entries[n] = entry{d.triangle(r.reading(d.segment)), d.sheet, d.area.top, d.volume}
	})
	for _, d := range drafts {
		r.notes = append(r.notes, d.notes...)
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return e.Triangle == nil })
}

// reconsiderMeasure doubts lone case reserves that are never released: "Loss reserves" is a common title for any triangle.
func (r *reader) reconsiderMeasure(d *draft) {
	const enough = 6 // comparisons
	if d.measure != claims.CaseReserve || d.column != nil {
		return
	}
	if s := d.shape(); s.dips == 0 && s.compared >= enough {
		if d.measure = ""; d.title.measure != "" {
			d.add(claims.Warning, d.source, "The title speaks of reserves, but the figures never fall, so they were projected. If they are case reserves, set measure.")
		}
	}
}
