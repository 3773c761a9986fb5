package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
)

func reserveOfMethod(c *booking.Candidate) Reserve {
	origins := make([]booking.Choice, len(c.Ultimate))
	for i := range origins {
		origins[i] = c.Choice(i)
	}
	return reserveOf(c.Triangle, origins)
}

// reserveOf spreads each origin's IBNR over future periods, in proportion to its
// candidate's filled row and what follows that row up to the candidate's own ultimate.
func reserveOf(t *claims.Triangle, origins []booking.Choice) Reserve {
	r := Reserve{Ultimate: make([]float64, len(origins)), IBNR: make([]float64, len(origins))}
	diagonals, last := t.Diagonals(), len(t.Ages)-1
	r.Future = make([]float64, max(0, diagonals.Of(len(origins)-1, last)))
	add := func(period int, amount float64) {
		for len(r.Future) < max(period, 1) {
			r.Future = append(r.Future, 0)
		}
		r.Future[max(period, 1)-1] += amount // a hole on the latest diagonal is due at once
	}
	for i, latest := range t.Latest() {
		o := origins[i]
		filled, own := o.Candidate.Estimate.Filled[i], o.Candidate.Ultimate[i]
		r.Unexpired += o.Unexpired
		r.Ultimate[i], r.IBNR[i] = o.Ultimate, o.Ultimate-o.Unexpired-latest
		if payments := o.Candidate.Estimate.Payments; payments != nil && floats.Sum(payments[i]) != 0 {
			scale := r.IBNR[i] / floats.Sum(payments[i])
			for k, paid := range payments[i] {
				if add(k+1, scale*paid); k >= diagonals.Of(i, last) && paid != 0 {
					r.HasTail, r.Tail = true, r.Tail+scale*paid
				}
			}
			continue
		}
		scale, toCome := 1.0, own-latest
		if r.IBNR[i] != toCome {
			if math.Abs(toCome) <= 1e-12*math.Abs(latest) { // the method gives no timing
				add(1, r.IBNR[i])
				continue
			}
			scale = r.IBNR[i] / toCome
		}
		for k := t.LatestIndex(i) + 1; k <= last; k++ {
			add(diagonals.Of(i, k), scale*(filled[k]-filled[k-1]))
		}
		if tail := scale * (own - filled[last]); tail != 0 {
			r.HasTail, r.Tail = true, r.Tail+tail
			for k, share := range o.Candidate.TailPattern() { // a tail cannot fall in the past
				add(max(0, diagonals.Of(i, last))+1+k, tail*share)
			}
		}
	}
	r.Total = floats.Sum(r.IBNR)
	return r
}
