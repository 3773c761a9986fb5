package delay

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

// Predictive is the distribution of a number of claims: a mixture of negative binomials.
type Predictive []Outcome

// Outcome is a negative binomial, or a Poisson where its variance is no more than its mean.
type Outcome struct {
	Weight, Mean, Variance float64
}

// NegativeBinomial returns the distribution with a mean and a variance.
func NegativeBinomial(mean, variance float64) Predictive {
	return Predictive{{Weight: 1, Mean: mean, Variance: variance}}
}

// atMost returns the probability of no more than k claims.
func (o Outcome) atMost(k float64) float64 {
	if k < 0 {
		return 0
	}
	if o.Mean < 1e-12 {
		return 1
	}
	variance := max(o.Variance, o.Mean)
	sd := math.Sqrt(variance)
	z := (k + 0.5 - o.Mean) / sd
	switch skew := (2*variance/o.Mean - 1) / sd; {
	case skew < 0.03 || o.Mean > 1e7:
		// The exact sums are slow here, and Wilson and Hilferty's cube root is within 0.0001 of them.
		below, _ := normal(6 / skew * (math.Cbrt(max(0, 1+skew*z/2)) - 1 + skew*skew/36))
		return below
	case variance < o.Mean*(1+1e-6):
		return mathext.GammaIncRegComp(k+1, o.Mean)
	case z > 40+40*skew:
		return 1
	}
	return mathext.RegIncBeta(o.Mean*o.Mean/(variance-o.Mean), k+1, o.Mean/variance)
}

// AtMost returns the probability of no more than k claims.
func (p Predictive) AtMost(k float64) float64 {
	sum := 0.0
	for _, o := range p {
		if o.Weight > 1e-9 {
			sum += o.Weight * o.atMost(k)
		}
	}
	return sum
}

// Probability returns that of exactly k claims.
func (p Predictive) Probability(k float64) float64 {
	logGamma := func(x float64) float64 { v, _ := math.Lgamma(x); return v }
	sum := 0.0
	for _, o := range p {
		switch excess := o.Variance - o.Mean; {
		case o.Mean < 1e-12:
			sum += o.Weight * max(0, 1-k)
		case excess < 1e-6*o.Mean:
			sum += o.Weight * math.Exp(k*math.Log(o.Mean)-o.Mean-logGamma(k+1))
		default:
			size := o.Mean * o.Mean / excess
			sum += o.Weight * math.Exp(logGamma(k+size)-logGamma(size)-logGamma(k+1)-size*math.Log1p(excess/o.Mean)+k*math.Log(excess/o.Variance))
		}
	}
	return sum
}

// Mode returns the likeliest number of claims, for a distribution with one peak.
func (p Predictive) Mode() float64 {
	low, high := -1.0, p.Quantile(0.75) // the probability rises after low, and not after high
	for high-low > 1 {
		middle := math.Floor((low + high) / 2)
		if here := p.Probability(middle); here == 0 || p.Probability(middle+1) > here {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// Condensed merges neighbours whose means lie within a standard deviation, keeping their moments.
// That hardly changes the shape, and makes quantiles far quicker.
func (p Predictive) Condensed() Predictive {
	var condensed Predictive
	for from, to := 0, 1; from < len(p); from, to = to, to+1 {
		weight := p[from].Weight
		for ; to < len(p) && math.Abs(p[to].Mean-p[from].Mean) < math.Sqrt(max(0.1, min(p[from].Variance, p[to].Variance))); to++ {
			weight += p[to].Weight
		}
		if weight > 0 {
			mean, variance := p[from:to].Moments()
			condensed = append(condensed, Outcome{Weight: weight, Mean: mean, Variance: variance})
		}
	}
	return condensed
}

// Moments returns the mean and the variance.
func (p Predictive) Moments() (mean, variance float64) {
	weight := 0.0
	for _, o := range p {
		weight, mean = weight+o.Weight, mean+o.Weight*o.Mean
	}
	mean /= weight
	for _, o := range p {
		variance += o.Weight * (o.Variance + (o.Mean-mean)*(o.Mean-mean))
	}
	return mean, variance / weight
}

// Quantile returns the least number of claims that is not exceeded with a probability.
func (p Predictive) Quantile(level float64) float64 {
	mean, variance := p.Moments()
	guess := mean + min(mean, math.Sqrt(variance))*distuv.UnitNormal.Quantile(level)
	if !(guess < 1e15) {
		return math.NaN()
	}
	// Strides that double find a bracket: low is too few and high is enough.
	low, high := max(0, math.Floor(guess))-1, max(0, math.Floor(guess))
	for stride := 1.0; high < 1e15 && p.AtMost(high) < level; stride *= 2 {
		low, high = high, high+stride
	}
	for stride := 1.0; p.AtMost(low) >= level; stride *= 2 {
		low, high = max(-1, low-stride), low
	}
	for high-low > 1 {
		if middle := math.Floor((low + high) / 2); p.AtMost(middle) < level {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// Interval returns the 5% and 95% quantiles.
func (p Predictive) Interval() claims.Interval {
	return claims.Interval{Low: p.Quantile(0.05), High: p.Quantile(0.95)}
}

// Range adds Poisson noise to the forecast's errors, and scales both by the dispersion.
func (f *Forecast) Range(dispersion float64, holdout int) *claims.Range {
	variance := func(m Moments) float64 { return dispersion * (max(0, m.Mean) + m.Variance) }
	r := &claims.Range{TotalStderr: math.Sqrt(variance(f.Total))}
	if holdout > 0 {
		r.Periods = make([]claims.Interval, holdout)
		for p, m := range f.Periods[:min(holdout, len(f.Periods))] {
			r.Periods[p] = NegativeBinomial(m.Mean, variance(m)).Interval()
		}
		return r
	}
	r.Quantiles = model.QuantilesOf(NegativeBinomial(f.Total.Mean, variance(f.Total)).Quantile)
	for _, m := range f.Origins {
		r.Stderr = append(r.Stderr, math.Sqrt(variance(m)))
		r.OriginQuantiles = append(r.OriginQuantiles, *model.QuantilesOf(NegativeBinomial(m.Mean, variance(m)).Quantile))
	}
	return r
}
