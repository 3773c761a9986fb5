package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/runoff/runoff/engine/claims"
)

// LogNormal returns the quantile function of a lognormal with the given mean and standard
// deviation. No lognormal has a mean of 0 or less; a normal then stands in, which callers must note.
func LogNormal(mean, stderr float64) func(p float64) float64 {
	d := newLogNormal(mean, stderr)
	return func(p float64) float64 { return d.at(distuv.UnitNormal.Quantile(p)) }
}

type logNormal struct {
	mean, stderr float64
	variance     float64 // of the logarithm
}

func newLogNormal(mean, stderr float64) logNormal {
	return logNormal{mean, stderr, math.Log1p(stderr * stderr / (mean * mean))}
}

// at returns the quantile that matches one of the standard normal.
func (d logNormal) at(z float64) float64 {
	if d.mean <= 0 {
		return d.mean + d.stderr*z
	}
	return d.mean * math.Exp(math.Sqrt(d.variance)*z-d.variance/2)
}

// LogNormalRange returns the range of a method that has only standard errors, and what
// a reader must know about its shape.
func LogNormalRange(ibnr, stderr []float64, totalStderr float64) (*claims.Range, []claims.Note) {
	total := floats.Sum(ibnr)
	r := &claims.Range{Stderr: stderr, TotalStderr: totalStderr, Quantiles: new(logNormalQuantiles(total, totalStderr)),
		OriginQuantiles: make([]claims.Quantiles, len(ibnr))}
	normalOrigin := false
	for i := range ibnr {
		r.OriginQuantiles[i] = logNormalQuantiles(ibnr[i], stderr[i])
		normalOrigin = normalOrigin || ibnr[i] <= 0 && stderr[i] > 0
	}
	var notes []claims.Note
	switch {
	case total <= 0 && totalStderr > 0:
		notes = append(notes, Inform("normal-range", "The reserve is not above 0, so its range is normal, not lognormal."))
	case total > 0 && totalStderr > total:
		notes = append(notes, Inform("wide-range",
			"The standard error exceeds the reserve. A lognormal range cannot fall below 0, so go by the standard error, not the percentiles."))
	}
	if normalOrigin {
		notes = append(notes, Inform("normal-origin-range", "Origins whose reserve is not above 0 have a normal range, not a lognormal one."))
	}
	return r, notes
}

var normalQuantiles = *QuantilesOf(distuv.UnitNormal.Quantile)

func logNormalQuantiles(mean, stderr float64) (q claims.Quantiles) {
	d := newLogNormal(mean, stderr)
	for j, z := range normalQuantiles {
		q[j] = d.at(z)
	}
	return q
}

// LogNormalInterval returns the 90% interval of [LogNormal].
func LogNormalInterval(mean, stderr float64) claims.Interval {
	return logNormalQuantiles(mean, stderr).Interval()
}
