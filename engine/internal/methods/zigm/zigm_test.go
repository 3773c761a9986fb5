package zigm

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/fixture"
	"github.com/runoff/runoff/engine/internal/model"
)

type within = fixture.Tolerance

func atOnce(*rand.Rand) float64 { return 0 }

var (
	// papersDelay is the distribution that section 3 fits.
	papersDelay = fixture.Either(0.56, atOnce, fixture.Either(0.09/0.44,
		fixture.GammaDays(1.24, 1.24/0.38*claims.DaysPerMonth), fixture.GammaDays(1.41, 1.41/5.53*claims.DaysPerMonth)))
	oneGamma = fixture.Either(0.3, atOnce, fixture.GammaDays(2, 150))
)

func reportingOf(t *testing.T, triangle *claims.Triangle, components int) *reporting {
	t.Helper()
	o := model.Defaults()
	o.ZIGMComponents = components
	r, err := fitReporting(t.Context(), model.Input{Options: o}, triangle, 0)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRecoversThePapersDistribution(t *testing.T) {
	book := fixture.Book{Months: 84, PerDay: 60, Delay: papersDelay}.Simulate(1)
	in := fixture.Input(fixture.Counted(t, book.Listing, 12)[0])
	e := fixture.Fit(t, Methods, "zigm", in)
	fixture.Near(t, "zero", fixture.Parameter(t, e, "zero")[0], 0.56, within{Abs: 0.005})
	fixture.AllNear(t, "weights", fixture.Parameter(t, e, "weights"), []float64{0.35 / 0.44, 0.09 / 0.44}, within{Abs: 0.01})
	fixture.AllNear(t, "shapes", fixture.Parameter(t, e, "shapes"), []float64{1.41, 1.24}, within{Rel: 0.08})
	fixture.AllNear(t, "rates", fixture.Parameter(t, e, "rates"), []float64{5.53, 0.38}, within{Rel: 0.08})
	fixture.Near(t, "IBNR", fixture.Total(in.Triangle, e), book.Unreported, within{Rel: 0.12})
}

func TestBICFindsOneGamma(t *testing.T) {
	book := fixture.Book{Months: 48, PerDay: 20, Delay: oneGamma}.Simulate(2)
	if n := gammas(reportingOf(t, fixture.Counted(t, book.Listing, 1)[0], 0).chosen); n != 1 {
		t.Errorf("it takes %d gammas", n)
	}
}

// One step of the paper's EM, with the unreported claims among the missing data, must leave the fit where it is.
func TestTheFitIsAFixedPointOfEM(t *testing.T) {
	twoGammas := fixture.Either(0.6, fixture.GammaDays(3, 60), fixture.GammaDays(2, 300))
	book := fixture.Book{Months: 36, PerDay: 200, Delay: fixture.Either(0.3, atOnce, twoGammas)}
	triangle := fixture.Bare(t, book.Simulate(3).Listing, 1)
	m, probabilities := reportingOf(t, triangle, 2).chosen.Mixture(), delay.CellProbabilities{Period: 1}
	count, delays := make([]float64, len(m)), make([]float64, len(m))
	share := func(d delay.Distribution, from, to float64) float64 {
		return probabilities.Reported(d, to) - probabilities.Reported(d, from)
	}
	add := func(n, from, to float64) {
		p := probabilities.Unreported(m, from) - probabilities.Unreported(m, to)
		for h, c := range m {
			count[h] += n * c.Weight * share(c.Distribution, from, to) / p
			if g, ok := c.Distribution.(delay.Gamma); ok { // u times a gamma density is the mean times that of the next shape
				delays[h] += n * c.Weight * g.Mean() * share(delay.NewGamma(g.Shape+1, g.Rate), from, to) / p
			}
		}
	}
	for _, row := range triangle.Incremental() {
		for lag, n := range row {
			add(n, float64(lag), float64(lag+1))
		}
		rest := probabilities.Unreported(m, float64(len(row)))
		add(floats.Sum(row)*rest/(1-rest), float64(len(row)), 1e4)
	}
	for h, c := range m {
		fixture.Near(t, "weight", count[h]/floats.Sum(count), c.Weight, within{Rel: 1e-4})
		if g, ok := c.Distribution.(delay.Gamma); ok {
			fixture.Near(t, "rate", g.Shape*count[h]/delays[h], g.Rate, within{Rel: 1e-4})
		}
	}
}

func TestCzechTriangleComesCloseToTheChainLadder(t *testing.T) {
	in := fixture.Input(fixture.Czech())
	for _, components := range []int{0, 3} {
		in.Options.ZIGMComponents = components
		e := fixture.Fit(t, Methods, "zigm", in)
		fixture.Near(t, "IBNR", fixture.Total(in.Triangle, e), 1725, within{Rel: 0.005})
		fixture.Noted(t, e, "parameters-drift")
	}
}

func TestMidpointLikelihood(t *testing.T) {
	book := fixture.Book{Months: 48, PerDay: 40, Delay: oneGamma}.Simulate(4)
	in := fixture.Input(fixture.Counted(t, book.Listing, 3)[0])
	in.Options.Likelihood = model.Midpoint
	fixture.Near(t, "IBNR", fixture.Total(in.Triangle, fixture.Fit(t, Methods, "zigm", in)), book.Unreported, within{Rel: 0.06})
}

func TestPValuesAreEvenWhenTheModelIsTrue(t *testing.T) {
	const trials = 200
	var ks, cvm []float64
	for seed := range uint64(trials) {
		r := reportingOf(t, fixture.Bare(t, fixture.Book{Months: 24, PerDay: 5, Delay: oneGamma}.Simulate(seed).Listing, 1), 1)
		_, p, _ := testFit(r.sample, r.chosen, seed)
		ks, cvm = append(ks, p.ks), append(cvm, p.cvm)
	}
	for _, level := range []float64{0.1, 0.5} {
		for name, p := range map[string][]float64{"Kolmogorov-Smirnov": ks, "Cramér-von Mises": cvm} {
			rejected := float64(floats.Count(func(p float64) bool { return p <= level }, p)) / trials
			fixture.Near(t, name, rejected, level, within{Abs: 3 * math.Sqrt(level*(1-level)/trials)})
		}
	}
}

func TestBothTestsRejectTooFewGammas(t *testing.T) {
	r := reportingOf(t, fixture.Counted(t, fixture.Book{Months: 36, PerDay: 10, Delay: papersDelay}.Simulate(5).Listing, 3)[0], 1)
	if _, p, ok := testFit(r.sample, r.chosen, 1); !ok || p.ks > 0.01 || p.cvm > 0.01 {
		t.Errorf("p-values %+v", p)
	}
}

func TestRangesHoldNineInTen(t *testing.T) {
	fixture.Coverage(t, 200, func(seed uint64) (*claims.Estimate, float64) {
		book := fixture.Book{Months: 24, PerDay: 5, Delay: oneGamma}.Simulate(seed)
		return fixture.Fit(t, Methods, "zigm", fixture.Input(fixture.Bare(t, book.Listing, 1))), book.Unreported
	})
}

func TestHardCases(t *testing.T) { fixture.HardCounts(t, Methods, "zigm") }

func BenchmarkCounts(b *testing.B) { fixture.BenchmarkCounts(b, Methods, "zigm") }
