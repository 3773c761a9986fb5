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
	rows     []longRow
	outline  outline
	segments []column
}

type longRow struct{ row, origin, step int }

// longColumn is what the triangles from one column have in common.
type longColumn struct {
	heading string
	shape   shape
	drafts  []*draft
	latest  claims.Date // of their valuations
}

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
	return h.has(originRole) && h.has(ageRole, valuationRole) && len(h.spare()) > 0
}

func (r *reader) readLong(s *sheet, h *header) {
	t := &longTable{header: h, sheet: s, step: h.roles[ageRole], segments: r.headings.segmentColumns(h)}
	if !h.has(ageRole) {
		t.step = h.roles[valuationRole]
	}
	if !t.readRows() {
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
	h.explain(&t.notes, t.source, "long table", longRoles)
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
	if err != nil {
		r.skip(t.source, err)
		return
	}
	r.notes = slices.Concat(r.notes, t.notes, f.notes)
	r.draftLong(t, f, groups, values, mark)
}

// readRows finds the table's rows and labels. It reports whether there are enough to be a table.
func (t *longTable) readRows() bool {
	s, origin := t.sheet, t.roles[originRole]
	origins, steps := newLabelSet(), newLabelSet()
	t.area = area{t.row, t.left(), t.row, t.right()}
	for _, row := range s.rowsFrom(t.row + 1) {
		a, b := s.free(row, origin.col), s.free(row, t.step.col)
		span := s.span(row, t.left(), t.right())
		if len(span) == 0 || a != nil && a.Text == origin.heading && row == t.area.bottom+1 {
			continue
		}
		o, k := origins.index(a), steps.index(b)
		switch {
		case o >= 0 && k >= 0:
			t.rows = append(t.rows, longRow{row, o, k})
		case row > t.area.bottom+1 || len(t.rows) == 0 && row > t.row+1:
			return t.finish(origins, steps)
		case len(span) == 1 || slices.ContainsFunc(span, func(c cell) bool { return c.sense().Has(spelling.Total | spelling.Projected) }):
		case o < 0:
			t.add(claims.Error, s.cellName(row, origin.col), "%s is not an origin like the others. Correct it, or remove the row.", a.quoted())
		default:
			t.add(claims.Error, s.cellName(row, t.step.col), "%s is not an age or a valuation like the others. Correct it, or remove the row.", b.quoted())
		}
		t.area.bottom = row
	}
	return t.finish(origins, steps)
}

func (t *longTable) finish(origins, steps *labelSet) bool {
	// A table with one row for each origin is a summary.
	if len(t.rows) < 2 || len(t.rows) < len(t.notes) || len(steps.labels) < 2 || len(t.rows) == len(origins.labels) {
		return false
	}
	t.outline = outline{origins: origins.labels, steps: steps.labels, originCaption: t.roles[originRole].sense, stepCaption: t.step.sense,
		calendar: steps.labels[0].Form != spelling.Ordinal || !t.has(ageRole)}
	return true
}

// labelSet numbers the distinct labels of a column.
type labelSet struct {
	labels  []spelling.Label
	byLabel map[spelling.Label]int
	byCell  map[typed]int
}

type typed struct {
	number float64
	text   string
}

func newLabelSet() *labelSet {
	return &labelSet{byLabel: map[spelling.Label]int{}, byCell: map[typed]int{}}
}

// index returns -1 for a cell that is no label, or not like the first.
func (s *labelSet) index(c *cell) int {
	if c == nil {
		return -1
	}
	if at, seen := s.byCell[typed{c.Number, c.Text}]; seen {
		return at
	}
	l := c.label()
	if l.Form == 0 || len(s.labels) > 0 && !alike(s.labels[0], l) {
		return -1
	}
	at, seen := s.byLabel[l]
	if !seen {
		at, s.byLabel[l], s.labels = len(s.labels), len(s.labels), append(s.labels, l)
	}
	s.byCell[typed{c.Number, c.Text}] = at
	return at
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

// longGroup is the rows of one segment, and of one measure where a column names those.
type longGroup struct {
	segment string
	says    spelling.Sense
	rows    []longRow
}

// groupRows parts the rows by segment. Columns of words join the segment's as long as rows clash without them.
func (r *reader) groupRows(t *longTable, values []column) []*longGroup {
	spare := slices.DeleteFunc(t.spare(), func(c column) bool {
		return t.numeric(c) || c.sense.Has(spelling.Number|when) || slices.Contains(t.segments, c)
	})
	var measures []column
	if at := slices.IndexFunc(spare, t.namesMeasures); at >= 0 && len(values) == 1 {
		measures = []column{spare[at]}
		spare = slices.Delete(spare, at, at+1)
	}
	groups, clashes := t.group(t.segments, measures)
	for _, c := range spare {
		if clashes == 0 || r.headings.named[segmentRole] != "" {
			break
		}
		if finer, fewer := t.group(append(slices.Clone(t.segments), c), measures); fewer < clashes {
			groups, clashes, t.segments = finer, fewer, append(t.segments, c)
			t.add(claims.Info, t.source, "The column %q was taken to name segments. If it does not, set column-segment.", c.heading)
		}
	}
	for _, g := range groups {
		if g.segment == "" {
			g.segment = r.segmentOf(t.sheet, t.title, false)
		}
	}
	return groups
}

func (t *longTable) namesMeasures(c column) bool {
	return !slices.ContainsFunc(t.rows, func(row longRow) bool {
		sense := t.sheet.at(row.row, c.col).sense()
		return measureOf(sense) == "" && !sense.Has(spelling.Premium) || sense.Has(spelling.Unknown)
	})
}

// group puts the rows of one cell next to each other, and counts those that have the origin and age of an earlier one in their group.
func (t *longTable) group(segments, measures []column) (groups []*longGroup, clashes int) {
	type key struct{ segment, measure string }
	byKey := map[key]*longGroup{}
	joined := func(row int, columns []column) string {
		if len(columns) == 1 {
			return t.sheet.at(row, columns[0].col).shown()
		}
		var parts []string
		for _, c := range columns {
			parts = append(parts, t.sheet.at(row, c.col).shown())
		}
		return strings.Join(parts, segmentJoint)
	}
	var g *longGroup
	var last key
	for _, row := range t.rows {
		if k := (key{joined(row.row, segments), joined(row.row, measures)}); g == nil || k != last {
			folded := key{strings.ToLower(k.segment), strings.ToLower(k.measure)}
			if byKey[folded] == nil {
				byKey[folded] = &longGroup{segment: k.segment, says: spelling.SenseOf(k.measure)}
				groups = append(groups, byKey[folded])
			}
			g, last = byKey[folded], k
		}
		g.rows = append(g.rows, row)
	}
	for _, g := range groups {
		slices.SortStableFunc(g.rows, func(a, b longRow) int { return cmp.Or(a.origin-b.origin, a.step-b.step) })
		for n := 1; n < len(g.rows); n++ {
			clashes += btoi(g.rows[n].origin == g.rows[n-1].origin && g.rows[n].step == g.rows[n-1].step)
		}
	}
	return groups, clashes
}

const segmentJoint = " / "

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
	for _, g := range groups {
		if premium, has := t.roles[premiumRole]; has || g.says.Has(spelling.Premium) {
			if !has {
				premium = values[0]
			}
			r.volumes = append(r.volumes, t.volume(g, f, t.points(g.rows, premium, mark)))
			if !has {
				continue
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
			k := key{c.col, g.says}
			if columns[k] == nil {
				columns[k] = &longColumn{heading: fmt.Sprintf("%q", c.heading)}
			}
			d.column, columns[k].drafts = columns[k], append(columns[k].drafts, d)
			r.drafts = append(r.drafts, d)
		}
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
	v := &volume{sheet: t.sheet, source: t.source, segment: g.segment, named: true, byOrigin: map[string]float64{}}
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
