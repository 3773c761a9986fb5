// Package checks looks at finished triangles as a reviewer would.
package checks

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
)

// Doubts warns of what a reviewer would want to look at in data that was read without trouble.
func Doubts(triangles []*claims.Triangle) notes.List {
	incurred := map[string]*claims.Triangle{}
	for _, t := range triangles {
		if t.Measure == claims.Incurred {
			incurred[t.Segment] = t
		}
	}
	doubts := make([]notes.List, len(triangles))
	cores.Each(triangles, func(n int, t *claims.Triangle) {
		if t.Measure.IsBalance() {
			return
		}
		if found := falls(t); found != nil && !isRecoveries(t) {
			doubts[n].Add("cumulative-falls", claims.Warning, t.Name(), "The cumulative figure falls for %s.", notes.Few(found))
		}
		if share, thin := thinLastPeriod(t); thin {
			doubts[n].Add("thin-last-period", claims.Warning, t.Name(), "The latest diagonal%s moves by %.0f%% of what the three before it did. "+
				"If that period has not ended, or its figures are not all in, set valuation.", endingOn(t), 100*share)
		}
		if found := outliers(t); found != nil {
			doubts[n].Add("outlying-link-ratios", claims.Warning, t.Name(), "Link ratios far from the others of their age: %s.", notes.Few(found))
		}
		if found := above(t, incurred[t.Segment]); found != nil && t.Measure == claims.Paid && !isRecoveries(t) {
			doubts[n].Add("paid-above-incurred", claims.Warning, t.Name(), "Paid is above incurred for %s.", notes.Few(found))
		}
	})
	return append(slices.Concat(doubts...), positiveRecoveries(triangles)...)
}

func endingOn(t *claims.Triangle) string {
	if t.Valuation == 0 {
		return ""
	}
	return ", to " + t.Valuation.String() + ","
}

// thinLastPeriod compares what moved on the latest diagonal with the three before, where those were steady.
// A listing's reader looks at its dates instead.
func thinLastPeriod(t *claims.Triangle) (share float64, thin bool) {
	const fewest, least, steady, little = 5, 50, 0.5, 0.15
	if len(t.Origins) < fewest || len(t.Ages) < 3 || t.Listing != nil || t.WholeSteps != nil || t.Measure == claims.Incurred {
		return 0, false
	}
	step, months := t.Ages[1]-t.Ages[0], float64(t.Origins[0].Months)
	last := len(t.Origins) - 1
	now := float64(last)*months + t.Ages[len(t.Cumulative[last])-1]
	var moved [4]float64
	for i, row := range t.Incremental() {
		for k, v := range row {
			if back := int(math.Round((now - float64(i)*months - t.Ages[k]) / step)); back >= 0 && back < len(moved) && !math.IsNaN(v) {
				moved[back] += math.Abs(v)
			}
		}
	}
	lowest, usual := slices.Min(moved[1:]), floats.Sum(moved[1:])/3
	return moved[0] / usual, lowest >= least && lowest > steady*usual && moved[0] > 0 && moved[0] < little*usual
}

func falls(t *claims.Triangle) (found []string) {
	if t.Measure == claims.Incurred { // case reserves are released
		return nil
	}
	for i, row := range t.Cumulative {
		for k := 1; k < len(row); k++ {
			if row[k] < row[k-1]-1e-9*math.Abs(row[k-1]) {
				found = append(found, fmt.Sprintf("%s at %.4g months", t.Origins[i].Label, t.Ages[k]))
			}
		}
	}
	return found
}

// outliers finds link ratios more than six robust standard deviations, and a quarter, from their age's median.
func outliers(t *claims.Triangle) (found []string) {
	const fewest, deviations, least = 5, 6 * 1.4826, 0.25
	floor := 0.0
	if t.Measure.IsCount() {
		floor = 20 // fewer claims can double by chance
	}
	// A listing's small cells vary by chance, so there a ratio must also move a twentieth of the whole.
	material := 0.0
	if t.Listing != nil {
		material = floats.Norm(t.Latest(), 1) / 20
	}
	var ratios, sorted []float64
	var origins []int
	for k := 1; k < len(t.Ages); k++ {
		ratios, origins = ratios[:0], origins[:0]
		for i, row := range t.Cumulative {
			if k < len(row) && row[k-1] > 0 && row[k] > 0 {
				ratios, origins = append(ratios, row[k]/row[k-1]), append(origins, i)
			}
		}
		if len(ratios) < fewest {
			continue
		}
		sorted = append(sorted[:0], ratios...)
		middle := median(sorted)
		for n, ratio := range sorted {
			sorted[n] = math.Abs(ratio - middle)
		}
		limit := max(deviations*median(sorted), least*middle)
		for n, ratio := range ratios {
			if row, off := t.Cumulative[origins[n]], math.Abs(ratio-middle); off > limit && row[k] > floor && off*row[k-1] > material {
				found = append(found, fmt.Sprintf("%.3g for %s at %.4g months (median %.3g)", ratio, t.Origins[origins[n]].Label, t.Ages[k], middle))
			}
		}
	}
	return found
}

// median sorts its argument.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}

func above(paid, incurred *claims.Triangle) (found []string) {
	if incurred == nil || paid.Valuation != incurred.Valuation {
		return nil
	}
	ceiling := incurred.Latest()
	for i, v := range paid.Latest() {
		if at := slices.Index(incurred.Origins, paid.Origins[i]); at >= 0 && v > ceiling[at]+1e-6*math.Abs(v) {
			found = append(found, paid.Origins[i].Label)
		}
	}
	return found
}
