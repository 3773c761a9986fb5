package guess

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/table"
)

// youngestWithFigures returns the time up to which the last origin with a figure can have been seen within its own period.
func (p *Proposal) youngestWithFigures() float64 {
	last := len(p.Figures) - 1
	for last > 0 && !slices.ContainsFunc(p.Figures[last], grid.Figure.NonZero) {
		last--
	}
	k := 0
	for k+1 < len(p.Axes.Ages) && p.Axes.Ages[k+1] <= float64(p.Origins[0].Months) {
		k++
	}
	return p.Elapsed(last, k)
}

// isPastLastOrigin reports whether there are figures from after the last origin's period.
func (p *Proposal) isPastLastOrigin() bool {
	origins := len(p.Axes.Origins) - slices.Index(p.Axes.Origins, p.Origins[0]) // a long table's may go on after this segment's
	if p.Column == nil {
		origins = len(p.Rows)
	}
	return origins > 0 && p.Now > max(p.Elapsed(origins-1, 0), float64(origins*p.Origins[0].Months))
}

// CheckRunOff warns of figures past the last origin's diagonal. They are right only where no business was written since.
func (p *Proposal) CheckRunOff() {
	if day, _ := p.Title.Date(); p.Full || !p.isPastLastOrigin() || day != 0 && day == p.Valuation() {
		return
	}
	p.Notes.Add("past-last-origin", claims.Warning, p.Source,
		"There are figures past the diagonal through the last origin, %s, and they were "+
			"read as data. If they are projections, set valuation; if an origin is missing, add it.", p.Axes.Origins[len(p.Axes.Origins)-1].Label)
}

// isProjectedAfter reports whether the figures after a time, and hardly any others, are formulas, fractions or the chain ladder's.
func (p *Proposal) isProjectedAfter(now float64) bool {
	if p.GivenValuation() != 0 && p.Origins[0].Start != 0 {
		return false
	}
	later, _ := p.Count(now, grid.Figure.NonZero)
	if later == 0 {
		return false
	}
	figures, _ := p.Count(0, grid.Figure.NonZero)
	if figures-later < 3 {
		return false
	}
	for _, worked := range []func(grid.Figure) bool{
		func(f grid.Figure) bool { return f.NonZero() && f.Cell.Formula },
		func(f grid.Figure) bool { return f.Value != math.Trunc(f.Value) },
		func(f grid.Figure) bool { return decimals(f.Value) > mostDecimals },
	} {
		after, _ := p.Count(now, worked)
		if 2*after <= later || after <= 1 {
			continue
		}
		if all, _ := p.Count(0, worked); 10*(all-after) <= figures-later {
			return true
		}
	}
	return p.followsFactorsAfter(now, engine.Cumulative) || p.followsFactorsAfter(now, engine.Incremental)
}

// followsFactorsAfter reports whether, after a time, every origin develops by one factor at each age, as it did not before.
// A factor that only one origin shows must be the volume-weighted one.
func (p *Proposal) followsFactorsAfter(now float64, basis engine.Basis) bool {
	typed := make([][]float64, len(p.Figures))
	for i, row := range p.Figures {
		typed[i] = make([]float64, 0, len(row))
		for k, f := range row {
			if p.Elapsed(i, k) <= p.Now {
				typed[i] = append(typed[i], f.Value)
			}
		}
	}
	rows := table.Cumulated(typed, basis)
	alike, unlike, unevenBefore := 0, 0, false
	var past, future [][2]float64
	for k := 1; k < len(p.Axes.Ages); k++ {
		past, future = past[:0], future[:0]
		for i, row := range rows {
			switch {
			case k >= len(row) || row[k-1] <= 0 || !p.Figures[i][k].IsKnown():
			case p.Elapsed(i, k) <= now:
				past = append(past, [2]float64{row[k-1], row[k]})
			default:
				future = append(future, [2]float64{row[k-1], row[k]})
			}
		}
		unevenBefore = unevenBefore || len(past) > 1 && sharing(past, past) < len(past)
		switch {
		case len(future) == 1 && len(past) > 1:
			alike += sharing(future, past)
		case len(future) > 1 && sharing(future, future) == len(future):
			alike += (len(future) - 1) * grid.OneIf(future[0][0] != future[0][1])
		case len(future) > 1:
			unlike++
		}
	}
	return unevenBefore && alike >= 3 && unlike == 0
}

// sharing counts the steps that have the volume-weighted factor of some others, but for rounding. Small figures show nothing.
func sharing(steps, others [][2]float64) (n int) {
	const least = 200
	from, to := 0.0, 0.0
	for _, step := range others {
		from, to = from+step[0], to+step[1]
	}
	for _, step := range steps {
		moves := len(steps) > 1 || math.Abs(step[1]-step[0]) > 20
		n += grid.OneIf(step[0] >= least && moves && math.Abs(step[1]-step[0]*to/from) <= 1.5+1e-5*step[1])
	}
	return n
}

// lastMovement returns the time of the latest diagonal that is more than zeros or repeats, provided that most origins moved on it
// and that it is the last origin's own. A book in run-off may well have a period without movement.
func (p *Proposal) lastMovement() float64 {
	const fewest = 3
	if p.Axes.Step == 0 {
		return p.Now
	}
	repeats := p.rises()
	for now := p.Now; now > 0; now -= p.Axes.Step {
		cells, moved := 0, 0
		for i, row := range p.Figures {
			k, on := slices.BinarySearch(p.Axes.Ages, now-float64(i*p.Origins[0].Months))
			if on && row[k].IsKnown() {
				cells++
				moved += grid.OneIf(row[k].NonZero() && !(repeats && k > 0 && row[k].Value == row[k-1].Value))
			}
		}
		switch {
		case cells < fewest || moved > 0 && (2*moved <= cells || now > p.youngestWithFigures()):
			return p.Now
		case moved > 0:
			return now
		}
	}
	return p.Now
}

// dropEmptyDiagonals takes the next period, laid out with zeros, for the future. In a long table every segment must have it so.
func dropEmptyDiagonals(triangles []*Proposal) {
	last := make([]float64, len(triangles))
	cores.Each(triangles, func(n int, p *Proposal) { last[n] = p.lastMovement() })
	moves := map[*table.Column]bool{}
	for n, p := range triangles {
		if p.Column != nil && last[n] == p.Now {
			moves[p.Column] = true
		}
	}
	for n, p := range triangles {
		if last[n] < p.Now && !moves[p.Column] && p.GivenValuation() == 0 {
			p.Now, p.Full = last[n], false
			p.Notes.Add("empty-diagonal", claims.Warning, p.Source, "The last diagonal has only zeros, or repeats the one before, so it was "+
				"read as the future and left out. If that period has passed and nothing moved in it, set valuation to its end.")
		}
	}
}
