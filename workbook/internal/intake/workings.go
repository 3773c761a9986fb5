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

// withoutCopies reads once a triangle that stands twice, as increments or not.
func (r *reader) withoutCopies(drafts []*draft) []*draft {
	type key struct {
		first   claims.Period
		origins int
		segment string // blocks are compared across segments, the many triangles of a long table only within
	}
	seen := map[key][]*draft{}
	var kept []*draft
	for _, d := range drafts {
		k := key{d.origins[0], len(d.rows), ""}
		if d.column != nil {
			k.segment = d.segment
		}
		mine := cumulative(d.rows, d.basis)
		at := slices.IndexFunc(seen[k], func(e *draft) bool {
			return (d.measure == e.measure || d.measure == "" || e.measure == "") && len(d.rows) > 0 && len(d.rows[0]) == len(e.rows[0]) &&
				!(math.Abs(d.rows[0][0]-e.rows[0][0]) > 1) && agree(mine, cumulative(e.rows, e.basis))
		})
		if at >= 0 {
			first := seen[k][at]
			if d.segment == first.segment || d.sheet == first.sheet && d.title.name == "" && d.title.above == "" || d.basis != first.basis {
				if first.measure == "" {
					first.measure = d.measure
				}
				first.volume = better(first.volume, d.volume)
				r.add(claims.Info, d.source, "It has the figures of %s, so they were read once.", first.source)
				continue
			}
			r.add(claims.Warning, d.source, "%s has the same figures as %s. Both were read, and totals count both.", d.name(), first.name())
		}
		seen[k], kept = append(seen[k], d), append(kept, d)
	}
	return kept
}
