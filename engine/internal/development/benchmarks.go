package development

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

// choices are the averages that a reviewer can choose for a step.
var choices = []struct {
	kind  claims.AverageKind
	label string
	model.Averaging
}{
	{claims.AllRatios, "Volume-weighted, all", model.Averaging{}},
	{claims.LastFive, "Volume-weighted, last 5", model.Averaging{Latest: 5}},
	{claims.LastThree, "Volume-weighted, last 3", model.Averaging{Latest: 3}},
	{claims.SimpleAverage, "Simple, all", model.Averaging{Simple: true}},
	{claims.WithoutHighLow, "Without high and low", model.Averaging{ExcludeHighLow: true}},
}

// Benchmarks returns the averages that a reviewer chooses from.
func Benchmarks(t *claims.Triangle, d *claims.Development) (all []claims.Benchmark) {
	for _, c := range choices {
		window := standardPairs(t, d.Ratios, c.Averaging)
		factors, _ := average(t, d.Ratios, notStruckOut(d, window), slices.Repeat([]bool{c.Simple}, len(d.Average)))
		all = append(all, claims.Benchmark{Kind: c.kind, Label: c.label, Window: window, Factors: factors})
	}
	if p := Borrow(t); p != nil {
		all = append(all, claims.Benchmark{Kind: claims.Borrowed, Label: "Benchmark pattern", Factors: p.Factors})
	}
	return all
}

// FittedTails returns the tails that a reviewer chooses from.
func FittedTails(t *claims.Triangle, d *claims.Development) (all []claims.FittedTail) {
	for _, curve := range model.TailCurves {
		factor, err := fitTail(curve, stepsFrom(d.StandardAverage, d.TailFrom), len(d.Average))
		if err != nil {
			factor = math.NaN()
		}
		all = append(all, claims.FittedTail{Curve: string(curve), Factor: factor})
	}
	if p := Borrow(t); p != nil {
		all = append(all, claims.FittedTail{Curve: string(claims.Borrowed), Factor: p.Tail})
	}
	return all
}

// notStruckOut returns the pairs of a window that the reviewer has not struck out.
func notStruckOut(d *claims.Development, window [][]bool) [][]bool {
	kept := clonePairs(window)
	for i, row := range kept {
		for k := range row {
			row[k] = row[k] && (d.Used[i][k] || !d.Standard[i][k])
		}
	}
	return kept
}

// chooseAverages gives each step the pairs and the weighting of the average that the reviewer chose for it.
func chooseAverages(t *claims.Triangle, d *claims.Development, chosen []claims.AverageSelection) {
	d.Averaged = clonePairs(d.Used)
	for _, c := range choices {
		var pairs [][]bool
		for _, a := range chosen {
			k := StepAt(t, a.Age)
			if k < 0 || a.Kind != c.kind {
				continue
			}
			if pairs == nil {
				pairs = notStruckOut(d, standardPairs(t, d.Ratios, c.Averaging))
			}
			d.SimpleSteps[k] = c.Simple
			for i := range pairs {
				d.Averaged[i][k] = pairs[i][k]
			}
		}
	}
}

// overrides returns the factors that are not averages of the data: borrowed ones, and after them typed ones, which win.
func overrides(t *claims.Triangle, s claims.Selections) (factors []claims.FactorSelection) {
	for _, a := range s.Averages {
		if k := StepAt(t, a.Age); k >= 0 && a.Kind == claims.Borrowed && t.Assumptions.Pattern != nil {
			factors = append(factors, claims.FactorSelection{Age: a.Age, Override: claims.Override{Value: Borrow(t).Factors[k]}})
		}
	}
	return append(factors, s.Factors...)
}

// BestFit returns the volume-weighted factors of all link ratios but those that the reviewer has struck out, and a test for those.
func BestFit(t *claims.Triangle, d *claims.Development) (factors []float64, isStruckOut func(origin, step int) bool) {
	pairs := notStruckOut(d, standardPairs(t, d.Ratios, model.Averaging{}))
	factors, _ = averageAtAges(t, d.Ratios, pairs, make([]bool, len(d.Average)))
	return factors, func(i, k int) bool { return d.Standard[i][k] && !d.Used[i][k] }
}

// RatioAverages returns the averages of the link ratios themselves. They are Average, unless the last diagonal is short.
func RatioAverages(t *claims.Triangle, d *claims.Development) []float64 {
	if t.WholeSteps == nil {
		return d.Average
	}
	factors, _ := average(t, d.Ratios, d.Averaged, d.SimpleSteps)
	return factors
}
