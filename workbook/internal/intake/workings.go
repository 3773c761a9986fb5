package intake

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// withoutWorkings leaves out the blocks that the author worked out from the data.
func (r *reader) withoutWorkings(drafts []*draft) []*draft {
	sure := slices.ContainsFunc(drafts, func(d *draft) bool { return !d.full && !d.looksLikeRatios() }) || len(r.listings) > 0
	var kept []*draft
	for _, d := range drafts {
		why, level := "", claims.Info
		switch {
		case d.column != nil || d.sheet.window != everywhere:
		case d.title.kind.Has(spelling.Projected) && d.full && sure:
			why = "it is a completed square"
		case d.startsWithRatio() && slices.ContainsFunc(drafts, d.hasRatiosOf):
			why = "it has the link ratios of another triangle"
		case d.title.measure == "" && d.looksLikeRatios() && sure:
			why = "it looks like link ratios or percentages"
		case d.full && slices.ContainsFunc(drafts, func(e *draft) bool { return !e.full && completes(d, e) }):
			why = "it completes another triangle"
		case d.full && sure && (d.doubtful || d.title.measure == "" || slices.ContainsFunc(d.rows, hasGap)):
			why, level = "it has no future cells, and no title that names a measure", claims.Warning
		}
		if why == "" {
			kept = append(kept, d)
		} else {
			r.add(level, d.source, "Not read as data: %s. If it is data, set range to it.", why)
		}
	}
	return kept
}

func hasGap(row []float64) bool { return slices.ContainsFunc(row, math.IsNaN) }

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

var bases = []engine.Basis{engine.Cumulative, engine.Incremental}

// completes reports whether a square has another draft's figures, on either basis.
func completes(square, d *draft) bool {
	if square.origins[0] != d.origins[0] || len(square.rows) != len(d.rows) {
		return false
	}
	for _, a := range bases {
		for _, b := range bases {
			if agree(cumulative(square.rows, a), cumulative(d.rows, b)) {
				return true
			}
		}
	}
	return false
}

// agree reports whether rows have all the figures of some others, but for rounding.
func agree(rows, others [][]float64) bool {
	for i, row := range others {
		if i >= len(rows) || len(rows[i]) < len(row) {
			return false
		}
		for k, v := range row {
			if slack := math.Abs(v) * 1e-9; math.Abs(v-rows[i][k]) > max(slack, min(float64(k+1)/2, math.Abs(v)*1e-3)) {
				return false
			}
		}
	}
	return true
}
