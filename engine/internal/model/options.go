package model

// Options are the settings that methods read, parsed. The engine's table of settings describes each.
type Options struct {
	Averaging
	Tail      Tail
	LossRatio float64 // 0 where there is none

	TrendSteps       []int // from 1; nil to choose them by significance
	TrendCurve       TrendCurve
	PoissonTrendFrom string // an origin's label or year; empty for all origins

	Likelihood Likelihood
	WindowDays int // 0 for all the data at once

	RatePrior, DelayPrior GammaPrior
	JewellReportsOnly     bool

	ZIGMComponents int      // 0 to choose by BIC
	SeverityTrend  *float64 // yearly rate; nil to fit it

	Draws int
	Seed  uint64
}

// Averaging says how link ratios become a factor.
type Averaging struct {
	Simple         bool // else weighted by volume
	Latest         int  // 0 for all
	ExcludeHighLow bool
}

// Tail is the development after the last age: a curve to fit, else a factor.
type Tail struct {
	Curve  TailCurve
	Factor float64
}

// TailCurve is a shape for the factors after the last age.
type TailCurve string

// The tail curves.
const (
	ExponentialTail  TailCurve = "exponential"
	InversePowerTail TailCurve = "inverse-power"
)

// TrendCurve is a shape for a figure that moves from origin to origin.
type TrendCurve string

// The trend curves.
const (
	Linear      TrendCurve = "linear"
	Parabolic   TrendCurve = "parabolic"
	Hyperbolic  TrendCurve = "hyperbolic"
	Exponential TrendCurve = "exponential"
)

// Likelihood says how a lag in whole periods relates to a delay.
type Likelihood string

// The likelihoods.
const (
	Interval Likelihood = "interval"
	Midpoint Likelihood = "midpoint"
)

// GammaPrior is a gamma distribution of a yearly rate.
type GammaPrior struct {
	Shape, Rate float64
}

// Defaults returns the options of a run without settings.
func Defaults() Options {
	return Options{
		Tail:       Tail{Factor: 1},
		TrendCurve: Linear,
		Likelihood: Interval,
		WindowDays: 365,
		RatePrior:  GammaPrior{Shape: 0.001, Rate: 0.000001},
		DelayPrior: GammaPrior{Shape: 1, Rate: 0.001},
		Draws:      10000,
		Seed:       1,
	}
}
