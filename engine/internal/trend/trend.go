// Package trend fits a curve to a figure that moves from origin to origin.
package trend

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/runoff/runoff/engine/internal/model"
)

// Series is a figure at some of the origins.
type Series struct {
	numbers []float64 // of the origins, from 1
	Values  []float64
}

// Add appends the figure of an origin, given by its index. Origins come in order.
func (s *Series) Add(origin int, value float64) {
	s.numbers, s.Values = append(s.numbers, float64(origin+1)), append(s.Values, value)
}

// Next returns the index of the origin after the last one with a figure.
func (s *Series) Next() int { return int(s.numbers[len(s.numbers)-1]) }

// Curve gives the trend at an origin's index.
type Curve func(origin int) float64

// Fit regresses the figure y on the origin's number x by least squares: a + bx, a + bx + cx²,
// a + b/x, or ln y = a + bx.
func (s *Series) Fit(shape model.TrendCurve) (Curve, error) {
	needed := 2
	if shape == model.Parabolic {
		needed = 3
	}
	if len(s.Values) < needed {
		return nil, fmt.Errorf("the %s curve needs figures from %d origins", shape, needed)
	}
	switch shape {
	case model.Parabolic:
		return s.parabola(), nil
	case model.Hyperbolic:
		return s.line(func(x float64) float64 { return 1 / x }, s.Values), nil
	case model.Exponential:
		if slices.Min(s.Values) <= 0 {
			return nil, errors.New("the exponential curve needs figures above 0")
		}
		logarithm := s.line(same, each(s.Values, math.Log))
		return func(origin int) float64 { return math.Exp(logarithm(origin)) }, nil
	default:
		return s.line(same, s.Values), nil
	}
}

func (s *Series) line(regressor func(float64) float64, y []float64) Curve {
	intercept, slope := stat.LinearRegression(each(s.numbers, regressor), y, nil, false)
	return func(origin int) float64 { return intercept + slope*regressor(float64(origin+1)) }
}

// parabola adds to the straight line a regression on the part of x² that no line explains.
func (s *Series) parabola() Curve {
	square := func(x float64) float64 { return x * x }
	chord := s.line(same, each(s.numbers, square))
	straight, bend := s.line(same, s.Values), s.line(func(x float64) float64 { return square(x) - chord(int(x)-1) }, s.Values)
	mean := stat.Mean(s.Values, nil) // both fits hold it
	return func(origin int) float64 { return straight(origin) + bend(origin) - mean }
}

// Slope returns the straight line's slope and its two-sided p-value by Student's t.
// Both are NaN for fewer than three figures.
func (s *Series) Slope() (slope, p float64) {
	if len(s.Values) < 3 {
		return math.NaN(), math.NaN()
	}
	const rounding = 1e-12
	if high := slices.Max(s.Values); high-slices.Min(s.Values) <= rounding*math.Abs(high) {
		return 0, 1
	}
	_, slope = stat.LinearRegression(s.numbers, s.Values, nil, false)
	r, freedom := stat.Correlation(s.numbers, s.Values, nil), float64(len(s.Values)-2)
	if r*r >= 1 {
		return slope, 0
	}
	return slope, 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.Survival(math.Sqrt(freedom*r*r/(1-r*r)))
}

func same(x float64) float64 { return x }

func each(values []float64, f func(float64) float64) []float64 {
	out := make([]float64, len(values))
	for j, v := range values {
		out[j] = f(v)
	}
	return out
}
