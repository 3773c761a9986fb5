package premium

import (
	"cmp"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// Target is a triangle that may take a premium.
type Target struct {
	*claims.Triangle
	Sheet *grid.Sheet
	Own   *table.Premium // beside its figures, if any

	IsPiece bool   // it was made from another segment's claims, and takes only a premium of its own name
	Whole   string // or else, if not empty, this segment's
}

// Joined is what a triangle takes of a premium, by origin. It is zero where there is none.
type Joined struct {
	Premium, LossRatios []float64
	PerMember           bool
	From                *table.Premium
}

// Join returns for each triangle its own premium, or else its segment's.
func Join(targets []Target, apart []*table.Premium) (joined []Joined, said notes.List) {
	bySegment, onSheet := map[string]*table.Premium{}, map[*grid.Sheet][]string{}
	wholes := map[string]bool{}
	keys := make([]string, len(targets))
	for n, e := range targets {
		key := spelling.Key(e.Segment)
		keys[n] = key
		bySegment[key] = table.BetterPremium(bySegment[key], e.Own)
		if !e.IsPiece {
			wholes[key] = true
		}
		if !e.IsPiece && !slices.Contains(onSheet[e.Sheet], key) && len(onSheet[e.Sheet]) < 2 {
			onSheet[e.Sheet] = append(onSheet[e.Sheet], key)
		}
	}
	for _, v := range apart {
		key := spelling.Key(v.Segment)
		switch _, matches := bySegment[key]; {
		case matches:
		case len(onSheet[v.Sheet]) == 1 && !v.Named:
			key = onSheet[v.Sheet][0]
		case len(wholes) == 1 && len(apart) == 1:
			key = spelling.Key(targets[0].Segment)
		default:
			said.Add("premium-unused", claims.Warning, v.Source, "The premium of %q was not used, since no triangle has that segment.", v.Segment)
			continue
		}
		bySegment[key] = table.BetterPremium(bySegment[key], v)
	}
	joined = make([]Joined, len(targets))
	for n, e := range targets {
		if v := cmp.Or(e.Own, bySegment[keys[n]]); v != nil {
			said = append(said, v.Notes...)
			joined[n] = byOrigin(e.Triangle, v, &said)
			joined[n].From = v
		} else if v := bySegment[spelling.Key(e.Whole)]; v != nil && e.Whole != "" {
			joined[n].Premium = byOrigin(e.Triangle, v, new(notes.List)).Premium // the whole's loss ratios are not a part's
			joined[n].From = v
		}
	}
	return joined, said
}

func byOrigin(t *claims.Triangle, v *table.Premium, said *notes.List) (j Joined) {
	var lacking []string
	j.Premium, j.LossRatios = make([]float64, len(t.Origins)), make([]float64, len(t.Origins))
	months := t.Origins[0].Months // of the premium's own periods
	for i, origin := range t.Origins {
		premium, expected := math.NaN(), math.NaN()
		if parts := partsOf(origin, t.Valuation, v); parts == nil {
			lacking = append(lacking, origin.Label)
		} else {
			premium, expected = sumOf(parts, v)
			months = min(months, parts[0].Months)
		}
		j.Premium[i], j.LossRatios[i] = premium, expected
	}
	if v.LossRatios == nil || t.Measure.IsCount() {
		j.LossRatios = nil
	}
	j.PerMember = v.Says.Has(spelling.Members) && (months == 1 || v.Says.Has(spelling.Month))
	if len(lacking) == len(t.Origins) {
		j = Joined{}
	}
	if lacking != nil && len(v.ByOrigin) > 0 {
		said.Add("premium-lacking", claims.Warning, v.Source, "There is no premium for %s of %s.", notes.Few(lacking), t.Segment)
	} else if j.Premium != nil && v.Source != t.Source {
		said.Add("premium-read", claims.Info, v.Source, "Read as the premium of %s.", t.Segment)
	}
	return j
}

// partsOf returns the periods that have an origin's premium: itself, or else shorter ones that cover it up to the valuation date.
func partsOf(origin claims.Period, valuation claims.Date, v *table.Premium) []claims.Period {
	lacks := func(p claims.Period) bool { _, has := v.ByOrigin[p.Label]; return !has }
	if !lacks(origin) {
		return []claims.Period{origin}
	}
	for _, months := range []int{6, 3, 1} {
		if origin.Start == 0 || months >= origin.Months {
			continue
		}
		parts := claims.Calendar{Months: months}.Periods(origin.Start, origin.End())
		parts = slices.DeleteFunc(parts, func(p claims.Period) bool { return lacks(p) && p.Start > valuation })
		if len(parts) > 0 && parts[0].Start == origin.Start && !slices.ContainsFunc(parts, lacks) {
			return parts
		}
	}
	return nil
}

// sumOf adds up the premium of some periods, and weights their loss ratios by it. The ratio is NaN unless each has one.
func sumOf(parts []claims.Period, v *table.Premium) (premium, lossRatio float64) {
	for _, p := range parts {
		premium += v.ByOrigin[p.Label]
	}
	for _, p := range parts {
		ratio, has := v.LossRatios[p.Label]
		if !has {
			return premium, math.NaN()
		}
		lossRatio += ratio * (v.ByOrigin[p.Label] / premium)
	}
	return premium, lossRatio
}
