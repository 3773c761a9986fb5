package intake

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// valueAt moves the diagonal to the valuation date that a setting gives.
func (d *draft) valueAt(valuation claims.Date) {
	start := d.origins[0].Start
	if valuation == 0 || start == 0 {
		return
	}
	wanted := math.Floor(start.MonthsThrough(valuation) + 1e-6)
	step := max(1, d.frame.step)
	zeros, _ := d.count(d.now, isKnown)
	later, _ := d.count(wanted, isKnown)
	switch short := d.now - wanted; {
	case short == 0:
	case short < 0 && zeros > later:
		d.now = wanted
	case short < 0:
		d.add(claims.Warning, d.where(), "The figures end on %s, before the valuation date %s, and are reserved as they stood then.", d.valuation(), valuation)
	case short < step && short < d.frame.ages[0] && d.frame.counted:
		shifted := *d.frame
		shifted.ages = slices.Clone(shifted.ages)
		for k := range shifted.ages {
			shifted.ages[k] -= short
		}
		d.frame, d.now = &shifted, wanted
		d.add(claims.Warning, d.where(), "The valuation date %s lies within the last period, so every diagonal was taken to end at that time of year: "+
			"the first age is %v months.", valuation, shifted.ages[0])
	default:
		d.now, d.full = d.now-step*math.Ceil(short/step), false
		level := claims.Info
		if d.now != wanted {
			level = claims.Warning
		}
		d.add(level, d.where(), "The figures after %s were left out, since the valuation date is %s.", d.valuation(), valuation)
	}
}

func (d *draft) valuation() claims.Date {
	if d.origins[0].Start == 0 {
		return 0
	}
	return (d.origins[0].Start - 1).AddMonths(int(math.Round(d.now)))
}

// checkTitleDate warns where a title has another date than the labels give, as when ages 1, 2, 3 end in June.
func (d *draft) checkTitleDate() {
	const year = 366 // days
	valued := d.valuation()
	for _, line := range d.title.lines {
		day := spelling.MonthEndIn(line)
		if day != 0 && day != valued && day > valued-year && (day < valued || day < valued+year && spelling.SenseOf(line).Has(spelling.Valuation)) {
			d.add(claims.Warning, d.where(), "The title has the date %s, but by its labels the triangle ends on %s. "+
				"If the last period is cut short, set valuation; if the years are financial years, set year-end.", day, valued)
			return
		}
	}
}
