package engine

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/backtest"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/options"
)

// segment is a set of siblings. They are cut together, once, for all methods.
type segment struct {
	options   options.Segment
	triangles []*claims.Triangle
	fits      model.Fits
	holdouts  func() map[*claims.Triangle][]holdout
}

// holdout is what a method sees in one back-test, and what then happened.
type holdout struct {
	input  model.Input
	actual []float64
}

func newSegment(o options.Segment) *segment {
	s := &segment{options: o}
	s.holdouts = sync.OnceValue(s.cut)
	return s
}

func (s *segment) cut() map[*claims.Triangle][]holdout {
	type listingAt struct {
		listing *claims.Listing
		date    claims.Date
	}
	listings := map[listingAt]*claims.Listing{}
	holdouts := map[*claims.Triangle][]holdout{}
	for periods := 1; periods <= s.options.Holdout; periods++ {
		cuts := make([]*claims.Triangle, len(s.triangles))
		for n, t := range s.triangles {
			if cuts[n] = backtest.Cut(t, periods); cuts[n] == nil || t.Listing == nil {
				continue
			}
			at := listingAt{t.Listing, cuts[n].Valuation}
			if listings[at] == nil {
				nameless := *t.Listing // a back-test shows no claim, and ids take a quarter of the room
				nameless.IDSpans = nil
				listings[at] = nameless.Until(at.date)
			}
			cuts[n].Listing = listings[at]
		}
		for n, t := range s.triangles {
			if cuts[n] == nil {
				continue
			}
			if actual, cells := backtest.Totals(t, cuts[n], periods, t.Cumulative); cells > 0 {
				in := model.Input{Triangle: cuts[n], Siblings: siblings(cuts[n], cuts), Holdout: periods, Fits: &s.fits}
				holdouts[t] = append(holdouts[t], holdout{input: in, actual: actual})
			}
		}
	}
	return holdouts
}

func (r *MethodResult) backtest(ctx context.Context, m model.Method, whole model.Input, past []holdout) {
	sum := 0.0
	for _, h := range past {
		periods := h.input.Holdout
		h.input.Options = whole.Options
		e, err := fit(ctx, m, h.input)
		if err != nil {
			r.Estimate.Notes = append(r.Estimate.Notes, noBacktest.Notef(claims.Info, "", "No back-test with a holdout of %d: %v.", periods, err))
			continue
		}
		test := Backtest{Holdout: periods, Actual: h.actual}
		test.Predicted, _ = backtest.Totals(whole.Triangle, h.input.Triangle, periods, e.Filled)
		test.MAE, test.MAPE, test.RMSE = backtest.Errors(test.Actual, test.Predicted)
		if e.Range != nil && e.Range.Periods != nil {
			test.Intervals = make([]claims.Interval, periods) // a period without cells is 0 for certain
			copy(test.Intervals, e.Range.Periods)
		}
		r.Backtests = append(r.Backtests, test)
		sum += test.MAE
	}
	r.MeanMAE = sum / float64(len(r.Backtests))
	r.Estimate.Notes = append(r.Estimate.Notes, r.rangeNotes()...)
}

// rank orders the methods that have every back-test, since a shorter holdout is an easier one.
func rank(results []*MethodResult, holdouts int) {
	tested := slices.DeleteFunc(slices.Clone(results), func(m *MethodResult) bool {
		return holdouts == 0 || len(m.Backtests) < holdouts
	})
	for _, m := range tested {
		m.Rank = 1
		for _, other := range tested {
			if other.MeanMAE < m.MeanMAE*(1-1e-9) { // methods that agree but for rounding share a rank
				m.Rank++
			}
		}
	}
}

// markUnseenTails finds the totals that lie well off the methods' median, mostly by what comes after the last age.
func markUnseenTails(results []*MethodResult) {
	const far = 0.15
	var totals, tails []float64
	for _, m := range results {
		if m.Status == OK {
			totals, tails = append(totals, m.Total), append(tails, m.Tail)
		}
	}
	if len(totals) < 2 {
		return
	}
	median := func(values []float64) float64 {
		return stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
	}
	total, tail := median(totals), median(tails)
	for _, m := range results {
		off := m.Total - total
		m.UnseenTail = m.Status == OK && math.Abs(off) > far*math.Abs(total) && (m.Tail-tail)/off > 0.5
	}
}

// Recommended returns the method that did best in the back-tests, of those whose totals they can judge; or nil.
func (r *TriangleResult) Recommended() (best *MethodResult) {
	for _, m := range r.Methods {
		if m.Rank > 0 && !m.UnseenTail && (best == nil || m.Rank < best.Rank) {
			best = m
		}
	}
	return best
}

func holdoutNotes(past []holdout, wanted int, r *TriangleResult) []claims.Note {
	if !slices.ContainsFunc(r.Methods, func(m *MethodResult) bool { return m.Status == OK }) {
		return nil
	}
	var notes []claims.Note
	if len(past) < wanted {
		notes = append(notes, fewerBacktests.Notef(claims.Info, "", "The data allows %d of the %d back-tests.", len(past), wanted))
	}
	if slices.ContainsFunc(past, func(h holdout) bool { return slices.Contains(h.actual, 0) }) {
		notes = append(notes, zeroActual.Notef(claims.Info, "", "MAPE leaves out the held-out periods whose actual total is 0."))
	}
	return notes
}
