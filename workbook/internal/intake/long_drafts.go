package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// longColumn is what the triangles from one column have in common.
type longColumn struct {
	heading string
	shape   shape
	drafts  []*draft
	latest  claims.Date // of their valuations
}

func (t *longTable) points(rows []longRow, c column, mark decimalMark) []point {
	points := make([]point, len(rows))
	for i, row := range rows {
		points[i] = point{row.origin, row.step, mark.figure(t.sheet.at(row.row, c.col), row.row)}
	}
	return points
}

func (r *reader) draftLong(t *longTable, f *frame, groups []*longGroup, values []column, mark decimalMark) {
	type key struct {
		col  int
		says spelling.Sense
	}
	columns := map[key]*longColumn{}
	ofSheet := t.sheet.title
	titles := make([]title, len(values))
	for i, c := range values {
		titles[i] = readTitle(c.heading)
		if titles[i].measure = measureOf(c.sense); !slices.ContainsFunc(values, func(o column) bool { return o != c && measureOf(o.sense) == titles[i].measure }) {
			titles[i].name = "" // only columns of one measure need telling apart
		}
	}
	volumes, drafts := make([]*volume, len(groups)), make([]*draft, len(groups)*len(values))
	cores.Each(groups, func(n int, g *longGroup) {
		if premium, has := t.roles[premiumRole]; has || g.says.Has(spelling.Premium) {
			if !has {
				premium = values[0]
			}
			if volumes[n] = t.volume(g, f, t.points(g.rows, premium, mark)); !has {
				return
			}
		}
		for i, c := range values {
			points := t.points(g.rows, c, mark)
			if !slices.ContainsFunc(points, func(p point) bool { return p.state != empty }) {
				continue
			}
			basis := cmp.Or(r.reading(g.segment).Basis, basisOf(g.says), titles[i].basis, t.title.basis)
			points, repeats := merge(points, basis)
			d := newDraft(t.sheet, t.area, f, points)
			d.segment, d.title.basis = strings.TrimSpace(g.segment+" "+titles[i].name), basis
			d.measure = cmp.Or(measureOf(g.says), titles[i].measure, t.title.measure, ofSheet.measure)
			if repeats != nil {
				d.add(claims.Warning, d.name(), "Rows %s have the origin and age of an earlier row. Increments were added up, and equal cumulative figures read once.", few(repeats))
			}
			drafts[n*len(values)+i] = d
		}
	})
	r.volumes = append(r.volumes, slices.DeleteFunc(volumes, func(v *volume) bool { return v == nil })...)
	for n, d := range drafts {
		if d == nil {
			continue
		}
		if d.clashes {
			r.add(claims.Error, t.source, "Some rows have the same origin and age. If one of %s tells them apart, set column-segment to it; "+
				"if they are single payments, set basis to incremental.", t.quoted())
		}
		c := values[n%len(values)]
		k := key{c.col, groups[n/len(values)].says}
		if columns[k] == nil {
			columns[k] = &longColumn{heading: fmt.Sprintf("%q", c.heading)}
		}
		d.column, columns[k].drafts = columns[k], append(columns[k].drafts, d)
		r.drafts = append(r.drafts, d)
	}
}

// merge joins the points of one cell where the basis says how. The others stay, to be refused.
func merge(points []point, basis engine.Basis) (merged []point, repeats []string) {
	merged = points[:0]
	for _, p := range points {
		at := len(merged) - 1
		seen := at >= 0 && merged[at].origin == p.origin && merged[at].step == p.step
		if seen && p.state == known && merged[at].state == known && (basis == engine.Incremental || p.value == merged[at].value) {
			if basis == engine.Incremental {
				merged[at].value += p.value
			}
			repeats = append(repeats, fmt.Sprint(p.row+1))
			continue
		}
		merged = append(merged, p)
	}
	return merged, repeats
}

// volume takes each origin's premium from its latest row that has one.
func (t *longTable) volume(g *longGroup, f *frame, points []point) *volume {
	v := &volume{sheet: t.sheet, source: t.source, segment: g.segment, named: true, repeats: true, byOrigin: map[string]float64{}}
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Or(a.origin-b.origin, f.ageAt[a.step]-f.ageAt[b.step]) })
	for _, p := range points {
		label := f.origins[f.originAt[p.origin]].Label
		if before, has := v.byOrigin[label]; has && p.state == known && p.value == 0 {
			continue
		} else if has && p.state == known && before != p.value && before != 0 && v.notes == nil {
			v.add(claims.Warning, g.segment, "The premium of %s differs between its rows. The latest was used.", label)
		}
		v.set(label, p.figure)
	}
	return v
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
