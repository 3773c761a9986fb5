package mack

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/fixture"
	"github.com/runoff/runoff/engine/internal/model"
)

var exact = fixture.Tolerance{Abs: 1e-9, Rel: 1e-9}

func fitted(tb testing.TB, t *claims.Triangle, o model.Options) (*Model, *claims.Estimate) {
	tb.Helper()
	d, _, err := development.Select(t, o, claims.Selections{})
	if err != nil {
		tb.Fatal(err)
	}
	m, e := Fit(t, d), development.Project(t, d.Selected, d.Tail)
	m.AddRange(e)
	m.AddDiagnostics(e, true)
	return m, e
}

func estimate(tb testing.TB, rows ...[]float64) *claims.Estimate {
	tb.Helper()
	_, e := fitted(tb, fixture.Triangle(claims.Paid, 12, rows), model.Defaults())
	return e
}

func TestTaylorAndAsheAsInMack1993(t *testing.T) {
	triangle := fixture.TaylorAshe()
	_, e := fitted(t, triangle, model.Defaults())
	ibnr := model.IBNR(triangle, e)
	for i, percent := range []float64{80, 26, 19, 27, 29, 26, 22, 23, 29} {
		fixture.Near(t, "error in per cent of the reserve", 100*e.Range.Stderr[i+1]/ibnr[i+1], percent, fixture.Tolerance{Abs: 0.5})
	}
	fixture.Near(t, "total", e.Range.TotalStderr, 2447095, fixture.Tolerance{Abs: 0.5})
}

func TestRAAAsInMack1994(t *testing.T) {
	triangle := fixture.Triangle(claims.Incurred, 12, [][]float64{ // Reinsurance Association of America
		{5012, 8269, 10907, 11805, 13539, 16181, 18009, 18608, 18662, 18834},
		{106, 4285, 5396, 10666, 13782, 15599, 15496, 16169, 16704},
		{3410, 8992, 13873, 16141, 18735, 22214, 22863, 23466},
		{5655, 11555, 15766, 21266, 23425, 26083, 27067},
		{1092, 9565, 15836, 22169, 25955, 26180},
		{1513, 6445, 11702, 12935, 15852},
		{557, 4020, 10946, 12314},
		{1351, 6947, 13112},
		{3133, 5395},
		{2063},
	})
	m, _ := fitted(t, triangle, model.Defaults())
	calendar, correlation := testCalendar(triangle, m.d.Ratios), testCorrelation(m.d.Ratios)
	fixture.AllNear(t, "tests", []float64{calendar.statistic, calendar.mean, calendar.variance, correlation.statistic, correlation.variance},
		[]float64{14, 12.875, 3.9785, 0.070, 1.0 / 28}, fixture.Tolerance{Abs: 0.0005})
}

func TestOneYearErrorAsInMerzAndWuthrich2008(t *testing.T) {
	triangle := fixture.Triangle(claims.Paid, 12, [][]float64{
		{2202584, 3210449, 3468122, 3545070, 3621627, 3644636, 3669012, 3674511, 3678633},
		{2350650, 3553023, 3783846, 3840067, 3865187, 3878744, 3898281, 3902425},
		{2321885, 3424190, 3700876, 3798198, 3854755, 3878993, 3898825},
		{2171487, 3165274, 3395841, 3466453, 3515703, 3548422},
		{2140328, 3157079, 3399262, 3500520, 3585812},
		{2290664, 3338197, 3550332, 3641036},
		{2148216, 3219775, 3428335},
		{2143728, 3158581},
		{2144738},
	})
	_, e := fitted(t, triangle, model.Defaults())
	fixture.Near(t, "one year", fixture.Parameter(t, e, "one_year_stderr")[0], 81080, fixture.Tolerance{Abs: 1})
	fixture.Near(t, "to ultimate", e.Range.TotalStderr, 108401, fixture.Tolerance{Abs: 1})
}

func TestMinorityMomentsAgainstTheBinomial(t *testing.T) {
	for n := range 14 {
		var first, second float64
		for heads := range n + 1 {
			p, z := float64(combin.Binomial(n, heads))/math.Exp2(float64(n)), float64(min(heads, n-heads))
			first, second = first+p*z, second+p*z*z
		}
		mean, variance := minorityMoments(n)
		fixture.AllNear(t, "moments", []float64{mean, variance}, []float64{first, second - first*first}, exact)
	}
}

func TestTiesTakeMeanRanks(t *testing.T) {
	values := []float64{5, 1, 5, 9, 5}
	rank(values, make([]int, 5))
	fixture.AllNear(t, "ranks", values, []float64{3, 1, 3, 5, 3}, exact)
}

func TestStepsWithoutVariationHaveNoError(t *testing.T) {
	e := estimate(t, []float64{100, 150, 150, 150}, []float64{200, 280, 280}, []float64{100, 160}, []float64{120})
	fixture.AllNear(t, "stderr", e.Range.Stderr, []float64{0, 0, 0, math.Sqrt(1.375 * (120 + 120*120/400))}, exact)
}

func TestZeroAndNegativeCells(t *testing.T) {
	rows := [][]float64{{0, 50, 60, 66}, {100, 150, 170, 180}, {100, 170, 200}, {90, 140}, {40}}
	positive := estimate(t, rows...)
	fixture.Noted(t, positive, "ratios-left-out", "1 in all")
	rows[4][0] = -40
	fixture.AllNear(t, "negative", estimate(t, rows...).Range.Stderr, positive.Range.Stderr, exact)
	rows[4][0] = 0
	fixture.Near(t, "zero", estimate(t, rows...).Range.Stderr[4], 0, exact)
}

func TestStepWithoutAVarianceGivesTheReason(t *testing.T) {
	e := estimate(t, []float64{100, 150, 160}, []float64{110, 150}, []float64{120})
	if fixture.Noted(t, e, "no-stderr", "24-36"); e.Range != nil {
		t.Errorf("the range is %+v", e.Range)
	}
}

func TestCalendarEffectIsReported(t *testing.T) {
	paid, _ := fixture.PaidAndIncurred(1, 12, 12)
	rows := paid.Incremental()
	for i, row := range rows {
		for k := range row {
			row[k] *= 1 + 2*float64((i+k)%2)
		}
	}
	fixture.Noted(t, estimate(t, fixture.Cumulate(rows)...), "calendar-test", "calendar-period effects")
}

// The errors are those of Mack's model: drawing factors and steps from it gives the same spread.
func TestErrorsAgainstSimulation(t *testing.T) {
	paid, _ := fixture.PaidAndIncurred(2, 7, 12)
	for _, simple := range []bool{false, true} {
		o := model.Defaults()
		o.Simple = simple
		m, e := fitted(t, paid, o)
		r := rand.New(rand.NewPCG(1, 1))
		totals, second := make([]float64, 40000), make([]float64, 40000)
		for draw := range totals {
			cells := paid.Latest()
			for k, f := range m.d.Selected {
				f += math.Sqrt(m.factorVariance[k]) * r.NormFloat64()
				for i := len(cells) - 1 - k; i < len(cells); i++ {
					moved := cells[i] * (f - 1 + math.Sqrt(m.Variance[k]/m.weight(k, cells[i]))*r.NormFloat64())
					cells[i], totals[draw] = cells[i]+moved, totals[draw]+moved
					if k == paid.LatestIndex(i)+1 {
						second[draw] += moved
					}
				}
			}
		}
		slices.Sort(second)
		got, low, high := m.Intervals(e.Filled, 2)[1], second[2000], second[38000]
		fixture.Near(t, "total", e.Range.TotalStderr, stat.StdDev(totals, nil), fixture.Tolerance{Rel: 0.015})
		fixture.Near(t, "width in the second period", got.High-got.Low, high-low, fixture.Tolerance{Rel: 0.02})
	}
}

func BenchmarkMonthly(b *testing.B) {
	paid, _ := fixture.PaidAndIncurred(1, 120, 1)
	for b.Loop() {
		fitted(b, paid, model.Defaults())
	}
}
