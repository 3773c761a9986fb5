package intake

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
)

// ends returns, for each origin that has one, the time of its last figure of some kind.
func (d *draft) ends(counts func(figure) bool) []float64 {
	var ends []float64
	for i, row := range d.figures {
		for k, f := range slices.Backward(row) {
			if counts(f) {
				ends = append(ends, d.elapsed(i, k))
				break
			}
		}
	}
	return ends
}

// count returns how many cells after a time are of some kind, and how many there are.
func (d *draft) count(after float64, counts func(figure) bool) (n, of int) {
	for i, row := range d.figures {
		for k, f := range row {
			if d.elapsed(i, k) > after {
				if of++; counts(f) {
					n++
				}
			}
		}
	}
	return n, of
}

func isKnown(f figure) bool { return f.state == known }

// findDiagonal decides where the past ends.
func (d *draft) findDiagonal() {
	ends := d.ends(isKnown)
	if len(ends) == 0 {
		d.now = d.elapsed(len(d.origins)-1, 0)
		return
	}
	d.now = slices.Max(ends)
	youngest := d.elapsed(len(d.origins)-1, 0)
	if filled := d.ends(figure.nonZero); len(filled) > 0 || len(d.origins) > 1 {
		last := slices.Max(append(filled, d.elapsed(0, 0)))
		// Zeros that fill the rectangle, but for a slip, or in a calendar layout the last valuations, stand for the future.
		if zeros, all := d.count(last, isKnown); zeros > 0 && 3*zeros > 2*all && d.now > youngest || d.frame.lag > 0 && d.emptyDiagonals(last) {
			if d.now = last; len(filled) == 0 || youngest > last && !d.rises() {
				d.now = youngest
			}
			d.add(claims.Info, d.where(), "The zeros after the latest diagonal were read as the future.")
			return
		}
	}
	d.full = d.now == d.elapsed(len(d.origins)-1, len(d.frame.ages)-1) && len(d.origins) > 1
	if d.full && d.projectedAfter(youngest) {
		d.now, d.full = youngest, false
		d.add(claims.Warning, d.where(), "The figures after the diagonal through the last origin look projected, and were left out.")
	} else if d.full && d.flatAfter(youngest) {
		d.now, d.full = youngest, false
		d.add(claims.Warning, d.where(), "The figures after the diagonal through the last origin only repeat it, and were read as the future.")
	}
	d.findStrays(ends, youngest)
}

// emptyDiagonals reports whether rising rows all drop to zero after a time.
func (d *draft) emptyDiagonals(after float64) bool {
	zeros, _ := d.count(after, isKnown)
	return zeros > 2 && d.rises()
}

// rises reports whether the figures other than 0 never fall by half, as in a cumulative triangle.
func (d *draft) rises() bool {
	steps := 0
	for _, row := range d.figures {
		for k := 1; k < len(row); k++ {
			if row[k].nonZero() && row[k-1].nonZero() {
				if steps++; row[k].value < row[k-1].value/2 {
					return false
				}
			}
		}
	}
	return steps > 0
}

// projectedAfter reports whether the figures after a time, and no others, are formulas or fractions.
func (d *draft) projectedAfter(now float64) bool {
	for _, worked := range []func(figure) bool{
		func(f figure) bool { return f.cell != nil && f.cell.Formula },
		func(f figure) bool { return f.value != math.Trunc(f.value) },
	} {
		all, _ := d.count(0, worked)
		if later, of := d.count(now, worked); all == later && 2*later > of {
			return true
		}
	}
	return false
}

// flatAfter reports whether the rows move up to a time and never after it, as running sums over a whole rectangle do.
func (d *draft) flatAfter(now float64) bool {
	moves := false
	for i, row := range d.figures {
		for k := 1; k < len(row); k++ {
			moved := row[k].value != row[k-1].value
			if moved && d.elapsed(i, k) > now {
				return false
			}
			moves = moves || moved && d.elapsed(i, k) == now
		}
	}
	return moves
}

// findStrays refuses a figure beyond the diagonal on which the other origins end.
func (d *draft) findStrays(ends []float64, youngest float64) {
	slices.Sort(ends)
	n := len(ends)
	for strays := 1; 3*strays < n && !d.full; strays++ {
		shared := ends[n-1-strays]
		from, _ := slices.BinarySearch(ends, shared)
		if shared < youngest || ends[n-strays]-shared < d.frame.step || 3*(n-strays-from) < 2*min(n, len(d.frame.ages)) || n-strays-from < 3 {
			continue
		}
		d.now = shared
		for i, row := range d.figures {
			for k, f := range row {
				if d.elapsed(i, k) > shared && f.nonZero() {
					d.add(claims.Error, d.cellName(f), "%s lies after the diagonal on which the other origins end. Clear it, or complete its diagonal.", f.cell.quoted())
				}
			}
		}
		return
	}
}
