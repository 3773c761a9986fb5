package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/fixture"
	"github.com/runoff/runoff/engine/internal/methods"
	"github.com/runoff/runoff/engine/internal/model"
)

// settingsOf takes key=value or key=value@segment.
func settingsOf(tb testing.TB, pairs ...string) Settings {
	tb.Helper()
	var s Settings
	for _, pair := range pairs {
		key, rest, _ := strings.Cut(pair, "=")
		value, segment, _ := strings.Cut(rest, "@")
		if err := s.Add(Setting{Key: key, Value: value, Segment: segment}); err != nil {
			tb.Fatal(err)
		}
	}
	return s
}

func run(tb testing.TB, study Study) *Results {
	tb.Helper()
	results, err := Run(tb.Context(), study)
	if err != nil {
		tb.Fatal(err)
	}
	return results
}

func TestBacktestOfTheCzechTriangle(t *testing.T) {
	results := run(t, Study{Triangles: []*claims.Triangle{fixture.Czech()}, Settings: settingsOf(t, "methods=chain-ladder")})
	third, printed := results.Triangles[0].Method(ChainLadder).Backtests[2], fixture.Tolerance{Abs: 5e-4}
	fixture.AllNear(t, "actual", third.Actual, []float64{994, 152, 29}, exact)
	fixture.AllNear(t, "predicted", third.Predicted, []float64{1360.815, 196.076, 42.556}, printed)
	fixture.AllNear(t, "errors", []float64{third.MAE, third.MAPE, third.RMSE}, []float64{141.482, 37.549, 213.448}, printed)
}

// book returns the triangles of six years of claims with payments. Claims, settlements and
// payments of the last year come from the seed; the earlier ones are always the same.
func book(tb testing.TB, seed uint64) []*claims.Triangle {
	tb.Helper()
	lastYear := claims.NewDate(2025, 1, 1)
	l := &claims.Listing{Segment: "Motor", From: claims.NewDate(2020, 1, 1), Valuation: claims.NewDate(2025, 12, 31)}
	past, late := rand.New(rand.NewPCG(0, 0)), rand.New(rand.NewPCG(seed, 1))
	for range 3000 {
		occurred := l.From + claims.Date(past.IntN(int(l.Valuation-l.From)))
		reported := occurred + claims.Date(150*past.ExpFloat64())
		settled, amount := reported+claims.Date(300*past.ExpFloat64()), 1000*past.ExpFloat64()
		if settled >= lastYear {
			settled, amount = max(reported, lastYear)+claims.Date(300*late.ExpFloat64()), 1000*late.ExpFloat64()
		}
		if reported > l.Valuation || reported >= lastYear && late.IntN(4) == 0 {
			continue
		}
		if settled > l.Valuation {
			settled = 0
		} else {
			l.Payments = append(l.Payments, claims.Payment{Claim: int32(len(l.Reported)), Date: settled, Amount: amount})
		}
		l.Occurred, l.Reported, l.Settled = append(l.Occurred, occurred), append(l.Reported, reported), append(l.Settled, settled)
	}
	triangles, err := l.Triangles(claims.Calendar{Months: 12})
	if err != nil {
		tb.Fatal(err)
	}
	paid := triangles[len(triangles)-1]
	paid.Premium = slices.Repeat([]float64{7e5}, len(paid.Origins))
	incurred := *paid
	incurred.Measure, incurred.Listing, incurred.Cumulative = claims.Incurred, nil, nil
	for i, row := range paid.Cumulative {
		incurred.Cumulative = append(incurred.Cumulative, slices.Clone(row))
		for k := range row {
			incurred.Cumulative[i][k] += 900 * (triangles[0].Cumulative[i][k] - triangles[1].Cumulative[i][k])
		}
	}
	incurred.Assumptions.Pattern = []claims.PatternPoint{{Age: 12, Share: 0.5}, {Age: 48, Share: 1}}
	return append(triangles, &incurred)
}

func everyMethod(tb testing.TB, triangles []*claims.Triangle) *Results {
	tb.Helper()
	return run(tb, Study{Triangles: triangles, Settings: settingsOf(tb, "methods=all", "holdout=1", "draws=200",
		"loss-ratio=0.7", "past-inflation=0.04")})
}

func TestNoMethodSeesTheHeldOutPeriod(t *testing.T) {
	one, other := everyMethod(t, book(t, 1)), everyMethod(t, book(t, 2))
	tested := map[string]bool{}
	for n, r := range one.Triangles {
		for _, a := range r.Methods {
			b := other.Triangles[n].Method(a.ID)
			if len(a.Backtests) == 0 || b == nil {
				continue
			}
			tested[a.ID] = true
			x, y := a.Backtests[0], b.Backtests[0]
			if diff := cmp.Diff(x.Predicted, y.Predicted) + cmp.Diff(x.Intervals, y.Intervals); diff != "" || slices.Equal(x.Actual, y.Actual) {
				t.Errorf("%s, %s: with actuals of %v and %v: %s", r.Triangle.Name(), a.ID, x.Actual, y.Actual, diff)
			}
		}
	}
	for _, id := range methods.IDs() {
		if !tested[id] {
			t.Errorf("%s was not back-tested", id)
		}
	}
}

func TestResultsDoNotDependOnTheCoresAndLeaveTheDataAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	triangles := book(t, 1)
	alone := everyMethod(t, triangles)
	runtime.GOMAXPROCS(4)
	diff := cmp.Diff(alone.Triangles, everyMethod(t, triangles).Triangles, cmpopts.EquateNaNs(), cmpopts.IgnoreTypes(&claims.Triangle{}))
	if diff += cmp.Diff(book(t, 1)[2:], triangles[2:]); diff != "" {
		t.Error(diff)
	}
}

// awkward returns a small triangle of any shape, with zeros, holes and negative steps.
func awkward(r *rand.Rand) *claims.Triangle {
	origins, ages, rows := 1+r.IntN(7), 1+r.IntN(7), [][]float64{}
	for i := range origins {
		row := make([]float64, min(ages, max(origins, ages)-i))
		for k := range row {
			row[k] = math.Round([]float64{0, 1, 1, 1, 1, 1, 1, -0.1}[r.IntN(8)] * 200 * r.Float64() / float64(1+k*k))
		}
		rows = append(rows, floats.CumSum(row, row))
		if len(row) > 2 && r.IntN(8) == 0 {
			row[r.IntN(len(row)-1)] = math.NaN()
		}
	}
	t := fixture.Triangle([]claims.Measure{claims.Count, claims.Paid}[r.IntN(2)], []int{1, 3, 12}[r.IntN(3)], rows)
	if r.IntN(2) == 0 {
		t.Premium = slices.Repeat([]float64{400}, origins)
	}
	return t
}

func TestEveryMethodAddsUpOrSaysWhyNot(t *testing.T) {
	for seed := range uint64(60) {
		r := everyMethod(t, []*claims.Triangle{awkward(rand.New(rand.NewPCG(seed, 0)))}).Triangles[0]
		for _, m := range r.Methods {
			what := fmt.Sprintf("seed %d, %s", seed, m.ID)
			if m.Status != OK {
				if m.Reason == "" || strings.Contains(m.Reason, "a fault in runoff") {
					t.Errorf("%s: %s because %q", what, m.Status, m.Reason)
				}
				continue
			}
			fixture.Near(t, what, floats.Sum(m.Future), m.Total, fixture.Tolerance{Abs: 1e-7, Rel: 1e-9})
			if m.Estimate.Range == nil {
				continue
			}
			if q := m.Estimate.Range.Quantiles; q != nil && (!model.Finite(q[:]...) || !slices.IsSorted(q[:])) {
				t.Errorf("%s: quantiles %v", what, q)
			}
		}
		if r.Method(ChainLadder) == nil {
			t.Errorf("seed %d has no chain ladder", seed)
		}
	}
}

func TestAMethodFailsAlone(t *testing.T) {
	defer func(all []model.Method) { methods.All = all }(methods.All)
	methods.All = append([]model.Method{
		{ID: "panics", Fit: func(context.Context, model.Input) (*claims.Estimate, error) { panic("oops") }},
		{ID: "overflows", Fit: func(_ context.Context, in model.Input) (*claims.Estimate, error) {
			return &claims.Estimate{Filled: model.Fill(in.Triangle, func(int, int, float64) float64 { return math.Inf(1) })}, nil
		}},
	}, methods.All...)
	settings := settingsOf(t, "methods=panics,overflows,chain-ladder", "select=panics")
	results := run(t, Study{Triangles: []*claims.Triangle{small()}, Settings: settings})
	for _, want := range []string{"oops", "does not determine", "so chain-ladder is selected"} {
		if !warns(results, want) {
			t.Errorf("no warning of %q in %v", want, results.Notes)
		}
	}
	fixture.Near(t, "booked", results.Triangles[0].Selected.Total, 260, exact)
}

func TestRunRefusesAndStops(t *testing.T) {
	bad := small()
	bad.Cumulative[2][0] = math.NaN()
	_, err := Run(t.Context(), Study{Triangles: []*claims.Triangle{bad}})
	if !errors.As(err, new(*claims.Refusal)) || !strings.Contains(err.Error(), "2015") {
		t.Errorf("an origin without a cell: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, Study{Triangles: []*claims.Triangle{small()}}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkStandardMethods(b *testing.B) {
	for _, measure := range []claims.Measure{claims.Paid, claims.Count} {
		triangle := fixture.Czech()
		triangle.Measure = measure
		b.Run(string(measure), func(b *testing.B) {
			for b.Loop() {
				run(b, Study{Triangles: []*claims.Triangle{triangle}})
			}
		})
	}
}

func BenchmarkPortfolio(b *testing.B) {
	study := Study{Settings: settingsOf(b, "methods=chain-ladder", "loss-ratio=0.7")}
	for seed := range uint64(500) {
		paid, incurred := fixture.PaidAndIncurred(seed, 10, 12)
		paid.Segment, incurred.Segment = fmt.Sprint(seed), fmt.Sprint(seed)
		study.Triangles = append(study.Triangles, paid, incurred)
	}
	for b.Loop() {
		run(b, study)
	}
}

func TestAPackSettingMayNameALine(t *testing.T) {
	gross := fixture.TaylorAshe()
	gross.Segment, gross.Line, gross.Cover = "Motor gross", "Motor", claims.Gross
	for key, isStray := range map[string]bool{"line-of-business": false, "latest": true} {
		settings := settingsOf(t, "methods=chain-ladder", "holdout=0")
		if err := settings.Add(Setting{Key: key, Value: "4", Segment: "Motor"}); err != nil {
			t.Fatal(err)
		}
		if r := run(t, Study{Triangles: []*claims.Triangle{gross}, Settings: settings}); hasNote(r, straySetting) != isStray {
			t.Errorf("%s: the notes are %v", key, r.Notes)
		}
	}
}

func TestLeavingOutTheExhibitsChangesNothingElse(t *testing.T) {
	study := Study{Triangles: book(t, 1), Settings: settingsOf(t, "methods=all", "draws=100", "holdout=0")}
	whole := run(t, study)
	study.NoExhibits = true
	brief := run(t, study)
	if diff := cmp.Diff(whole.Triangles, brief.Triangles, cmpopts.EquateNaNs(), cmpopts.IgnoreTypes(&claims.Triangle{}),
		cmpopts.IgnoreFields(claims.Estimate{}, "Exhibits")); diff != "" {
		t.Error(diff)
	}
	if whole.Triangles[0].Method(ChainLadder).Estimate.Exhibits == nil || brief.Triangles[0].Method(ChainLadder).Estimate.Exhibits != nil {
		t.Error("only the whole results should have exhibits")
	}
}
