package intake

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
)

// looksLikeRatios reports whether the figures are percentages, or fractions that end near 1.
func (d *draft) looksLikeRatios() bool {
	percent, _ := d.count(0, func(f figure) bool { return f.state == known && f.cell.Percent })
	fractions, _ := d.count(0, func(f figure) bool { return f.value != math.Trunc(f.value) })
	large, _ := d.count(0, func(f figure) bool { return math.Abs(f.value) > 5 })
	all, _ := d.count(0, isKnown)
	if 2*percent > all {
		return true
	}
	if len(d.rows) == 0 || 3*fractions < all || 5*large > all {
		return false
	}
	oldest := slices.DeleteFunc(slices.Clone(d.rows[0]), math.IsNaN)
	return len(oldest) > 0 && math.Abs(oldest[len(oldest)-1]-1) < 0.25
}

func (d *draft) startsWithRatio() bool {
	const largestRatio = 1000
	return len(d.rows) > 1 && slices.ContainsFunc(d.rows[0], func(v float64) bool { return v > 0 && v < largestRatio && v != math.Trunc(v) })
}

// hasRatiosOf reports whether the figures are another draft's link ratios, to two decimals.
func (d *draft) hasRatiosOf(e *draft) bool {
	if e == d || e.origins[0] != d.origins[0] || len(e.rows) < len(d.rows)-1 {
		return false
	}
	return slices.ContainsFunc(bases, func(basis engine.Basis) bool {
		matched := 0
		for i, row := range d.rows[:min(len(d.rows), len(e.rows))] {
			sums := cumulative(e.rows[i:i+1], basis)[0]
			if math.IsNaN(row[0]) && math.IsNaN(d.rows[0][0]) { // each ratio stands under the later age
				row = row[1:]
			}
			for k, v := range row[:min(len(row), len(sums)-1)] {
				if gap := math.Abs(v - sums[k+1]/sums[k]); gap <= 0.0051 {
					matched++
				} else if sums[k] != 0 && !math.IsNaN(gap) {
					return false
				}
			}
		}
		return matched > 2
	})
}

// looksLikeDiagnostics reports whether the figures are all 0 or 1, or as often negative as not.
func (d *draft) looksLikeDiagnostics() bool {
	others, _ := d.count(0, func(f figure) bool { return f.value != 0 && f.value != 1 })
	negative, _ := d.count(0, func(f figure) bool { return f.value < 0 })
	all, _ := d.count(0, isKnown)
	return others == 0 || 10*negative > 3*all && 10*negative < 7*all
}
