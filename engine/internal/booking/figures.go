package booking

import (
	"math"
	"sort"

	"github.com/runoff/runoff/engine/claims"
)

// SameDate reports whether two triangles are valued together.
func SameDate(a, b *claims.Triangle) bool {
	return a.Valuation == b.Valuation && (a.Valuation != 0 || a == b || a.Diagonals().Now == b.Diagonals().Now)
}

func ageOf(t *claims.Triangle, origin int) float64 {
	if start := t.Origins[origin].Start; start != 0 && t.Valuation != 0 {
		return start.MonthsThrough(t.Valuation)
	}
	return t.Diagonals().Now - float64(origin*t.Origins[0].Months)
}

// CaseAt returns the case reserves of a period at a date: as given, else incurred less paid.
func (s *Segment) CaseAt(period claims.Period, date claims.Date) float64 {
	if reserve := FigureAt(s.Data(claims.CaseReserve), period, date); !math.IsNaN(reserve) {
		return reserve
	}
	return FigureAt(s.Data(claims.Incurred), period, date) - FigureAt(s.Data(claims.Paid), period, date)
}

// Within returns the range of origins that start in a period.
func Within(t *claims.Triangle, period claims.Period) (from, to int) {
	return firstAfter(t, period.Start-1), firstAfter(t, period.End())
}

func firstAfter(t *claims.Triangle, day claims.Date) int {
	return sort.Search(len(t.Origins), func(i int) bool { return t.Origins[i].Start > day })
}

// FigureAt returns a triangle's cumulative figure for a period at a date. It is unknown unless
// origins make up just that period. An origin that has outlived the last age stays as it was there.
func FigureAt(t *claims.Triangle, period claims.Period, date claims.Date) float64 {
	if t == nil {
		return math.NaN()
	}
	from, to := Within(t, period)
	if from == to || t.Origins[from].Start != period.Start || t.Origins[to-1].End() != period.End() {
		return math.NaN()
	}
	sum, last := 0.0, len(t.Ages)-1
	for i := from; i < to && t.Origins[i].Start <= date; i++ {
		age := t.Origins[i].Start.MonthsThrough(t.Valuation)
		k := sort.Search(last, func(k int) bool { return dateOfAge(t, age, k) >= date })
		if k >= len(t.Cumulative[i]) || dateOfAge(t, age, k) > date {
			return math.NaN()
		}
		sum += t.Cumulative[i][k]
	}
	return sum
}

// CellDate returns the day on which an origin reaches an age.
func CellDate(t *claims.Triangle, origin, age int) claims.Date {
	return dateOfAge(t, t.Origins[origin].Start.MonthsThrough(t.Valuation), age)
}

func dateOfAge(t *claims.Triangle, monthsToday float64, age int) claims.Date {
	return t.Valuation.AddMonths(int(math.Round(t.Ages[age] - monthsToday)))
}
