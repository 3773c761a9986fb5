package development

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/runoff/runoff/engine/internal/model"
)

const (
	leastFittedFactor = 1.00001 // ln(f-1) is noise below it
	tailSteps         = 100
	doubtfulTail      = 2
	largestTail       = 100 // as for a typed one
)

// tailFactor returns the typed tail, or extends a line through ln(f-1) against the step or its logarithm.
func tailFactor(factors []float64, tail model.Tail) (float64, error) {
	if tail.Curve == "" {
		return tail.Factor, nil
	}
	position := func(step int) float64 {
		if tail.Curve == model.InversePowerTail {
			return math.Log(float64(step))
		}
		return float64(step)
	}
	var x, y []float64
	for k, f := range factors {
		if f > leastFittedFactor {
			x, y = append(x, position(k+1)), append(y, math.Log(f-1))
		}
	}
	if len(x) < 2 {
		return 1, fmt.Errorf("an %s tail needs two factors above 1; type a tail factor instead", tail.Curve)
	}
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	product := 1.0
	for k := range tailSteps {
		product *= 1 + math.Exp(intercept+slope*position(len(factors)+1+k))
	}
	if slope >= 0 || product > largestTail {
		return 1, fmt.Errorf("the %s tail curve does not decay, or too slowly; type a tail factor instead", tail.Curve)
	}
	return product, nil
}
