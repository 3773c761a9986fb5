package claimlevel

import (
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/runoff/runoff/engine/internal/model"
)

// observations are weighted figures by class and period, from which an index by period is fitted beside a level for each class.
type observations struct {
	weight, sum [][]float64 // sum is of weight times figure
	periods     int
}

func newObservations(classes, periods int) observations {
	return observations{weight: table(classes, periods), sum: table(classes, periods), periods: periods}
}

func table(rows, columns int) [][]float64 { return model.Cells[float64](rows, columns) }

// smoothness is a normal prior on an index: a sum of penalties on its differences.
type smoothness struct {
	precision *mat.SymDense
	pull      []float64
}

func newSmoothness(periods int) smoothness {
	return smoothness{precision: mat.NewSymDense(periods, nil), pull: make([]float64, periods)}
}

// expect says that a combination of the index's values is near a mean.
func (s smoothness) expect(periods []int, multiples []float64, mean, deviation float64) {
	precision := 1 / (deviation * deviation)
	for a, i := range periods {
		s.pull[i] += precision * multiples[a] * mean
		for b, j := range periods[:a+1] {
			s.precision.SetSym(i, j, s.precision.At(i, j)+precision*multiples[a]*multiples[b])
		}
	}
}

// index is a logarithm by period, which is 0 in the last.
type index struct {
	values     []float64
	covariance *mat.SymDense
}

// change returns the index's movement between two periods, and its variance.
func (x index) change(from, to int) (change, variance float64) {
	return x.values[to] - x.values[from], x.covariance.At(to, to) + x.covariance.At(from, from) - 2*x.covariance.At(from, to)
}

// fit is penalised least squares with the classes' levels eliminated. variance is that of a figure of weight 1.
func (o observations) fit(variance float64, prior smoothness) (index, error) {
	n := o.periods
	precision, pull := mat.NewSymDense(n, nil), make([]float64, n)
	precision.CopySym(prior.precision)
	copy(pull, prior.pull)
	for class, weight := range o.weight {
		total := floats.Sum(weight)
		if total <= 0 {
			continue
		}
		level := floats.Sum(o.sum[class]) / total
		precision.SymRankOne(precision, -1/(total*variance), mat.NewVecDense(n, weight))
		for t, w := range weight {
			precision.SetSym(t, t, precision.At(t, t)+w/variance)
			pull[t] += (o.sum[class][t] - w*level) / variance
		}
	}
	// Only differences are determined, so any weight on the last value fixes it at 0.
	precision.SetSym(n-1, n-1, 2*precision.At(n-1, n-1))

	var factors mat.Cholesky
	x := index{values: make([]float64, n), covariance: mat.NewSymDense(n, nil)}
	if !factors.Factorize(precision) || factors.InverseTo(x.covariance) != nil {
		return x, errors.New("the amounts do not determine an index of prices or case strength")
	}
	mat.NewVecDense(n, x.values).MulVec(x.covariance, mat.NewVecDense(n, pull))
	return x, nil
}

// scatter returns the variance of figures of weight 1 about their classes' means, given the sum of their squares.
func (o observations) scatter(squares float64) float64 {
	count := 0.0
	for class, weight := range o.weight {
		if total := floats.Sum(weight); total > 0 {
			sum := floats.Sum(o.sum[class])
			squares, count = squares-sum*sum/total, count+total
		}
	}
	return max(squares/max(count, 1), leastScatter)
}
