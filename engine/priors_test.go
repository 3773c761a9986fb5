package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/backtest"
	"github.com/runoff/runoff/engine/internal/fixture"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/pack"
)

// motorLater is motor a year on. The year 2023 has paid 60 more than expected, and incurred 45 more.
func motorLater() []*claims.Triangle {
	return []*claims.Triangle{
		yearly(claims.Paid, 12, []float64{100, 200, 250, 250}, []float64{200, 400, 500}, []float64{300, 660}, []float64{400}),
		yearly(claims.Incurred, 12, []float64{180, 225, 270, 270}, []float64{360, 450, 540}, []float64{540, 720}, []float64{700}),
	}
}

// after runs an earlier study, and gives a later one its results and its selections.
func after(t *testing.T, earlier, later Study) *Results {
	t.Helper()
	later.Priors = run(t, earlier).AsPriors()
	later.Reviewed, later.Selections, later.SegmentSelections = later.Priors, earlier.Selections, earlier.SegmentSelections
	return run(t, later)
}

func known(values []float64) float64 {
	return floats.Sum(slices.DeleteFunc(slices.Clone(values), math.IsNaN))
}

func TestMovementOfAYear(t *testing.T) {
	s := after(t, quickStudy(t, motor(12)), quickStudy(t, motorLater())).Segments[0]
	m := s.Movement
	for what, c := range map[string][2][]float64{
		"prior":             {m.PriorUltimate, {250, 500, 750}},
		"expected paid":     {m.ExpectedPaid, {0, 100, 300}},
		"actual paid":       {m.ActualPaid, {0, 100, 360}},
		"expected incurred": {m.ExpectedIncurred, {0, 90, 135}},
		"actual incurred":   {m.ActualIncurred, {0, 90, 180}},
		"experience":        {m.Experience, {0, 0, 75}},
		"assumptions":       {m.Assumptions, {0, 0, 0}},
		"candidate":         {s.Candidate(claims.PriorCandidate()).Ultimate, {250, 500, 750}},
	} {
		if fixture.AllNear(t, what, c[0][:3], c[1], exact); !math.IsNaN(c[0][3]) {
			t.Errorf("the new origin has a %s of %v", what, c[0][3])
		}
	}
	fixture.AllNear(t, "new claims", m.NewClaims, []float64{0, 0, 0, 400 * 2.1 * 1.25}, exact)
	fixture.AllNear(t, "prior factors", s.Book.PriorFactors, []float64{2, 1.25, 1, 1}, exact)
}

func TestEachWeightedCandidateAnswersInItsOwnWayInResultsAndPack(t *testing.T) {
	settings := []string{"loss-ratio=0.6", "discount-rate=0"}
	earlier := choosing(quickStudy(t, motor(12), settings...), weighing("2023", paidLadder, incurredPrior))
	results := after(t, earlier, quickStudy(t, motorLater(), settings...))
	// The paid chain ladder gains 75. Bornhuetter-Ferguson expected 600 × (1/1.2 - 1/1.5) = 100, and saw 180.
	fixture.Near(t, "experience", results.Segments[0].Movement.Experience[2], (75+80)/2.0, exact)

	study := pack.Study{Files: []string{"motor.xlsx"}}
	prior, err := BuildPack(t.Context(), []*Results{run(t, earlier)}, Settings{}, study)
	if err != nil {
		t.Fatal(err)
	}
	study.Prior = prior.Record
	p, err := BuildPack(t.Context(), []*Results{results}, Settings{}, study)
	if err != nil {
		t.Fatal(err)
	}
	bridge, m := p.Segments[0].Movement, results.Segments[0].Movement
	fixture.AllNear(t, "the pack's bridge", []float64{bridge.PriorUltimate, bridge.Experience, bridge.Assumptions, bridge.ExpectedPaid},
		[]float64{known(m.PriorUltimate), known(m.Experience), known(m.Assumptions), known(m.ExpectedPaid)}, exact)
}

// steady returns a book whose claims occur evenly, and are paid after an exponential delay with a mean in months.
func steady(month, origins int, mean float64) []*claims.Triangle {
	rows := make([][]float64, origins)
	for i := range rows {
		for k := range origins - i {
			age := float64(month + 12*k)
			occurred := min(age, 12)
			rows[i] = append(rows[i], 100*(1+0.1*float64(i))*(occurred-mean*(math.Exp((occurred-age)/mean)-math.Exp(-age/mean))))
		}
	}
	return []*claims.Triangle{yearly(claims.Paid, month, rows...)}
}

func TestASteadyQuarterHoldsNoSurprise(t *testing.T) {
	for _, mean := range []float64{2, 9} {
		for _, month := range []int{3, 6, 9, 12} {
			later := steady(month+3, 8, mean)
			if month == 12 {
				later = steady(3, 9, mean)
			}
			s := after(t, quickStudy(t, steady(month, 8, mean)), quickStudy(t, later)).Segments[0]
			m, what := s.Movement, fmt.Sprintf("a mean of %v, after month %d", mean, month)
			fixture.Near(t, what+": payments", known(m.ExpectedPaid), known(m.ActualPaid), fixture.Tolerance{Rel: 1e-3})
			fixture.Near(t, what+": experience", known(m.Experience), 0, fixture.Tolerance{Abs: 0.1})
			fixture.Near(t, what+": new claims", known(m.NewClaims), 300*(1+0.1*float64(len(s.Origins)-1)), fixture.Tolerance{Rel: 1e-3})
			fixture.Near(t, what+": sum", known(slices.Concat(m.PriorUltimate, m.NewClaims, m.Experience, m.Assumptions)),
				floats.Sum(s.Ultimate), exact)
		}
	}
}

func TestAnOverrideIsHeldOrLapses(t *testing.T) {
	results := after(t, choosing(quickStudy(t, motor(12)),
		claims.UltimateSelection{Origin: "2021", Ultimate: new(300.0), Reason: "one claim"},
		claims.UltimateSelection{Origin: "2022", Ultimate: new(600.0), Hold: claims.HoldUltimate},
		claims.UltimateSelection{Origin: "2023", Ultimate: new(900.0), Hold: claims.HoldIBNR},
	), quickStudy(t, motorLater()))
	s := results.Segments[0]
	fixture.AllNear(t, "ultimate", s.Ultimate[:3], []float64{250, 600, 720 + 360}, exact)
	fixture.AllNear(t, "assumptions", s.Movement.Assumptions[:3], []float64{-50, 0, 0}, exact)
	if lapsed := notesWith(results, claims.Lapsed); len(lapsed) != 1 || !strings.Contains(lapsed[0].Text, "2021") {
		t.Errorf("lapsed: %v", lapsed)
	}
	if s.Selections.Valuation != s.Valuation || len(s.Selections.Origins) != 2 {
		t.Errorf("kept %+v", s.Selections)
	}
}

func TestAHeldUltimateGainsTheClaimsSince(t *testing.T) {
	held := claims.UltimateSelection{Origin: "2028", Ultimate: new(5000.0), Hold: claims.HoldUltimate}
	s := after(t, choosing(quickStudy(t, steady(6, 8, 2)), held), quickStudy(t, steady(9, 8, 2))).Segments[0]
	fixture.Near(t, "ultimate", s.Ultimate[7], 5000+3*170, fixture.Tolerance{Abs: 1e-6})
}

func TestANewOriginTakesTheYoungestsWeightsAndMethod(t *testing.T) {
	earlier := choosing(quickStudy(t, motor(12)), weighing("2023", incurredLadder))
	earlier.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: earlier.Triangles[0].Valuation,
		Origins: []claims.OriginSelection{{Origin: "2023", Method: BornhuetterFerguson, LossRatio: new(0.7)}}}}
	results := after(t, earlier, quickStudy(t, motorLater()))
	s := results.Segments[0]
	fixture.AllNear(t, "ultimate", s.Ultimate[2:], s.Candidate(incurredLadder).Ultimate[2:], exact)
	fixture.Near(t, "paid", s.Book.Selected.IBNR[3], 700*(1-1/(2.1*1.25)), exact)
	if notes := notesWith(results, "new-origin-selected"); len(notes) != 2 || !strings.Contains(notes[0].Text, "2024") {
		t.Errorf("warnings: %v", notes)
	}
}

func TestSelectionsFollowTheAges(t *testing.T) {
	earlier := quickStudy(t, steady(9, 5, 9))
	average := run(t, earlier).Triangles[0].Development.Average[1]
	earlier.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: earlier.Triangles[0].Valuation,
		Weights:  []claims.WeightSelection{{Origin: "2022", Age: 9}},
		Factors:  []claims.FactorSelection{{Age: 21, Override: claims.Override{Value: 1.16 * average, Reason: "courts"}}},
		Averages: []claims.AverageSelection{{Age: 33, Kind: claims.SimpleAverage}},
	}}
	r := after(t, earlier, quickStudy(t, steady(12, 5, 9))).Triangles[0]
	d := r.Development
	added := floats.DivTo(make([]float64, 4), d.Selected, d.Average)
	fixture.AllNear(t, "added", added, []float64{math.Pow(1.16, 0.25), math.Pow(1.16, 0.75), 1, 1}, exact)
	if d.Used[1][0] || !d.Used[1][1] || !d.SimpleSteps[2] || d.SimpleSteps[1] {
		t.Errorf("2022 uses %v, and the simple steps are %v", d.Used[1], d.SimpleSteps)
	}
	reasons := []string{r.Selections.Factors[0].Reason, r.Selections.Factors[1].Reason, r.Selections.Remarks[0].Text}
	if diff := cmp.Diff([]string{"To confirm: courts", "To confirm: courts", "To confirm: carried from other ages"}, reasons); diff != "" {
		t.Error(diff)
	}
}

func TestAFactorOfTheSameStepStaysAsTyped(t *testing.T) {
	earlier := quickStudy(t, motor(12))
	typed := []claims.FactorSelection{{Age: 12, Override: claims.Override{Value: 3, Reason: "courts"}}}
	earlier.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: earlier.Triangles[0].Valuation,
		Factors: typed}}
	if diff := cmp.Diff(typed, after(t, earlier, quickStudy(t, motorLater())).Triangles[0].Selections.Factors); diff != "" {
		t.Error(diff)
	}
}

func TestAPriorInThousandsIsConvertedButARetitledOneIsNot(t *testing.T) {
	for _, size := range []float64{1, 1000} {
		earlier, later := motor(12)[:1], motorLater()[:1]
		earlier[0].Unit.Scale = 1000
		for _, row := range later[0].Cumulative {
			floats.Scale(size, row)
		}
		m := after(t, quickStudy(t, earlier), quickStudy(t, later)).Segments[0].Movement
		fixture.Near(t, "prior", known(m.PriorUltimate), 1500*size, exact)
		fixture.Near(t, "experience", known(m.Experience), 75*size, exact)
	}
}

func TestAPriorThatCannotServeIsLeftOut(t *testing.T) {
	study := quickStudy(t, motor(12))
	study.Priors = run(t, study).AsPriors()
	if run(t, study).Segments[0].Movement != nil {
		t.Error("a valuation is its own prior")
	}
	study.Triangles, study.Priors[0].Record = motorLater(), []byte(`{"origins":[{"label":"2021"}]}`)
	if results := run(t, study); results.Segments[0].Movement != nil || len(notesWith(results, priorUnusable)) != 1 {
		t.Errorf("a damaged prior: %v", results.Notes)
	}
}

// awkwardSegment returns triangles that may differ in shape, date and length of origin, with choices of every kind on them.
func awkwardSegment(t *testing.T, r *rand.Rand, triangles []*claims.Triangle) Study {
	t.Helper()
	study := quickStudy(t, triangles, "loss-ratio=0.7", "tail="+[]string{"none", "1.1", "exponential"}[r.IntN(3)])
	chosen := claims.SegmentSelections{Segment: "Test", Valuation: triangles[0].Valuation}
	for _, origin := range triangles[0].Origins {
		o := weighing(origin.Label, []claims.Candidate{paidLadder, incurredPrior, claims.PriorCandidate()}[r.IntN(3):]...)
		if r.IntN(3) == 0 {
			o.Ultimate, o.Hold = new(500.0), []claims.Hold{"", claims.HoldUltimate, claims.HoldIBNR}[r.IntN(3)]
		}
		chosen.Origins = append(chosen.Origins, o)
	}
	study.SegmentSelections = []claims.SegmentSelections{chosen}
	for _, own := range triangles {
		age := own.Ages[r.IntN(len(own.Ages))]
		study.Selections = append(study.Selections, claims.Selections{Segment: "Test", Measure: own.Measure, Valuation: own.Valuation,
			Weights: []claims.WeightSelection{{Origin: own.Origins[0].Label, Age: age}},
			Factors: []claims.FactorSelection{{Age: age, Override: claims.Override{Value: 1.5}}}})
	}
	return study
}

func TestAnySegmentAddsUpAfterAnyPrior(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 3))
		var now, before []*claims.Triangle
		shape := awkward(r)
		for _, m := range []claims.Measure{claims.Paid, claims.Incurred, claims.Count, claims.ClosedCount}[r.IntN(2):] {
			own := *shape
			if r.IntN(4) == 0 {
				own = *awkward(r)
			}
			own.Measure, now = m, append(now, &own)
			if cut := backtest.Cut(&own, 1); cut != nil {
				before = append(before, cut)
			}
		}
		if before == nil || r.IntN(4) == 0 {
			before = []*claims.Triangle{backtest.Cut(steady(3+3*r.IntN(4), 5, 9)[0], 1)}
			before[0].Segment, before[0].Valuation = "Test", claims.NewDate(2014, 12, 31).AddMonths(int(before[0].Ages[0])-12)
			before[0].Origins = claims.Calendar{Months: 12}.Periods(claims.NewDate(2011, 1, 1), before[0].Valuation)
		}
		results, what := after(t, awkwardSegment(t, r, before), awkwardSegment(t, r, now)), fmt.Sprint("seed ", seed)
		for _, s := range results.Segments {
			near := fixture.Tolerance{Abs: 1e-6, Rel: 1e-9}
			if !model.Finite(s.Ultimate...) || len(results.AsPriors()) != 1 {
				t.Errorf("%s: the ultimates %v, or their record, are not numbers", what, s.Ultimate)
			}
			if s.CashFlows() != nil {
				fixture.Near(t, what, floats.Sum(s.CashFlows()), floats.Sum(s.Unpaid), near)
			}
			if m := s.Movement; m != nil {
				fixture.Near(t, what, known(slices.Concat(m.PriorUltimate, m.NewClaims, m.Experience, m.Assumptions)), floats.Sum(s.Ultimate), near)
			}
		}
		if notes := notesWith(results, priorUnusable); len(notes) > 0 {
			t.Errorf("%s: %v", what, notes)
		}
	}
}

func TestAStruckRatioStaysTheSameRatioBesideAShortDiagonal(t *testing.T) {
	short := steady(12, 5, 9)[0]
	short.Valuation = short.Valuation.AddMonths(-3)
	earlier := quickStudy(t, []*claims.Triangle{WithShortDiagonal(short)})
	earlier.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: short.Valuation,
		Weights: []claims.WeightSelection{{Origin: "2022", Age: 21}}}} // the ratio of the whole step from 12 to 24 months
	got := after(t, earlier, quickStudy(t, steady(12, 5, 9))).Triangles[0].Selections.Weights
	if diff := cmp.Diff([]claims.WeightSelection{{Origin: "2022", Age: 12}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAChoiceIsBackAtItsOwnStepAfterAYear(t *testing.T) {
	study := quickStudy(t, steady(12, 6, 9))
	study.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: study.Triangles[0].Valuation,
		Weights: []claims.WeightSelection{{Origin: "2022", Age: 24}}, Remarks: []claims.Remark{{Age: 24, Text: "one claim"}},
		Averages: []claims.AverageSelection{{Age: 12, Kind: claims.LastThree}}}}
	results := run(t, study)
	for _, want := range []struct {
		month           int
		struck, average float64
	}{{3, 27, 15}, {6, 30, 18}, {9, 21, 9}, {12, 24, 12}} {
		study = quickStudy(t, steady(want.month, 7, 9))
		study.Reviewed, study.Selections = results.AsPriors(), []claims.Selections{results.Triangles[0].Selections}
		results = run(t, study)
		s := results.Triangles[0].Selections
		remarks := []claims.Remark{{Age: want.struck, Text: "To confirm: one claim"},
			{Age: want.average, Text: "To confirm: carried from other ages"}}
		if diff := cmp.Diff(remarks, s.Remarks); diff != "" || s.Weights[0].Age != want.struck || s.Averages[0].Age != want.average {
			t.Errorf("month %d: %v and %v %s", want.month, s.Weights, s.Averages, diff)
		}
	}
}

func TestAFactorOfARestatedTriangleFollowsTheAgesToo(t *testing.T) {
	const id = "berquist-sherman-case"
	book := func(month int) Study {
		var triangles []*claims.Triangle
		for m, mean := range map[claims.Measure]float64{claims.Paid: 14, claims.Incurred: 4, claims.Count: 2, claims.ClosedCount: 12} {
			own := steady(month, 6, mean)[0]
			own.Measure, triangles = m, append(triangles, own)
		}
		return quickStudy(t, triangles, "methods=chain-ladder,"+id, "severity-trend=0")
	}
	restated := func(r *Results) *claims.Development {
		return r.Segments[0].Triangle(claims.Incurred).Method(id).Estimate.Restated.Development
	}
	earlier := book(9)
	typed := claims.FactorSelection{Age: 21, Override: claims.Override{Value: 1.16 * restated(run(t, earlier)).Average[1]}}
	earlier.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Incurred, Valuation: earlier.Triangles[0].Valuation,
		Restated: []claims.RestatedSelections{{Method: id, Selections: claims.Selections{Factors: []claims.FactorSelection{typed}}}}}}
	d := restated(after(t, earlier, book(12)))
	added := floats.DivTo(make([]float64, 5), d.Selected, d.Average)
	fixture.AllNear(t, "added", added, []float64{math.Pow(1.16, 0.25), math.Pow(1.16, 0.75), 1, 1, 1}, exact)
}
