package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

func reserveOf(t *claims.Triangle, e *claims.Estimate) Reserve {
	return spreadReserve(t, e.Filled, model.Ultimate(e), model.Ultimate(e))
}

// spreadReserve books the given ultimates. Each origin's IBNR falls into future periods in
// proportion to its filled row and what follows that row up to the method's own ultimate.
func spreadReserve(t *claims.Triangle, filled [][]float64, own, booked []float64) Reserve {
	r := Reserve{Ultimate: booked, IBNR: make([]float64, len(booked))}
	diagonals, unexpired, last := t.Diagonals(), t.Unexpired(), len(t.Ages)-1
	r.Future = make([]float64, max(0, diagonals.Of(len(booked)-1, last)))
	add := func(period int, amount float64) {
		if len(r.Future) == 0 {
			r.Future = []float64{0}
		}
		r.Future[max(period, 1)-1] += amount // a hole on the latest diagonal is due at once
	}
	tail := 0.0
	for i, latest := range t.Latest() {
		r.Unexpired += booked[i] * unexpired[i]
		r.IBNR[i] = booked[i]*(1-unexpired[i]) - latest
		scale, toCome := 1.0, own[i]-latest
		if r.IBNR[i] != toCome {
			if math.Abs(toCome) <= 1e-12*math.Abs(latest) { // the method gives no timing
				add(1, r.IBNR[i])
				continue
			}
			scale = r.IBNR[i] / toCome
		}
		for k := t.LatestIndex(i) + 1; k <= last; k++ {
			add(diagonals.Of(i, k), scale*(filled[i][k]-filled[i][k-1]))
		}
		tail += scale * (own[i] - filled[i][last])
	}
	if r.HasTail = tail != 0; r.HasTail {
		r.Future = append(r.Future, tail)
	}
	r.Total = floats.Sum(r.IBNR)
	return r
}
