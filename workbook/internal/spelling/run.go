package spelling

import "cmp"

// Alike reports whether two labels can stand in one run.
func Alike(a, b Label) bool {
	splits := func(l Label) bool { return l.OrSplit || l.Form == SplitYear }
	if a.OrYear && b.Says != a.Says {
		return false
	}
	return a.Form != 0 && (a.Form == b.Form && a.Span == b.Span || splits(a) && splits(b))
}

// Order compares labels. Where a date can be read both ways, either order ranks a run's labels alike.
func Order(a, b Label) int {
	switch {
	case a.Date.MonthFirst != 0 && b.Date.MonthFirst != 0 && (a.Date.DayFirst == 0 || b.Date.DayFirst == 0 || a.Value == b.Value):
		return cmp.Compare(a.Date.MonthFirst, b.Date.MonthFirst)
	case a.OrYear && b.OrYear:
		return cmp.Compare(fullYear(int(a.Value), 2), fullYear(int(b.Value), 2))
	}
	return cmp.Compare(a.Value, b.Value)
}

// Settle rereads the labels that only a whole run can tell: years of two digits, and quarters written 202304, 202401.
func Settle(run []Label) {
	years, quarters := true, true
	months, inYears := map[int]bool{}, map[int]bool{}
	for _, l := range run {
		years = years && l.OrYear
		if quarters = quarters && l.Form == Dated && !l.Date.Valid() && int(l.Value)%12 < 4; quarters {
			months[int(l.Value)%12], inYears[int(l.Value)/12] = true, true
		}
	}
	for i, l := range run {
		switch month := int(l.Value) % 12; {
		case years:
			run[i] = Label{Form: WholeYear, Value: float64(12 * fullYear(int(l.Value), 2)), Says: l.Says}
		case quarters && len(months) == 4 && len(inYears) > 1:
			run[i] = Label{Form: YearPart, Value: l.Value + float64(2*month), Says: l.Says}
		}
	}
}
