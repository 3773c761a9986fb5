package intake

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

// periods are labels of one form, placed in time.
type periods struct {
	starts   []int // of each label, in months from January of year 0; where numbered, the number
	months   int   // 0 where numbered
	calendar claims.Calendar
	plain    bool   // financial years that are labelled with one year
	guess    string // what had to be assumed
}

func placePeriods(labels []spelling.Label, yearEnd time.Month) (periods, error) {
	var p periods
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
		p.starts = append(p.starts, start)
	}
	switch form {
	case spelling.Ordinal:
		return p, nil
	case spelling.HalfYear:
		p.months = 6
	case spelling.YearPart:
		p.months = 3
	case spelling.Dated:
		p.placeDates(labels)
	default:
		p.months = 12
	}
	if !fiscal {
		shift = p.starts[0] % p.months
	}
	p.calendar = claims.Calendar{Months: p.months, YearEnd: time.Month(shift)}
	return p, nil
}

// placeDates finds how long the periods are, and whether the dates begin or end them.
func (p *periods) placeDates(labels []spelling.Label) {
	days := datesOf(labels)
	for i, d := range days {
		if d != 0 {
			p.starts[i] = spelling.MonthOf(d)
		}
	}
	p.months = lengths[slices.IndexFunc(lengths, func(months int) bool {
		return !slices.ContainsFunc(p.starts, func(start int) bool { return (start-p.starts[0])%months != 0 })
	})]
	ends := p.starts[0]%3 == 2 // March, June, September or December
	if first := days[0]; first != 0 && (first.Time().Day() >= 28 || p.months == 12) {
		ends = first.Time().Day() >= 28 || p.starts[0]%12 == 11
	}
	if ends {
		for i := range p.starts {
			p.starts[i] -= p.months - 1
		}
	}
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

// period returns the period that starts in a month, or that has a number.
func (p periods) period(start, months int) claims.Period {
	if p.months == 0 {
		return claims.Period{Label: fmt.Sprint(start), Months: months}
	}
	period := p.calendar.Period(claims.NewDate(0, time.Month(start+1), 1))
	if p.plain {
		period.Label = fmt.Sprint(period.End().Time().Year())
	}
	return period
}

// index returns a label's place among consecutive periods that begin with the earliest.
func (p periods) index(label, first int) int { return (p.starts[label] - first) / max(1, p.months) }

// commonStep returns the most frequent distance between neighbouring values, and the share that have it.
func commonStep(values []float64) (step, share float64) {
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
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

func valuesOf(labels []spelling.Label) []float64 {
	values := make([]float64, len(labels))
	for i, l := range labels {
		values[i] = l.Value
	}
	return values
}

// monthsOf is valuesOf with the day and month of dates in the right order.
func monthsOf(labels []spelling.Label) []float64 {
	values := valuesOf(labels)
	for i, day := range datesOf(labels) {
		if day != 0 {
			values[i] = float64(spelling.MonthOf(day))
		}
	}
	return values
}
