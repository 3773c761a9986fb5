package bornhuetter

import (
	"math"
	"testing"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/fixture"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/priors"
)

// atMarch has a quarter of its newest year occurred, and 15% of that year's claims reported.
func atMarch(latest float64) model.Input {
	t := fixture.Triangle(claims.Incurred, 12, [][]float64{{105, 630, 700}, {105, 630}, {latest}})
	t.Ages, t.Premium = []float64{3, 15, 27}, []float64{1000, 1000, 1000}
	in := fixture.Input(t)
	in.Options.LossRatio = 0.7
	return in
}

func TestARunningYearReservesWhatHasOccurredOfItsPrior(t *testing.T) {
	in := atMarch(305)
	for id, prior := range map[string]float64{
		"bornhuetter-ferguson": 700, "benktander": 305 + 0.85*700, "cape-cod": 1000 * 1635 / 2050.0, "bf-cc-cl": 1000 * 1635 / 2050.0,
	} {
		e := fixture.Fit(t, Methods, id, in)
		got := []float64{model.IBNR(in.Triangle, e)[2], model.Unexpired(in.Triangle, e)[2]}
		fixture.AllNear(t, id, got, []float64{prior * (0.25 - 0.15), prior * 0.75}, fixture.Tolerance{Rel: 1e-9})
	}
}

func TestALargeLossLowersNoIBNRButThatOfExpectedLoss(t *testing.T) {
	for _, m := range Methods {
		usual, large := atMarch(105), atMarch(305)
		before := model.IBNR(usual.Triangle, fixture.Fit(t, Methods, m.ID, usual))[2]
		after := model.IBNR(large.Triangle, fixture.Fit(t, Methods, m.ID, large))[2]
		if fixture.Near(t, m.ID, before, 70, fixture.Tolerance{Rel: 1e-9}); after < before-1e-9 && m.ID != "expected-loss" {
			t.Errorf("%s: IBNR falls from %v to %v", m.ID, before, after)
		}
	}
}

func TestTheLiveFiguresAreTheMethodsOwn(t *testing.T) {
	in := atMarch(200)
	in.Options.LossRatio, in.Options.Prior = 0, model.Prior{Auto: true, Trend: 0.05, Decay: 0.7}
	in.Selections = claims.Selections{Tail: &claims.Override{Value: 1.1},
		Factors: []claims.FactorSelection{{Age: 3, Override: claims.Override{Value: 5}}}}
	d, _, _ := development.SelectFor(in)
	p, _ := priors.Of(in, d)
	for _, m := range Methods[:4] {
		fixture.AllNear(t, m.ID, model.IBNR(in.Triangle, m.Live(in, d, p)), model.IBNR(in.Triangle, fixture.Fit(t, Methods, m.ID, in)),
			fixture.Tolerance{Rel: 1e-12})
	}
}

func TestCapeCodWithoutMemoryIsTheChainLadder(t *testing.T) {
	in := fixture.Input(fixture.SchmidtZocher())
	in.Options.Prior.Decay, in.Options.Prior.Trend = 0, 0.1
	d, _, _ := development.SelectFor(in)
	fixture.AllNear(t, "ultimate", model.Ultimate(fixture.Fit(t, Methods, "cape-cod", in)),
		model.Ultimate(development.ChainLadder(in.Triangle, d)), fixture.Tolerance{Rel: 1e-12})
}

func TestDecayIsYearlyOnAnyGrain(t *testing.T) {
	in := fixture.Input(fixture.Triangle(claims.Paid, 6, [][]float64{{10}, {20}, {60}}))
	in.Triangle.Premium, in.Options.Prior.Decay = []float64{100, 100, 100}, 0.5
	half := math.Sqrt(0.5)
	fixture.Near(t, "loss ratio", fixture.Parameter(t, fixture.Fit(t, Methods, "cape-cod", in), "loss_ratios")[2],
		(0.1*0.5+0.2*half+0.6)/(0.5+half+1), fixture.Tolerance{Rel: 1e-12})
}

func TestFriedlandsChapter10(t *testing.T) {
	c := fixture.Cases(t)["cape-cod-text"]
	xyz, _ := c.Triangles(t)
	in, shares := fixture.Input(xyz), make([]float64, len(xyz.Ages))
	in.Options.Prior = model.Prior{Trend: 0.03425, Decay: 1}
	for i, f := range c.Given["to_ultimate"] {
		shares[xyz.LatestIndex(i)] = 1 / f
	}
	m := newCapeCod(in.Triangle, priors.Levels(in, xyz.Premium), shares)
	c.Holds(t, "loss_ratios", m.ratios)
	c.Holds(t, "total", []float64{fixture.Total(xyz, development.Spread(xyz, shares, m.prior))})
}

func TestTheParallelogramIsQuestionedForUnderwritingYears(t *testing.T) {
	in := atMarch(105)
	in.Triangle.Underwriting = true
	in.Triangle.Assumptions.RateChanges = []claims.RateChange{{Date: in.Triangle.Origins[1].Start, Rate: 0.1}}
	fixture.Noted(t, fixture.Fit(t, Methods, "cape-cod", in), "on-level-by-earning")
	in.Options.Prior.PolicyMonths = 0
	e := fixture.Fit(t, Methods, "cape-cod", in)
	fixture.AllNear(t, "on level", fixture.Parameter(t, e, "on_level"), []float64{1.1, 1, 1}, fixture.Tolerance{Rel: 1e-9})
	if fixture.Warned(e) {
		t.Errorf("the notes are %v", e.Notes)
	}
}
