package diagnostics

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
)

const (
	leastCalendarEffect = 0.10 // of the expected movement
	leastShortfall      = 0.25 // of the last period's

)

// movement is one cell's step, from the figure before it.
type movement struct {
	step, period int // the latest period is 0, the one before -1
	base, moved  float64
}

// periods holds each calendar period's movements against the factors of the other periods.
type periods struct {
	t     *claims.Triangle
	cells []movement

	own, others []sums // working space, by step
}

// periodsOf returns nil for a triangle without a link ratio.
func periodsOf(t *claims.Triangle) *periods {
	p, diagonals := &periods{t: t, cells: make([]movement, 0, len(t.Origins)*len(t.Ages)/2)}, t.Diagonals()
	for i, row := range t.Cumulative {
		for k := range len(row) - 1 {
			if development.HasPair(t, i, k) && row[k] > 0 {
				p.cells = append(p.cells, movement{k, diagonals.Of(i, k+1), row[k], row[k+1] - row[k]})
			}
		}
	}
	if len(p.cells) == 0 {
		return nil
	}
	p.own, p.others = make([]sums, len(t.Ages)), make([]sums, len(t.Ages))
	return p
}

// stretch is the actual and the expected movement of some consecutive periods.
type stretch struct {
	first, last      int
	actual, expected float64
	chance           float64 // that noise alone leaves so wide a gap; 1 for one too small to matter
}

func (s stretch) excess() float64 { return s.actual/s.expected - 1 }

func (s stretch) holds(c movement) bool { return s.first <= c.period && c.period <= s.last }

// sums are a step's cells, added up.
type sums struct{ base, moved float64 }

func (p *periods) compare(first, last int) stretch {
	s := stretch{first: first, last: last, chance: 1}
	own, others := p.own, p.others
	clear(own)
	clear(others)
	for _, c := range p.cells {
		to := &others[c.step]
		if s.holds(c) {
			to = &own[c.step]
		}
		to.base, to.moved = to.base+c.base, to.moved+c.moved
	}
	var size, gross float64
	steps := 0
	for k, other := range others {
		if own[k].base > 0 && other.base > 0 {
			expected := own[k].base * other.moved / other.base
			s.actual, s.expected, gross = s.actual+own[k].moved, s.expected+expected, gross+math.Abs(expected)
			size, steps = size+math.Abs(expected)*(1+own[k].base/other.base), steps+1
		}
	}
	// One cell is an outlier, and movements that cancel give no scale.
	if steps < 2 || s.expected <= gross/2 || math.Abs(s.excess()) < leastCalendarEffect {
		return s
	}
	if dispersion, cells := p.dispersion(s, others); cells > 0 {
		// Half of the cells count as degrees of freedom, for the factors that they gave and for heavy tails.
		noise := distuv.StudentsT{Sigma: math.Sqrt(dispersion*size) + 1e-9*gross, Nu: min(float64(cells)/2, 20)}
		s.chance = 2 * noise.Survival(math.Abs(s.actual-s.expected))
	}
	return s
}

// dispersion returns a movement's variance over its mean, from the cells outside a stretch, and their number.
// Large cells weigh more, as they do in a period's total.
func (p *periods) dispersion(s stretch, others []sums) (dispersion float64, cells int) {
	var squares, weights float64
	for _, c := range p.cells {
		if s.holds(c) {
			continue
		}
		step := others[c.step]
		expected := c.base * step.moved / step.base
		if size := math.Abs(expected) * (1 - c.base/step.base); size > 0 {
			square, weight := (c.moved-expected)*(c.moved-expected)/size, math.Sqrt(size)
			squares, weights, cells = squares+weight*square, weights+weight, cells+1
		}
	}
	return squares / weights, cells
}

func (p *periods) slowLastPeriod() *claims.Note {
	s := p.compare(0, 0)
	if s.chance > falseAlarm || s.excess() > -leastShortfall {
		return nil
	}
	return say(SlowLastPeriod, claims.Info, "The last period's %s moved by %.0f where the earlier factors expect %.0f. "+
		"Check that the data is complete to the valuation date and that there is no backlog, "+
		"since factors would carry the shortfall to the ultimate.",
		p.subject(), s.actual, s.expected)
}

// calendarEffect names the year, or the run of latest years, that stands out most.
func (p *periods) calendarEffect() *claims.Note {
	length, oldest := 1, slices.MinFunc(p.cells, func(a, b movement) int { return a.period - b.period }).period
	if perYear := int(12 / p.t.Diagonals().Step); perYear > 1 && -oldest >= 3*perYear { // whole years, so that seasons cancel
		length = perYear
	}
	var tested []stretch
	for last := 0; last-length+1 >= oldest; last -= length {
		tested = append(tested, p.compare(last-length+1, last))
	}
	for years := 2; years <= 3 && 2*years*length <= 1-oldest; years++ {
		tested = append(tested, p.compare(1-years*length, 0))
	}
	s := stretch{chance: 1}
	for _, other := range tested {
		if other.chance < s.chance {
			s = other
		}
	}
	if s.chance*float64(max(1, len(tested))) > falseAlarm {
		return nil
	}
	way := "above"
	if s.excess() < 0 {
		way = "below"
	}
	return say(CalendarEffect, claims.Info, "In %s the %s moved %.0f%% %s what the other periods' factors expect. If the cause is inflation, "+
		"compare inflation-adjusted; if it will not recur, strike out those link ratios.", p.name(s), p.subject(), 100*math.Abs(s.excess()), way)
}

func (p *periods) name(s stretch) string {
	diagonals := p.t.Diagonals()
	months := float64(s.last-s.first+1) * diagonals.Step
	switch end := diagonals.End(s.last); {
	case end != 0:
		return fmt.Sprintf("the %.0f months to %s", months, end)
	case s.last == 0:
		return fmt.Sprintf("the last %.0f months", months)
	}
	return fmt.Sprintf("the %.0f months that ended %.0f months ago", months, -float64(s.last)*diagonals.Step)
}

func (p *periods) subject() string {
	switch p.t.Measure {
	case claims.Count:
		return "reported claims"
	case claims.Amount:
		return "amounts"
	default:
		return string(p.t.Measure) + " amounts"
	}
}
