package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/methods"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/priors"
)

// rounding is how far outside a range a total may lie unremarked.
const rounding = 0.5

// selectUltimates makes the triangle's own selection, just as the IBNR sheet's formulas do.
func (j *job) selectUltimates() {
	r, b := j.result, j.triangle
	if r.LossRatio = j.input.Options.LossRatio; r.LossRatio == 0 {
		r.LossRatio = math.NaN()
	}
	d, projects := selectFactors(b.Input)
	plain, plainProjects := d, projects
	if !r.Selections.IsEmpty() {
		plain, plainProjects = selectFactors(j.input)
	}
	if d != nil {
		d.TailFailed = !plainProjects
		r.Priors, _ = priors.Of(b.Input, d) // the methods report the error
	}
	r.Development, b.Development = d, d
	for n := range methods.All {
		m := &methods.All[n]
		if result := r.Method(m.ID); result != nil {
			b.Candidates = append(b.Candidates, booking.NewCandidate(b.Triangle, m, result.Estimate))
		} else if m.Live != nil && projects {
			if e := m.Live(b.Input, d, r.Priors); e != nil {
				b.Candidates = append(b.Candidates, booking.NewCandidate(b.Triangle, m, e))
			}
		}
	}
	standard := r.defaultMethod(j.options.Selected, j.options.Methods)
	if standard == nil {
		return
	}
	r.Notes = append(r.Notes, b.Select(standard.ID)...)
	r.Selected = &Selected{Default: standard.ID, Reserve: reserveOf(b.Triangle, b.Origins), Unreviewed: standard.Total}
	r.Selected.Methods = make([]string, len(b.Origins))
	for i, o := range b.Origins {
		r.Selected.Methods[i] = o.Candidate.Method
	}
	if live := methods.WithID(standard.ID).Live; live != nil && plainProjects && !r.Selections.IsEmpty() {
		plainPriors, _ := priors.Of(j.input, plain)
		if e := live(j.input, plain, plainPriors); e != nil {
			r.Selected.Unreviewed = floats.Sum(model.IBNR(b.Triangle, e))
		}
	}
	for _, m := range r.Methods {
		if m.ChecksSelected && m.Status == OK {
			r.compareWithRange(m)
		}
	}
}

// selectFactors returns nil for a triangle that has no factors. They project unless a tail curve fails.
func selectFactors(in model.Input) (d *claims.Development, projects bool) {
	if in.Triangle.Measure.IsBalance() || model.HasOnlyReportDates(in.Triangle) {
		return nil, false
	}
	d, _, err := development.Select(in.Triangle, in.Options, in.Selections) // the chain ladder reports the error
	return d, err == nil
}

// defaultMethod looks only among the methods that the settings run, so that a
// reviewer's choice for one origin cannot change what the others take.
func (r *TriangleResult) defaultMethod(id string, run []string) *MethodResult {
	if m := r.Method(id); m != nil && slices.Contains(run, id) {
		return m
	}
	first := slices.IndexFunc(r.Methods, func(m *MethodResult) bool { return m.Status == OK && slices.Contains(run, m.ID) })
	if first < 0 {
		if !r.Triangle.Measure.IsBalance() {
			r.warn(noResult, "No method gave a result, so nothing is selected.")
		}
		return nil
	}
	if slices.Contains(run, id) || id != ChainLadder {
		r.warn(defaultReplaced, "The selected method, %s, has no result, so %s is selected.", id, r.Methods[first].ID)
	}
	return r.Methods[first]
}

// compareWithRange warns of a selected figure outside a method's range. If the method
// stops at the last age, the selected tail is left out of the comparison.
func (r *TriangleResult) compareWithRange(m *MethodResult) {
	if m.Estimate.Range == nil || m.Estimate.Range.Quantiles == nil {
		return
	}
	selected, within := r.Selected.Total, m.Estimate.Range.Quantiles.Interval()
	if r.Selected.HasTail && !m.HasTail {
		selected -= r.Selected.Tail
	}
	switch {
	case selected < within.Low-rounding:
		r.warn(outsideRange, "The selected reserve lies below the %s's 90%% range.", m.ID)
	case selected > within.High+rounding:
		r.warn(outsideRange, "The selected reserve lies above the %s's 90%% range.", m.ID)
	}
}

func (r *TriangleResult) warn(code claims.Code, format string, args ...any) {
	r.Notes = append(r.Notes, code.Notef(claims.Warning, "", format, args...))
}
