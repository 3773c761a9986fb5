// Package priors turns premium into prior loss ratios: on level, trended, and for the whole origin period.
// The sheets' block of priors follows the same steps and must give the same figures.
package priors

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// immatureMonths is how far before the newest origin the experience ends, unless loss-ratio-to says otherwise.
const immatureMonths = 24

// Of returns the priors of a triangle under its selected factors (Friedland, chapter 8), or nil where it has no premium.
// The error names a setting that does not fit the triangle; the result then includes no origin by default.
func Of(in model.Input, d *claims.Development) (*claims.Priors, error) {
	t, o := in.Triangle, in.Options
	if t.Premium == nil {
		return nil, nil
	}
	p := Levels(in, t.Premium)
	p.Auto, p.Trended = o.Prior.Auto, trended(t, p, d.ToUltimate)
	first, last, err := experience(t, o.Prior, p.Trended)
	p.Standard = make([]bool, len(t.Origins))
	for i, ratio := range p.Trended {
		p.Standard[i] = first <= i && i <= last && !math.IsNaN(ratio)
	}
	p.Included = slices.Clone(p.Standard)
	for _, chosen := range in.Selections.Experience {
		if i := development.OriginAt(t, chosen.Origin); i >= 0 {
			p.Included[i] = chosen.Used && !math.IsNaN(p.Trended[i])
		}
	}
	var sum, count float64
	for i, included := range p.Included {
		if included {
			sum, count = sum+p.Trended[i], count+1
		}
	}
	p.Level = sum / count
	p.Indicated, p.Given, p.LossRatios = make([]float64, len(t.Origins)), make([]float64, len(t.Origins)), make([]float64, len(t.Origins))
	for i := range t.Origins {
		indicated, given := FromLevel(p, i, p.Level), givenRatio(t, o, i, p.Season[i])
		p.Indicated[i], p.Given[i], p.LossRatios[i] = indicated, given, given
		if math.IsNaN(given) && p.Auto {
			p.LossRatios[i] = indicated
		}
	}
	for _, chosen := range in.Selections.Origins {
		if i := development.OriginAt(t, chosen.Origin); i >= 0 && chosen.LossRatio != nil {
			p.LossRatios[i] = *chosen.LossRatio
		}
	}
	return p, err
}

// Levels returns the part of the priors that rests on no factors, for a volume that need not be premium.
func Levels(in model.Input, volume []float64) *claims.Priors {
	t, o := in.Triangle, in.Options.Prior
	years := float64(t.Origins[0].Months) / 12
	p := &claims.Priors{Premium: volume, Decay: math.Pow(o.Decay, years), Season: season(in),
		OnLevel: onLevel(t, float64(o.PolicyMonths), func(c claims.RateChange) float64 { return c.Rate }),
		Trend:   onLevel(t, 0, func(c claims.RateChange) float64 { return c.Claims })}
	for i := range p.Trend {
		p.Trend[i] *= math.Pow(1+o.Trend, years*float64(len(p.Trend)-1-i))
	}
	return p
}

// FromLevel takes a loss ratio at the latest rates and costs back to those of an origin.
func FromLevel(p *claims.Priors, origin int, ratio float64) float64 {
	return ratio * p.OnLevel[origin] * p.Season[origin] / p.Trend[origin]
}

func trended(t *claims.Triangle, p *claims.Priors, toUltimate []float64) []float64 {
	ratios := t.Latest()
	for i := range ratios {
		if ratios[i] *= toUltimate[t.LatestIndex(i)] / (p.Premium[i] * FromLevel(p, i, 1)); !(p.Premium[i] > 0) {
			ratios[i] = math.NaN()
		}
	}
	return ratios
}

func givenRatio(t *claims.Triangle, o model.Options, origin int, season float64) float64 {
	switch given := t.Assumptions.LossRatios; {
	case origin < len(given) && !math.IsNaN(given[origin]):
		return given[origin]
	case o.LossRatio > 0:
		return o.LossRatio * season
	}
	return math.NaN()
}

// experience returns the first and last origins that give the prior. Where none with premium
// is old enough for the default, the older half of those with premium stands in.
func experience(t *claims.Triangle, o model.Prior, trended []float64) (first, last int, err error) {
	known := func(ratio float64) bool { return !math.IsNaN(ratio) }
	newest := len(t.Origins) - 1
	if o.From != "" {
		if first, _ = originsNamed(t, o.From); first < 0 {
			return 0, -1, noSuchOrigin(t, "loss-ratio-from", o.From)
		}
	}
	if o.To != "" {
		if _, last = originsNamed(t, o.To); last < 0 {
			return 0, -1, noSuchOrigin(t, "loss-ratio-to", o.To)
		}
		return first, last, nil
	}
	last = newest - (immatureMonths+t.Origins[0].Months-1)/t.Origins[0].Months
	if oldest := first + slices.IndexFunc(trended[min(first, newest+1):], known); oldest > last {
		last = (oldest + newest) / 2
	}
	return first, last, nil
}

// originsNamed returns the first and last origins that a label or a year stands for, or -1 twice. A year before
// the triangle stands for none and starts at 0, and one after it ends at the newest, as a back-test needs.
func originsNamed(t *claims.Triangle, name string) (first, last int) {
	if i := slices.IndexFunc(t.Origins, func(p claims.Period) bool { return strings.EqualFold(p.Label, name) }); i >= 0 {
		return i, i
	}
	newest := t.Origins[len(t.Origins)-1]
	year, err := strconv.Atoi(name)
	if err != nil || newest.Start == 0 {
		if len(name) == len(newest.Label) && strings.ToUpper(name) > newest.Label { // labels of one kind sort by date
			return len(t.Origins), len(t.Origins) - 1
		}
		return -1, -1
	}
	for _, origin := range t.Origins {
		if origin.Start.Time().Year() < year {
			first++
		}
		if origin.Start.Time().Year() <= year {
			last++
		}
	}
	return first, last - 1
}

func noSuchOrigin(t *claims.Triangle, key, name string) error {
	return fmt.Errorf("%s is %s, but the origins run from %s to %s", key, name, t.Origins[0].Label, t.Origins[len(t.Origins)-1].Label)
}
