// Package jewell is Jewell's Bayesian prediction of the unreported count.
package jewell

import (
	"context"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "jewell", Name: "Jewell, Bayesian", CountsOnly: true, ReportsOnly: true, Fit: fit,
	Summary: "The Bayesian predictive distribution of the unreported count, for an exponential delay",
}}

// study is the data and the priors of one fit.
type study struct {
	*evidence
	priors  priors
	holdout int
}

func newStudy(in model.Input) (*study, error) {
	c, err := delay.SharedCount(in, in.Triangle, model.Interval) // the paper's own likelihood
	if err != nil {
		return nil, err
	}
	s := &study{priors: priors{rate: in.Options.RatePrior, delay: in.Options.DelayPrior}, holdout: in.Holdout}
	if err := c.Fittable(); err != nil && (!informs(s.priors.delay) || c.Reported == 0 && s.priors.rate.Shape < 1) {
		return nil, err
	}
	s.evidence, err = newEvidence(c, in.Options.JewellReportsOnly)
	return s, err
}

func fit(ctx context.Context, in model.Input) (*claims.Estimate, error) {
	s, err := newStudy(in)
	if err != nil {
		return nil, err
	}
	top, err := s.peak(s.priors)
	if err != nil {
		return nil, err
	}
	post := s.posterior(s.priors, top, s.step(top))
	if top.runsAway || len(post.nodes) < 2 {
		return nil, delay.ErrNoTail
	}
	p, err := s.predict(ctx, post)
	if err != nil {
		return nil, err
	}
	doubts, err := s.judge(post, p.total)
	if err != nil {
		return nil, err
	}
	e := p.mean.Estimate(s.Triangle)
	if e.Range = p.ranges(s.holdout); s.holdout == 0 {
		e.Notes = slices.Concat(s.Notes, doubts)
		s.explain(e, post, p.total)
	}
	return e, nil
}

// explain adds what a back-test does not need.
func (s *study) explain(e *claims.Estimate, post *posterior, total delay.Predictive) {
	mean := post.quantile(0.5)
	median := model.Scalar("mean_delay", "Mean delay, posterior median (months)", mean)
	median.Stderr = []float64{(post.quantile(oneSigma) - post.quantile(1-oneSigma)) / 2}
	e.Parameters = []claims.Parameter{median, model.Scalar("mode", "Likeliest number of unreported claims", total.Mode())}

	cohorts := s.cohorts(mean, s.priors.rate)
	comparison := s.Compare(cohorts)
	if mle, err := s.peak(priors{}); err == nil && !mle.runsAway && s.Fittable() == nil {
		mean = mle.mean
		e.Parameters = append(e.Parameters,
			model.Scalar("mle_mean_delay", "Mean delay by maximum likelihood (months)", mean),
			model.Scalar("mle_ibnr", "IBNR by maximum likelihood", s.unreported(mean, model.GammaPrior{}).Mean))
	}
	e.Delay = comparison.DelayFit(s.likelihoodName(), s.logLikelihood(mean), 1)
	e.Exhibits = []claims.Exhibit{predictiveExhibit(total, e.Range.Quantiles), delayExhibit(s.priors.delay, post)}
	e.Notes = slices.Concat(e.Notes, s.coarseNotes(mean), s.fitNotes(cohorts, comparison), spreadNotes(e.Range))
}

// oneSigma is the normal distribution function at 1.
var oneSigma = math.Erfc(-1/math.Sqrt2) / 2

func (s *study) likelihoodName() string {
	switch {
	case s.reportsOnly:
		return "Report dates, given each year's count"
	case len(s.years) < len(s.Rows):
		return "Both dates, given each year's count"
	}
	return delay.Conditional
}
