package development

import (
	"math"
	"slices"
	"testing"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/fixture"
	"github.com/runoff/runoff/engine/internal/model"
)

func TestAnAverageForOneStep(t *testing.T) {
	triangle := fixture.Triangle(claims.Paid, 12, [][]float64{{10, 90}, {10, 11}, {20, 40}, {10, 15}, {10, 17}, {40, 56}, {10}})
	triangle.Assumptions.Pattern = []claims.PatternPoint{{Age: 12, Share: 0.4}, {Age: 24, Share: 1}}
	o := model.Defaults()
	o.Latest = 2 // a chosen average looks past the settings, but not past the reviewer's weight of 0 for 2013
	for kind, want := range map[claims.AverageKind]float64{
		claims.AllRatios: 212.0 / 90, claims.LastFive: 122.0 / 80, claims.LastThree: 71.0 / 50,
		claims.SimpleAverage: (9 + 1.1 + 2 + 1.5 + 1.4) / 5, claims.WithoutHighLow: 111.0 / 70, claims.Borrowed: 2.5,
	} {
		s := claims.Selections{Averages: []claims.AverageSelection{{Age: 12, Kind: kind}},
			Weights: []claims.WeightSelection{{Origin: "2013", Age: 12}}}
		d, _, _ := Select(triangle, o, s)
		all := Benchmarks(triangle, d)
		shown := all[slices.IndexFunc(all, func(b claims.Benchmark) bool { return b.Kind == kind })]
		fixture.AllNear(t, string(kind), []float64{d.Selected[0], shown.Factors[0]}, []float64{want, want}, exact)

		s.Factors = []claims.FactorSelection{{Age: 12, Override: claims.Override{Value: 3}}}
		d, _, _ = Select(triangle, o, s)
		fixture.Near(t, "a typed factor", d.Selected[0], 3, exact)
	}
}

func TestABorrowedPatternGoesByTheMeanAgeOfClaims(t *testing.T) {
	share := func(age, length float64) float64 { // of claims that are paid after an exponential delay of 18 months
		occurred := min(age, length)
		return (occurred - 18*(math.Exp((occurred-age)/18)-math.Exp(-age/18))) / length
	}
	var pattern []claims.PatternPoint
	for age := 12.0; age <= 240; age += 12 {
		pattern = append(pattern, claims.PatternPoint{Age: age, Share: share(age, 12)})
	}
	years, quarters := withFactors(12, 2, 1.5), withFactors(3, 2, 1.5, 1.2, 1.1, 1.1, 1.1)
	years.Ages = []float64{9, 21, 33}
	for _, triangle := range []*claims.Triangle{years, quarters} {
		triangle.Assumptions.Pattern = pattern
		b := Borrow(triangle)
		for k, age := range triangle.Ages {
			fixture.Near(t, "share", b.Shares[k], share(age, float64(triangle.Origins[0].Months)), fixture.Tolerance{Rel: 0.06})
		}
	}
	next := (share(45, 12) - share(33, 12)) / (1 - share(33, 12))
	fixture.Near(t, "the first year of the tail", Borrow(years).TailPattern[0], next, fixture.Tolerance{Rel: 0.02})
}

func TestOtherRatiosAreAveragedAsLinkRatiosAre(t *testing.T) {
	triangle := fixture.TaylorAshe()
	for _, a := range []model.Averaging{{}, {Simple: true}, {Latest: 4, ExcludeHighLow: true}} {
		got := AverageRatio(len(triangle.Origins), a, func(i int) (float64, float64) { return Cell(triangle, i, 2), Cell(triangle, i, 1) })
		fixture.Near(t, "factor", got, selected(t, triangle, a, "").Selected[1], exact)
	}
	if got := AverageRatio(3, model.Averaging{}, func(int) (float64, float64) { return 1, 0 }); !math.IsNaN(got) {
		t.Errorf("nothing to divide by gives %v", got)
	}
}
