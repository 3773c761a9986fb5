package intake

import (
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

// addBlankOrigins takes in a block's last origins where they have a label and lie in the past, but have no figure.
func (d *draft) addBlankOrigins() {
	first := slices.Index(d.frame.origins, d.origins[0])
	for n := len(d.origins); d.column == nil && first+n < len(d.frame.origins) && d.elapsed(n, 0) <= d.now; n++ {
		d.origins, d.figures = d.frame.origins[first:first+n+1], append(d.figures, make([]figure, len(d.frame.ages)))
	}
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
