// Package booking is the one rule that selects a segment's ultimate. The sheets' formulas follow the same steps.
package booking

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// NoFigure is the code of the warning that a chosen method or a weighted candidate has no figure for an origin.
const NoFigure claims.Code = "selection-without-figure"

// Segment is a segment's triangles, with the reviewer's choices among their ultimates.
type Segment struct {
	Name       string
	Line       string
	Cover      claims.Cover
	IsTotal    bool
	Triangles  []*Triangle // in the study's order
	Selections claims.SegmentSelections
	Weights    []claims.CandidateWeight // the setting
	Prior      *Candidate               // the prior valuation's ultimates, on the origins of one of the triangles; may be nil
}

// Triangle returns the segment's first triangle of a measure, or nil.
func (s *Segment) Triangle(m claims.Measure) *Triangle {
	if at := slices.IndexFunc(s.Triangles, func(t *Triangle) bool { return t.Triangle.Measure == m }); at >= 0 {
		return s.Triangles[at]
	}
	return nil
}

// Data returns the cells of the segment's first triangle of a measure, or nil.
func (s *Segment) Data(m claims.Measure) *claims.Triangle {
	if t := s.Triangle(m); t != nil {
		return t.Triangle
	}
	return nil
}

// Booked is the selected ultimate of each origin of a segment.
type Booked struct {
	*Segment
	Book    *Triangle // the one that the book setting names, whose origins these are
	Origins []Origin
	Notes   []claims.Note

	lacking []claims.Candidate         // those with a weight but no figure, in the order found
	lacks   map[claims.Candidate][]int // and their origins
}

// Rule says where an origin's ultimate comes from.
type Rule string

// The rules, of which the first that applies is followed.
const (
	ByOverride Rule = "override" // the figure typed for the segment
	ByWeights  Rule = "weights"
	ByBook     Rule = "book" // the selection of the book triangle
)

// Origin is what is selected for one origin. An amount that the data does not give is NaN.
type Origin struct {
	Period     claims.Period
	Rule       Rule
	Overridden bool                     // the ultimate is a typed figure, the segment's or the book triangle's
	Weights    []Weight                 // they add up to 1; under an override they give only its timing and unexpired part
	Given      []claims.CandidateWeight // the reviewer's weights, else the setting's
	Hold       claims.Hold              // of an override for the segment
	Reason     string

	Ultimate, Unexpired float64 // Ultimate is for the whole origin period
	Paid, Case          float64
	Incurred            float64 // their sum, or the latest figure of a triangle whose measure is not known
}

// Occurred returns the ultimate of the claims that have occurred.
func (o Origin) Occurred() float64 { return o.Ultimate - o.Unexpired }

// Weight is a candidate's share in an origin's ultimate.
type Weight struct {
	*Candidate
	At    int // the origin's index in the candidate's triangle
	Share float64
}

// Book selects each origin's ultimate. The book triangle must have a selection of its own.
func Book(s *Segment, book *Triangle) *Booked {
	b := &Booked{Segment: s, Book: book, Origins: make([]Origin, 0, len(book.Origins)), lacks: map[claims.Candidate][]int{}}
	for i, own := range book.Origins {
		period := book.Triangle.Origins[i]
		o := Origin{Period: period, Rule: ByBook, Overridden: own.Overridden, Reason: own.Reason,
			Weights: []Weight{{own.Candidate, i, 1}}, Ultimate: own.Ultimate, Unexpired: own.Unexpired}
		o.Paid, o.Case = b.latest(claims.Paid, period), b.caseReserves(period)

		if o.Incurred = o.Paid + o.Case; math.IsNaN(o.Incurred) {
			o.Incurred = b.latest(claims.Incurred, period)
		}
		if book.Triangle.Measure == claims.Amount {
			o.Incurred = b.latest(claims.Amount, period)
		}

		chosen := b.chosenFor(period)
		if o.Given = chosen.Weights; len(o.Given) == 0 {
			o.Given = s.Weights
		}
		if weights := b.weigh(i, o.Given); weights != nil {
			o.Rule, o.Overridden, o.Weights, o.Reason, o.Ultimate, o.Unexpired = ByWeights, false, weights, "", 0, 0
			for _, w := range weights {
				o.Ultimate += w.Share * w.Ultimate[w.At]
				o.Unexpired += w.Share * w.Unexpired[w.At]
			}
		}
		if chosen.Ultimate != nil {
			o.Rule, o.Overridden, o.Reason, o.Ultimate = ByOverride, true, "", *chosen.Ultimate+o.Unexpired
			o.Hold = chosen.Hold
		}
		if chosen.Reason != "" {
			o.Reason = chosen.Reason
		}
		b.Origins = append(b.Origins, o)
	}
	for _, name := range b.lacking {
		b.Notes = append(b.Notes, NoFigure.Notef(claims.Warning, b.Name,
			"%s has no figure for %s, so its weight is not applied there.", name, development.ListOrigins(book.Triangle, b.lacks[name])))
	}
	return b
}

func (b *Booked) chosenFor(period claims.Period) claims.UltimateSelection {
	for _, chosen := range b.Selections.Origins {
		if chosen.Origin == period.Label {
			return chosen
		}
	}
	return claims.UltimateSelection{}
}

// weigh returns the shares of the candidates that have a weight and a figure, or nil if none has.
func (b *Booked) weigh(origin int, given []claims.CandidateWeight) (weights []Weight) {
	sum := 0.0
	for _, g := range given {
		if !(g.Weight > 0) {
			continue
		}
		if c, at := b.Find(g.Candidate, origin); c != nil {
			weights, sum = append(weights, Weight{c, at, g.Weight}), sum+g.Weight
			continue
		}
		if b.lacks[g.Candidate] == nil {
			b.lacking = append(b.lacking, g.Candidate)
		}
		b.lacks[g.Candidate] = append(b.lacks[g.Candidate], origin)
	}
	for n := range weights {
		weights[n].Share /= sum
	}
	return weights
}

// CandidateNames lists the estimates in money that share an origin with the book triangle.
func (b *Booked) CandidateNames() (names []claims.Candidate) {
	for _, t := range b.Triangles {
		m := t.Triangle.Measure
		shared := slices.ContainsFunc(b.Origins, func(o Origin) bool { return b.IndexIn(t.Triangle, o.Period) >= 0 })
		if m.HasUltimate() && shared && t == b.Triangle(m) {
			for _, c := range t.Candidates {
				names = append(names, c.Candidate)
			}
		}
	}
	if b.Prior != nil {
		names = append(names, b.Prior.Candidate)
	}
	return names
}

// Find returns a candidate that has a figure for an origin, and the origin's index in its triangle; or nil.
func (b *Booked) Find(name claims.Candidate, origin int) (*Candidate, int) {
	var c *Candidate
	if t := b.Triangle(name.Measure); t != nil {
		c = t.Candidate(name.Method)
	} else if name == claims.PriorCandidate() {
		c = b.Prior
	}
	if c != nil {
		if at := b.IndexIn(c.Triangle, b.Book.Triangle.Origins[origin]); at >= 0 && model.Finite(c.Ultimate[at]) {
			return c, at
		}
	}
	return nil, -1
}

// IndexIn returns where an origin stands in another triangle of the same date, or -1.
func (b *Booked) IndexIn(t *claims.Triangle, period claims.Period) int {
	if t == nil || !SameDate(t, b.Book.Triangle) {
		return -1
	}
	if period.Start == 0 {
		return slices.Index(t.Origins, period)
	}
	at := firstAfter(t, period.Start-1)
	if at < len(t.Origins) && t.Origins[at].Start == period.Start && t.Origins[at].Months == period.Months {
		return at
	}
	return -1
}

func (b *Booked) latest(m claims.Measure, period claims.Period) float64 {
	t := b.Data(m)
	if at := b.IndexIn(t, period); at >= 0 {
		return t.Cumulative[at][t.LatestIndex(at)]
	}
	return math.NaN()
}

func (b *Booked) caseReserves(period claims.Period) float64 {
	if date := b.Book.Triangle.Valuation; date != 0 && period.Start != 0 {
		return b.CaseAt(period, date)
	}
	if reserve := b.latest(claims.CaseReserve, period); !math.IsNaN(reserve) {
		return reserve
	}
	return b.latest(claims.Incurred, period) - b.latest(claims.Paid, period)
}

// Tail returns the part of the selected ultimates that their candidates put after the last age.
func (b *Booked) Tail() (tail float64) {
	for _, o := range b.Origins {
		for _, w := range o.Weights {
			if w.Estimate != nil && w.Estimate.Tail != nil {
				tail += w.Share * w.Estimate.Tail[w.At]
			}
		}
	}
	return tail
}
