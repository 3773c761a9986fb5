package blend

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/runoff/runoff/engine/claims"
)

// experience is how far each origin has come.
type experience struct {
	latest    []float64
	developed []float64 // the pattern's share at the latest age
}

func experienceOf(t *claims.Triangle, shares []float64) experience {
	x := experience{latest: t.Latest(), developed: make([]float64, len(t.Origins))}
	for i := range x.developed {
		x.developed[i] = shares[t.LatestIndex(i)]
	}
	return x
}

// level is what each origin would be expected to come to, judging by those around it.
type level struct {
	experience
	usual  []float64
	excess []float64 // the part of latest that is too far from usual to be chance, such as a storm's claims
}

// levelOf is Cape Cod with weights that decay with distance, on volumes that follow the trend
// and, for a cycle above 1, the season. Outlying origins count only up to a limit.
func levelOf(x experience, volume []float64, memory float64, cycle int, trendDoubt float64) level {
	l := level{experience: x, excess: make([]float64, len(volume))}
	volume = slices.Clone(volume)
	growth := x.trend(volume, trendDoubt)
	for i := range volume {
		volume[i] *= math.Exp(growth * float64(i-len(volume)))
	}
	const passes = 3 // the limits and the season settle by then
	for range passes {
		l.smooth(volume, memory)
		if cycle > 1 {
			l.season(volume, cycle)
			l.smooth(volume, memory)
		}
		l.limit(volume)
	}
	l.smooth(volume, memory)
	return l
}

// smooth sets usual from the losses and the used-up volumes on both sides of each origin.
func (l *level) smooth(volume []float64, memory float64) {
	n := len(volume)
	losses, used := make([]float64, n), make([]float64, n)
	for i, v := range volume {
		if v > 0 {
			losses[i], used[i] = l.latest[i]-l.excess[i], v*l.developed[i]
		}
	}
	losses, used = spread(losses, memory), spread(used, memory)
	l.usual = make([]float64, n)
	for i, v := range volume {
		if v > 0 {
			l.usual[i] = math.Max(0, v*losses[i]/used[i])
		} else {
			l.usual[i] = math.Max(0, l.latest[i]) / math.Max(l.developed[i], P["novol"])
		}
	}
}

// spread returns, for each i, the sum of values[j] times memory to the power |i-j|.
func spread(values []float64, memory float64) []float64 {
	sums := make([]float64, len(values))
	var earlier, later float64
	for i, v := range values {
		earlier = earlier*memory + v
		j := len(values) - 1 - i
		sums[i] += earlier
		sums[j] += later
		later = (later + values[j]) * memory
	}
	return sums
}

// season scales the volumes of each time of year by its actual over expected losses.
func (l *level) season(volume []float64, cycle int) {
	for first := range cycle {
		var actual, expected float64
		for i := first; i < len(volume); i += cycle {
			actual = actual*P["smem"] + l.latest[i] - l.excess[i]
			expected = expected*P["smem"] + l.usual[i]*l.developed[i]
		}
		for i := first; i < len(volume) && expected > 0; i += cycle {
			volume[i] *= clamp(actual/expected, 0.1, 10)
		}
	}
}

// limit sets excess to what lies beyond some robust standard deviations of the Pearson residuals.
func (l *level) limit(volume []float64) {
	var residuals []float64
	for i, usual := range l.usual {
		if expected := usual * l.developed[i]; expected > 0 && volume[i] > 0 {
			residuals = append(residuals, math.Abs(l.latest[i]-expected)/math.Sqrt(expected))
		}
	}
	if len(residuals) == 0 {
		return
	}
	slices.Sort(residuals)
	const medianOfNormal = 0.6745
	reach := P["huber"] * residuals[len(residuals)/2] / medianOfNormal
	for i, usual := range l.usual {
		expected := usual * l.developed[i]
		gap, most := l.latest[i]-expected, reach*math.Sqrt(expected)
		l.excess[i] = gap - clamp(gap, -most, most)
	}
}

// capeCod returns the size of an origin, taking only its excess at face value.
func (l level) capeCod(i int) float64 {
	return math.Max(0, l.usual[i]+P["credit"]*l.excess[i]/math.Max(l.developed[i], P["exshare"]))
}

// chainLadder returns latest over the share developed, but will not gear up a sliver.
func (l level) chainLadder(i int) float64 {
	return l.usual[i] + (l.latest[i]-l.usual[i]*l.developed[i])/math.Max(l.developed[i], leastShare)
}

// trend returns the growth from one origin to the next in losses per volume, as a logarithm,
// shrunk towards 0 as far as it could be chance.
func (x experience) trend(volume []float64, doubt float64) float64 {
	var at, logs, weights []float64
	for i, v := range volume {
		if v > 0 && x.latest[i] > 0 {
			at, logs = append(at, float64(i)), append(logs, math.Log(x.latest[i]/x.developed[i]/v))
			weights = append(weights, math.Min(1, x.developed[i])*math.Pow(P["tmem"], float64(len(volume)-1-i)))
		}
	}
	if len(at) < 3 {
		return 0
	}
	intercept, slope := stat.LinearRegression(at, logs, weights, false)
	centre := stat.Mean(at, weights)
	var total, squares, leverage, missed float64
	for j, w := range weights {
		miss := logs[j] - intercept - slope*at[j]
		total, squares = total+w, squares+w*w
		leverage += w * (at[j] - centre) * (at[j] - centre)
		missed += w * miss * miss
	}
	variance := missed / leverage / math.Max(total*total/squares-2, 0.5)
	if shrunk := slope * slope * slope / (slope*slope + doubt*variance); !math.IsNaN(shrunk) {
		return clamp(shrunk, -0.3, 0.3)
	}
	return 0
}
