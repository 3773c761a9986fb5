package intake

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// point is a figure with the indices of its labels.
type point struct {
	origin, step int
	figure
}

// reachOf returns for each origin the value of its last step with a figure other than 0, or -1.
func reachOf(points []point, origins int, steps []spelling.Label) []float64 {
	reach := slices.Repeat([]float64{-1}, origins)
	for _, p := range points {
		if p.nonZero() {
			reach[p.origin] = max(reach[p.origin], steps[p.step].Value)
		}
	}
	return reach
}

// draft is a table's figures on their grid, on the way to a triangle.
// Its notes count only if it turns out to be data.
type draft struct {
	notes
	sheet  *sheet
	area   area
	source string
	title  title
	frame  *frame
	column *longColumn // nil for a block

	segment  string
	measure  claims.Measure
	basis    engine.Basis
	clashes  bool // some cell has two figures
	doubtful bool // no word says that it is a triangle
	volume   *volume

	origins []claims.Period
	figures [][]figure
	now     float64     // months from the start of the first origin to the latest diagonal
	rows    [][]float64 // as typed, up to that diagonal; NaN for a gap
	full    bool        // no cell lies in the future
}

func newDraft(s *sheet, a area, f *frame, points []point) *draft {
	d := &draft{sheet: s, area: a, source: s.areaName(a), frame: f}
	first, last := len(f.origins), 0
	for _, p := range points {
		first, last = min(first, f.originAt[p.origin]), max(last, f.originAt[p.origin])
	}
	d.origins = f.origins[min(first, last) : last+1]
	d.figures = make([][]figure, len(d.origins))
	all := make([]figure, len(d.origins)*len(f.ages))
	for i := range d.figures {
		d.figures[i] = all[i*len(f.ages) : (i+1)*len(f.ages)]
	}
	for _, p := range points {
		origin, age := f.place(p.origin, p.step)
		switch {
		case age < 0 && p.nonZero():
			d.add(claims.Error, d.cellName(p.figure), "%s stands before its origin %s begins. Move or clear it.", p.cell.quoted(), f.origins[origin].Label)
		case age < 0 || p.cell == nil:
		case d.figures[origin-first][age].cell != nil:
			d.clashes = true
			d.add(claims.Error, d.cellName(p.figure), "Origin %s has two figures at %v months; the other is in %s. Correct the labels, or remove one.",
				f.origins[origin].Label, f.ages[age], d.cellName(d.figures[origin-first][age]))
		default:
			d.figures[origin-first][age] = p.figure
		}
	}
	return d
}

func (d *draft) name() string { return strings.TrimSpace(d.segment + " " + string(d.measure)) }

// where names the draft in a note: a long table holds many.
func (d *draft) where() string {
	if d.column != nil {
		return d.name()
	}
	return d.source
}

func (d *draft) cellName(f figure) string { return d.sheet.cellName(int(f.row), int(f.cell.Col)) }

func (d *draft) elapsed(origin, age int) float64 {
	return float64(origin*d.origins[0].Months) + d.frame.ages[age]
}

// cut keeps the figures up to the diagonal, and names the cells that are none.
func (d *draft) cut() {
	d.rows = nil
	for i, figures := range d.figures {
		row := make([]float64, 0, len(figures))
		for k, f := range figures {
			past := d.elapsed(i, k) <= d.now
			switch {
			case f.state == empty || f.state == known, f.state == faulty && !past:
			case past || f.state == unsaved || strings.ContainsAny(f.cell.shown()[:1], "0123456789"):
				d.notes = append(d.notes, f.complaint(d.sheet))
			default:
				d.add(claims.Warning, d.cellName(f), "%s stands after the latest diagonal, and was ignored.", f.cell.quoted())
			}
			if past && f.state == known {
				row = append(row, f.value)
			} else if past {
				row = append(row, math.NaN())
			}
		}
		if len(row) > 0 {
			d.rows = append(d.rows, row)
		}
	}
}

// cumulative returns the rows as running sums. A gap among increments is zero.
func cumulative(rows [][]float64, basis engine.Basis) [][]float64 {
	sums := make([][]float64, len(rows))
	for i, row := range rows {
		sums[i] = slices.Clone(row)
		sum := 0.0
		for k, v := range row {
			if basis == engine.Incremental {
				if !math.IsNaN(v) {
					sum += v
				}
				sums[i][k] = sum
			}
		}
	}
	return sums
}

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
