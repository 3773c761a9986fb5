package intake

import (
	"cmp"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// volume is premium or exposure by origin.
type volume struct {
	notes
	sheet    *sheet
	source   string
	segment  string
	named    bool // its own words name the segment
	earned   bool
	byOrigin map[string]float64
}

func (v *volume) set(origin string, f figure) {
	switch f.state {
	case known:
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
		earned: s.at(heading.row, heading.col).sense().Has(spelling.Earned)}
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
	for at := origins.line + 1; at < steps.first(); at++ {
		places = append(places, at)
	}
	for _, way := range []struct{ from, by int }{{steps.last() + 1, 1}, {origins.line - 1, -1}} {
		found := len(places)
		for at := way.from; at >= 0 && at != way.from+reach*way.by; at += way.by {
			first := s.at(b.position(origins.first(), at))
			if first != nil && (first.taken || alike(first.label(), origins.labels[0]) && !origins.numbered() && !isPremium(s.at(b.position(steps.line, at)).sense())) {
				if way.by < 0 { // what lay between belongs to that table
					places = places[:found]
				}
				break
			}
			places = append(places, at)
		}
	}
	var chosen *volume
	for _, at := range places {
		var heading spot
		if heading.row, heading.col = b.position(steps.line, at); !isPremium(s.at(heading.row, heading.col).sense()) {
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

// better prefers earned premium, and else the first.
func better(a, b *volume) *volume {
	if a == nil || b != nil && b.earned && !a.earned {
		return b
	}
	return a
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
	for ; back <= reach && (!isOrigin(cellAt(along(1, back))) || isPremium(cellAt(along(0, back)).sense())); back++ {
	}
	if back > reach || !cellAt(along(1, 0)).isNumber() && !cellAt(along(2, 0)).isNumber() {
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
	for n, first := 1, cellAt(along(1, back)).label(); alike(cellAt(along(n, back)).label(), first); n++ {
		name := ""
		if segments != 0 {
			name = cellAt(along(n, segments)).shown()
		}
		if labels[name] == nil {
			names = append(names, name)
		}
		labels[name], spots[name] = append(labels[name], cellAt(along(n, back)).label()), append(spots[name], along(n, 0))
	}
	own := spelling.Name(s.at(heading.row, heading.col).shown())
	t := readTitle(s.linesAbove(along(0, back).row, along(0, back).col, heading.col)...)
	for _, name := range names {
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

// joinVolumes gives each triangle its own premium, or else its segment's, matched by origin.
func (r *reader) joinVolumes(entries []entry) {
	bySegment, onSheet := map[string]*volume{}, map[*sheet][]string{}
	for _, e := range entries {
		key := spelling.Key(e.Segment)
		bySegment[key] = better(bySegment[key], e.volume)
		if !slices.Contains(onSheet[e.sheet], key) && len(onSheet[e.sheet]) < 2 {
			onSheet[e.sheet] = append(onSheet[e.sheet], key)
		}
	}
	for _, v := range r.volumes {
		key := spelling.Key(v.segment)
		switch _, matches := bySegment[key]; {
		case matches:
		case len(onSheet[v.sheet]) == 1 && !v.named:
			key = onSheet[v.sheet][0]
		case len(bySegment) == 1 && len(r.volumes) == 1:
			key = spelling.Key(entries[0].Segment)
		default:
			r.add(claims.Warning, v.source, "The premium of %q was not used, since no triangle has that segment.", v.segment)
			continue
		}
		bySegment[key] = better(bySegment[key], v)
	}
	for _, e := range entries {
		if v := cmp.Or(e.volume, bySegment[spelling.Key(e.Segment)]); v != nil {
			r.notes = append(r.notes, v.notes...)
			r.joinVolume(e.Triangle, v)
		}
	}
}

func (r *reader) joinVolume(t *claims.Triangle, v *volume) {
	var lacking []string
	for _, origin := range t.Origins {
		premium, has := v.byOrigin[origin.Label]
		if !has {
			premium, lacking = math.NaN(), append(lacking, origin.Label)
		}
		t.Premium = append(t.Premium, premium)
	}
	if len(lacking) == len(t.Origins) {
		t.Premium = nil
	}
	if lacking != nil && len(v.byOrigin) > 0 {
		r.add(claims.Warning, v.source, "There is no premium for %s of %s.", few(lacking), t.Segment)
	} else if t.Premium != nil && v.source != t.Source {
		r.add(claims.Info, v.source, "Read as the premium of %s.", t.Segment)
	}
}
