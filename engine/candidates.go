package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/methods"
)

// usualColumns is how many candidates an actuary takes in at once.
const usualColumns = 8

var columnOrder = slices.Concat([]string{ChainLadder, BornhuetterFerguson}, methods.ByWorth, []string{claims.PriorCandidate().Method})

// candidatesOf lists every estimate in money that shares an origin with the book triangle.
func candidatesOf(b *booking.Booked) (list []*CandidateResult) {
	for _, name := range b.CandidateNames() {
		c := &CandidateResult{Candidate: name, Ultimate: make([]float64, len(b.Origins)), Weights: make([]float64, len(b.Origins))}
		for i, o := range b.Origins {
			c.Ultimate[i] = math.NaN()
			if found, at := b.Find(name, i); found != nil {
				c.Ultimate[i] = found.Ultimate[at] - found.Unexpired[at]
			}
			for _, w := range o.Given {
				if w.Candidate == name {
					c.Weights[i] += w.Weight
				}
			}
		}
		list = append(list, c)
	}
	return list
}

// columnsOf returns the reviewer's columns, or else the usual ones, and any other candidate that has a weight.
func columnsOf(s *SegmentResult) []claims.Candidate {
	var weighted []claims.Candidate
	for _, c := range s.Candidates {
		inSetting := slices.ContainsFunc(s.StandardWeights, func(w claims.CandidateWeight) bool { return w.Candidate == c.Candidate })
		if inSetting || slices.Max(c.Weights) > 0 {
			weighted = append(weighted, c.Candidate)
		}
	}
	columns := slices.Clone(s.Selections.Columns)
	if columns == nil {
		return usualCandidates(s, weighted)
	}
	columns = slices.DeleteFunc(columns, func(name claims.Candidate) bool { return s.Candidate(name) == nil })
	for _, name := range weighted {
		if !slices.Contains(columns, name) {
			columns = append(columns, name)
		}
	}
	if len(columns) == 0 {
		return usualCandidates(s, nil)
	}
	return columns
}

// usualCandidates fills the columns by worth, and then sets each method's paid and incurred figures side by side.
func usualCandidates(s *SegmentResult, weighted []claims.Candidate) []claims.Candidate {
	columns := slices.Clone(weighted)
	add := func(id string, always bool) {
		for _, c := range s.Candidates {
			if c.Method != id || slices.Contains(columns, c.Candidate) {
				continue
			}
			hasFigures := !slices.ContainsFunc(c.Ultimate, math.IsNaN) || c.Candidate == claims.PriorCandidate()
			if always || hasFigures && len(columns) < usualColumns {
				columns = append(columns, c.Candidate)
			}
		}
	}
	add(ChainLadder, true)
	add(BornhuetterFerguson, true)
	add(s.Book.Selected.Default, false)
	add(claims.PriorCandidate().Method, false)
	for _, f := range s.Findings {
		add(methods.Remedy(f.Code), false)
	}
	for _, id := range methods.ByWorth {
		add(id, false)
	}
	slices.SortStableFunc(columns, func(a, b claims.Candidate) int {
		return cmp.Or(slices.Index(columnOrder, a.Method)-slices.Index(columnOrder, b.Method), cmp.Compare(b.Measure, a.Measure))
	})
	return columns
}
