// Package blend is the product's own forecast: several projections, weighted by how they would
// have done at earlier dates, with a range that the same back-tests widen or narrow.
package blend

import (
	"context"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/methods/claimlevel"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "blend", Name: "Blend", Summary: "Several projections weighted by their back-tests, with a range tested on real outcomes",
	ChecksSelected: true, StartsFirst: true, Fit: fit,
}}

func fit(ctx context.Context, in model.Input) (*claims.Estimate, error) {
	if in.Triangle.IsNegative() {
		return fitNegative(ctx, in)
	}
	b, notes := gather(in)
	o := b.project()
	replays := o.replays()
	r := o.recordOf(replays)
	f, widen := o.mix(r), o.widening(replays, r)

	e := &claims.Estimate{Filled: f.filled, Unexpired: f.unexpired(), Range: f.distribution(widen, in.Holdout)}
	e.Parameters = []claims.Parameter{
		model.Scalar("backtest_dates", "Earlier dates back-tested", float64(len(replays))),
		model.Scalar("widening", "Factor on the standard error, from the back-tests", widen),
	}
	if in.Holdout == 0 {
		e.Notes = slices.Concat(notes, f.cautions(len(replays)))
		e.Exhibits = []claims.Exhibit{f.weightExhibit(len(replays)), f.projectionExhibit(), f.spreadExhibit(widen)}
	}
	if single, err := claimlevel.Fit(ctx, in); err == nil {
		joinClaimLevel(in, e, single)
	}
	// Like the chain ladder that it stands beside, it is never withheld for its size.
	return e, development.Bounds{Doubtful: development.Usual.Doubtful, Wild: math.Inf(1)}.Check(in.Triangle, e)
}

func (f *forecast) distribution(widen float64, periods int) *claims.Range {
	floor := math.Inf(-1)
	if f.own.Measure.IsCount() && !falls(f.own) {
		floor = 0
	}
	describe := func(stretches ...stretch) (float64, claims.Quantiles) {
		s := f.spreadOf(stretches...)
		for _, x := range stretches {
			s.mean -= f.unexpiredLatest(x)
		}
		stderr := widen * math.Sqrt(s.variance())
		return stderr, s.quantiles(stderr, floor)
	}

	r, toCome := &claims.Range{Quantiles: new(claims.Quantiles)}, f.toCome()
	r.TotalStderr, *r.Quantiles = describe(toCome...)
	for _, x := range toCome {
		stderr, quantiles := describe(x)
		r.Stderr, r.OriginQuantiles = append(r.Stderr, stderr), append(r.OriginQuantiles, quantiles)
	}
	for h := range periods {
		_, quantiles := describe(f.inPeriod(h + 1)...)
		r.Periods = append(r.Periods, quantiles.Interval())
	}
	return r
}

// unexpired returns the part of each origin's ultimate that has not occurred.
func (f *forecast) unexpired() []float64 {
	unexpired := make([]float64, len(f.filled))
	for _, x := range f.toCome() {
		unexpired[x.origin] = f.unexpiredOf(x)
	}
	return unexpired
}

// unexpiredOf goes by the size on which an origin is projected, and not by its ultimate, so a large loss does not lower the IBNR.
func (f *forecast) unexpiredOf(x stretch) float64 {
	share, toCome, row := 1-x.part, 1-f.level.developed[x.origin], f.filled[x.origin]
	if share == 0 || toCome < share/2 { // the pattern leaves too little to come to tell the size
		return share * row[x.to]
	}
	return share * (row[x.to] - row[x.from]) / toCome
}

// unexpiredLatest is the difference between the expired share of a movement and IBNR.
func (f *forecast) unexpiredLatest(x stretch) float64 {
	if x.part == 1 {
		return 0
	}
	return f.unexpiredOf(x) - (1-x.part)*(f.filled[x.origin][x.to]-f.filled[x.origin][x.from])
}

func falls(t *claims.Triangle) bool {
	return slices.ContainsFunc(t.Incremental(), func(row []float64) bool {
		return slices.ContainsFunc(row, func(moved float64) bool { return moved < 0 })
	})
}

func (f *forecast) cautions(dates int) (notes []claims.Note) {
	total := f.spreadOf(f.toCome()...)
	var bare, unusual []int
	for _, x := range f.toCome() {
		if f.premium && f.volume[x.origin] == 0 && x.from < x.to && f.level.latest[x.origin] != 0 {
			bare = append(bare, x.origin)
		}
		if x.part*f.level.grossExcess(x.origin)*(1-f.level.developed[x.origin]) > commonError*total.gross && total.gross > 0 {
			unusual = append(unusual, x.origin)
		}
	}
	if bare != nil {
		notes = append(notes, model.Inform("premium-missing",
			"There is no premium above 0 for %s, so no loss ratio steadies the projection there.",
			development.ListOrigins(f.own, bare)))
	}
	if unusual != nil {
		notes = append(notes, model.Warn("unusual-origin",
			"The figure for %s is far above the usual level, and is projected along the usual pattern. If one event is the cause, reserve it apart.",
			development.ListOrigins(f.own, unusual)))
	}
	if dates == 0 && total.gross > 0 {
		notes = append(notes, model.Warn("short-history",
			"There is too little history to test the weights or the range, which may be too narrow."))
	}
	return notes
}
