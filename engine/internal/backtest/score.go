package backtest

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
)

// Totals returns the movement of cumulative rows in each of the whole triangle's last periods,
// over the cut's origins and ages, and the number of cells. A movement that the whole triangle
// does not know is left out, so that actual and predicted totals cover the same cells.
func Totals(whole, cut *claims.Triangle, periods int, rows [][]float64) (totals []float64, cells int) {
	totals = make([]float64, periods)
	diagonals := whole.Diagonals()
	for i, seen := range cut.Cumulative {
		actual := whole.Cumulative[i]
		for k := len(seen); k < min(len(actual), len(cut.Ages)); k++ {
			if !math.IsNaN(actual[k] - actual[k-1]) {
				totals[diagonals.Of(i, k)+periods-1] += rows[i][k] - rows[i][k-1]
				cells++
			}
		}
	}
	return totals, cells
}

// Errors are equations 19 to 21. MAPE leaves out periods whose actual is 0, and is NaN if all are.
func Errors(actual, predicted []float64) (mae, mape, rmse float64) {
	nonzero := 0.0
	for h, a := range actual {
		miss := math.Abs(a - predicted[h])
		mae, rmse = mae+miss, rmse+miss*miss
		if a != 0 {
			mape, nonzero = mape+100*miss/math.Abs(a), nonzero+1
		}
	}
	n := float64(len(actual))
	return mae / n, mape / nonzero, math.Sqrt(rmse / n)
}
