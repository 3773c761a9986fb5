package claims

import (
	"math"
	"testing"
	"testing/quick"
	"time"
)

func day(text string) Date {
	var d Date
	if err := d.UnmarshalText([]byte(text)); err != nil {
		panic(err)
	}
	return d
}

func TestAddMonths(t *testing.T) {
	for _, c := range []struct {
		from   string
		months int
		want   string
	}{
		{"2024-02-29", 12, "2025-02-28"},
		{"2025-02-28", 1, "2025-03-31"},
		{"2025-01-30", 1, "2025-02-28"},
		{"2025-06-30", -6, "2024-12-31"},
		{"2025-06-15", -18, "2023-12-15"},
	} {
		if got := day(c.from).AddMonths(c.months).String(); got != c.want {
			t.Errorf("%s %+d months: got %s, want %s", c.from, c.months, got, c.want)
		}
	}
}

func TestMonthsThrough(t *testing.T) {
	for last, want := range map[string]float64{"2024-12-31": 12, "2024-02-29": 2, "2024-04-15": 3.5, "2023-12-31": 0} {
		if got := day("2024-01-01").MonthsThrough(day(last)); math.Abs(got-want) > 1e-9 {
			t.Errorf("through %s: got %v, want %v", last, got, want)
		}
	}
}

func TestPeriodLabels(t *testing.T) {
	for want, c := range map[string]Calendar{
		"2015": {Months: 12}, "2015H2": {Months: 6, YearEnd: time.December}, "2015Q4": {Months: 3}, "2015-11": {Months: 1},
		"2015/16": {Months: 12, YearEnd: time.March}, "2015/16 Q2": {Months: 3, YearEnd: time.June},
	} {
		if got := c.Period(day("2015-11-20")).Label; got != want {
			t.Errorf("%+v: got %s, want %s", c, got, want)
		}
	}
}

func TestADayLiesInItsPeriod(t *testing.T) {
	holds := func(offset uint16, grain, yearEnd uint8) bool {
		d := day("1950-01-01") + Date(offset)
		c := Calendar{Months: []int{1, 3, 6, 12}[grain%4], YearEnd: time.Month(yearEnd % 13)}
		p := c.Period(d)
		return p.Start <= d && d <= p.End() && c.Period(p.End()) == p && c.Period(p.End()+1).Start == p.End()+1 && day(d.String()) == d
	}
	if err := quick.Check(holds, &quick.Config{MaxCount: 2000}); err != nil {
		t.Error(err)
	}
}

func TestDatesAgreeWithTheStandardLibrary(t *testing.T) {
	for d := day("1899-12-01"); d < day("2101-04-01"); d++ {
		year, month, _ := d.Time().Date()
		if want := d.Time().Format(time.DateOnly); d.String() != want || d.MonthEnd() != NewDate(year, month+1, 0) {
			t.Fatalf("%s is written %s, and its month ends on %s", want, d, d.MonthEnd())
		}
	}
}
