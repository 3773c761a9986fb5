package intake

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/guess"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
	"github.com/runoff/runoff/workbook/internal/intake/table"
)

// draft is a table as it was decided, on the way to a triangle.
type draft struct {
	guess.Proposal
	basis engine.Basis
}

// triangle returns a table's triangle, if the settings leave it an origin, and all its notes.
func (d *Decision) triangle() (*claims.Triangle, notes.List) {
	built, reading := &draft{Proposal: *d.Table, basis: d.Basis.Value}, d.reading()
	built.Segment, built.Measure, built.Notes = d.Segment.Value, d.Measure.Value, slices.Clip(d.Notes)
	if built.basis == engine.Incremental {
		built.ExtendToColumn(built.GivenValuation())
	}
	if built.Full {
		built.Notes.Add("nothing-to-develop", claims.Warning, built.Where(),
			"Every origin has a figure at the last age, so nothing is left to develop. If the later figures are projections, set valuation.")
	}
	if built.GivenValuation() == 0 {
		built.CheckTitleDate()
		built.CheckRunOff()
	}
	t := built.triangle(reading)
	if t == nil || built.Notes.Failed() {
		return nil, built.Notes
	}
	if err := t.Validate(); err != nil {
		built.Notes.Add("invalid-triangle", claims.Error, t.Source, "The triangle cannot be used: %v.", err)
	}
	return t, built.Notes
}

// triangle builds the triangle, and speaks of its gaps. It is nil if the settings leave no origin.
func (d *draft) triangle(reading engine.Reading) *claims.Triangle {
	t := &claims.Triangle{Segment: d.Segment, Measure: d.Measure, Source: d.Source, Valuation: d.Valuation(),
		Underwriting: d.Axes.Underwriting}
	t.Origins, t.Cumulative = make([]claims.Period, 0, len(d.Rows)), make([][]float64, 0, len(d.Rows))
	var blank []string
	for i, row := range table.Cumulated(d.Rows, d.basis) {
		origin := d.Origins[i]
		if origin.Start != 0 && (origin.End() < reading.OriginFrom || reading.OriginTo != 0 && origin.Start > reading.OriginTo) {
			continue
		}
		if !slices.ContainsFunc(d.Figures[i][:len(row)], grid.Figure.IsKnown) {
			blank = append(blank, origin.Label)
			clear(row)
		}
		t.Origins, t.Cumulative = append(t.Origins, origin), append(t.Cumulative, row)
	}
	if len(t.Origins) == 0 {
		d.Notes.Add("no-origin-in-dates", claims.Warning, d.Where(),
			"No origin lies within the valuation, origin-from and origin-to dates, so the triangle was left out.")
		return nil
	}
	if blank != nil {
		d.Notes.Add("blank-origins", claims.Warning, d.Where(), "There are no figures for %s, which was read as having no claims.",
			notes.Few(blank))
	}
	t.Ages = slices.Clone(d.Axes.Ages[:len(t.Cumulative[0])])
	if d.basis == engine.Cumulative {
		d.dropAbsentAges(t)
	}
	d.explainGaps(t)
	if _, share := labels.CommonStep(t.Ages); share < 1 {
		d.Notes.Add("uneven-ages", claims.Warning, d.Where(),
			"The ages are not evenly spaced (%s). Check that the figures at each age are comparable; "+
				"future periods and back-tests are approximate.", strings.Trim(fmt.Sprint(t.Ages), "[]"))
	}
	return t
}

// dropAbsentAges takes out the ages that have no figure at all, so that a link ratio can span them.
func (d *draft) dropAbsentAges(t *claims.Triangle) {
	for k := len(t.Ages) - 1; k > 0; k-- {
		if slices.ContainsFunc(d.Figures, func(row []grid.Figure) bool { return row[k].State == grid.Known }) {
			continue
		}
		if k == len(t.Ages)-1 {
			d.Notes.Add("absent-age", claims.Warning, d.Where(), "There is no figure at %v months, so the triangle ends before that age.", t.Ages[k])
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
		rows, origins = d.Rows, d.Origins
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
	case d.basis == engine.Incremental && d.Column != nil && holes == nil && gaps != nil:
		d.Notes.Add("no-movement", claims.Info, d.Where(), "There is no figure for %s, which was read as no movement.", notes.Few(gaps))
	case d.basis == engine.Incremental && len(holes)+len(gaps) > 0:
		d.Notes.Add("no-movement", claims.Warning, d.Where(), "There is no figure for %s, which was read as no movement.",
			notes.Few(append(holes, gaps...)))
	case holes != nil:
		d.Notes.Add("hole-in-diagonal", claims.Warning, d.Where(),
			"The latest diagonal has no figure for %s. Such an origin is projected from its last known figure.", notes.Few(holes))
	}
	if d.basis == engine.Cumulative && gaps != nil {
		d.Notes.Add("gap", claims.Warning, d.Where(), "There is no figure for %s. The link ratios that need it were left out.", notes.Few(gaps))
	}
}
