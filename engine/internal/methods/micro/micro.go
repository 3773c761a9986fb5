// Package micro fits the rate of occurrence and the reporting delay together, on a window
// that slides over the days of occurrence (Souza and Veiga).
package micro

import (
	"context"
	"math"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "micro-exponential", Name: "Micro-data, exponential", CountsOnly: true, Fit: exponential,
	Summary: "A daily claim rate and an exponential reporting delay, fitted on a sliding window",
}, {
	ID: "micro-mixture", Name: "Micro-data, mixture", CountsOnly: true, Fit: mixture,
	Summary: "A daily claim rate with a short and a long reporting delay, fitted on a sliding window",
}}

// study is the data of one fit.
type study struct {
	*delay.Counts
	byRow   delay.ByRow
	first   int // the row at which the book starts
	width   int // of the window, in rows; 0 for all of them
	holdout int
}

func newStudy(in model.Input) (*study, error) {
	c, err := delay.SharedCount(in, in.Triangle, in.Options.Likelihood)
	if err != nil {
		return nil, err
	}
	if err := c.Fittable(); err != nil {
		return nil, err
	}
	s := &study{Counts: c, byRow: c.ByRow(), first: bookStart(c), holdout: in.Holdout}
	if days := float64(in.Options.WindowDays); days > 0 {
		s.width = max(3, int(math.Ceil(days/claims.DaysPerMonth/c.Period-1e-6)))
	}
	return s, nil
}

// bookStart passes over a leading stretch with under a tenth of the usual number of claims.
// A few stray old dates would otherwise count as years of exposure, and dilute the rate.
func bookStart(c *delay.Counts) int {
	rowOf := func(share float64) int {
		row := 0
		for c.Claims(0, row+1) < share*c.Reported {
			row++
		}
		return row
	}
	from, to := rowOf(0.25), rowOf(0.75)+1
	tenth := c.Claims(from, to) / float64(to-from) / 10
	start, shortfall := 0, 1.0
	for row := 1; row <= from && c.Rows[row].Last > 1 && c.Claims(0, row) <= 0.05*c.Reported; row++ {
		if missing := tenth*float64(row) - c.Claims(0, row); missing > shortfall {
			start, shortfall = row, missing
		}
	}
	return start
}

func exponential(ctx context.Context, in model.Input) (*claims.Estimate, error) {
	s, err := newStudy(in)
	if err != nil {
		return nil, err
	}
	whole, err := s.fitExponential(s.whole())
	if err != nil {
		return nil, err
	}
	return s.reserve(ctx, newEM(s.Counts), whole, false)
}

// mixture settles for one exponential where all the data together shows no second.
func mixture(ctx context.Context, in model.Input) (*claims.Estimate, error) {
	s, err := newStudy(in)
	if err != nil {
		return nil, err
	}
	w := s.whole()
	one, err := s.fitExponential(w)
	if err != nil {
		return nil, err
	}
	starts := delay.MixtureStarts(min(one.Mixture().Mean(), s.Span()))
	two, err := s.Search(delay.TwoExponentials, 1e-7).Best(ctx, mixed{w}, delay.TwoExponentials, starts...)
	if err != nil {
		return nil, err
	}
	if two.LogLikelihood-one.LogLikelihood > delay.SecondExponential {
		if two.X[0] > two.X[2] {
			delay.ShortFirst(two.X)
			mixed{w}.Slope(two.X, make([]float64, len(two.X)), two.Curvature)
		}
		return s.reserve(ctx, newNewton(s.Counts), two, true)
	}
	e, err := s.reserve(ctx, newEM(s.Counts), one, true)
	if err != nil {
		return nil, err
	}
	e.Notes = append(e.Notes, delay.OneExponentialNote())
	return e, nil
}
