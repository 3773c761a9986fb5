package delay

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/runoff/runoff/engine/claims"
)

// dating is the series of days that a column of dates keeps to: every day, one day
// of each week, or one day of every so many months. Each stands for a period.
type dating struct {
	first  claims.Date // the day of period 0
	days   int         // from one to the next; 0 where months count
	months int
	day    int // of the month; 31 for its last
}

// Fewer different dates than these could keep to a pattern by chance.
const (
	fewestMonthly = 3
	fewestWeekly  = 5
)

// datingOf finds the coarsest series that holds all the dates.
func datingOf(dates []claims.Date, from, to claims.Date) dating {
	daily := dating{first: from, days: 1}
	seen := make([]bool, to-from+1)
	var distinct []claims.Date
	for _, d := range dates {
		if seen[d-from] {
			continue
		}
		if seen[d-from] = true; d > from && seen[d-from-1] || d < to && seen[d-from+1] {
			return daily
		}
		distinct = append(distinct, d)
	}
	if len(distinct) < fewestMonthly {
		return daily
	}
	slices.Sort(distinct)
	day := 0
	for _, d := range distinct {
		day = max(day, d.Time().Day())
	}
	for _, s := range []dating{{months: 12}, {months: 6}, {months: 3}, {months: 1}, {days: 7}} {
		s.first, s.day = distinct[0], day
		enough := s.months == 1 || len(distinct) >= fewestWeekly || len(dates) >= 5*len(distinct)
		if enough && !slices.ContainsFunc(distinct, func(d claims.Date) bool { return s.at(s.through(d)) != d }) {
			return s.startingAt(from)
		}
	}
	return daily
}

// at returns the day that stands for a period.
func (s dating) at(period int) claims.Date {
	if s.days > 0 {
		return s.first + claims.Date(period*s.days)
	}
	year, month, _ := s.first.Time().Date()
	month += time.Month(period * s.months)
	return min(claims.NewDate(year, month, s.day), claims.NewDate(year, month+1, 0))
}

// through returns the last period whose day is not after d.
func (s dating) through(d claims.Date) int {
	if s.days > 0 {
		return int(math.Floor(float64(d-s.first) / float64(s.days)))
	}
	period := int(math.Floor(float64(monthsBetween(s.first, d)) / float64(s.months)))
	if s.at(period) > d {
		period--
	}
	return period
}

// endsOn reports whether a day can be the last of a period, whichever of its days stands for it.
func (s dating) endsOn(d claims.Date) bool {
	return s.at(s.through(d)) == d || s.at(s.through(d+1)) == d+1 ||
		s.months > 0 && d == d.MonthEnd() && int(d.Time().Month())%s.months == 0
}

// startingAt numbers the periods from the first whose day is not before d.
func (s dating) startingAt(d claims.Date) dating {
	s.first = s.at(s.through(d-1) + 1)
	return s
}

// byDay returns, for each day, the period of the first of the series' days that is not before it.
func (s dating) byDay(from, to claims.Date) []int32 {
	periods := make([]int32, 0, to-from+1)
	for period, day := s.through(from-1)+1, from; day <= to; period++ {
		for end := min(to, s.at(period)); day <= end; day++ {
			periods = append(periods, int32(period))
		}
	}
	return periods
}

// length returns a period's months.
func (s dating) length() float64 { return float64(s.months) + float64(s.days)/claims.DaysPerMonth }

func (s dating) String() string {
	switch {
	case s.days == 1:
		return "day"
	case s.days == 7:
		return "week"
	case s.months == 1:
		return "month"
	}
	return fmt.Sprintf("%d months", s.months)
}

func monthsBetween(from, to claims.Date) int {
	fromYear, fromMonth, _ := from.Time().Date()
	toYear, toMonth, _ := to.Time().Date()
	return 12*(toYear-fromYear) + int(toMonth-fromMonth)
}

// datings number a listing's periods of occurrence and of report alike, so that a lag is their difference.
type datings struct {
	occurred, reported dating
}

// datingsOf returns nil where the two columns cannot be put on one series of whole periods.
func datingsOf(l *claims.Listing) *datings {
	occurred, reported := datingOf(l.Occurred, l.From, l.Valuation), datingOf(l.Reported, l.From, l.Valuation)
	monthEnds := dating{first: l.From.MonthEnd(), months: 1, day: 31}
	switch {
	case occurred.length() == reported.length():
	case occurred.months > 0 && reported.months > 0: // a few claims may miss some months
		occurred.months = min(occurred.months, reported.months)
		occurred, reported.months = occurred.startingAt(l.From), occurred.months
	case occurred.months == 1 && reported.days == 1 && l.Valuation == l.Valuation.MonthEnd():
		reported = monthEnds
	default:
		return nil
	}
	d := &datings{occurred: occurred, reported: reported.startingAt(occurred.first)}
	if d.reported.through(l.Valuation) < occurred.through(l.LastDay()) {
		return nil
	}
	return d
}
