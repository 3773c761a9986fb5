// Package diagnostics is what an actuary looks at before trusting a projection: triangles
// of ratios, and the findings that they and the link ratios support.
package diagnostics

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/model"
)

// Ratio is a triangle of Over divided by Under.
type Ratio struct {
	ID, Title   string
	Unit        claims.Unit // InMeasure stands for money
	Over, Under Term
	Grid        *claims.Triangle // every triangle that it reads has these origins and ages
	Values      [][]float64      // in the shape of Grid's cells; NaN where one is unknown or Under is not above 0
}

// Term is a measure, less another if one is named. The zero Term is the premium of the whole origin period.
type Term struct {
	Measure, Less claims.Measure
}

var (
	paid     = Term{Measure: claims.Paid}
	incurred = Term{Measure: claims.Incurred}
	reported = Term{Measure: claims.Count}
	closed   = Term{Measure: claims.ClosedCount}
	open     = Term{Measure: claims.Count, Less: claims.ClosedCount}
	reserves = Term{Measure: claims.Incurred, Less: claims.Paid}
	premium  = Term{}
)

var (
	paidToIncurred   = Ratio{ID: "paid-to-incurred", Title: "Paid over incurred", Unit: claims.InShare, Over: paid, Under: incurred}
	closedToReported = Ratio{ID: "closed-to-reported", Title: "Closed over reported", Unit: claims.InShare, Over: closed, Under: reported}
	averageCase      = Ratio{ID: "average-case", Title: "Case reserve per open claim", Over: reserves, Under: open}
	averagePaid      = Ratio{ID: "average-paid", Title: "Paid per closed claim", Over: paid, Under: closed}
)

var all = []Ratio{paidToIncurred, closedToReported, averageCase, averagePaid,
	{ID: "average-incurred", Title: "Incurred per reported claim", Over: incurred, Under: reported},
	{ID: "frequency", Title: "Reported claims over premium or exposure", Unit: claims.InNumber, Over: reported, Under: premium},
	{ID: "paid-loss-ratio", Title: "Paid over premium", Unit: claims.InShare, Over: paid, Under: premium},
	{ID: "incurred-loss-ratio", Title: "Incurred over premium", Unit: claims.InShare, Over: incurred, Under: premium},
}

// Ratios returns those that the input's triangle and its siblings allow.
func Ratios(in model.Input) (found []Ratio) {
	for _, r := range all {
		if r.Grid, r.Values = in.Triangle, r.of(in); r.Values != nil {
			found = append(found, r)
		}
	}
	return found
}

// of returns the ratio's cells, or nil where the data gives none.
func (r Ratio) of(in model.Input) [][]float64 {
	if !r.Over.isIn(in) || !r.Under.isIn(in) {
		return nil
	}
	over, under := r.Over.of(in), r.Under.of(in)
	known := false
	for i, row := range over {
		for k := range row {
			if row[k] /= under[i][k]; !(under[i][k] > 0) {
				row[k] = math.NaN()
			}
			known = known || !math.IsNaN(row[k])
		}
	}
	if !known {
		return nil
	}
	return over
}

func (term Term) isIn(in model.Input) bool {
	if term == premium {
		return in.Triangle.Premium != nil
	}
	return in.Aligned(term.Measure) != nil && (term.Less == "" || in.Aligned(term.Less) != nil)
}

// of returns new cells in the shape of the input's triangle, or nil where the data lacks the term.
func (term Term) of(in model.Input) [][]float64 {
	if !term.isIn(in) {
		return nil
	}
	t, first, less := in.Triangle, in.Aligned(term.Measure), in.Aligned(term.Less)
	cells := model.Cells[float64](len(t.Origins), len(t.Ages))
	for i, row := range t.Cumulative {
		cells[i] = cells[i][:len(row)]
		for k := range row {
			switch {
			case term == premium:
				cells[i][k] = t.Premium[i]
			case less == nil:
				cells[i][k] = cell(first.Cumulative, i, k)
			default:
				cells[i][k] = cell(first.Cumulative, i, k) - cell(less.Cumulative, i, k)
			}
		}
	}
	return cells
}

func cell(rows [][]float64, origin, age int) float64 {
	if origin < 0 || origin >= len(rows) || age < 0 || age >= len(rows[origin]) {
		return math.NaN()
	}
	return rows[origin][age]
}
