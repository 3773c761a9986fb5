package review

import (
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
)

// Subject is a triangle or a segment as it was reviewed: what it takes to make sense of its yellow cells, and their entries.
type Subject struct {
	Segment   string         `json:"Segment"`
	Measure   claims.Measure `json:"Measure,omitempty"` // empty for a segment
	Valuation claims.Date    `json:"Valuation,omitempty"`
	Origins   []string       `json:"Origins"`
	Ages      []float64      `json:"Ages"`

	// By these a change in a triangle's data is noticed, and it is known again under another name.
	Sum   float64   `json:"Sum,omitempty"`   // of its cells and premium
	First []float32 `json:"First,omitempty"` // by origin, the figure at the first age, or 0
	Sheet string    `json:"Sheet,omitempty"` // that it was read from

	Inputs  []Part          `json:"Inputs,omitempty"`  // those that were written
	Flags   map[Part]string `json:"Flags,omitempty"`   // the settings' 1 or 0 for each cell of a field of flags, or - where it has none
	Entries []Entry         `json:"Entries,omitempty"` // they stand wherever the sheets have no cells for them

	format1
}

// Describe returns a triangle as a subject without entries.
func Describe(t *claims.Triangle) Subject {
	s := Subject{Segment: t.Segment, Measure: t.Measure, Valuation: t.Valuation, Ages: t.Ages, Sum: sumOf(t),
		Origins: make([]string, len(t.Origins)), First: make([]float32, len(t.Origins))}
	if mark := strings.LastIndexByte(t.Source, '!'); mark >= 0 {
		s.Sheet = t.Source[:mark]
	}
	for i, row := range t.Cumulative {
		if s.Origins[i] = t.Origins[i].Label; math.Abs(row[0]) < math.MaxFloat32 {
			s.First[i] = float32(row[0])
		}
	}
	return s
}

// AsSegment returns the subject of the segment whose selection rests on this triangle.
func (s Subject) AsSegment() Subject {
	return Subject{Segment: s.Segment, Valuation: s.Valuation, Origins: s.Origins, Ages: s.Ages}
}

// IsSegment reports whether the subject is a segment and not a triangle.
func (s Subject) IsSegment() bool { return s.Measure == "" }

// Name returns the segment, and a triangle's measure.
func (s Subject) Name() string { return strings.TrimSpace(s.Segment + " " + string(s.Measure)) }

// HasShapeOf reports whether two subjects have the same origins and ages.
func (s Subject) HasShapeOf(other Subject) bool {
	return slices.Equal(s.Ages, other.Ages) && slices.Equal(s.Origins, other.Origins)
}

// HasDataOf reports whether two triangles are alike, but for the digits that a spreadsheet drops.
func (s Subject) HasDataOf(other Subject) bool {
	return s.HasShapeOf(other) && math.Abs(s.Sum-other.Sum) <= 1e-12*s.Sum
}

func sumOf(t *claims.Triangle) (sum float64) {
	add := func(row []float64) {
		for _, v := range row {
			if !math.IsNaN(v) {
				sum += math.Abs(v)
			}
		}
	}
	for _, row := range t.Cumulative {
		add(row)
	}
	add(t.Premium)
	return min(sum, math.MaxFloat64) // JSON has no infinity
}

// Selections returns a triangle's entries for the engine.
func (s Subject) Selections() claims.Selections {
	all := claims.Selections{Segment: s.Segment, Measure: s.Measure, Valuation: s.Valuation}
	fill(triangleFields, &all, s.Entries, "")
	originRows.sort(&all, s.Origins)
	for _, e := range s.Entries {
		if _, method, _ := e.Part.Field(); method != "" && all.Of(method).IsEmpty() {
			restated := claims.Selections{Segment: s.Segment, Measure: s.Measure, Valuation: s.Valuation}
			fill(factorFields, &restated, s.Entries, method)
			all.Restated = append(all.Restated, claims.RestatedSelections{Method: method, Selections: restated})
		}
	}
	return all
}

// SegmentSelections returns a segment's entries for the engine.
func (s Subject) SegmentSelections() claims.SegmentSelections {
	all := claims.SegmentSelections{Segment: s.Segment, Valuation: s.Valuation}
	fill(segmentFields, &all, s.Entries, "")
	ultimateRows.sort(&all, s.Origins)
	return all
}

// Places returns the place of each of a field's cells, row by row, as they were written.
func (s Subject) Places(f Field) (places []Place) {
	steps := s.Ages[:len(s.Ages)-1]
	origins, ages := []string{""}, []float64{0}
	switch f.Shape {
	case ByStep:
		ages = steps
	case AtLastAge:
		ages = s.Ages[len(steps):]
	case ByOrigin, InRow:
		origins = s.Origins
	case ByRatio:
		origins, ages = s.Origins, steps
	}
	for _, origin := range origins {
		for _, age := range ages {
			places = append(places, Place{Origin: origin, Age: age})
		}
	}
	return places
}

// SubjectsOf describes results for the record. The names are those that their sheets define.
func SubjectsOf(results *engine.Results, names []string) (triangles, segments []Subject) {
	inputs, places := inputsAmong(names), make(map[*engine.TriangleResult]int, len(results.Triangles))
	triangles, segments = slices.Grow(triangles, len(results.Triangles)), slices.Grow(segments, len(results.Segments))
	for n, r := range results.Triangles {
		s := Describe(r.Triangle)
		places[r] = n
		s.Inputs, s.Entries = inputs[inputsKey{n + 1, false}], Entries(r.Selections, s.Ages)
		for _, part := range s.Inputs {
			if f, method, _ := part.Field(); f.content == flag {
				if s.Flags == nil {
					s.Flags = map[Part]string{}
				}
				s.Flags[part] = standardFlags(r, f, method)
			}
		}
		triangles = append(triangles, s)
	}
	for n, r := range results.Segments {
		s := triangles[places[r.Book]].AsSegment()
		s.Inputs, s.Entries = inputs[inputsKey{n + 1, true}], SegmentEntries(r.Selections)
		segments = append(segments, s)
	}
	return triangles, segments
}

func standardFlags(r *engine.TriangleResult, f Field, method string) string {
	var flags []byte
	add := func(hasCell, standard bool) {
		switch {
		case !hasCell:
			flags = append(flags, '-')
		case standard:
			flags = append(flags, '1')
		default:
			flags = append(flags, '0')
		}
	}
	if f.Part == Experience {
		for i, standard := range r.Priors.Standard {
			add(!math.IsNaN(r.Priors.Trended[i]), standard)
		}
		return string(flags)
	}
	t, development := r.Triangle, r.Development
	if method != "" {
		restated := r.Method(method).Estimate.Restated
		t, development = restated.Triangle, restated.Development
	}
	for i, row := range t.Cumulative {
		for k := range len(t.Ages) - 1 {
			hasPair := k+1 < len(row) && !math.IsNaN(row[k]+row[k+1])
			add(hasPair, hasPair && development.Standard[i][k])
		}
	}
	return string(flags)
}

func (s Subject) damaged() bool {
	for _, part := range s.Inputs {
		f, _, known := part.Field()
		if len(s.Ages) > 0 && known && f.content == flag && len(s.Flags[part]) != len(s.Places(f)) {
			return true
		}
	}
	return len(s.Ages) == 0 || s.First != nil && len(s.First) != len(s.Origins)
}
