package rollforward

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/pack"
)

// Today is a segment's data and ultimates at the new valuation date.
type Today struct {
	Paid     *claims.Triangle
	Followed *claims.Triangle // the measure that the prior pack booked, on Paid's origins; nil if it is gone
	Ultimate []float64
}

// Bridge explains the change in each origin. Where the length of the origins has changed, it
// compares the longer ones. Stretches that the two packs do not cover alike are removed and added.
func Bridge(prior Segment, today Today) []pack.Movement {
	var steps []pack.Movement
	for _, b := range blocks(prior.Origins, today.Paid.Origins) {
		before, now := prior.Origins[b.priorFrom:b.priorTo], today.Paid.Origins[b.from:b.to]
		var step pack.Movement
		ultimate := 0.0
		for i := b.from; i < b.to; i++ {
			ultimate += today.Ultimate[i]
		}
		for _, o := range before {
			step.PriorUltimate += o.Ultimate
		}
		if len(now) == 1 || len(before) == 0 {
			step.Origin = span(now[0], now[len(now)-1])
		} else {
			step.Origin = span(before[0].Period(), before[len(before)-1].Period())
		}
		if len(before) == 0 || len(now) == 0 ||
			before[0].Start != now[0].Start || before[len(before)-1].Period().End() != now[len(now)-1].End() {
			step.NewOrigins, step.Removed = ultimate, -step.PriorUltimate
			steps = append(steps, step)
			continue
		}

		paid, ages := observed(today.Paid, b, before)
		step.ActualPaid = paid
		for j, o := range before {
			step.ActualPaid -= o.Paid()
			step.ExpectedPaid += o.Payments.At(prior.Timing.Eased(ages[j], o.Months)) - o.Paid()
		}
		rolled := step.PriorUltimate
		if today.Followed != nil {
			rolled = prior.roll(today.Followed, b)
		}
		step.Experience, step.Assumptions = rolled-step.PriorUltimate, ultimate-rolled
		steps = append(steps, step)
	}
	return steps
}

func span(first, last claims.Period) string {
	if first == last {
		return first.Label
	}
	return first.Label + " to " + last.Label
}

// block is a run of prior origins and a run of today's that overlap in time. Either may be empty.
type block struct{ priorFrom, priorTo, from, to int }

func blocks(prior []Origin, today []claims.Period) []block {
	var all []block
	for p, t := 0, 0; p < len(prior) || t < len(today); {
		b := block{priorFrom: p, from: t}
		var end claims.Date
		for {
			var next claims.Period
			isPrior := t == len(today) || p < len(prior) && prior[p].Start <= today[t].Start
			switch {
			case !isPrior:
				next = today[t]
			case p < len(prior):
				next = prior[p].Period()
			}
			if next.Start == 0 || end != 0 && next.Start > end {
				break
			}
			if end = max(end, next.End()); isPrior {
				p++
			} else {
				t++
			}
		}
		b.priorTo, b.to = p, t
		all = append(all, b)
	}
	return all
}

// observed returns the block's latest figure, and the age of each prior origin when it was seen.
// That is before the valuation date for an origin that has outlived the triangle's last age.
func observed(t *claims.Triangle, b block, before []Origin) (latest float64, ages []float64) {
	for i := b.from; i < b.to; i++ {
		latest += t.Cumulative[i][t.LatestIndex(i)]
	}
	youngest := b.to - 1
	for _, o := range before {
		ages = append(ages, t.Ages[t.LatestIndex(youngest)]+o.Start.MonthsThrough(t.Origins[youngest].Start-1))
	}
	return latest, ages
}

// roll returns the block's ultimate from today's data under the prior factors and selections.
func (s Segment) roll(t *claims.Triangle, b block) float64 {
	before := s.Origins[b.priorFrom:b.priorTo]
	latest, ages := observed(t, b, before)
	expected, size, surprise := make([]float64, len(before)), 0.0, latest
	for j, o := range before {
		ages[j] = s.Pattern.Eased(ages[j], o.Months)
		expected[j] = o.Development.At(ages[j])
		size, surprise = size+math.Abs(expected[j]), surprise-expected[j]
	}
	ultimate := 0.0
	for j, o := range before {
		share := 1 / float64(len(before)) // shorter origins of the prior pack share the surprise by size
		if size > 0 {
			share = math.Abs(expected[j]) / size
		}
		actual := expected[j] + share*surprise
		switch {
		case o.Response == Held:
			ultimate += o.Ultimate
		case o.Response == ByFactors:
			ultimate += actual / s.Pattern.At(ages[j])
		case o.Response == InProportion && expected[j] > 0:
			ultimate += o.Ultimate * actual / expected[j]
		default:
			ultimate += o.Ultimate + actual - expected[j]
		}
	}
	return ultimate
}
