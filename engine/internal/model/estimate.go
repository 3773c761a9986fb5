package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
)

// Cells returns rows of one length, in one allocation.
func Cells[T bool | float64](rows, length int) [][]T {
	all, byRow := make([]T, rows*length), make([][]T, rows)
	for i := range byRow {
		byRow[i] = all[i*length : (i+1)*length : (i+1)*length]
	}
	return byRow
}

// Fill completes a triangle. For each cell after an origin's latest, next
// returns the cumulative figure at that age from the one at the age before.
func Fill(t *claims.Triangle, next func(origin, age int, before float64) float64) [][]float64 {
	ages := len(t.Ages)
	filled := Cells[float64](len(t.Origins), ages)
	for i, row := range filled {
		for k := copy(row, t.Cumulative[i][:t.LatestIndex(i)+1]); k < ages; k++ {
			row[k] = next(i, k, row[k-1])
		}
	}
	return filled
}

// Ultimate returns each origin's last filled cell plus its tail.
func Ultimate(e *claims.Estimate) []float64 {
	ultimate := make([]float64, len(e.Filled))
	for i, row := range e.Filled {
		ultimate[i] = row[len(row)-1]
		if e.Tail != nil {
			ultimate[i] += e.Tail[i]
		}
	}
	return ultimate
}

// IBNR returns each origin's ultimate less its unexpired part and its latest figure.
func IBNR(t *claims.Triangle, e *claims.Estimate) []float64 {
	ibnr, unexpired := Ultimate(e), Unexpired(t, e)
	for i, latest := range t.Latest() {
		ibnr[i] = ibnr[i] - unexpired[i] - latest
	}
	return ibnr
}

// Unexpired returns the part of each origin's ultimate that has not occurred.
func Unexpired(t *claims.Triangle, e *claims.Estimate) []float64 {
	if e.Unexpired != nil {
		return slices.Clone(e.Unexpired)
	}
	unexpired := t.Unexpired()
	floats.Mul(unexpired, Ultimate(e))
	return unexpired
}

// Finite reports whether every figure is known and not infinite.
func Finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// Scalar returns a parameter with one value.
func Scalar(key, label string, value float64) claims.Parameter {
	return claims.Parameter{Key: key, Label: label, Values: []float64{value}}
}

// List returns a parameter with any number of values.
func List(key, label string, values []float64) claims.Parameter {
	return claims.Parameter{Key: key, Label: label, Values: values, IsList: true}
}

// Table returns a parameter with a row for each origin and a value for each age; NaN where a row has none.
func Table(key, label string, t *claims.Triangle) claims.Parameter {
	p := claims.Parameter{Key: key, Label: label, Width: len(t.Ages), IsList: true}
	for _, row := range t.Cumulative {
		p.Values = append(append(p.Values, row...), slices.Repeat([]float64{math.NaN()}, p.Width-len(row))...)
	}
	return p
}

// QuantilesOf evaluates a quantile function at the levels that results show.
func QuantilesOf(quantile func(p float64) float64) *claims.Quantiles {
	var q claims.Quantiles
	for j, p := range claims.QuantileLevels() {
		q[j] = quantile(p)
	}
	return &q
}
