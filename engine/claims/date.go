package claims

import (
	"fmt"
	"time"
)

// Date is a calendar day, counted so that the difference of two is a number of days.
// The zero Date means that there is none.
type Date int32

// DaysPerMonth converts delays in days to months.
const DaysPerMonth = 365.25 / 12

const (
	unixEpoch     = 719163 // 1970-01-01, where 0001-01-01 is day 1
	secondsPerDay = 24 * 60 * 60
)

// NewDate returns the given day. Values out of range roll over, as in [time.Date].
func NewDate(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay + unixEpoch)
}

// Time returns the start of the day in UTC.
func (d Date) Time() time.Time {
	return time.Unix(int64(d-unixEpoch)*secondsPerDay, 0).UTC()
}

// String returns the date as 2006-01-02, or "" for the zero Date.
func (d Date) String() string {
	if d == 0 {
		return ""
	}
	return d.Time().Format(time.DateOnly)
}

// MonthEnd returns the last day of d's month.
func (d Date) MonthEnd() Date {
	year, month, day := d.Time().Date()
	return d + Date(daysIn(year, month)-day)
}

func daysIn(year int, month time.Month) int {
	if month == time.February && year%4 == 0 && (year%100 != 0 || year%400 == 0) {
		return 29
	}
	return int(monthLengths[month-time.January])
}

var monthLengths = [12]int8{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// AddMonths moves by whole months. The end of a month stays the end of a month.
func (d Date) AddMonths(n int) Date {
	if n == 0 {
		return d
	}
	year, month, day := d.Time().Date()
	end := NewDate(year, month+time.Month(n)+1, 0)
	if day == daysIn(year, month) {
		return end
	}
	return min(end, NewDate(year, month+time.Month(n), day))
}

// MonthsThrough returns the calendar months from the start of d to the end of last.
func (d Date) MonthsThrough(last Date) float64 {
	return (last + 1).inMonths() - d.inMonths()
}

func (d Date) inMonths() float64 {
	year, month, day := d.Time().Date()
	return float64(12*year+int(month)) + float64(day-1)/float64(daysIn(year, month))
}

// MarshalText writes the date as String does.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (d *Date) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*d = 0
		return nil
	}
	t, err := time.Parse(time.DateOnly, string(text))
	if err != nil {
		return fmt.Errorf("%q is not a date like 2025-12-31", text)
	}
	*d = NewDate(t.Date())
	return nil
}
