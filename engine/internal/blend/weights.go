package blend

import "math"

// evidence is the sums of products of the projections' errors, in units of the best one's error.
type evidence [kinds]byKind

// startingWeights are an origin's weights before any back-test is counted.
func (o *outlook) startingWeights(i int) byKind {
	own := P["clN"]
	if o.premium {
		own = P["cl"]
	}
	own *= math.Pow(math.Min(1, o.level.developed[i]), P["gpow"])
	if o.volume[i] == 0 {
		own = 1
	}
	w := byKind{chainLadder: own, capeCod: 1 - own}
	if o.projections[recentChainLadder] != nil {
		w[chainLadder], w[recentChainLadder] = own*(1-P["wfast"]), own*P["wfast"]
	}
	if o.projections[seasonalCapeCod] != nil {
		w[capeCod], w[seasonalCapeCod] = (1-own)*(1-P["wseas"]), (1-own)*P["wseas"]
	}
	if o.settled != nil {
		pair := byKind{fromReported: P["winc"], runOff: P["wrun"]}
		if o.own == o.reported {
			pair = byKind{runOff: P["wrunI"]}
		}
		for m := range w {
			w[m] = w[m]*(1-pair[fromReported]-pair[runOff]) + pair[m]
		}
	}
	return w
}

// weigh returns each origin's weights.
func (o *outlook) weigh(replays []replay) []byKind {
	byAge := o.evidence(replays)
	weights := make([]byKind, len(o.own.Origins))
	for i := range weights {
		weights[i] = o.weightsAt(byAge, o.own.LatestIndex(i), o.startingWeights(i))
	}
	return weights
}

func (o *outlook) weightsAt(byAge []evidence, age int, start byKind) byKind {
	var pooled evidence
	for k := range byAge {
		near := math.Pow(float64(min(k, age)+1)/float64(max(k, age)+1), P["near"]) * math.Pow(float64(k+1), -P["dens"])
		for m := range pooled {
			for n := range pooled {
				pooled[m][n] += near * byAge[k][m][n]
			}
		}
	}
	return o.bestMix(pooled, start)
}

// evidence gathers the trials by the age that they started from.
func (o *outlook) evidence(replays []replay) []evidence {
	ages := len(o.own.Ages)
	squares, counts := make([]byKind, ages), make([]float64, ages)
	for _, r := range replays {
		for _, t := range r.trials {
			counts[t.from]++
			for m, miss := range t.misses() {
				squares[t.from][m] += math.Abs(miss)
			}
		}
	}
	byAge := make([]evidence, ages)
	for _, r := range replays {
		for _, t := range r.trials {
			best, worst, nearest, misses := math.Inf(1), 0.0, math.Inf(1), t.misses()
			mean := 0.0
			for m, p := range o.projections {
				if p != nil {
					best, worst = math.Min(best, squares[t.from][m]), math.Max(worst, squares[t.from][m])
					nearest = math.Min(nearest, math.Abs(misses[m]))
					mean = math.Max(mean, math.Abs(misses[m]))
				}
			}
			typical := math.Max(best, worst*1e-3) / counts[t.from]
			unit := typical*typical + P["robust"]*nearest*nearest + P["robust2"]*mean*typical
			if unit < 1e-18*t.size {
				continue
			}
			w := math.Pow(P["emem"], float64(r.periods)) / unit
			for m := range misses {
				for n := range misses {
					byAge[t.from][m][n] += w * misses[m] * misses[n]
				}
			}
		}
	}
	return byAge
}

// misses are the errors, scaled so that large and small origins are alike.
func (t trial) misses() byKind {
	var misses byKind
	for m, p := range t.predicted {
		misses[m] = (p - t.actual) / math.Sqrt(t.size)
	}
	return misses
}

// bestMix minimises the mix's squared back-test error plus a penalty for leaving the starting
// weights, over weights that are not negative and add up to 1. It moves weight between two
// projections at a time, each move being the exact minimum along that line.
func (o *outlook) bestMix(e evidence, start byKind) byKind {
	const sweeps, settled = 500, 1e-9
	w := start
	for range sweeps {
		moved := 0.0
		for m := range kinds {
			for n := range m {
				if o.projections[m] == nil || o.projections[n] == nil {
					continue
				}
				slope := P["ridge"] * (w[m] - start[m] - w[n] + start[n])
				for j, weight := range w {
					slope += (e[m][j] - e[n][j]) * weight
				}
				shift := clamp(-slope/(e[m][m]-2*e[m][n]+e[n][n]+2*P["ridge"]), -w[m], w[n])
				w[m], w[n], moved = w[m]+shift, w[n]-shift, moved+math.Abs(shift)
			}
		}
		if moved < settled {
			break
		}
	}
	return w
}
