package engine

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/diagnostics"
	"github.com/runoff/runoff/engine/internal/options"
	"github.com/runoff/runoff/engine/internal/rollforward"
)

// Diagnostic is a triangle of ratios: Over divided by Under, cell by cell, on the origins and ages of Grid.
type Diagnostic = diagnostics.Ratio

// DiagnosticTerm is one side of a ratio: a Measure, Less another if one is named. The zero term is the premium.
type DiagnosticTerm = diagnostics.Term

type segmentKey struct {
	name    string
	isTotal bool
}

func keyOfSegment(t *claims.Triangle) segmentKey {
	return segmentKey{strings.ToLower(t.Segment), t.IsTotal}
}

// selectBySegment gathers the triangles into segments, and selects the ultimates of those that have amounts.
func (r *Results) selectBySegment(ctx context.Context, study Study, jobs []*job) error {
	named, members := map[segmentKey]*booking.Segment{}, map[*booking.Segment][]*job{}
	for _, j := range jobs {
		j.result.Selectable = selectableOn(j.triangle)
		t := j.result.Triangle
		s := named[keyOfSegment(t)]
		if s == nil {
			s = &booking.Segment{Name: t.Segment, IsTotal: t.IsTotal}
			s.Line, s.Cover = t.LineAndCover()
			named[keyOfSegment(t)], r.segments = s, append(r.segments, s)
		}
		s.Triangles, members[s] = append(s.Triangles, j.triangle), append(members[s], j)
	}
	selections := make([]selection, len(r.segments))
	if err := onAllCores(ctx, len(r.segments), func(n int) {
		s := r.segments[n]
		selections[n] = selectSegment(study, s, members[s])
		selections[n].notes = append(selections[n].notes, triangleNotes(members[s], selections[n].booked)...)
	}); err != nil {
		return err
	}
	var selected []*booking.Segment
	r.booked = map[*booking.Segment]*booking.Booked{}
	for n, s := range r.segments {
		if r.Notes = append(r.Notes, selections[n].notes...); selections[n].result != nil {
			r.Segments, selected, r.booked[s] = append(r.Segments, selections[n].result), append(selected, s), selections[n].booked
		}
	}
	counted, notes := booking.Counted(selected)
	for n, s := range r.Segments {
		s.InTotals = counted[n]
	}
	r.Lines, r.Notes = linesOf(r.Segments), append(r.Notes, notes...)
	for _, l := range r.Lines {
		if doubt := l.doubt(); doubt != "" {
			r.Notes = append(r.Notes, coversDisagree.Notef(claims.Warning, l.Name, "%s", doubt))
		}
	}
	r.markTrianglesInTotals()
	return nil
}

// selection is what is made of one segment. Without an ultimate in money it has only notes.
type selection struct {
	result *SegmentResult
	booked *booking.Booked
	notes  []claims.Note
}

func selectSegment(study Study, s *booking.Segment, jobs []*job) selection {
	o := jobs[0].options
	book := bookTriangle(s, o.Pack.Book)
	if book == nil {
		return selection{}
	}
	plain := booking.Book(s, book)
	prior, aboutPrior := jobs[0].priors.priorFor(book.Triangle)
	if prior != nil {
		s.Prior = rollforward.Candidate(prior.stored, plain)
	}
	selections, notes := jobs[0].matchSegmentSelections(plain, study.SegmentSelections)
	s.Selections, s.Weights = selections, o.Weights
	booked := plain
	if len(s.Selections.Origins)+len(s.Weights) > 0 {
		booked = booking.Book(s, book)
	}

	result := describeSegment(booked)
	if s.Prior != nil {
		result.Movement = movementOf(prior, booked)
	}
	for _, j := range jobs {
		if result.Triangles = append(result.Triangles, j.result); j.triangle == book {
			result.Book = j.result
		}
	}
	if measure := book.Triangle.Measure; measure != o.Pack.Book && options.IsGiven(study.Settings, "book", s.Name) {
		notes = append(notes, bookReplaced.Notef(claims.Warning, s.Name,
			"book is %s, but the segment has no such ultimate, so its %s triangle is selected.", o.Pack.Book, measure))
	}
	if s.IsTotal && len(s.Selections.Origins) > 0 {
		notes = append(notes, totalReviewed.Notef(claims.Warning, s.Name,
			"It adds up other segments, so the weights and overrides typed for it reach no total and no pack. Type them for its parts."))
	}
	result.Premium = earnedPremium(booked)
	result.Candidates = candidatesOf(booked)
	result.Findings = findingsOf(result, booked)
	result.Columns = columnsOf(result)
	result.Range = rangeOf(result, booked)
	warnings := slices.DeleteFunc(slices.Clone(result.Findings), func(n claims.Note) bool { return n.Level != claims.Warning })
	return selection{result, booked, slices.Concat(notes, booked.Notes, booked.Doubts(), checkReviewed(result, booked), warnings, aboutPrior)}
}

// bookTriangle returns the triangle that the book setting names, else another that has an ultimate.
func bookTriangle(s *booking.Segment, wanted claims.Measure) *booking.Triangle {
	for _, m := range []claims.Measure{wanted, claims.Paid, claims.Incurred, claims.Amount} {
		if t := s.Triangle(m); t != nil && t.Origins != nil {
			return t
		}
	}
	return nil
}

func describeSegment(b *booking.Booked) *SegmentResult {
	t := b.Book.Triangle
	s := &SegmentResult{Name: b.Name, Line: b.Line, Cover: b.Cover, IsTotal: b.IsTotal, Unit: t.Unit, Valuation: t.Valuation,
		Origins: t.Origins, Selections: b.Selections, StandardWeights: b.Weights, booked: b}
	for _, column := range []*[]float64{&s.Paid, &s.Case, &s.Incurred, &s.Ultimate, &s.Unexpired, &s.IBNR, &s.Unpaid} {
		*column = make([]float64, len(b.Origins))
	}
	s.Rules, s.Reasons = make([]Rule, len(b.Origins)), make([]string, len(b.Origins))
	for i, o := range b.Origins {
		s.Paid[i], s.Case[i], s.Incurred[i] = o.Paid, o.Case, o.Incurred
		s.Rules[i], s.Reasons[i], s.Ultimate[i], s.Unexpired[i] = o.Rule, o.Reason, o.Occurred(), o.Unexpired
		s.IBNR[i], s.Unpaid[i] = o.Occurred()-o.Incurred, o.Occurred()-o.Paid
	}
	return s
}

// earnedPremium takes the premium from the book triangle, else from another in money.
func earnedPremium(b *booking.Booked) []float64 {
	earned := slices.Repeat([]float64{math.NaN()}, len(b.Origins))
	for _, t := range append([]*booking.Triangle{b.Book}, b.Triangles...) {
		if t.Triangle.Premium == nil || !t.Triangle.Measure.HasUltimate() {
			continue
		}
		unexpired := t.Triangle.Unexpired()
		for i, o := range b.Origins {
			if at := b.IndexIn(t.Triangle, o.Period); at >= 0 {
				earned[i] = t.Triangle.Premium[at] * (1 - unexpired[at])
			}
		}
		break
	}
	return earned
}

// reserve returns the total that the range is about.
func (s *SegmentResult) reserve() (total float64, isUnpaid bool) {
	if unpaid := floats.Sum(s.Unpaid); !math.IsNaN(unpaid) {
		return unpaid, true
	}
	return floats.Sum(s.IBNR), false
}
