package long

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// group is the rows of one segment, and of one measure where a column names those. They are in order of origin and step.
type group struct {
	segment string
	measure string // as the rows spell it
	says    spelling.Sense
	rows    []labelledRow
}

func (r labelledRow) sameCell(other labelledRow) bool {
	return r.origin == other.origin && r.step == other.step
}

// originsOn returns the places of the group's first and last origin.
func (g *group) originsOn(axes *labels.Axes) (first, last int) {
	first = len(axes.Origins)
	for _, row := range g.rows {
		first, last = min(first, axes.OriginAt[row.origin]), max(last, axes.OriginAt[row.origin])
	}
	return first, last
}

// grouping is the table's rows, parted by some columns.
type grouping struct {
	groups  []*group
	clashes int // rows that have the labels of an earlier one in their group
}

// groupRows parts the rows by segment. Columns of words, and then of codes, join the segment's as long as rows clash without them.
// It takes the columns that it uses out of kinds.
func (t *source) groupRows(kinds *columnKinds) []*group {
	t.hasID = kinds.hasID
	var measures []labels.Column
	if at := slices.IndexFunc(kinds.words, t.namesMeasures); at >= 0 && (len(kinds.values) == 1 || len(kinds.values)+len(kinds.unknown) == 1) {
		measures = []labels.Column{kinds.words[at]}
		kinds.words = slices.Delete(kinds.words, at, at+1)
	}
	t.dropTotalRow(kinds)
	parted := t.groupBy(t.segments, measures)
	mayPart := func() bool { return parted.clashes > 0 && t.headings.Named(labels.SegmentRole) == "" }
	for _, c := range kinds.words {
		if mayPart() {
			if finer := t.groupBy(append(slices.Clone(t.segments), c), measures); finer.clashes < parted.clashes && t.areSegments(finer) {
				parted, t.segments = finer, append(t.segments, c)
				t.notes.Add("segment-column", claims.Info, t.where,
					"The column %q was taken to name segments. If it does not, set column-segment.", c.Heading)
				continue
			}
		}
		t.leaveOut(c, claims.Info, "words")
	}
	partsByCode := func(c labels.Column) bool {
		if !mayPart() || !t.holdsCodes(c) {
			return false
		}
		finer := t.groupBy(append(slices.Clone(t.segments), c), measures)
		if finer.clashes > 0 || !t.areSegments(finer) || t.numbersPayments(finer, c) {
			return false
		}
		parted = finer
		t.nameByCode(parted.groups, c)
		return true
	}
	for _, c := range kinds.codes {
		if !partsByCode(c) {
			t.leaveOut(c, claims.Info, "codes")
		}
	}
	if len(kinds.values)+len(kinds.unknown) > 1 {
		kinds.unknown = slices.DeleteFunc(kinds.unknown, func(c valueColumn) bool { return partsByCode(c.Column) })
	}
	t.clashes = parted.clashes > 0
	return t.nameGroups(parted.groups)
}

// nameGroups names the groups that no column does, and drops those whose measure is worked out from the others.
func (t *source) nameGroups(groups []*group) []*group {
	someNamed := slices.ContainsFunc(groups, func(g *group) bool { return g.segment != "" })
	var workings []string
	groups = slices.DeleteFunc(groups, func(g *group) bool {
		isWorking := g.says.Has(spelling.Ratio | spelling.Projected)
		if quoted := strconv.Quote(g.measure); isWorking && !slices.Contains(workings, quoted) {
			workings = append(workings, quoted)
		}
		return isWorking
	})
	if workings != nil {
		t.notes.Add("unused-rows", claims.Info, t.where,
			"The rows of %s were not read, since they are worked out from data.", notes.Few(workings))
	}
	for _, g := range groups {
		if g.segment == "" {
			if g.segment = labels.SegmentOf(t.sheet, t.title, false); someNamed {
				t.notes.Add("no-segment", claims.Warning, t.sheet.CellName(g.rows[0].row, t.segments[0].Col),
					"The segment is blank in %d of the rows, which were read together as %q. Fill it in.", len(g.rows), g.segment)
			}
		}
		if name := spelling.Name(g.measure); !labels.IsPremium(g.says) || g.says.Has(spelling.Qualifier) {
			g.segment = strings.TrimSpace(g.segment + " " + name)
		}
	}
	return groups
}

// namesMeasures reports whether a column's words all say what a row's figure is, and some name a measure and no more.
func (t *source) namesMeasures(c labels.Column) bool {
	plain, seen := false, map[string]bool{}
	for _, row := range t.rows {
		cell := t.sheet.At(row.row, c.Col)
		if text := cell.Shown(); !seen[text] {
			sense := cell.Sense()
			measure := labels.MeasureOf(sense)
			if measure == "" && !sense.Has(spelling.Premium|spelling.Ratio|spelling.Projected) {
				return false
			}
			plain, seen[text] = plain || measure != "" && !sense.Has(spelling.Unknown), true
		}
	}
	return plain
}

// areSegments reports whether the groups have several origins each, on the whole. Single claims have one.
func (t *source) areSegments(parted grouping) bool {
	several := 0
	for _, g := range parted.groups {
		several += len(g.rows) * grid.OneIf(g.rows[0].origin != g.rows[len(g.rows)-1].origin)
	}
	return 2*several > len(t.rows) || len(t.outline.Origins) == 1
}

func (t *source) holdsCodes(c labels.Column) bool {
	return t.allOfSample(c, func(_ int, cell *grid.Cell) bool { return cell != nil && !strings.ContainsAny(cell.Shown(), ".,") })
}

// numbersPayments reports whether a code only counts the rows of each cell, 1, 2, 3, so that the higher ones fill few cells.
func (t *source) numbersPayments(parted grouping, c labels.Column) bool {
	cells, full := map[[2]int]bool{}, 0
	for _, row := range t.rows {
		cells[[2]int{row.origin, row.step}] = true
	}
	for _, g := range parted.groups {
		full += grid.OneIf(2*len(g.rows) > len(cells))
	}
	return 2*full <= len(parted.groups) || c.Sense.Has(labels.Paid)
}

// nameByCode names groups that end in a code: by their names alone, unless those are equal or missing.
func (t *source) nameByCode(groups []*group, c labels.Column) {
	split := func(g *group) (name, code string) {
		at := strings.LastIndex(g.segment, labels.SegmentJoint)
		if len(t.segments) == 0 || at < 0 {
			return "", g.segment
		}
		return g.segment[:at], g.segment[at+len(labels.SegmentJoint):]
	}
	first, shared := map[string]string{}, map[string]bool{}
	for _, g := range groups {
		name, code := split(g)
		key := spelling.SegmentKey(name)
		first[key] = cmp.Or(first[key], code)
		shared[key] = shared[key] || first[key] != code
	}
	for _, g := range groups {
		switch name, code := split(g); {
		case name == "":
			g.segment = code
		case shared[spelling.SegmentKey(name)]:
			g.segment = fmt.Sprintf("%s (%s)", name, code)
		default:
			g.segment = name
		}
	}
	t.segments = append(t.segments, c)
	t.notes.Add("segment-column", claims.Info, t.where,
		"The codes under %q were taken to tell segments apart. If they do not, set column-segment.", c.Heading)
}

// groupBy puts the rows of one cell next to each other.
func (t *source) groupBy(segments, measures []labels.Column) (parted grouping) {
	type key struct{ segment, measure string }
	byKey := map[key]*group{}
	above := map[int]string{}
	name := func(row int, c labels.Column) string {
		shown := t.sheet.At(row, c.Col).Shown()
		if t.pivoted {
			shown = cmp.Or(shown, above[c.Col])
			above[c.Col] = shown
		}
		return shown
	}
	joined := func(row int, columns []labels.Column) string {
		switch len(columns) {
		case 0:
			return ""
		case 1:
			return name(row, columns[0])
		}
		var parts []string
		for _, c := range columns {
			parts = append(parts, name(row, c))
		}
		return strings.Join(parts, labels.SegmentJoint)
	}
	var g *group
	var last key
	from := 0 // the first of the rows that go to g
	for n, row := range t.rows {
		if k := (key{joined(row.row, segments), joined(row.row, measures)}); g == nil || k != last {
			if g != nil {
				g.rows, from = append(g.rows, t.rows[from:n]...), n
			}
			if byKey[k] == nil {
				folded := key{"\x00" + spelling.SegmentKey(k.segment), strings.ToLower(k.measure)}
				if byKey[folded] == nil {
					byKey[folded] = &group{segment: k.segment, measure: k.measure, says: spelling.SenseOf(k.measure)}
					parted.groups = append(parted.groups, byKey[folded])
				}
				byKey[k] = byKey[folded]
			}
			g, last = byKey[k], k
		}
	}
	if g != nil {
		g.rows = append(g.rows, t.rows[from:]...)
	}
	steps := labels.MonthsOf(t.outline.Steps)
	for _, g := range parted.groups {
		slices.SortStableFunc(g.rows, func(a, b labelledRow) int {
			if a.origin != b.origin {
				return a.origin - b.origin
			}
			return cmp.Or(cmp.Compare(steps[a.step], steps[b.step]), a.step-b.step)
		})
		for n := 1; n < len(g.rows); n++ {
			parted.clashes += grid.OneIf(g.rows[n].sameCell(g.rows[n-1]))
		}
	}
	return parted
}
