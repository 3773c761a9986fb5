package booking

import (
	"slices"
	"sync"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/provision"
)

// Candidate is a method's estimate of one triangle. An origin that lacks an input has NaN.
type Candidate struct {
	claims.Candidate
	Triangle *claims.Triangle
	Estimate *claims.Estimate
	Response model.Response

	Ultimate  []float64 // by origin of Triangle, for the whole origin period
	Unexpired []float64 // the part of that which has not occurred

	once        sync.Once
	tailPattern []float64
}

// NewCandidate returns a method's estimate as a candidate.
func NewCandidate(t *claims.Triangle, m *model.Method, e *claims.Estimate) *Candidate {
	c := &Candidate{Candidate: claims.Candidate{Measure: t.Measure, Method: m.ID}, Triangle: t, Estimate: e, Response: m.Response}
	c.Ultimate, c.Unexpired = model.Ultimate(e), model.Unexpired(t, e)
	return c
}

// TailPattern returns the share of a tail that comes in each step after the last age.
func (c *Candidate) TailPattern() []float64 {
	c.once.Do(func() { c.tailPattern = development.TailPatternOf(c.Triangle, c.Estimate) })
	return c.tailPattern
}

// Path returns an origin's way from its latest figure to the candidate's ultimate.
func (c *Candidate) Path(origin int) provision.Path {
	return provision.Projected(c.Triangle, origin, c.Estimate.Filled[origin], c.Ultimate[origin], c.TailPattern())
}

// Choice returns the selection of the candidate, as it stands, for an origin.
func (c *Candidate) Choice(origin int) Choice {
	return Choice{Candidate: c, Ultimate: c.Ultimate[origin], Unexpired: c.Unexpired[origin]}
}

// Triangle is one measure of a segment, with what can be selected from it and what is.
type Triangle struct {
	model.Input                     // as its methods saw it, with the reviewer's selections
	Development *claims.Development // nil where it has no factors
	Candidates  []*Candidate

	Default string   // the id of the method for origins without a selection; empty where none has a result
	Origins []Choice // nil without a Default
}

// Choice is a triangle's own selection for an origin.
type Choice struct {
	Candidate           *Candidate
	Overridden          bool
	Ultimate, Unexpired float64 // Ultimate is for the whole origin period
	Reason              string
}

// Candidate returns the estimate of the method with an id, or nil.
func (t *Triangle) Candidate(id string) *Candidate {
	if at := slices.IndexFunc(t.Candidates, func(c *Candidate) bool { return c.Method == id }); at >= 0 {
		return t.Candidates[at]
	}
	return nil
}

// Select gives each origin the reviewer's ultimate, else that of the reviewer's method, else that of the
// default, which is one of the candidates. The notes name the chosen methods that have no figure.
func (t *Triangle) Select(standard string) (notes []claims.Note) {
	t.Default, t.Origins = standard, make([]Choice, len(t.Triangle.Origins))
	for i := range t.Origins {
		t.Origins[i] = t.Candidate(standard).Choice(i)
	}
	for _, chosen := range t.Selections.Origins {
		i := development.OriginAt(t.Triangle, chosen.Origin)
		if c := t.Candidate(chosen.Method); c != nil && model.Finite(c.Ultimate[i]) {
			t.Origins[i] = c.Choice(i)
		} else if chosen.Method != "" {
			notes = append(notes, NoFigure.Notef(claims.Warning, "",
				"The method chosen for %s, %s, has no figure for it, so %s is selected.", chosen.Origin, chosen.Method, standard))
		}
		o := &t.Origins[i]
		if o.Reason = chosen.Reason; chosen.Ultimate != nil {
			o.Overridden, o.Ultimate, o.Unexpired = true, *chosen.Ultimate, *chosen.Ultimate*t.Triangle.Unexpired()[i]
		}
	}
	return notes
}

// Pattern returns the share developed by age under the selected factors. It is not valid where there are none.
func (t *Triangle) Pattern() provision.Path {
	if t == nil || t.Development == nil {
		return provision.Path{}
	}
	return provision.Pattern(t.Triangle, t.Development)
}
