package intake

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// resolveUnits records each triangle's unit, and brings the amounts of one segment to one.
func resolveUnits(entries []entry) (said notes.List) {
	var segments [][]entry
	index := map[string]int{}
	for _, e := range entries {
		if e.Measure.IsCount() {
			continue
		}
		e.Unit = claims.MoneyUnit{Scale: e.from.Scale.Value, Currency: e.from.Currency.Value}
		if _, seen := index[e.Segment]; !seen {
			index[e.Segment], segments = len(segments), append(segments, nil)
		}
		segments[index[e.Segment]] = append(segments[index[e.Segment]], e)
	}
	var firsts []entry
	for _, amounts := range segments {
		said, firsts = append(said, alignUnits(amounts)...), append(firsts, amounts[0])
	}
	said = slices.Concat(said, compareCurrencies(firsts), compareScales(firsts))
	for _, amounts := range segments {
		for _, e := range amounts {
			e.Unit.Scale = amounts[0].Unit.Scale
		}
	}
	return said
}

// size is the largest figure, in absolute terms.
func size(t *claims.Triangle) (largest float64) {
	for _, row := range t.Cumulative {
		for _, v := range row {
			if math.Abs(v) > largest {
				largest = math.Abs(v)
			}
		}
	}
	return largest
}

// alignUnits converts a segment's amounts to the smallest of their units. A triangle that states none
// is in the stated one or in units, whichever brings it nearer to the other in size.
func alignUnits(amounts []entry) (said notes.List) {
	said = compareCurrencies(amounts)
	currency := ""
	for _, e := range amounts {
		currency = cmp.Or(currency, e.Unit.Currency)
	}
	for _, e := range amounts {
		e.Unit.Currency = cmp.Or(e.Unit.Currency, currency)
	}
	at := slices.IndexFunc(amounts, func(e entry) bool { return e.Unit.Scale != 0 })
	if at < 0 {
		return said
	}
	stated := amounts[at]
	smallest := stated.Unit.Scale
	for _, e := range amounts {
		if e.Unit.Scale == 0 {
			if e.Unit.Scale = stated.Unit.Scale; size(e.Triangle) > size(stated.Triangle)*math.Sqrt(stated.Unit.Scale) {
				e.Unit.Scale = 1
			}
		}
		smallest = min(smallest, e.Unit.Scale)
	}
	for _, e := range amounts {
		if by := e.Unit.Scale / smallest; by != 1 {
			was := e.Unit
			e.Unit.Scale = smallest
			said.Add("unit-converted", claims.Warning, e.Source, "The figures are in %s and others of %s in %s, so they were multiplied by %.0f. "+
				"If that is wrong, say so under Unit on the Tables sheet.", was, e.Segment, e.Unit, by)
			scale(e.Triangle, by)
		}
	}
	return said
}

// alignPremium brings premium to its claims' unit, where either states one and the loss ratio would be absurd as they stand.
func alignPremium(e entry, p *table.Premium) (said notes.List) {
	const lowest, highest = 0.02, 20 // loss ratios
	if e.Premium == nil || e.Measure.IsCount() || p.Says.Has(spelling.Exposure) {
		return nil
	}
	ratio := size(e.Triangle) / slices.MaxFunc(e.Premium, cmp.Compare)
	if !(ratio < lowest || ratio > highest) {
		return nil
	}
	_, area, _ := xlref.Parse(p.Source)
	ofHeading := spelling.UnitIn(p.Sheet.At(area.Top, area.Left).Shown()).Scale
	if cmp.Or(p.Scale, ofHeading, e.Unit.Scale) == 0 {
		return nil
	}
	for _, by := range []float64{1e3, 1e-3, 1e6, 1e-6} {
		if ratio/by > lowest*5 && ratio/by < highest/5 {
			floats.Scale(by, e.Premium)
			said.Add("unit-converted", claims.Warning, p.Source, "The premium is in another unit than the claims of %s, so it was multiplied by %s.",
				e.Segment, strconv.FormatFloat(by, 'f', -1, 64))
			break
		}
	}
	return said
}

func scale(t *claims.Triangle, by float64) {
	for _, row := range t.Cumulative {
		floats.Scale(by, row)
	}
	t.Listing = nil // its claims are in the other unit
}

// compareScales gives a unit to the segments that state none, where others do, and warns of totals over unlike units.
// A book's one unit is often stated once; a title with a currency alone, or figures far larger, mean units.
func compareScales(segments []entry) (said notes.List) {
	at := slices.IndexFunc(segments, func(e entry) bool { return e.Unit.Scale > 1 })
	if at < 0 {
		return nil
	}
	stated := segments[at]
	for _, e := range segments {
		switch {
		case e.Unit.Scale != 0:
		case e.Unit.Currency != "" && e.sheet != stated.sheet || size(e.Triangle) > size(stated.Triangle)*math.Sqrt(stated.Unit.Scale):
			e.Unit.Scale = 1
		default:
			e.Unit.Scale = stated.Unit.Scale
			said.Add("unit-assumed", claims.Info, e.Source, "No unit is stated, so the figures were taken to be in %s, as those of %s are. "+
				"If they are not, say so under Unit on the Tables sheet.", claims.MoneyUnit{Scale: e.Unit.Scale}, stated.Segment)
		}
		if e.Unit.Scale != stated.Unit.Scale {
			said.Add("units-differ", claims.Warning, e.Source, "%s is in %s, and %s in %s. Each keeps its unit, and totals convert them. "+
				"If that is wrong, say so under Unit on the Tables sheet.", e.Segment, e.Unit, stated.Segment, stated.Unit)
		}
	}
	return said
}

func compareCurrencies(together []entry) (said notes.List) {
	at := slices.IndexFunc(together, func(e entry) bool { return e.Unit.Currency != "" })
	for _, e := range together[at+1:] {
		if first := together[max(0, at)]; e.Unit.IsOtherCurrencyThan(first.Unit.Currency) {
			said.Add("currencies-differ", claims.Warning, e.Source, "%s is in %s, and %s in %s. No currency is converted: they are added "+
				"and compared as they stand. Convert one, or reserve it in a file of its own.", e.Name(), e.Unit.Currency, first.Name(),
				first.Unit.Currency)
		}
	}
	return said
}
