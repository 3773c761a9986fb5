package labels

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// lengths are the months that a period can have, longest first.
var lengths = []int{12, 6, 3, 1}

// Periods are labels of one form, placed in time.
type Periods struct {
	Starts   []int // of each label, in months from January of year 0; where numbered, the number
	Months   int   // 0 where numbered
	calendar claims.Calendar
	plain    bool   // financial years that are labelled with one year
	guess    string // what had to be assumed
}

// PlacePeriods places labels in years that end in the given month.
func PlacePeriods(labels []spelling.Label, yearEnd time.Month) (Periods, error) {
	return PlaceCaptioned(labels, 0, yearEnd)
}

// PlaceCaptioned is PlacePeriods for labels under a caption, which may say that they are half-years, quarters or months.
func PlaceCaptioned(labels []spelling.Label, caption spelling.Sense, yearEnd time.Month) (Periods, error) {
	var p Periods
	labels = spelling.AsParts(labels, caption.Months())
	shift := int(yearEnd) % 12
	form := labels[0].Form
	if len(labels) > 1 && !slices.ContainsFunc(labels, func(l spelling.Label) bool { return !l.OrSplit && l.Form != spelling.SplitYear }) {
		form = spelling.SplitYear
	}
	fiscal := form == spelling.SplitYear || labels[0].Fiscal
	if fiscal && shift == 0 {
		shift, p.guess = 6, "Years such as 2015/16 were taken to end in June. If they do not, set year-end."
	}
	for _, l := range labels {
		start := int(l.Value)
		switch {
		case form == spelling.SplitYear:
			start += shift - start%12
		case l.Form != form || float64(start) != l.Value:
			return p, errors.New("its labels are not all of one kind")
		case fiscal:
			start += shift
		case form == spelling.WholeYear && shift != 0: // named after the year in which it ends
			start, p.plain = start+shift-12, true
		}
		p.Starts = append(p.Starts, start)
	}
	switch form {
	case spelling.Ordinal:
		return p, nil
	case spelling.HalfYear:
		p.Months = 6
	case spelling.YearPart:
		p.Months = 3
	case spelling.Dated:
		p.placeDates(labels, caption.Months() == 1)
	default:
		p.Months = 12
	}
	if !fiscal {
		shift = p.Starts[0] % p.Months
	}
	p.calendar = claims.Calendar{Months: p.Months, YearEnd: time.Month(shift)}
	return p, nil
}

// placeDates finds how long the periods are, and whether the dates begin or end them.
func (p *Periods) placeDates(labels []spelling.Label, calledMonths bool) {
	days := datesOf(labels)
	for i, d := range days {
		if d != 0 {
			p.Starts[i] = spelling.MonthOf(d)
		}
	}
	p.Months = longestStep(p.Starts)
	if calledMonths && !p.fillCalendar() {
		p.Months = 1
	}
	ends := p.Starts[0]%3 == 2 // March, June, September or December
	if first := days[0]; first != 0 && (first.Time().Day() >= 28 || p.Months == 12) {
		ends = first.Time().Day() >= 28 || p.Starts[0]%12 == 11
	}
	if ends {
		for i := range p.Starts {
			p.Starts[i] -= p.Months - 1
		}
	}
}

// fillCalendar reports whether the months begin or end several calendar periods in a row, which months with few claims would not.
func (p *Periods) fillCalendar() bool {
	const fewest = 4
	n := (slices.Max(p.Starts)-slices.Min(p.Starts))/p.Months + 1
	distinct := len(slices.Compact(slices.Sorted(slices.Values(p.Starts))))
	return n >= fewest && distinct == n && (p.Starts[0]%p.Months == 0 || (p.Starts[0]+1)%p.Months == 0)
}

// IsWeekly reports whether labels are weeks: by their words, or as dates a week or two apart.
func IsWeekly(labels []spelling.Label) bool {
	var days []float64
	for _, day := range datesOf(labels) {
		days = append(days, float64(day))
	}
	step, share := CommonStep(days)
	return labels[0].Says.Has(spelling.Week) || (step == 7 || step == 14) && share > 0.5
}

// datesOf reads the labels' days in the order that makes them all dates, and the same day of their months.
func datesOf(labels []spelling.Label) []claims.Date {
	var orders [2][]claims.Date
	var misfits [2]int
	for _, l := range labels {
		for order, d := range [2]claims.Date{l.Date.DayFirst, l.Date.MonthFirst} {
			orders[order] = append(orders[order], d)
			if d == 0 {
				misfits[order] += len(labels)
			} else if d.Time().Day() != 1 && d != d.MonthEnd() {
				misfits[order]++
			}
		}
	}
	if misfits[1] < misfits[0] {
		return orders[1]
	}
	return orders[0]
}

// Period returns the period that starts in a month, or that has a number.
func (p Periods) Period(start, months int) claims.Period {
	if p.Months == 0 {
		return claims.Period{Label: fmt.Sprint(start), Months: months}
	}
	period := p.calendar.Period(claims.NewDate(0, time.Month(start+1), 1))
	if p.plain {
		period.Label = fmt.Sprint(period.End().Time().Year())
	}
	return period
}

// index returns a label's place among consecutive periods that begin with the earliest.
func (p Periods) index(label, first int) int { return (p.Starts[label] - first) / max(1, p.Months) }

// CommonStep returns the most frequent distance between neighbouring values, and the share that have it.
func CommonStep(values []float64) (step, share float64) {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	sorted = slices.Compact(sorted)
	counts := map[float64]int{}
	for i := 1; i < len(sorted); i++ {
		gap := sorted[i] - sorted[i-1]
		counts[gap]++
		if cmp.Or(cmp.Compare(counts[gap], counts[step]), cmp.Compare(step, gap)) > 0 {
			step = gap
		}
	}
	if len(sorted) < 2 {
		return 0, 1
	}
	return step, float64(counts[step]) / float64(len(sorted)-1)
}

// ValuesOf returns the labels' values.
func ValuesOf(labels []spelling.Label) []float64 {
	values := make([]float64, len(labels))
	for i, l := range labels {
		values[i] = l.Value
	}
	return values
}

// MonthsOf is ValuesOf with the day and month of dates in the right order.
func MonthsOf(labels []spelling.Label) []float64 {
	values := ValuesOf(labels)
	for i, day := range datesOf(labels) {
		if day != 0 {
			values[i] = float64(spelling.MonthOf(day))
		}
	}
	return values
}
