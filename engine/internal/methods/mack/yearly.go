package mack

// yearly holds the variances of each future year's change in the ultimate: Merz and Wüthrich's (2008, 2014) linear
// approximation, over as many diagonals as make a year. A surprise in a year moves its own origin, and through
// the new average every origin that is then still to pass the step. The tail's own error belongs to no year.
type yearly struct {
	firstByOrigin []float64
	total         []float64 // by year
}

func (p projection) yearly() yearly {
	periods := max(1, int(12/p.calendar.Step))
	yearOf := func(origin, step int) int { return max(0, p.calendar.Of(origin, step+1)-1) / periods }
	y := yearly{firstByOrigin: make([]float64, len(p.filled)), total: []float64{0}}
	room := make([]int, 0, len(p.filled))
	for k := range p.steps() {
		ahead := room // the origins that have the step ahead of them, the oldest first
		later := 0.0
		for i, row := range p.filled {
			if k >= p.latest[i] && row[k] != 0 {
				ahead, later = append(ahead, i), later+p.occurred[i]*row[k]
			}
		}
		average := runningAverage{weights: p.weights[k], variance: p.factorVariance[k]}
		for len(ahead) > 0 {
			year, passing := yearOf(ahead[0], k), 0
			for ; passing < len(ahead) && yearOf(ahead[passing], k) == year; passing++ {
				later -= p.occurred[ahead[passing]] * p.filled[ahead[passing]][k]
			}
			for len(y.total) <= year {
				y.total = append(y.total, 0)
			}
			var byOrigin []float64
			if year == 0 {
				byOrigin = y.firstByOrigin
			}
			y.total[year] += p.pass(k, &average, ahead[:passing], ahead[passing:], later, byOrigin)
			ahead = ahead[passing:]
		}
	}
	return y
}

// runningAverage is a step's factor as it will be estimated at some time.
type runningAverage struct{ weights, variance float64 }

// pass takes some origins through a step and into its average, and returns the variance of the change in the total ultimate.
// later is the occurred amount of the waiting origins. Each origin's own variance is added to byOrigin, unless that is nil.
func (p projection) pass(k int, average *runningAverage, passing, waiting []int, later float64, byOrigin []float64) float64 {
	variance := func(s surprise) float64 {
		if s.process == 0 {
			return 0
		}
		return s.process*p.Variance[k] + s.exposure*s.exposure*average.variance
	}
	weights, toUltimate := average.weights, p.toUltimate(k)
	for _, i := range passing {
		weights += p.weight(k, p.filled[i][k])
	}
	var all, factor surprise
	for _, i := range passing {
		cell, pull := p.filled[i][k], 0.0 // pull is the change in the average per unit of surprise
		if average.variance > 0 {
			pull = p.weight(k, cell) / cell / weights
		}
		var own surprise
		p.add(&own, k, cell, toUltimate*p.occurred[i])
		p.add(&all, k, cell, toUltimate*(p.occurred[i]+later*pull))
		if p.add(&factor, k, cell, pull); byOrigin != nil {
			byOrigin[i] += variance(own)
		}
	}
	if byOrigin != nil {
		for _, i := range waiting {
			exposed := toUltimate * p.occurred[i] * p.filled[i][k]
			byOrigin[i] += exposed * exposed * variance(factor)
		}
	}
	total, kept := variance(all), 1-factor.exposure
	*average = runningAverage{weights, kept*kept*average.variance + factor.process*p.Variance[k]}
	return total
}
