package claims

import (
	"fmt"
	"time"
)

// Period is an origin: the stretch of time in which its claims occurred.
type Period struct {
	Label  string // unique within a triangle; selections are matched by it
	Start  Date   // zero where origins are only numbered
	Months int
}

// End returns the period's last day, or zero where it has no dates.
func (p Period) End() Date {
	if p.Start == 0 {
		return 0
	}
	return (p.Start - 1).AddMonths(p.Months)
}

// Calendar divides time into periods of one length.
type Calendar struct {
	Months  int        // 1, 3, 6 or 12
	YearEnd time.Month // last month of the financial year; zero means December
}

// Period returns the period that holds d, labelled 2015, 2015/16, 2015H1, 2015Q3 or 2015-11.
// Quarters and halves of a financial year are labelled like 2015/16 Q1.
func (c Calendar) Period(d Date) Period {
	year, month, _ := d.Time().Date()
	shift := int(c.YearEnd) % 12
	since := 12*year + int(month) - 1 - shift
	since -= since % c.Months
	p := Period{Start: NewDate(0, time.Month(since+shift+1), 1), Months: c.Months}

	name, gap := fmt.Sprint(since/12), ""
	if shift != 0 {
		name, gap = fmt.Sprintf("%d/%02d", since/12, (since/12+1)%100), " "
	}
	switch part := since%12/c.Months + 1; c.Months {
	case 12:
		p.Label = name
	case 6:
		p.Label = fmt.Sprintf("%s%sH%d", name, gap, part)
	case 3:
		p.Label = fmt.Sprintf("%s%sQ%d", name, gap, part)
	default:
		p.Label = p.Start.Time().Format("2006-01")
	}
	return p
}

// Periods returns the consecutive periods that cover first to last.
func (c Calendar) Periods(first, last Date) []Period {
	var periods []Period
	for d := first; d <= last; d = periods[len(periods)-1].End() + 1 {
		periods = append(periods, c.Period(d))
	}
	return periods
}
