package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/fixture"
)

var (
	paidLadder     = claims.Candidate{Measure: claims.Paid, Method: ChainLadder}
	incurredLadder = claims.Candidate{Measure: claims.Incurred, Method: ChainLadder}
	incurredPrior  = claims.Candidate{Measure: claims.Incurred, Method: BornhuetterFerguson}
)

// yearly returns Motor's triangle from 2021 on, valued at the end of a month of its last origin.
func yearly(measure claims.Measure, month int, rows ...[]float64) *claims.Triangle {
	last := 2020 + len(rows)
	t := &claims.Triangle{Segment: "Motor", Measure: measure, Cumulative: rows, Valuation: claims.NewDate(last, 1, 31).AddMonths(month - 1),
		Origins: claims.Calendar{Months: 12}.Periods(claims.NewDate(2021, 1, 1), claims.NewDate(last, 1, 1))}
	for k := range rows {
		t.Ages, t.Premium = append(t.Ages, float64(month+12*k)), append(t.Premium, 1000)
	}
	return t
}

// motor has the paid factors 2 and 1.25, so ultimates of 250, 500 and 750; and
// the incurred factors 1.25 and 1.2, so ultimates of 270, 540 and 810.
func motor(month int) []*claims.Triangle {
	return []*claims.Triangle{
		yearly(claims.Paid, month, []float64{100, 200, 250}, []float64{200, 400}, []float64{300}),
		yearly(claims.Incurred, month, []float64{180, 225, 270}, []float64{360, 450}, []float64{540}),
	}
}

func quickStudy(t *testing.T, triangles []*claims.Triangle, settings ...string) Study {
	t.Helper()
	return Study{Triangles: triangles, Settings: settingsOf(t, append([]string{"methods=chain-ladder", "holdout=0"}, settings...)...)}
}

func choosing(study Study, origins ...claims.UltimateSelection) Study {
	study.SegmentSelections = []claims.SegmentSelections{{Segment: "motor", Valuation: study.Triangles[0].Valuation, Origins: origins}}
	return study
}

func weighing(origin string, candidates ...claims.Candidate) claims.UltimateSelection {
	chosen := claims.UltimateSelection{Origin: origin}
	for _, c := range candidates {
		chosen.Weights = append(chosen.Weights, claims.CandidateWeight{Candidate: c, Weight: 1})
	}
	return chosen
}

func notesWith(results *Results, code claims.Code) []claims.Note {
	return slices.DeleteFunc(slices.Clone(results.Notes), func(n claims.Note) bool { return n.Code != code })
}

func TestAnOriginTakesItsOverrideElseItsWeightsElseTheBook(t *testing.T) {
	overridden := weighing("2021", incurredLadder)
	overridden.Ultimate = new(300.0)
	s := run(t, choosing(quickStudy(t, motor(12)), overridden, weighing("2022", paidLadder, incurredLadder))).Segments[0]
	if diff := cmp.Diff([]Rule{ByOverride, ByWeights, ByBook}, s.Rules); diff != "" {
		t.Error(diff)
	}
	fixture.AllNear(t, "ultimate", s.Ultimate, []float64{300, 520, 750}, exact)
	fixture.AllNear(t, "case", s.Case, []float64{20, 50, 240}, exact)
	fixture.AllNear(t, "IBNR", s.IBNR, []float64{30, 70, 210}, exact)
	fixture.AllNear(t, "unpaid", s.Unpaid, []float64{50, 120, 450}, exact)
	fixture.AllNear(t, "cash flows", s.CashFlows(), []float64{50 + 120 + 300, 150}, exact)
}

func TestTheWeightsSettingYieldsToAnOriginsOwn(t *testing.T) {
	none := claims.UltimateSelection{Origin: "2021", Weights: []claims.CandidateWeight{{Candidate: incurredLadder}}}
	study := quickStudy(t, motor(12), "weights=paid/chain-ladder:1, Incurred/Chain-Ladder:3")
	s := run(t, choosing(study, none, weighing("2022", incurredLadder))).Segments[0]
	fixture.AllNear(t, "ultimate", s.Ultimate, []float64{250, 540, 795}, exact)
	fixture.AllNear(t, "weights", s.Candidate(incurredLadder).Weights, []float64{0, 1, 3}, exact)
}

func TestAWeightedMethodIsRunAndShown(t *testing.T) {
	additive := claims.Candidate{Measure: claims.Incurred, Method: "additive"}
	s := run(t, choosing(quickStudy(t, motor(12)), weighing("2023", additive))).Segments[0]
	fixture.Near(t, "ultimate", s.Ultimate[2], 540+(45+90)/2.0+45, exact)
	if !slices.Contains(s.Columns, additive) || s.Columns[0] != paidLadder || s.Columns[1] != incurredLadder ||
		!slices.Contains(s.Columns, incurredPrior) || len(s.Columns) > usualColumns {
		t.Errorf("columns %v", s.Columns)
	}
}

func TestAWeightWithoutAFigureIsLeftOutWithOneWarning(t *testing.T) {
	results := run(t, quickStudy(t, motor(12), "weights=incurred/bornhuetter-ferguson:9,incurred/chain-ladder:1"))
	fixture.AllNear(t, "ultimate", results.Segments[0].Ultimate, []float64{270, 540, 810}, exact)
	if notes := notesWith(results, booking.NoFigure); len(notes) != 1 {
		t.Errorf("warnings: %v", notes)
	}
}

func TestCashFlowsFollowTheWeightedPatterns(t *testing.T) {
	// The chain ladder pays 300 and 150 on the youngest origin; the additive method 150 and 50.
	additive := claims.Candidate{Measure: claims.Paid, Method: "additive"}
	s := run(t, choosing(quickStudy(t, motor(12)), weighing("2023", paidLadder, additive))).Segments[0]
	fixture.AllNear(t, "cash flows", s.CashFlows(), []float64{100 + 225, 100}, exact)
}

func TestARunningOriginSelectsOnlyWhatHasOccurred(t *testing.T) {
	// At nine months two thirds of a prior of 600 are reported, and three quarters have occurred.
	for _, premium := range []float64{1000, 750} {
		triangles := motor(9)
		triangles[0].Premium[2], triangles[1].Premium[2] = premium, premium
		study := choosing(quickStudy(t, triangles, "loss-ratio=0.6"), weighing("2023", incurredPrior))
		s := run(t, study).Segments[0]
		fixture.AllNear(t, "IBNR, unexpired and premium", []float64{s.IBNR[2], s.Unexpired[2], s.Premium[2]}, []float64{50, 150, 750}, exact)

		study.SegmentSelections[0].Origins[0].Ultimate = new(2000.0)
		s = run(t, study).Segments[0]
		fixture.AllNear(t, "with a large claim", []float64{s.Ultimate[2], s.Unexpired[2]}, []float64{2000, 150}, exact)
	}
}

func TestASegmentWithoutPaidAmountsHasNoUnpaid(t *testing.T) {
	s := run(t, quickStudy(t, motor(12)[1:])).Segments[0]
	fixture.AllNear(t, "IBNR", s.IBNR, []float64{0, 90, 270}, exact)
	if !math.IsNaN(s.Unpaid[2]) || s.CashFlows() != nil {
		t.Errorf("unpaid %v, cash flows %v", s.Unpaid, s.CashFlows())
	}
}

func TestTheRangeIsAsWideInProportionAsTheMethods(t *testing.T) {
	paid, incurred := fixture.PaidAndIncurred(1, 8, 12)
	study := quickStudy(t, []*claims.Triangle{paid, incurred})
	plain := run(t, study).Segments[0]
	own := plain.Book.Method(ChainLadder).Estimate.Range.Quantiles.Interval()
	fixture.AllNear(t, "unreviewed", []float64{plain.Range.Low, plain.Range.High}, []float64{own.Low, own.High}, exact)

	doubled := claims.UltimateSelection{Origin: paid.Origins[7].Label, Ultimate: new(plain.Ultimate[7] + floats.Sum(plain.Unpaid))}
	study = choosing(study, doubled)
	study.SegmentSelections[0].Segment = paid.Segment
	s := run(t, study).Segments[0]
	fixture.AllNear(t, "doubled", []float64{s.Range.Low, s.Range.High}, []float64{2 * own.Low, 2 * own.High}, exact)

	study.Settings = settingsOf(t, "methods=chain-ladder,blend", "holdout=0")
	if notes := notesWith(run(t, study), outsideRange); !slices.ContainsFunc(notes, func(n claims.Note) bool {
		return n.Level == claims.Warning && n.Where == paid.Segment
	}) {
		t.Errorf("twice the reserve draws only %v", notes)
	}
}

func TestATailForAmountsSparesTheCounts(t *testing.T) {
	counts := yearly(claims.Count, 12, []float64{9, 10, 10}, []float64{9, 10}, []float64{9})
	beside := run(t, quickStudy(t, append(motor(12), counts), "tail=1.1")).Triangles[2]
	alone := run(t, quickStudy(t, []*claims.Triangle{counts}, "tail=1.1")).Triangles[0]
	fixture.AllNear(t, "unreported", []float64{beside.Selected.Total, alone.Selected.Total}, []float64{1, 4}, exact)
}

func TestAnyTwoCoversGiveTheThirdAndOnlyGrossCounts(t *testing.T) {
	of := func(cover claims.Cover, share float64) *claims.Triangle {
		t := yearly(claims.Paid, 12, []float64{100 * share, 200 * share}, []float64{1000 * share})
		t.Segment, t.Line, t.Cover = "Motor "+string(cover), "Motor", cover
		return t
	}
	gross, ceded, net := of(claims.Gross, 1), of(claims.Ceded, 0.2), of(claims.Net, 0.8)
	inThousands := of(claims.Net, 0.0008)
	inThousands.Unit.Scale = 1000
	for _, covers := range [][]*claims.Triangle{{gross, ceded, net}, {gross, net}, {gross, ceded}, {ceded, net}, {gross, inThousands}} {
		results, counted := run(t, quickStudy(t, covers)), 0.0
		l := results.Lines[0]
		fixture.AllNear(t, "covers", []float64{l.Gross.Unpaid, l.Ceded.Unpaid, l.Net.Unpaid}, []float64{1000, 200, 800}, exact)
		for n, s := range results.Segments {
			if s.InTotals && results.Triangles[n].InTotals {
				counted += floats.Sum(s.Unpaid)
			}
		}
		fixture.Near(t, "gross total", counted, 1000, exact)
		if notes := append(notesWith(results, booking.GrossUnknown), notesWith(results, coversDisagree)...); len(notes) > 0 {
			t.Error(notes)
		}
	}
	shorter := of(claims.Net, 0.8)
	shorter.Origins, shorter.Cumulative, shorter.Premium = shorter.Origins[1:], shorter.Cumulative[1:], nil
	for n, covers := range [][]*claims.Triangle{{gross, of(claims.Ceded, -0.2)}, {gross, of(claims.Ceded, 0.3), net}, {gross, shorter}} {
		if len(notesWith(run(t, quickStudy(t, covers)), coversDisagree)) != 1 {
			t.Errorf("covers %d pass in silence", n)
		}
	}
	alone := run(t, quickStudy(t, []*claims.Triangle{net}))
	if !alone.Segments[0].InTotals || alone.Lines[0].Gross != nil || len(notesWith(alone, booking.GrossUnknown)) != 1 {
		t.Errorf("net alone: %+v, %v", alone.Lines[0], alone.Notes)
	}
}

func TestPaidAndIncurredFarApartDrawAWarning(t *testing.T) {
	far := motor(12)
	far[1].Cumulative[2][0] = 900
	if near, apart := run(t, quickStudy(t, motor(12))), run(t, quickStudy(t, far)); len(notesWith(near, "paid-incurred-gap")) != 0 ||
		len(notesWith(apart, "paid-incurred-gap")) != 1 || apart.Segments[0].Findings[0].Level != claims.Warning {
		t.Errorf("8%% apart: %v; 44%% apart: %v", near.Notes, apart.Notes)
	}
}

func TestARepeatedNoteIsSaidOnce(t *testing.T) {
	results := run(t, quickStudy(t, motor(12), "methods=chain-ladder,additive,clark-weibull", "holdout=9"))
	if notes := notesWith(results, fewerBacktests); len(notes) != 1 || notes[0].Where != "Motor paid; Motor incurred" {
		t.Error(notes)
	}
}

func TestATailThatNoBacktestSeesIsNotRecommended(t *testing.T) {
	method := func(id string, rank int, total, tail float64) *MethodResult {
		return &MethodResult{Method: Method{ID: id}, Status: OK, Rank: rank, Reserve: Reserve{Total: total, Tail: tail}}
	}
	r := &TriangleResult{Methods: []*MethodResult{
		method("long tail", 1, 140, 38), method("far without a tail", 2, 60, 0), method("usual", 3, 100, 0), method("also", 4, 104, 2),
	}}
	if markUnseenTails(r.Methods); r.Recommended().ID != "far without a tail" {
		t.Errorf("recommended %s", r.Recommended().ID)
	}
}

func TestACorrectedFigureIsGivenBesideTheFormer(t *testing.T) {
	study := quickStudy(t, motor(12))
	study.Former = []FormerTotal{{"Motor", claims.Paid, 550}, {"Motor", claims.Incurred, 300}}
	if notes := notesWith(run(t, study), corrected); len(notes) != 1 || notes[0].Where != "Motor incurred" {
		t.Error(notes)
	}
}

func TestWeightsTypedForATotalDrawAWarning(t *testing.T) {
	for want, isTotal := range []bool{false, true} {
		triangles := motor(12)
		triangles[0].IsTotal, triangles[1].IsTotal = isTotal, isTotal
		results := run(t, choosing(quickStudy(t, triangles), weighing("2023", incurredLadder)))
		if notes := notesWith(results, totalReviewed); len(notes) != want {
			t.Errorf("a total: %v; warnings: %v", isTotal, notes)
		}
	}
}
