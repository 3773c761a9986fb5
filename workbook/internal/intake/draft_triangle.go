package intake

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
)

// triangle builds the triangle, and speaks of its gaps. It is nil if the settings leave no origin.
func (d *draft) triangle(reading engine.Reading) *claims.Triangle {
	t := &claims.Triangle{Segment: d.segment, Measure: d.measure, Source: d.source, Valuation: d.valuation()}
	var blank []string
	for i, row := range cumulative(d.rows, d.basis) {
		origin := d.origins[i]
		if origin.Start != 0 && (origin.End() < reading.OriginFrom || reading.OriginTo != 0 && origin.Start > reading.OriginTo) {
			continue
		}
		if !slices.ContainsFunc(d.figures[i][:len(row)], isKnown) {
			blank = append(blank, origin.Label)
			clear(row)
		}
		t.Origins, t.Cumulative = append(t.Origins, origin), append(t.Cumulative, row)
	}
	if t.Origins == nil {
		d.add(claims.Warning, d.where(), "No origin lies within the valuation, origin-from and origin-to dates, so the triangle was left out.")
		return nil
	}
	if blank != nil {
		d.add(claims.Warning, d.where(), "There are no figures for %s, which was read as having no claims.", few(blank))
	}
	t.Ages = slices.Clone(d.frame.ages[:len(t.Cumulative[0])])
	if d.basis == engine.Cumulative {
		d.dropAbsentAges(t)
	}
	d.explainGaps(t)
	if _, share := commonStep(t.Ages); share < 1 {
		d.add(claims.Warning, d.where(), "The ages are not evenly spaced (%s). Check that the figures at each age are comparable; "+
			"future periods and back-tests are approximate.", strings.Trim(fmt.Sprint(t.Ages), "[]"))
	}
	return t
}

// dropAbsentAges takes out the ages that have no figure at all, so that a link ratio can span them.
func (d *draft) dropAbsentAges(t *claims.Triangle) {
	for k := len(t.Ages) - 1; k > 0; k-- {
		if slices.ContainsFunc(d.figures, func(row []figure) bool { return row[k].state == known }) {
			continue
		}
		if k == len(t.Ages)-1 {
			d.add(claims.Warning, d.where(), "There is no figure at %v months, so the triangle ends before that age.", t.Ages[k])
		}
		t.Ages = slices.Delete(t.Ages, k, k+1)
		for i, row := range t.Cumulative {
			if k < len(row) {
				t.Cumulative[i] = slices.Delete(row, k, k+1)
			}
		}
	}
}

func (d *draft) explainGaps(t *claims.Triangle) {
	rows, origins := t.Cumulative, t.Origins
	if d.basis == engine.Incremental {
		rows, origins = d.rows, d.origins
	}
	var holes, gaps []string
	for i, row := range rows {
		for k, v := range row {
			if !math.IsNaN(v) || k >= len(t.Ages) {
				continue
			}
			if at := fmt.Sprintf("%s at %v months", origins[i].Label, t.Ages[k]); k == len(row)-1 {
				holes = append(holes, at)
			} else {
				gaps = append(gaps, at)
			}
		}
	}
	switch {
	case d.basis == engine.Incremental && d.column != nil && holes == nil && gaps != nil:
		d.add(claims.Info, d.where(), "There is no figure for %s, which was read as no movement.", few(gaps))
	case d.basis == engine.Incremental && len(holes)+len(gaps) > 0:
		d.add(claims.Warning, d.where(), "There is no figure for %s, which was read as no movement.", few(append(holes, gaps...)))
	case holes != nil:
		d.add(claims.Warning, d.where(), "The latest diagonal has no figure for %s. Such an origin is projected from its last known figure.", few(holes))
	}
	if d.basis == engine.Cumulative && gaps != nil {
		d.add(claims.Warning, d.where(), "There is no figure for %s. The link ratios that need it were left out.", few(gaps))
	}
}
