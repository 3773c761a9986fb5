package claims

import "math"

// SameAge is the difference in months within which two fractional ages are the same.
const SameAge = 1e-6

// Diagonals places a triangle's cells in calendar time.
type Diagonals struct {
	t    *Triangle
	Step float64 // months from one diagonal to the next
	Now  float64 // months from the start of the first origin to the latest diagonal
}

// Diagonals returns the triangle's calendar.
func (t *Triangle) Diagonals() Diagonals {
	d := Diagonals{t: t, Step: float64(t.Origins[0].Months)}
	if len(t.Ages) > 1 {
		d.Step = math.Max(1, math.Round(t.Ages[1]-t.Ages[0]))
	}
	for i, row := range t.Cumulative {
		d.Now = max(d.Now, d.elapsed(i, len(row)-1))
	}
	return d
}

func (d Diagonals) elapsed(origin, age int) float64 {
	return float64(origin*d.t.Origins[0].Months) + d.t.Ages[age]
}

// Of returns the calendar period in which a cell ends: 0 for the latest
// diagonal, 1 for the first in the future, -1 for the one before the latest.
func (d Diagonals) Of(origin, age int) int {
	return int(math.Ceil((d.elapsed(origin, age) - d.Now - SameAge) / d.Step))
}

// End returns the last day of a calendar period numbered as by Of, or zero where there are no dates.
func (d Diagonals) End(period int) Date {
	if d.t.Valuation == 0 {
		return 0
	}
	return d.t.Valuation.AddMonths(period * int(d.Step))
}

// Unexpired returns the share of each origin, by time, that lies after the valuation date.
func (t *Triangle) Unexpired() []float64 {
	shares := make([]float64, len(t.Origins))
	now := t.Diagonals().Now
	for i, origin := range t.Origins {
		from, to := float64(i*origin.Months), float64((i+1)*origin.Months)
		if l := t.Listing; l != nil { // the exposure may cover only a part of an origin
			start := t.Origins[0].Start
			from = math.Max(from, start.MonthsThrough(l.From-1))
			if l.To != 0 {
				to = math.Min(to, start.MonthsThrough(l.To))
			}
		}
		if to > now+SameAge {
			shares[i] = math.Min(1, (to-now)/(to-from))
		}
	}
	return shares
}
