package delay

import "math"

// Lags are claims by cell, reduced to what an exponential delay can tell apart. From some lag on,
// each cell's probability is a constant multiple of the one before (Jewell's equations 5.6 to 5.9).
type Lags struct {
	CellProbabilities
	Ages []float64

	Head   []Cell  // the cells outside that steady run
	Steady Cell    // the run's first cell, with the claims of all of them; From is past the last lag where there is no run
	Steps  float64 // the sum, over those claims, of the lags since that cell
}

// NewLags returns Lags without claims.
func NewLags(r CellProbabilities, ages []float64) *Lags {
	from := len(ages) - 1
	width := ages[from] - ages[from-1]
	for from > 1 && ages[from-1] > r.Period-1e-9 && math.Abs(ages[from]-ages[from-1]-width) < 1e-9 {
		from--
	}
	return &Lags{CellProbabilities: r, Ages: ages, Steady: Cell{From: from, To: from + 1}}
}

// Set takes the claims from cells that are laid out like those of Counts.
func (l *Lags) Set(cells []Cell) {
	var count, allSteps float64
	l.Head = l.Head[:0]
	for _, cell := range cells {
		if steps := cell.From - l.Steady.From; steps >= 0 && cell.To == cell.From+1 {
			count += cell.Count
			allSteps += cell.Count * float64(steps)
		} else if cell.Count > 0 {
			l.Head = append(l.Head, cell)
		}
	}
	l.Steady.Count, l.Steps = count, allSteps
}

// Log returns the logarithm of a cell's probability.
func (l *Lags) Log(cell Cell, mean float64) float64 {
	return l.LogCell(Exponential(mean), l.Ages[cell.From], l.Ages[cell.To])
}

// Decay returns how much that logarithm falls with each step of the steady run.
func (l *Lags) Decay(mean float64) float64 {
	last := len(l.Ages) - 1
	return (l.Ages[last] - l.Ages[last-1]) / mean
}

// LogLikelihood returns the sum of the claims' log probabilities, without regard to truncation.
func (l *Lags) LogLikelihood(mean float64) float64 {
	sum := 0.0
	for _, cell := range l.Head {
		sum += cell.Count * l.Log(cell, mean)
	}
	if l.Steady.Count > 0 {
		sum += l.Steady.Count*l.Log(l.Steady, mean) - l.Steps*l.Decay(mean)
	}
	return sum
}

// ExponentialExposure is Exposure for an exponential delay. A listing's periods make a geometric series.
func (c *Counts) ExponentialExposure(mean float64, from, to int) float64 {
	d := Distribution(Exponential(mean))
	if !c.IsLattice() || mean > 10*c.Age(from) { // the series would cancel
		sum := 0.0
		for row := from; row < to; row++ {
			sum += c.CellProbabilities.Reported(d, c.Age(row))
		}
		return sum
	}
	n, decay := float64(to-from), c.Period/mean
	return n - c.shares(d, c.Age(to-1), &integrals{}).rest*math.Expm1(-n*decay)/math.Expm1(-decay)
}

// Taylor is a function's value and its first two derivatives at a point.
type Taylor struct{ Value, First, Second float64 }

// Expand differentiates a function of the mean delay by the mean's logarithm, at x.
func Expand(f func(mean float64) float64, x float64) Taylor {
	down, here, up := f(math.Exp(x-Nudge)), f(math.Exp(x)), f(math.Exp(x+Nudge))
	return Taylor{Value: here, First: (up - down) / (2 * Nudge), Second: (up + down - 2*here) / (Nudge * Nudge)}
}
