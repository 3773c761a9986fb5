package diagnostics

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/runoff/runoff/engine/claims"
)

// falseAlarm is the chance that a test lets noise pass for a change.
const falseAlarm = 0.01

// normalQuantile is below Student's at any degrees of freedom, and so spares most shifts the working out of that.
var normalQuantile = distuv.UnitNormal.Quantile(1 - falseAlarm/2)

// alongOrigin is the correlation allowed between an origin's cells on neighbouring diagonals, which hold many of the same claims.
const alongOrigin = 0.5

// reading is a cell's figure, in logarithms, with a weight that is inverse to its variance.
type reading func(origin, age int) (value, weight float64)

// shift is how far the latest figures of a ratio stand from those of older origins at the same ages.
type shift struct {
	size  float64 // in logarithms
	years float64 // between the origins that it compares, on average
	sigma float64 // its standard error
	df    int     // the degrees of freedom of sigma
}

// stands reports whether the shift is both large enough to matter and too large for chance.
func (s shift) stands(least float64) bool {
	const fewestDifferences = 3
	return s.df >= fewestDifferences && math.Abs(s.size) >= max(least, normalQuantile*s.sigma) &&
		math.Abs(s.size) >= s.sigma*distuv.StudentsT{Sigma: 1, Nu: float64(s.df)}.Quantile(1-falseAlarm/2)
}

// latestShift returns the shift of the last diagonal, or else of the last two, if either stands.
// The noise is judged from origin to origin, so that a trend or an earlier step does not pass for it.
func latestShift(t *claims.Triangle, read reading, least float64) (size float64, found bool) {
	columns := columnsBack(t, read)
	for _, recent := range []int{1, 2} {
		if s := measureShift(t, columns, recent); s.stands(least) {
			return s.size, true
		}
	}
	return 0, false
}

func measureShift(t *claims.Triangle, columns [][]weighted, recent int) (s shift) {
	var sum, precision, span, squares float64
	for _, column := range columns {
		if len(column) <= recent {
			continue
		}
		late, lateWeight := weightedMean(column[:recent])
		early, earlyWeight := weightedMean(column[recent:])
		weight := 1 / (1/lateWeight + 1/earlyWeight)
		sum, precision = sum+weight*(late-early), precision+weight
		span += weight * float64(len(column)) / 2
		for n := 1; n < len(column); n++ {
			if n != recent {
				a, b := column[n-1], column[n]
				squares, s.df = squares+(a.value-b.value)*(a.value-b.value)/(1/a.weight+1/b.weight), s.df+1
			}
		}
	}
	squares *= 1 + float64(recent-1)*alongOrigin
	s.years = span / precision * float64(originsApart(t)*t.Origins[0].Months) / 12
	s.size, s.sigma = sum/precision, math.Sqrt(squares/float64(s.df)/precision)
	return s
}

type weighted struct{ value, weight float64 }

// columnsBack returns, for each cell of the latest diagonal, its reading and those of older origins at its age.
func columnsBack(t *claims.Triangle, read reading) (columns [][]weighted) {
	diagonals, stride := t.Diagonals(), originsApart(t)
	for i := range t.Origins {
		k := t.LatestIndex(i)
		if diagonals.Of(i, k) != 0 {
			continue
		}
		column := make([]weighted, 0, i/stride+1)
		for j := i; j >= 0; j -= stride {
			value, weight := read(j, k)
			if weight > 0 && !math.IsNaN(value) && !math.IsInf(value+weight, 0) {
				column = append(column, weighted{value, weight})
			} else if j == i {
				break
			}
		}
		columns = append(columns, column)
	}
	return columns
}

// originsApart is a year of origins where the history allows it, so that seasons cancel.
func originsApart(t *claims.Triangle) int {
	const fewestYears = 4
	if perYear := 12 / t.Origins[0].Months; perYear > 1 && len(t.Origins) >= fewestYears*perYear {
		return perYear
	}
	return 1
}

func weightedMean(cells []weighted) (mean, weight float64) {
	for _, c := range cells {
		mean, weight = mean+c.weight*c.value, weight+c.weight
	}
	return mean / weight, weight
}
