package report

import (
	"math"
	"slices"
	"testing"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// motor has paid ultimates of 275, 550, 825 and 1,100, and incurred ones of 300, 600, 900 and 1,200.
func motor() engine.Study {
	paid := steady("Motor")
	incurred := yearly("Motor", claims.Incurred,
		[]float64{200, 250, 300, 300}, []float64{400, 500, 600}, []float64{600, 750}, []float64{800})
	paid.Premium = []float64{400, 800, 1200, 1600}
	incurred.Premium = paid.Premium
	return of(paid, incurred)
}

var (
	paidLadder     = claims.Candidate{Measure: claims.Paid, Method: engine.ChainLadder}
	incurredLadder = claims.Candidate{Measure: claims.Incurred, Method: engine.ChainLadder}
	incurredPrior  = claims.Candidate{Measure: claims.Incurred, Method: engine.BornhuetterFerguson}
)

func reviewed(study engine.Study, origins ...claims.UltimateSelection) engine.Study {
	first := study.Triangles[0]
	study.SegmentSelections = []claims.SegmentSelections{
		{Segment: first.Segment, Valuation: first.Valuation, Origins: origins, Rationale: "Courts have slowed."},
	}
	return study
}

func weights(pairs ...claims.CandidateWeight) []claims.CandidateWeight { return pairs }

func on(c claims.Candidate, weight float64) claims.CandidateWeight {
	return claims.CandidateWeight{Candidate: c, Weight: weight}
}

func TestEachOriginShowsTheRuleThatItFollows(t *testing.T) {
	study := reviewed(motor(),
		claims.UltimateSelection{Origin: "2022", Weights: weights(on(paidLadder, 0))},
		claims.UltimateSelection{Origin: "2023", Ultimate: new(640.0), Hold: claims.HoldIBNR, Reason: "One large claim"},
		claims.UltimateSelection{Origin: "2025", Weights: weights(on(paidLadder, 1), on(incurredPrior, 1))})
	s := show(t, run(t, study, "loss-ratio=0.6", "weights=paid/chain-ladder:1,incurred/chain-ladder:3", "holdout=0"))
	at := func(origin, heading string) spot { return s.cell("Motor Selection", "To date", origin, heading) }
	for origin, want := range map[string]struct {
		rule           string
		selected, ibnr float64
	}{"2022": {"paid/chain-ladder", 275, -25}, "2023": {"Override", 640, 40}, "2024": {"Default weights", 881.25, 131.25},
		"2025": {"Weights", 1110, 310}, "Total": {"", 2906.25, 456.25}} {
		at(origin, "Follows").reads(want.rule)
		at(origin, "Follows").right(-1).is(want.selected)
		at(origin, "IBNR").is(want.ibnr)
	}
	at("Total", "Unpaid").is(2906.25 - 1775)
	at("Total", "Loss ratio").is(2906.25 / 4000)
	at("2025", incurredPrior.String()).is(1120)
	at("Total", incurredLadder.String()).down(1).is(3000 - 2450)
	at("Total", incurredLadder.String()).down(2).is(3000 - 1775)
	at("Total", incurredPrior.String()).down(3).reads("yes")
	at("Total", "paid/blend").down(3).reads("no")
	at("2025", "Inc. BF").is(1)
	at("Total", "Inc. CL").down(1).is(3)
	at("2023", "Hold").reads("ibnr")
	at("2023", "Reason").reads("One large claim")
	s.find("Motor Selection", "Rationale for Motor").down(1).reads("Courts have slowed.")
	s.find("Motor Selection", "Unpaid").down(1).is(2906.25 - 1775)
	s.find("Motor incurred Factors", "Unpaid on the Selection sheet").right(3).is(2906.25 - 1775)

	for heading, want := range map[string]float64{"Paid": 1775, "Case reserves": 675, "IBNR": 456.25, "Ultimate": 2906.25} {
		s.cell("Summary", "Selected reserves", "Motor", heading).is(want)
	}
	s.find("Summary", "Impact of selections", "Ultimate 640").right(4).is(640 - 587.5)
	s.find("Summary", "Impact of selections", "Weights: Paid CL 1, Inc. BF 1").right(4).is(1110 - 1175)
}

func TestSelectionSheetsFollowTheSummaryAndWorkingsAreHidden(t *testing.T) {
	study := motor()
	study.Triangles = append(study.Triangles, steady("Home"), noisy(claims.Count))
	study.Triangles[3].Segment = "Pets"
	s := show(t, run(t, study, "methods=chain-ladder", "holdout=0"))
	sheets := s.file.GetSheetList()
	if want := []string{"Summary", "Motor Selection", "Home Selection", "Motor Diagnostics"}; !slices.Equal(sheets[:len(want)], want) {
		t.Errorf("the sheets are %q", sheets)
	}
	if visible, _ := s.file.GetSheetVisible("Workings"); visible {
		t.Error("Workings is visible")
	}
	s.cell("Summary", "Selected reserves", "Total", "Unpaid").is(2 * 975)
	s.cell("Summary", "Selected reserves", "Total", "IBNR").reads("") // Home has no case reserves
}

func TestMethodsThatNobodyAskedForFoldAway(t *testing.T) {
	study := reviewed(motor(),
		claims.UltimateSelection{Origin: "2025", Weights: weights(on(claims.Candidate{Measure: claims.Paid, Method: "additive"}, 1))})
	s := show(t, run(t, study, "methods=standard,benktander", "loss-ratio=0.6", "holdout=0"))
	printed := ""
	for _, name := range s.file.GetDefinedName() {
		if name.Name == "_xlnm.Print_Area" && name.Scope == "Motor paid Filled" {
			printed = name.RefersTo
		}
	}
	_, area, _ := xlref.Parse(printed)
	for method, want := range map[string]bool{"Chain ladder": true, "Benktander": true, "Additive": true, "Cape Cod": false} {
		heading := s.find("Motor paid Filled", method)
		headed, _ := s.file.GetRowVisible(heading.sheet, heading.row+1)
		shown, _ := s.file.GetRowVisible(heading.sheet, heading.row+4)
		if !headed || shown != want || (heading.row <= area.Bottom) != want {
			t.Errorf("%s in row %d: heading shown %v, table shown %v, print area %s", method, heading.row+1, headed, shown, printed)
		}
	}
}

func TestARunningYearAddsUpOnEverySheet(t *testing.T) {
	study := motor()
	for _, triangle := range study.Triangles {
		triangle.Ages, triangle.Valuation = []float64{9, 21, 33, 45}, claims.NewDate(2025, 9, 30)
	}
	results := run(t, study, "methods=chain-ladder,bornhuetter-ferguson", "loss-ratio=0.6", "premium-basis=full", "holdout=0")
	s, occurred := show(t, results), 1-study.Triangles[0].Unexpired()[3]
	at := func(heading string) spot { return s.cell("Motor Selection", "To date", "2025", heading) }
	at("Premium").is(1600 * occurred)
	at(paidLadder.String()).is(1100 * occurred)
	at(incurredPrior.String()).is(800 + 960*(occurred-800.0/1200))
	s.cell("Summary", "Each triangle", "Motor", "Of which not yet").is(1100 * (1 - occurred))
}

func TestDiagnosticsAreFormulasOfTheData(t *testing.T) {
	study := motor()
	study.Triangles = append(study.Triangles,
		yearly("Motor", claims.Count, []float64{8, 10, 10, 10}, []float64{16, 20, 20}, []float64{24, 30}, []float64{32}),
		yearly("Motor", claims.ClosedCount, []float64{4, 8, 9, 10}, []float64{8, 16, 18}, []float64{12, 24}, []float64{16}))
	results := run(t, study, "methods=chain-ladder", "holdout=0")
	s := show(t, results)
	ratios := results.Segments[0].Diagnostics()
	if len(ratios) != 8 {
		t.Fatalf("there are %d diagnostics", len(ratios))
	}
	for _, d := range ratios {
		first := s.find("Motor Diagnostics", d.Title, "2022").right(1)
		for i, row := range d.Values {
			for k, want := range row {
				cell := first.down(i).right(k)
				if text, _ := s.file.GetCellFormula(cell.sheet, xlref.Cell(cell.row, cell.col)); (text == "") != math.IsNaN(want) {
					t.Errorf("%s has the formula %q for %v", d.ID, text, want)
				} else if text != "" {
					cell.is(want)
				}
			}
		}
	}
}

func TestTheAveragesLeaveOutWhatIsStruckButNotWhatTheSettingsDo(t *testing.T) {
	study := of(noisy(claims.Paid))
	study.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: study.Triangles[0].Valuation,
		Weights:  []claims.WeightSelection{{Origin: "2023", Age: 12}},
		Averages: []claims.AverageSelection{{Age: 24, Kind: claims.LastThree}}}}
	results := run(t, study, "methods=chain-ladder", "latest=4", "holdout=0")
	s, d := show(t, results), results.Triangles[0].Development
	const sheet = "Motor paid Factors"
	for _, b := range results.Triangles[0].Benchmarks() {
		for k, step := range []string{"12-24", "24-36", "36-48"} {
			s.cell(sheet, "Averages to choose", view.Capital(string(b.Kind)), step).is(b.Factors[k])
		}
	}
	s.cell(sheet, "Selected factors", "Choose an average", "24-36").reads("Last 3")
	s.cell(sheet, "Selected factors", "Selected", "24-36").is(d.Selected[1])
	s.cell(sheet, "Fitted tails", "Tail factor", "Exponential").is(results.Triangles[0].FittedTails()[0].Factor)
	s.find("Summary", "Impact of selections", "Last 3 gives")
}

func TestThePriorsBlockLeadsToTheEnginesRatios(t *testing.T) {
	study := of(noisy(claims.Paid))
	study.Triangles[0].Assumptions = claims.Assumptions{PerMember: true,
		RateChanges: []claims.RateChange{{Date: claims.NewDate(2021, 7, 1), Rate: 0.1}}}
	study.Selections = []claims.Selections{{Segment: "Motor", Measure: claims.Paid, Valuation: study.Triangles[0].Valuation,
		Experience: []claims.ExperienceSelection{{Origin: "2018"}}}}
	results := run(t, study, "methods=chain-ladder,cape-cod", "loss-ratio=auto", "loss-trend=0.04", "decay=0.8", "holdout=0")
	s, r := show(t, results), results.Triangles[0]
	for i, origin := range r.Triangle.Origins {
		at := func(heading string) spot { return s.cell("Motor paid IBNR", "Priors", origin.Label, heading) }
		at("Trended cost per member per month").is(r.Priors.Trended[i])
		at("Prior cost per member").is(r.Priors.LossRatios[i])
		s.cell("Motor paid IBNR", "Unpaid by method", origin.Label, "cape-cod").is(r.Method("cape-cod").IBNR[i])
	}
	s.cell("Motor paid IBNR", "Priors", "2018", "Include").is(0)
	s.find("Summary", "Impact of selections", "Left out of the experience")
}

func TestNoTwoCandidatesHaveOneShortName(t *testing.T) {
	taken := map[string]string{}
	for _, m := range engine.Methods() {
		short := view.ShortName(claims.Candidate{Measure: claims.Paid, Method: m.ID})
		if other := taken[short]; other != "" {
			t.Errorf("%s and %s are both %s", other, m.ID, short)
		}
		taken[short] = m.ID
	}
}
