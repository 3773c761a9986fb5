package intake

import (
	"cmp"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// volume is premium or exposure by origin.
type volume struct {
	notes
	sheet    *sheet
	source   string
	segment  string
	named    bool           // its own words name the segment
	says     spelling.Sense // of its heading
	repeats  bool           // a long table has it on every row of an origin
	byOrigin map[string]float64
}

func (v *volume) set(origin string, f figure) {
	switch f.state {
	case known:
		if before, has := v.byOrigin[origin]; has && before != f.value && !v.repeats {
			v.add(claims.Error, v.sheet.cellName(int(f.row), int(f.cell.Col)), "Origin %s has a second premium. Remove one, or head a column Segment to tell them apart.", origin)
		}
		v.byOrigin[origin] = f.value
	case empty:
	default:
		v.notes = append(v.notes, f.complaint(v.sheet))
	}
}

func isPremium(s spelling.Sense) bool {
	return s.Has(spelling.Premium) && !s.Has(spelling.Ratio|spelling.Measures&^spelling.Count)
}

// spot is a cell's place.
type spot struct{ row, col int }

// readVolume reads a line of figures, one for each origin, and takes their cells.
func (r *reader) readVolume(s *sheet, heading spot, origins []string, spots []spot) *volume {
	last := spots[len(spots)-1]
	v := &volume{sheet: s, byOrigin: map[string]float64{}, source: s.areaName(area{heading.row, heading.col, last.row, last.col}),
		says: s.at(heading.row, heading.col).sense()}
	var marks spelling.Marks
	for _, at := range spots {
		countMarks(&marks, s.at(at.row, at.col))
	}
	mark := r.decimalMark(&v.notes, v.source, marks)
	for i, at := range spots {
		v.set(origins[i], mark.figure(s.at(at.row, at.col), at.row))
	}
	s.take(area{heading.row, heading.col, last.row, last.col})
	if len(v.byOrigin) == 0 && !v.failed() {
		return nil
	}
	return v
}

// volumeBeside reads the premium that shares a block's origin labels.
func (r *reader) volumeBeside(b *block, f *frame) *volume {
	const reach = 6
	s := b.sheet
	origins, steps := b.axes()
	var places []int
	from := origins.line + 1
	if !b.turned {
		from = max(from, b.left)
	}
	for at := from; at < steps.first(); at++ {
		places = append(places, at)
	}
	for _, way := range []struct{ from, by int }{{steps.last() + 1, 1}, {origins.line - 1, -1}} {
		found, gap := len(places), -1
		for at := way.from; at >= 0 && at != way.from+reach*way.by; at += way.by {
			first := s.at(b.position(origins.first(), at))
			if first != nil && (first.taken || spelling.Alike(first.label(), origins.labels[0]) && !origins.numbered() && !isPremium(s.at(b.position(steps.line, at)).sense())) {
				// What lies between two tables goes with the one that it touches, or else with the earlier.
				if gap >= 0 {
					places = places[:gap]
				} else if way.by < 0 {
					places = places[:found]
				}
				break
			}
			if first == nil && s.at(b.position(steps.line, at)) == nil && (gap < 0 || way.by > 0) {
				gap = len(places)
			}
			places = append(places, at)
		}
	}
	var chosen *volume
	for _, at := range places {
		var heading spot
		if heading.row, heading.col = b.position(steps.line, at); s.at(heading.row, heading.col) == nil { // merged with the cell before
			heading.row, heading.col = b.position(steps.line-1, at)
		}
		if !isPremium(s.at(heading.row, heading.col).sense()) {
			continue
		}
		var labels []string
		var spots []spot
		for o, origin := range origins.at {
			row, col := b.position(origin, at)
			labels, spots = append(labels, f.origins[f.originAt[o]].Label), append(spots, spot{row, col})
		}
		chosen = better(chosen, r.readVolume(s, heading, labels, spots))
	}
	return chosen
}

// findVolumes reads the tables of premium that stand apart: origins down or across, and figures beside them.
func (r *reader) findVolumes(s *sheet) {
	ofSheet := isPremium(spelling.SenseOf(s.name))
	for _, row := range s.order {
		for i, c := range s.row(row) {
			if s.row(row)[i].taken || !c.isWords() || !s.window.holds(row, int(c.Col)) {
				continue
			}
			at := spot{row, int(c.Col)}
			sense := r.headings.senseOf(c.Text)
			if !isPremium(sense) && (sense.Has(when|spelling.Ratio|spelling.Measures) || !ofSheet && !s.underPremium(at)) {
				continue
			}
			if !r.volumesFrom(s, at, spot{1, 0}) {
				r.volumesFrom(s, at, spot{0, 1})
			}
		}
	}
}

// underPremium reports whether a title just above speaks of premium.
func (s *sheet) underPremium(at spot) bool {
	for row := at.row - 1; row >= at.row-3 && s.at(at.row+1, at.col).isNumber(); row-- {
		if cs := s.row(row); len(cs) == 1 && !cs[0].taken && isPremium(cs[0].sense()) {
			return true
		}
	}
	return false
}

// volumesFrom reads the figures that follow a heading one way, if a line beside them has origins.
func (r *reader) volumesFrom(s *sheet, heading, way spot) bool {
	const reach = 30
	along := func(n, back int) spot {
		return spot{heading.row + n*way.row - back*way.col, heading.col + n*way.col - back*way.row}
	}
	cellAt := func(at spot) *cell { return s.free(at.row, at.col) }
	isOrigin := func(c *cell) bool {
		return c.label().Form > spelling.Ordinal || c.label().Form != 0 && c.label().Value <= 1
	}
	back := 1
	for back <= reach && (!isOrigin(cellAt(along(1, back))) || isPremium(cellAt(along(0, back)).sense())) {
		back++
	}
	if back > reach {
		return false
	}
	segments := 0 // the line that names segments, if any
	for b := -reach; b <= reach; b++ {
		if b != 0 && cellAt(along(0, b)).sense() == spelling.Segment {
			segments = b
		}
	}
	var names []string
	labels, spots := map[string][]spelling.Label{}, map[string][]spot{}
	first, figures := cellAt(along(1, back)).label(), 0
	for n, blank := 1, 0; blank <= widestGap; n++ {
		if cellAt(along(n, back)) == nil && cellAt(along(n, 0)) == nil {
			blank++
			continue
		}
		if blank = 0; !spelling.Alike(cellAt(along(n, back)).label(), first) {
			break
		}
		figures += btoi(cellAt(along(n, 0)).isNumber())
		name := ""
		if segments != 0 {
			name = cellAt(along(n, segments)).shown()
		}
		if labels[name] == nil {
			names = append(names, name)
		}
		labels[name], spots[name] = append(labels[name], cellAt(along(n, back)).label()), append(spots[name], along(n, 0))
	}
	if figures == 0 {
		return false
	}
	own := spelling.Name(s.at(heading.row, heading.col).shown())
	t := readTitle(s.linesAbove(along(0, back).row, along(0, back).col, heading.col)...)
	for _, name := range names {
		spelling.Settle(labels[name])
		p, err := placePeriods(labels[name], r.reading("").YearEnd)
		if err != nil {
			continue
		}
		var origins []string
		for _, start := range p.starts {
			origins = append(origins, p.period(start, 0).Label)
		}
		if v := r.readVolume(s, heading, origins, spots[name]); v != nil {
			if spelling.SenseOf(own) == spelling.Qualifier {
				t.name, own = own, ""
			}
			v.segment, v.named = cmp.Or(name, own, r.segmentOf(s, t, false)), cmp.Or(name, own) != ""
			r.volumes = append(r.volumes, v)
		}
	}
	return true
}
