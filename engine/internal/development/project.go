package development

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

// Project carries each origin's latest figure through the factors and the tail (Gerthofer, equation 2).
func Project(t *claims.Triangle, factors []float64, tail float64) *claims.Estimate {
	e := &claims.Estimate{Filled: model.Fill(t, func(_, age int, before float64) float64 { return before * factors[age-1] })}
	if tail != 1 {
		for _, row := range e.Filled {
			e.Tail = append(e.Tail, row[len(row)-1]*(tail-1))
		}
	}
	return e
}

// Shares returns the share developed at each age. It is infinite before a factor of 0.
func Shares(toUltimate []float64) []float64 {
	shares := make([]float64, len(toUltimate))
	for k, f := range toUltimate {
		shares[k] = 1 / f
	}
	return shares
}

// Spread adds to each origin the share of its prior ultimate that is still to develop:
// the Bornhuetter-Ferguson principle.
func Spread(t *claims.Triangle, shares, prior []float64) *claims.Estimate {
	e := &claims.Estimate{Filled: model.Fill(t, func(origin, age int, before float64) float64 {
		return before + prior[origin]*(shares[age]-shares[age-1])
	})}
	if late := 1 - shares[len(shares)-1]; late != 0 {
		for _, ultimate := range prior {
			e.Tail = append(e.Tail, ultimate*late)
		}
	}
	return e
}

// LossRatios returns each origin's prior loss ratio: the reviewer's, else the setting, else NaN.
func LossRatios(t *claims.Triangle, o model.Options, s claims.Selections) []float64 {
	standard := o.LossRatio
	if standard == 0 {
		standard = math.NaN()
	}
	ratios := slices.Repeat([]float64{standard}, len(t.Origins))
	for _, chosen := range s.Origins {
		if i := OriginAt(t, chosen.Origin); i >= 0 && chosen.LossRatio != nil {
			ratios[i] = *chosen.LossRatio
		}
	}
	return ratios
}

// Covered returns the share of each origin that a listing's exposure covers, or 1 without a listing.
func Covered(t *claims.Triangle) []float64 {
	shares := slices.Repeat([]float64{1}, len(t.Origins))
	if l := t.Listing; l != nil {
		for i, origin := range t.Origins {
			from, to := max(origin.Start, l.From), origin.End()
			if l.To != 0 {
				to = min(to, l.To)
			}
			shares[i] = float64(max(0, to-from+1)) / float64(origin.End()-origin.Start+1)
		}
	}
	return shares
}
