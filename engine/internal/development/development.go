// Package development turns link ratios into selected factors and a tail.
// The Factors sheet's formulas follow the same steps and must give the same figures.
package development

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

// Select averages the link ratios as the options say and applies the reviewer's selections.
// It fails only where a tail curve cannot be fitted; the result is then whole but has no tail.
func Select(t *claims.Triangle, o model.Options, s claims.Selections) (*claims.Development, []claims.Note, error) {
	d := &claims.Development{Simple: o.Simple, SimpleSteps: slices.Repeat([]bool{o.Simple}, len(t.Ages)-1), Ratios: linkRatios(t),
		TailFrom: o.TailFrom}
	d.Standard = standardPairs(t, d.Ratios, o.Averaging)
	var empty []int
	d.StandardAverage, empty = averageAtAges(t, d.Ratios, d.Standard, d.SimpleSteps)
	d.Used, d.Averaged, d.Average = d.Standard, d.Standard, d.StandardAverage
	if len(s.Weights)+len(s.Averages) > 0 {
		d.Used = reweigh(t, d.Standard, s.Weights)
		chooseAverages(t, d, s.Averages)
		d.Average, empty = averageAtAges(t, d.Ratios, d.Averaged, d.SimpleSteps)
	}

	d.Selected = slices.Clone(d.Average)
	for _, f := range overrides(t, s) {
		if k := StepAt(t, f.Age); k >= 0 {
			d.Selected[k] = f.Value
			empty = slices.DeleteFunc(empty, func(step int) bool { return step == k })
		}
	}

	var err error
	if d.StandardTail = o.Tail.Factor; o.Tail.Curve != "" {
		d.StandardTail, err = fitTail(o.Tail.Curve, stepsFrom(d.StandardAverage, o.TailFrom), len(d.Average))
	}
	if d.Tail = d.StandardTail; s.Tail != nil {
		d.Tail, err = s.Tail.Value, nil
	}
	if d.ToUltimate = ToUltimate(d.Selected, d.Tail); d.Tail != 1 {
		d.TailPattern = tailPattern(t, o, d.Selected)
	}
	fitted := o.Tail.Curve != "" && s.Tail == nil && err == nil
	return d, append(emptyStepNotes(t, empty), tailNotes(t, o, d, fitted)...), err
}

// SelectFor is Select for a method. A back-test scores no tail, so a curve that fails does not cost it one.
func SelectFor(in model.Input) (*claims.Development, []claims.Note, error) {
	d, notes, err := Select(in.Triangle, in.Options, in.Selections)
	if in.Holdout > 0 {
		err = nil
	}
	return d, notes, err
}

// StepAt returns the step that starts at an age, or -1.
func StepAt(t *claims.Triangle, age float64) int {
	return slices.IndexFunc(t.Ages[:len(t.Ages)-1], func(a float64) bool { return math.Abs(a-age) < claims.SameAge })
}

// OriginAt returns the index of the origin with a label, or -1.
func OriginAt(t *claims.Triangle, label string) int {
	return slices.IndexFunc(t.Origins, func(p claims.Period) bool { return p.Label == label })
}

// HasPair reports whether an origin has both cells of a step.
func HasPair(t *claims.Triangle, origin, step int) bool {
	row := t.Cumulative[origin]
	return step+1 < len(row) && !math.IsNaN(row[step]) && !math.IsNaN(row[step+1])
}

// ToUltimate returns, by age, the product of the later factors and the tail.
func ToUltimate(factors []float64, tail float64) []float64 {
	products := slices.Concat(factors, []float64{tail})
	for k := len(factors) - 1; k >= 0; k-- {
		products[k] *= products[k+1]
	}
	return products
}

func linkRatios(t *claims.Triangle) [][]float64 {
	ratios := model.Cells[float64](len(t.Origins), len(t.Ages)-1)
	for i, row := range t.Observed() {
		for k := range ratios[i] {
			ratios[i][k] = math.NaN()
			if HasPair(t, i, k) && row[k] != 0 {
				ratios[i][k] = row[k+1] / row[k]
			}
		}
	}
	return ratios
}

// standardPairs marks the pairs of cells that the settings average.
func standardPairs(t *claims.Triangle, ratios [][]float64, a model.Averaging) [][]bool {
	used := model.Cells[bool](len(t.Origins), len(t.Ages)-1)
	for k := range len(t.Ages) - 1 {
		pair := func(i int) (bool, float64) {
			partYear := t.FirstIsPart && i == 0 && k == 0 && len(used) > 1 && HasPair(t, 1, k)
			return HasPair(t, i, k) && !partYear, ratios[i][k]
		}
		markUsed(len(used), a, pair, func(i int, is bool) { used[i][k] = is })
	}
	return used
}

func clonePairs(pairs [][]bool) [][]bool {
	clone := make([][]bool, len(pairs))
	for i := range clone {
		clone[i] = slices.Clone(pairs[i])
	}
	return clone
}

func reweigh(t *claims.Triangle, standard [][]bool, weights []claims.WeightSelection) [][]bool {
	used := clonePairs(standard)
	for _, w := range weights {
		if i, k := OriginAt(t, w.Origin), StepAt(t, w.Age); i >= 0 && k >= 0 && HasPair(t, i, k) {
			used[i][k] = w.Used
		}
	}
	return used
}

// average is Gerthofer's equation 1, or the mean ratio. It also lists the steps that it had to set to 1.
func average(t *claims.Triangle, ratios [][]float64, used [][]bool, simple []bool) (factors []float64, empty []int) {
	factors = make([]float64, len(t.Ages)-1)
	for k := range factors {
		var above, below float64
		for i, row := range t.Observed() {
			switch {
			case !used[i][k]:
			case !simple[k]:
				above, below = above+row[k+1], below+row[k]
			case row[k] != 0:
				above, below = above+ratios[i][k], below+1
			}
		}
		if factors[k] = above / below; below == 0 {
			factors[k], empty = 1, append(empty, k)
		}
	}
	return factors, empty
}

// averageAtAges is average, carried from the whole steps to the triangle's ages where its last diagonal is short.
func averageAtAges(t *claims.Triangle, ratios [][]float64, used [][]bool, simple []bool) (factors []float64, empty []int) {
	factors, empty = average(t, ratios, used, simple)
	if whole := t.WholeSteps; whole != nil {
		return whole.Factors(factors), slices.DeleteFunc(empty, func(k int) bool { return whole.Ages[k] == 0 })
	}
	return factors, empty
}

func emptyStepNotes(t *claims.Triangle, steps []int) []claims.Note {
	if len(steps) == 0 {
		return nil
	}
	return []claims.Note{model.Warn("empty-step",
		"The factor is set to 1 for %s months, where there is nothing to divide by.", ListSteps(t, steps))}
}
