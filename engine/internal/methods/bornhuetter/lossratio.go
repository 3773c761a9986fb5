package bornhuetter

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/priors"
)

// farFromData is how many times above or below the data a prior earns a warning. So wide
// a gap usually means premium in other units, or a ratio meant for another measure.
const farFromData = 3

// projection completes a triangle from a pattern and prior ultimates.
type projection func(t *claims.Triangle, shares, prior []float64) *claims.Estimate

// fit is the method whose prior is premium times the loss ratio in force.
func (project projection) fit(_ context.Context, in model.Input) (*claims.Estimate, error) {
	t, w := in.Triangle, &working{Input: in}
	if err := w.checkPremium(); err != nil {
		return nil, err
	}
	shares, tailErr := selectedPattern(w)
	if tailErr != nil && (in.Options.LossRatio > 0 || in.Options.Prior.Auto || t.Assumptions.LossRatios != nil) {
		return nil, tailErr
	} else if tailErr != nil {
		return nil, errNoLossRatio
	}
	p, err := priors.Of(in, w.factors)
	switch {
	case err != nil && p.Auto:
		return nil, err
	case slices.ContainsFunc(p.LossRatios, func(ratio float64) bool { return !math.IsNaN(ratio) }):
	case p.Auto:
		return nil, model.Skip("loss-ratio=auto has no origin with premium in its experience")
	default:
		return nil, errNoLossRatio
	}
	prior := floats.MulTo(make([]float64, len(t.Premium)), p.LossRatios, t.Premium)
	e := project(t, shares, prior)
	ibnr := model.IBNR(t, e)
	if missing := development.OriginsWhere(t, func(i int) bool { return math.IsNaN(ibnr[i]) && math.IsNaN(prior[i]) }); missing != nil {
		return nil, model.Skip("it needs premium and a loss ratio for %s", development.ListOrigins(t, missing))
	}
	w.compareWithData(shares, prior)
	w.describePriors(p)
	w.addRatios(p, p.Trended, p.LossRatios)
	return w.explain(e, shares, prior), development.NeverWithheld.Check(t, e, prior...)
}

var errNoLossRatio = model.Skip("it needs a loss ratio: the loss-ratio setting, which may be auto, or a column beside the premium")

func (project projection) live(in model.Input, d *claims.Development, p *claims.Priors) *claims.Estimate {
	if p == nil {
		return nil
	}
	prior := floats.MulTo(make([]float64, len(p.Premium)), p.LossRatios, p.Premium)
	e := project(in.Triangle, development.Shares(d.ToUltimate), prior)
	e.TailPattern = d.TailPattern
	return e
}

// describePriors says where an automatic loss ratio comes from, and what a given one leaves unused.
func (w *working) describePriors(p *claims.Priors) {
	t := w.Triangle
	switch included := development.OriginsWhere(t, func(i int) bool { return p.Included[i] }); {
	case p.Auto && included != nil:
		w.note(model.Inform("auto-loss-ratio", "The prior at the latest rates and costs is %.4g, the mean over %s.",
			p.Level, development.ListOrigins(t, included)))
	case !p.Auto && (w.Options.Prior.Trend != 0 || t.Assumptions.RateChanges != nil):
		w.note(model.Inform("loss-ratio-as-given",
			"A loss ratio that is given is used as it stands. loss-trend and rate changes act under loss-ratio=auto."))
	}
	if w.Options.Prior.FitSeason && slices.Max(p.Season) == slices.Min(p.Season) {
		w.note(model.Warn("no-season", "No seasonal pattern is fitted: that needs over a year of mature origins, each shorter than a year."))
	}
}

func (w *working) compareWithData(shares, prior []float64) {
	actual, expected := experience(w.Triangle, prior, shares)
	if actual > 0 && (expected > actual*farFromData || expected < actual/farFromData) {
		w.note(model.Warn("prior-far-from-data",
			"The prior expects %.0f to date, but the triangle has %.0f. Check the loss ratio and the units of the premium.", expected, actual))
	}
}

func benktander(t *claims.Triangle, shares, prior []float64) *claims.Estimate {
	return development.Spread(t, shares, model.Ultimate(development.Spread(t, shares, prior)))
}

// expectedLoss takes each origin to its prior. The gap emerges in step with the pattern's rises,
// or at once where none is left, or after the last age for an origin that has reached it.
func expectedLoss(t *claims.Triangle, shares, prior []float64) *claims.Estimate {
	last := len(shares) - 1
	toRise := make([]float64, len(shares)) // from each age on
	toRise[last] = max(0, 1-shares[last])
	for k := last - 1; k >= 0; k-- {
		if toRise[k] = toRise[k+1]; shares[k+1] > shares[k] && !math.IsInf(shares[k+1], 0) {
			toRise[k] += shares[k+1] - shares[k]
		}
	}
	e := &claims.Estimate{Filled: model.Fill(t, func(origin, age int, before float64) float64 {
		if toRise[age] == 0 {
			return prior[origin]
		}
		return prior[origin] - (prior[origin]-before)*toRise[age]/toRise[age-1]
	})}
	e.Tail = make([]float64, len(e.Filled))
	for i, row := range e.Filled {
		e.Tail[i] = prior[i] - row[last]
	}
	latest := t.Latest()
	if passed := development.OriginsWhere(t, func(i int) bool { return latest[i] > prior[i] }); passed != nil {
		e.Notes = append(e.Notes, model.Inform("prior-passed", "The reserve is negative for %s, where the latest figure has passed the prior.",
			development.ListOrigins(t, passed)))
	}
	return e
}
