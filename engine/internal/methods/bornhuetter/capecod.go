package bornhuetter

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/priors"
)

// capeCod is Gluck's (1997) generalisation: each origin's loss ratio comes from the trended, on-level
// experience of all, with weights that decay with their distance from it. Its slices are by origin.
type capeCod struct {
	*claims.Priors
	level         []float64 // the loss ratio at the latest rates and costs
	ratios, prior []float64
}

func newCapeCod(t *claims.Triangle, levels *claims.Priors, shares []float64) *capeCod {
	volume := levels.Premium
	c := &capeCod{Priors: levels, level: make([]float64, len(volume)), ratios: make([]float64, len(volume)),
		prior: make([]float64, len(volume))}
	losses, usedUp := t.Latest(), make([]float64, len(volume))
	for i := range volume {
		losses[i] *= c.Trend[i] / c.Season[i]
		if usedUp[i] = volume[i] * c.OnLevel[i] * shares[t.LatestIndex(i)]; math.IsNaN(volume[i]) {
			losses[i], usedUp[i] = 0, 0
		}
	}
	losses, usedUp = decayedSums(losses, c.Decay), decayedSums(usedUp, c.Decay)
	for i := range volume {
		level := losses[i] / usedUp[i]
		if !(usedUp[i] > 0) || math.IsInf(usedUp[i], 0) {
			level = math.NaN()
		}
		ratio := priors.FromLevel(c.Priors, i, level)
		c.level[i], c.ratios[i], c.prior[i] = level, ratio, volume[i]*ratio
	}
	return c
}

// decayedSums returns, for each origin, the sum of all origins' values, each times decay to the power of its distance.
func decayedSums(values []float64, decay float64) []float64 {
	sums := slices.Clone(values)
	var older, younger float64
	for i, j := 0, len(values)-1; j >= 0; i, j = i+1, j-1 {
		sums[i] += older
		sums[j] += younger
		older, younger = decay*(older+values[i]), decay*(younger+values[j])
	}
	return sums
}

func fitCapeCod(_ context.Context, in model.Input) (*claims.Estimate, error) {
	t, w := in.Triangle, &working{Input: in}
	shares, err := selectedPattern(w)
	if err != nil {
		return nil, err
	}
	volume, err := w.volumes()
	if err != nil {
		return nil, err
	}
	c := newCapeCod(t, priors.Levels(in, volume), shares)
	if !slices.ContainsFunc(c.level, func(ratio float64) bool { return !math.IsNaN(ratio) }) {
		return nil, errNothingUsedUp
	}
	w.atRatio(volume, c.level[len(volume)-1])
	w.addRatios(c.Priors, c.level, c.ratios)
	e := w.explain(development.Spread(t, shares, c.prior), shares, c.prior)
	return e, development.NeverWithheld.Check(t, e)
}

var errNothingUsedUp = errors.New("the premium that the pattern has used up is not a figure above 0")

func liveCapeCod(in model.Input, d *claims.Development, p *claims.Priors) *claims.Estimate {
	if p == nil {
		return nil
	}
	shares := development.Shares(d.ToUltimate)
	e := development.Spread(in.Triangle, shares, newCapeCod(in.Triangle, p, shares).prior)
	e.TailPattern = d.TailPattern
	return e
}
