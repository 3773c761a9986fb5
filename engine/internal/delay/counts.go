package delay

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

// Counts are the reported claims by period of occurrence and lag. The periods are a triangle's
// origins, or a listing's days, weeks or months.
type Counts struct {
	CellProbabilities
	Triangle *claims.Triangle
	Notes    []claims.Note // on how the data was read

	Ages     []float64 // the edges of the lags, from 0
	Cells    []Cell    // of all periods together: each lag in turn, then any that span an unknown figure
	Rows     []Row     // by period, the oldest first
	Reported float64

	before []float64 // by row, the claims of the rows before it
	bands  []int     // a selection of Ages that thins out as they grow
	dating *datings  // nil unless the periods are those of a listing's accident dates
}

// Cell is the number of claims reported between two of the ages.
type Cell struct {
	From, To int
	Count    float64
}

// Row is one period of occurrence.
type Row struct {
	Origin    int // the triangle's origin that holds it
	Month     int // months from the first period to this one
	Last      int // the age up to which it is observed
	Reported  float64
	Unexpired float64 // the share of it that lies after the valuation date

	banded []float64 // claims reported by each of the bands' ages up to Last; NaN where unknown
	cells  []Cell    // nil for a listing, whose days are too many
}

// SharedCount is [Count], made once for all the methods of a segment.
func SharedCount(in model.Input, t *claims.Triangle, likelihood model.Likelihood) (*Counts, error) {
	return model.Shared(in, "counts "+string(likelihood), t, func() (*Counts, error) { return Count(t, likelihood) })
}

// Count arranges the input's claims by lag.
func Count(t *claims.Triangle, likelihood model.Likelihood) (*Counts, error) {
	if t.Measure != claims.Count {
		return nil, model.Skip("it models the delay to report, and these are closed claims")
	}
	probabilities := CellProbabilities{Period: float64(t.Origins[0].Months), Midpoint: likelihood == model.Midpoint}
	c := &Counts{Triangle: t, CellProbabilities: probabilities}
	var err error
	switch l := t.Listing; {
	case l == nil:
		err = c.countTriangle()
	case l.Occurred == nil:
		c.countReports()
	default:
		err = c.countListing()
	}
	if err != nil {
		return nil, err
	}
	c.Notes, c.before = slices.Clip(c.Notes), make([]float64, len(c.Rows)+1)
	for r, row := range c.Rows {
		c.Reported += row.Reported
		c.before[r+1] = c.Reported
	}
	if c.Midpoint && !c.IsRegular() {
		return nil, model.Skip("likelihood=midpoint needs every figure, at ages that step by the length of an origin")
	}
	return c, nil
}

// Fittable returns the reason to skip a model that learns from the data alone, if there is one.
func (c *Counts) Fittable() error {
	switch {
	case c.Reported == 0:
		return model.Skip("there are no claims")
	case !slices.ContainsFunc(c.Rows, func(r Row) bool { return r.Last > 1 && r.Reported > 0 }):
		return model.Skip("the delay cannot be seen without claims at two or more ages")
	}
	return nil
}

// IsRegular reports whether every figure is known, at ages that step by the length of a period.
func (c *Counts) IsRegular() bool {
	for k, age := range c.Ages {
		if math.Abs(age-float64(k)*c.Period) > claims.SameAge {
			return false
		}
	}
	return !c.HasGaps()
}

// HasGaps reports whether some cells span an unknown figure.
func (c *Counts) HasGaps() bool { return len(c.Cells) >= len(c.Ages) }

// IsLattice reports whether each period is observed for exactly one period less than the one before.
func (c *Counts) IsLattice() bool { return c.dating != nil }

// Age returns the age up to which a period is observed.
func (c *Counts) Age(row int) float64 { return c.Ages[c.Rows[row].Last] }

// Span returns the greatest age that is observed.
func (c *Counts) Span() float64 { return c.Ages[len(c.Ages)-1] }

// Label names a period of occurrence.
func (c *Counts) Label(row int) string {
	if c.dating == nil {
		return c.Triangle.Origins[row].Label
	}
	return c.dating.occurred.at(row).String()
}

func (c *Counts) setAges(ages []float64) {
	c.Ages, c.bands = ages, bandEdges(len(ages)-1)
	c.Cells = make([]Cell, len(ages)-1)
	for k := range c.Cells {
		c.Cells[k] = Cell{From: k, To: k + 1}
	}
}

// Limits on the share of claims that a triangle's falls may take back.
const (
	notableFalls = 0.01
	mostFalls    = 0.2
)

func (c *Counts) countTriangle() error {
	t, last := c.Triangle, 0
	for i := range t.Origins {
		last = max(last, t.LatestIndex(i))
	}
	c.setAges(append([]float64{0}, t.Ages[:last+1]...))
	withdrawn, reported := 0.0, 0.0
	for i, unexpired := range t.Unexpired() {
		cumulative := append([]float64{0}, t.Cumulative[i][:t.LatestIndex(i)+1]...)
		if slices.ContainsFunc(cumulative, func(v float64) bool { return v < 0 }) {
			return model.Skip("origin %s has a negative number of claims", t.Origins[i].Label)
		}
		withdrawn += removeFalls(cumulative)
		c.addRow(Row{Origin: i, Month: i * t.Origins[0].Months, Unexpired: unexpired}, cumulative)
		reported += c.Rows[i].Reported
	}
	if withdrawn > mostFalls*reported {
		return model.Skip("the counts fall too much with age to be claims that are reported once and stay")
	}
	if withdrawn > 0 {
		level := claims.Info
		if withdrawn > notableFalls*reported {
			level = claims.Warning
		}
		c.Notes = append(c.Notes, claims.Code("counts-fall").Notef(level, "",
			"The counts fall in places, by %.0f claims in all. These are fitted as never reported, and no further falls are projected.", withdrawn))
	}
	return nil
}

// removeFalls lowers each figure to the least of those after it, and returns the most that it took off.
func removeFalls(cumulative []float64) (withdrawn float64) {
	least := math.Inf(1)
	for k, v := range slices.Backward(cumulative) {
		if !math.IsNaN(v) {
			least = min(least, v)
			cumulative[k], withdrawn = least, max(withdrawn, v-least)
		}
	}
	return withdrawn
}

// addRow adds a period from its cumulative counts at each of the ages that it has reached.
func (c *Counts) addRow(row Row, cumulative []float64) {
	row.Last = len(cumulative) - 1
	row.Reported = cumulative[row.Last]
	row.cells = cellsOf(cumulative)
	for _, cell := range row.cells {
		c.Cells = addCell(c.Cells, len(c.Ages)-1, cell)
	}
	for _, k := range c.bands {
		if k <= row.Last {
			row.banded = append(row.banded, cumulative[k])
		}
	}
	c.Rows = append(c.Rows, row)
}

// cellsOf returns the movements from each known cumulative figure to the next.
func cellsOf(cumulative []float64) []Cell {
	cells := make([]Cell, 0, len(cumulative))
	from := 0
	for to := 1; to < len(cumulative); to++ {
		if !math.IsNaN(cumulative[to]) {
			cells = append(cells, Cell{From: from, To: to, Count: cumulative[to] - cumulative[from]})
			from = to
		}
	}
	return cells
}

// addCell adds to a list whose first cells are the single lags.
func addCell(cells []Cell, lags int, cell Cell) []Cell {
	at := cellIndex(cells, lags, cell)
	if at < 0 {
		return append(cells, cell)
	}
	cells[at].Count += cell.Count
	return cells
}

func cellIndex(cells []Cell, lags int, cell Cell) int {
	if cell.To == cell.From+1 {
		return cell.From
	}
	for at := lags; at < len(cells); at++ {
		if cells[at].From == cell.From && cells[at].To == cell.To {
			return at
		}
	}
	return -1
}

// ByRow tells visit of one period's claims, each by its index in Cells.
type ByRow func(row int, visit func(cell int, count float64))

// ByRow sorts the claims by period of occurrence.
func (c *Counts) ByRow() ByRow {
	if c.dating != nil {
		return c.listingByRow()
	}
	return func(row int, visit func(int, float64)) {
		for _, cell := range c.Rows[row].cells {
			if cell.Count > 0 {
				visit(cellIndex(c.Cells, len(c.Ages)-1, cell), cell.Count)
			}
		}
	}
}

// Claims returns the number reported from a run of periods.
func (c *Counts) Claims(from, to int) float64 { return c.before[to] - c.before[from] }
