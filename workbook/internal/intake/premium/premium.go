// Package premium finds premium and exposure by origin, and joins them to triangles.
package premium

import (
	"cmp"

	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// Spot is a cell's place.
type Spot struct{ Row, Col int }

// Read reads a line of figures, one for each origin, and takes their cells. It returns nil for an empty line.
func Read(s *grid.Sheet, heading Spot, origins []string, spots []Spot) *table.Premium {
	last := spots[len(spots)-1]
	area := grid.Area{Top: heading.Row, Left: heading.Col, Bottom: last.Row, Right: last.Col}
	v := &table.Premium{Sheet: s, ByOrigin: map[string]float64{}, Source: s.AreaName(area), Says: s.At(heading.Row, heading.Col).Sense()}
	var marks spelling.Marks
	for _, at := range spots {
		grid.CountMarks(&marks, s.At(at.Row, at.Col))
	}
	mark := s.File.DecimalMark(&v.Notes, v.Source, marks)
	for i, at := range spots {
		v.Set(origins[i], mark.Figure(s.At(at.Row, at.Col), at.Row))
	}
	s.Take(area)
	if len(v.ByOrigin) == 0 && !v.Notes.Failed() {
		return nil
	}
	readLossRatiosBeside(v, heading, origins, spots)
	return v
}

// Find reads the tables of premium that stand apart: origins down or across, and figures beside them.
func Find(s *grid.Sheet, headings labels.Headings) (found table.Found) {
	ofSheet := labels.IsPremium(spelling.SenseOf(s.Name))
	for _, row := range s.Order {
		cs := s.Row(row)
		for i := range cs {
			c := &cs[i]
			if c.Taken || !c.IsWords() || !s.Window.Holds(row, int(c.Col)) {
				continue
			}
			at := Spot{row, int(c.Col)}
			sense := headings.SenseOf(c.Text)
			if !labels.IsPremium(sense) && (sense.Has(labels.When|spelling.Ratio|spelling.Measures) || !ofSheet && !underPremium(s, at)) {
				continue
			}
			premiums, down := readFrom(s, at, Spot{1, 0})
			if !down {
				premiums, _ = readFrom(s, at, Spot{0, 1})
			}
			found.Premiums = append(found.Premiums, premiums...)
		}
	}
	return found
}

// underPremium reports whether a title just above speaks of premium.
func underPremium(s *grid.Sheet, at Spot) bool {
	for row := at.Row - 1; row >= at.Row-3 && s.At(at.Row+1, at.Col).IsNumber(); row-- {
		if cs := s.Row(row); len(cs) == 1 && !cs[0].Taken && labels.IsPremium(cs[0].Sense()) {
			return true
		}
	}
	return false
}

// readFrom reads the figures that follow a heading one way, if a line beside them has origins.
func readFrom(s *grid.Sheet, heading, way Spot) (premiums []*table.Premium, hasOrigins bool) {
	const reach = 30
	along := func(n, back int) Spot {
		return Spot{heading.Row + n*way.Row - back*way.Col, heading.Col + n*way.Col - back*way.Row}
	}
	cellAt := func(at Spot) *grid.Cell { return s.Free(at.Row, at.Col) }
	isOrigin := func(c *grid.Cell) bool {
		return c.Label().Form > spelling.Ordinal || c.Label().Form != 0 && c.Label().Value <= 1
	}
	back := 1
	for back <= reach && (!isOrigin(cellAt(along(1, back))) || labels.IsPremium(cellAt(along(0, back)).Sense())) {
		back++
	}
	if back > reach {
		return nil, false
	}
	segments := 0 // the line that names segments, if any
	for b := -reach; b <= reach; b++ {
		if b != 0 && cellAt(along(0, b)).Sense() == spelling.Segment {
			segments = b
		}
	}
	var names []string
	run, spots := map[string][]spelling.Label{}, map[string][]Spot{}
	first, figures := cellAt(along(1, back)).Label(), 0
	for n, blank := 1, 0; blank <= grid.WidestGap; n++ {
		if cellAt(along(n, back)) == nil && cellAt(along(n, 0)) == nil {
			blank++
			continue
		}
		if blank = 0; !spelling.Alike(cellAt(along(n, back)).Label(), first) {
			break
		}
		figures += grid.OneIf(cellAt(along(n, 0)).IsNumber())
		name := ""
		if segments != 0 {
			name = cellAt(along(n, segments)).Shown()
		}
		if run[name] == nil {
			names = append(names, name)
		}
		run[name], spots[name] = append(run[name], cellAt(along(n, back)).Label()), append(spots[name], along(n, 0))
	}
	if figures == 0 {
		return nil, false
	}
	own, words := "", s.At(heading.Row, heading.Col)
	if words.Sense().Has(spelling.Unknown|spelling.Qualifier) || !labels.IsPremium(words.Sense()) { // "Members" is no name
		own = spelling.Name(words.Shown())
	}
	t := labels.ReadTitle(labels.LinesAbove(s, along(0, back).Row, along(0, back).Col, heading.Col)...)
	for _, name := range names {
		spelling.Resolve(run[name])
		p, err := labels.PlacePeriods(run[name], s.File.Reading("").YearEnd)
		if err != nil {
			continue
		}
		var origins []string
		for _, start := range p.Starts {
			origins = append(origins, p.Period(start, 0).Label)
		}
		if v := Read(s, heading, origins, spots[name]); v != nil {
			if spelling.SenseOf(own) == spelling.Qualifier {
				t.Name, own = own, ""
			}
			v.Segment, v.Named = cmp.Or(name, own, labels.SegmentOf(s, t, false)), cmp.Or(name, own) != ""
			premiums = append(premiums, v)
		}
	}
	return premiums, true
}
