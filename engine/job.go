package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/options"
)

// job is the work on one triangle.
type job struct {
	options  *options.Segment
	asked    string // the methods setting, as typed
	methods  []model.Method
	input    model.Input // without the reviewer's selections
	past     func() []holdout
	result   *TriangleResult
	triangle *booking.Triangle

	priors, reviewed valuations

	left atomic.Int32 // methods that have yet to end
}

// run fits one method to the whole triangle, then to each cut of it.
func (j *job) run(ctx context.Context, m model.Method) *MethodResult {
	r := &MethodResult{Method: describe(m), MeanMAE: math.NaN()}
	in := j.input
	in.Selections = j.result.Selections
	estimate, err := fit(ctx, m, in)
	if err != nil {
		r.Status, r.Reason = Failed, err.Error()
		if errors.As(err, new(model.SkipError)) {
			r.Status = Skipped
		}
		return r
	}
	if in.NoExhibits {
		estimate.Exhibits = nil
	}
	r.Status, r.Estimate, r.Reserve = OK, estimate, reserveOfMethod(booking.NewCandidate(in.Triangle, &m, estimate))
	r.backtest(ctx, m, j.input, j.past())
	return r
}

// fit turns a panic or a figure that is not finite into the failure of this method alone.
func fit(ctx context.Context, m model.Method, in model.Input) (e *claims.Estimate, err error) {
	defer func() {
		if p := recover(); p != nil {
			e, err = nil, fmt.Errorf("a fault in runoff stopped it (%v); please report this", p)
		}
	}()
	if e, err = m.Run(ctx, in); err != nil {
		return nil, err
	}
	for i, ultimate := range model.Ultimate(e) {
		if !model.Finite(ultimate) || !model.Finite(e.Filled[i][in.Triangle.LatestIndex(i):]...) {
			return nil, fmt.Errorf("the data does not determine the ultimate of %s", in.Triangle.Origins[i].Label)
		}
	}
	return e, nil
}

// finish does what needs every method's result: the ranks and the selected reserve.
func (j *job) finish() {
	r := j.result
	past := j.past()
	rank(r.Methods, len(past))
	r.Notes = append(r.Notes, holdoutNotes(past, j.options.Holdout, r)...)
	j.selectUltimates()
	r.Notes = append(r.Notes, checkGrain(r.Triangle, r.Development, j.options.Reading)...)
	markUnseenTails(r.Methods)
}
