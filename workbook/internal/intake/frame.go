package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// outline is a table's labels, with what else tells how to read them.
type outline struct {
	origins, steps []spelling.Label // the steps are ages, or calendar periods
	calendar       bool
	originCaption  spelling.Sense
	stepCaption    spelling.Sense
	reach          []float64 // by origin, the value of its last step with a figure, or -1
}

// frame is the grid of origins and ages that labels stand for.
type frame struct {
	notes
	origins []claims.Period
	ages    []float64
	step    float64 // the usual months between ages
	counted bool    // the labels count periods, so they say nothing of a valuation within one

	originAt []int // by origin label
	ageAt    []int // by step label; in a calendar layout, for the first origin
	lag      int   // in a calendar layout, the ages by which each origin starts later
}

// refusal is an error that refuses the file, where others only skip a table.
type refusal struct{ error }

func tooMany(n int, what string) error {
	return refusal{fmt.Errorf("it has %d %s, and the limit is %d. Use longer periods, or fewer", n, what, claims.MaxPeriods)}
}

// place returns a pair of labels' origin and age. The age is negative before the origin starts.
func (f *frame) place(origin, step int) (int, int) {
	return f.originAt[origin], f.ageAt[step] - f.lag*f.originAt[origin]
}

func newFrame(o outline, reading engine.Reading, where string) (*frame, error) {
	f := new(frame)
	if month, yearly := o.valuedEachYear(); yearly && o.origins[0].Form == spelling.SplitYear && reading.YearEnd%12 == 0 && month != time.December {
		reading.YearEnd = month
		f.add(claims.Info, where, "Years such as 2015/16 were taken to end in %s, as the valuations do. If they do not, set year-end.", month)
	}
	origins, err := placePeriods(o.origins, reading.YearEnd)
	if err != nil {
		return nil, err
	}
	first := slices.Min(origins.starts)
	for label := range o.origins {
		f.originAt = append(f.originAt, origins.index(label, first))
	}
	n := slices.Max(f.originAt) + 1
	if n > claims.MaxPeriods {
		return nil, tooMany(n, "origins")
	}
	if origins.guess != "" {
		f.add(claims.Info, where, "%s", origins.guess)
	}
	months := origins.months
	if o.calendar {
		months = cmp.Or(months, reading.GrainMonths, o.originCaption.Months(), 12)
		err = f.placeCalendar(o, origins, months, reading)
	} else {
		months, err = f.placeAges(o, months, reading, where)
	}
	if err != nil {
		return nil, err
	}
	f.step, _ = commonStep(f.ages)
	if origins.months == 0 {
		f.add(claims.Info, where, "The origins are numbered, and were taken as %s without dates. If they are not, set grain.", periodName(months))
	}
	for i := range n {
		f.origins = append(f.origins, origins.period(first+i*max(1, origins.months), months))
	}
	return f, nil
}

func periodName(months int) string {
	return map[int]string{1: "months", 3: "quarters", 6: "half-years", 12: "years"}[months]
}

// placeAges turns age labels into months, and returns the length of an origin.
func (f *frame) placeAges(o outline, originMonths int, reading engine.Reading, where string) (int, error) {
	values := valuesOf(o.steps)
	lowest := slices.Min(values)
	step, _ := commonStep(values)
	if step == 0 {
		step = math.Min(12, math.Max(1, lowest))
	}
	stated := cmp.Or(o.steps[0].Says.Months(), o.stepCaption.Months())
	fractional := slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
	f.counted = step == 1 && !fractional
	shift := 0.0
	if lowest == 0 {
		shift = step
	}

	// Of the readings that the labels allow, the usual one stands unless the triangle's shape plainly has another.
	type scale struct{ origin, unit int }
	given := cmp.Or(originMonths, reading.GrainMonths, o.originCaption.Months())
	var options []scale
	switch {
	case f.counted:
		options = []scale{{cmp.Or(given, stated, 12), cmp.Or(stated, given, 12)}}
		for _, unit := range lengths {
			if origin := cmp.Or(given, 12); unit <= origin {
				options = append(options, scale{origin, unit})
			}
		}
	case fractional:
		options = []scale{{cmp.Or(given, 12), 12}}
	case slices.Contains(lengths, int(step)):
		options = []scale{{cmp.Or(given, int(step)), 1}, {cmp.Or(given, 12), 1}}
	default:
		return 0, errors.New("its ages do not go up by months, quarters, half-years or years")
	}
	fit := func(r scale) float64 {
		return onOneDiagonal(f.originAt, o.reach, float64(r.origin)/float64(r.unit), step, slices.Max(values))
	}
	chosen := options[0]
	if best := slices.MaxFunc(options, func(a, b scale) int { return cmp.Compare(fit(a), fit(b)) }); fit(chosen) < 0.7 && fit(best) > 0.8 {
		chosen = best
	}
	if f.counted {
		f.add(claims.Info, where, "The ages count %s, so age %v ends at month %v.", periodName(chosen.unit), lowest, (lowest+shift)*float64(chosen.unit))
	} else if shift != 0 {
		f.add(claims.Info, where, "The ages start at 0, which was taken as the first period: it ends at month %v.", shift*float64(chosen.unit))
	}
	for i, v := range values {
		values[i] = (v + shift) * float64(chosen.unit)
	}
	return chosen.origin, f.setAges(values, step*float64(chosen.unit))
}

// onOneDiagonal returns the share of origins that end on the latest diagonal or at the last age.
// An origin is as long as perOrigin in the units of the age labels.
func onOneDiagonal(originAt []int, reach []float64, perOrigin, step, last float64) float64 {
	now, fitting, all := 0.0, 0.0, 0.0
	for i, r := range reach {
		if r >= 0 {
			now = max(now, float64(originAt[i])*perOrigin+r)
		}
	}
	for i, r := range reach {
		if r < 0 {
			continue
		}
		if all++; r == last || now-(float64(originAt[i])*perOrigin+r) < step {
			fitting++
		}
	}
	return fitting / max(1, all)
}

// setAges makes the grid of ages, with any that the labels leave out.
func (f *frame) setAges(ages []float64, step float64) error {
	f.ages = slices.Compact(slices.Sorted(slices.Values(ages)))
	if first := f.ages[0]; !slices.ContainsFunc(ages, func(age float64) bool { return math.Mod(age-first, step) != 0 }) {
		n := int((slices.Max(ages)-first)/step) + 1
		if n > claims.MaxPeriods {
			return tooMany(n, "ages")
		}
		f.ages = make([]float64, n)
		for k := range f.ages {
			f.ages[k] = first + float64(k)*step
		}
	} else if len(f.ages) > claims.MaxPeriods {
		return tooMany(len(f.ages), "ages")
	}
	for _, age := range ages {
		k, _ := slices.BinarySearch(f.ages, age)
		f.ageAt = append(f.ageAt, k)
	}
	return nil
}

// skip says why a table is not read.
func (n *notes) skip(where string, err error) {
	if errors.As(err, new(refusal)) {
		n.add(claims.Error, where, "The table cannot be read: %v.", err)
	} else {
		n.add(claims.Warning, where, "The table was skipped: %v.", err)
	}
}
