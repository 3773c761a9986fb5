// Package weissner fits the reporting delay by maximum likelihood under right truncation (Weissner 1978).
package weissner

import (
	"context"
	"math"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "weissner-exponential", Name: "Weissner, exponential", CountsOnly: true, Fit: method(exponential),
	Summary: "An exponential reporting delay, fitted allowing for truncation",
}, {
	ID: "weissner-lognormal", Name: "Weissner, lognormal", CountsOnly: true, Fit: method(lognormal),
	Summary: "A lognormal reporting delay, fitted allowing for truncation",
}, {
	ID: "weissner-mixture", Name: "Weissner, mixture", CountsOnly: true, Fit: method(mixture),
	Summary: "A short and a long exponential reporting delay, fitted allowing for truncation",
}}

const tolerance = 1e-6

// study is the data of one fit.
type study struct {
	counts  *delay.Counts
	banded  *delay.Sample
	holdout int
}

func method(fit func(context.Context, study) (*claims.Estimate, error)) func(context.Context, model.Input) (*claims.Estimate, error) {
	return func(ctx context.Context, in model.Input) (*claims.Estimate, error) {
		c, err := delay.SharedCount(in, in.Triangle, in.Options.Likelihood)
		if err != nil {
			return nil, err
		}
		if err := c.Fittable(); err != nil {
			return nil, err
		}
		return fit(ctx, study{counts: c, banded: c.Banded(), holdout: in.Holdout})
	}
}

// fit finds the best maximum on the banded lags, and finishes on the lags themselves.
func (s study) fit(ctx context.Context, family delay.Family, starts ...[]float64) (*delay.Fit, error) {
	search := s.counts.Search(family, tolerance)
	fit, err := search.Best(ctx, delay.NewLikelihood(s.banded, family), family, starts...)
	if err != nil || !s.counts.IsBanded() {
		return fit, err
	}
	return search.Best(ctx, delay.NewLikelihood(s.counts.Sample(), family), family, fit.X)
}

func (s study) estimate(fit *delay.Fit, describe func(delay.Mixture) []claims.Parameter) (*claims.Estimate, error) {
	r, err := s.counts.Reserve(fit, s.holdout)
	if err != nil {
		return nil, err
	}
	return r.Estimate(describe), nil
}

func (s study) fitExponential(ctx context.Context) (*delay.Fit, error) {
	return s.fit(ctx, delay.Family{delay.ExponentialKind}, []float64{math.Log(s.banded.MeanLag())})
}

func exponential(ctx context.Context, s study) (*claims.Estimate, error) {
	fit, err := s.fitExponential(ctx)
	if err != nil {
		return nil, err
	}
	return s.estimate(fit, func(m delay.Mixture) []claims.Parameter { return []claims.Parameter{delay.MeanParameter(m)} })
}

func lognormal(ctx context.Context, s study) (*claims.Estimate, error) {
	if s.counts.Midpoint {
		return nil, model.Skip("likelihood=midpoint cannot serve the lognormal, whose density is 0 at lag 0")
	}
	fit, err := s.fit(ctx, delay.Family{delay.LognormalKind}, []float64{math.Log(s.banded.MeanLag()) - 0.5, 0})
	if err != nil {
		return nil, err
	}
	return s.estimate(fit, func(m delay.Mixture) []claims.Parameter {
		l := m[0].Distribution.(delay.Lognormal)
		return []claims.Parameter{delay.MeanParameter(m),
			model.Scalar("mu", "Mean of ln delay (ln months)", l.Mu), model.Scalar("sigma", "Standard deviation of ln delay", l.Sigma)}
	})
}

// mixture settles for one exponential where a second adds nothing, or adds little and leaves the reserve undetermined.
func mixture(ctx context.Context, s study) (*claims.Estimate, error) {
	one, err := s.fitExponential(ctx)
	if err != nil {
		return nil, err
	}
	two, err := s.fit(ctx, delay.TwoExponentials, delay.MixtureStarts(min(one.Mixture().Mean(), s.counts.Span()))...)
	if err != nil {
		return nil, err
	}
	if gain := two.LogLikelihood - one.LogLikelihood; gain > 0.01 {
		e, err := s.estimate(two, delay.MixtureParameters)
		if err == nil || gain > delay.SecondExponential {
			return e, err
		}
	}
	e, err := s.estimate(one, delay.MixtureParameters)
	if err != nil {
		return nil, err
	}
	e.Notes = append(e.Notes, delay.OneExponentialNote())
	return e, nil
}
