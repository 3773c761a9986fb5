package blend

import "math"

// trial is one origin as it was projected at an earlier date, against what it has moved since.
type trial struct {
	origin    int
	from, to  int // ages
	size      float64
	predicted byKind
	actual    float64
}

// replay is the projections of one earlier date.
type replay struct {
	periods int // before the valuation date
	trials  []trial
}

// replays makes every projection afresh at earlier dates, from the data known then.
func (o *outlook) replays() []replay {
	var out []replay
	moves := make([]float64, len(o.own.Ages))
	for periods := 1; periods <= int(P["dates"]); periods++ {
		earlier, ok := o.before(periods)
		if !ok || len(earlier.own.Origins) < int(P["minor"]) {
			break
		}
		then, r := earlier.project(), replay{periods: periods}
		for i := range earlier.own.Origins {
			row := o.own.Cumulative[i]
			t := trial{origin: i, from: earlier.own.LatestIndex(i), to: min(o.own.LatestIndex(i), len(earlier.own.Ages)-1), size: o.size(i)}
			if t.actual = row[t.to] - row[t.from]; t.to <= t.from || math.IsNaN(t.actual) || t.size <= 0 {
				continue
			}
			for m, project := range then.projections {
				if project == nil {
					project = then.projections[capeCod]
				}
				project(i, moves[:t.to+1])
				for _, move := range moves[t.from+1 : t.to+1] {
					t.predicted[m] += move
				}
			}
			r.trials = append(r.trials, t)
		}
		out = append(out, r)
	}
	return out
}

// size is an origin's scale, which is not 0 merely because it has had no claims yet.
func (o *outlook) size(i int) float64 {
	return (o.level.usual[i] + math.Abs(o.level.latest[i]) + o.level.usual[i]*math.Max(0, 1-o.level.developed[i])) / 2
}
