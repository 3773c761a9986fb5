package mack

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// Intervals returns a 90% interval for each of the first future periods of the chain ladder's
// filled triangle, or nil where a step that they need has no variance.
func (m *Model) Intervals(filled [][]float64, periods int) []claims.Interval {
	p := m.project(filled)
	intervals := make([]claims.Interval, periods)
	for h := range intervals {
		if intervals[h] = p.interval(h + 1); math.IsNaN(intervals[h].High) {
			return nil
		}
	}
	return intervals
}

// AddRange gives the chain ladder's estimate its standard errors and range, or the reason why it has none.
func (m *Model) AddRange(e *claims.Estimate) {
	r := m.project(e.Filled).errors()
	if r.unknown != nil {
		e.Notes = append(e.Notes, model.Inform("no-stderr",
			"There is no standard error: too few link ratios measure the variance of %s months.", development.ListSteps(m.t, r.unknown)))
		return
	}
	if math.IsNaN(r.tail) {
		e.Notes = append(e.Notes, model.Inform("no-stderr",
			"There is no standard error: too few link ratios measure that of the tail. Set tail-sigma and tail-stderr."))
		return
	}
	var shape []claims.Note
	e.Range, shape = model.LogNormalRange(model.IBNR(m.t, e), r.stderr(), r.totalStderr())
	e.Notes = slices.Concat(e.Notes, m.conventions(), shape)
}

func (m *Model) conventions() (notes []claims.Note) {
	if m.leftOut > 0 {
		notes = append(notes, model.Inform("ratios-left-out",
			"Mack's sigma leaves out the link ratios on a zero or negative cell, %d in all.", m.leftOut))
	}
	if m.t.WholeSteps != nil {
		notes = append(notes, model.Inform("short-diagonal-error",
			"The sigmas are those of the whole steps, carried to the ages of the short last diagonal. The newest origin's error is rough."))
	}
	if !slices.Equal(m.d.Selected, m.d.Average) {
		notes = append(notes, model.Inform("override-variance",
			"The standard errors give an overridden factor the variance of the average that it replaces."))
	}
	if sigma, stderr := m.TailErrors(); m.hasTail() {
		notes = append(notes, model.Inform("tail-error", "The standard errors give the tail a sigma of %.4g, and its factor an error of %.4g. "+
			"tail-sigma and tail-stderr set them.", sigma, stderr))
	}
	return notes
}

// AddDiagnostics gives the chain ladder's estimate its one-year error and Mack's tests, and may set them out with the residuals.
func (m *Model) AddDiagnostics(e *claims.Estimate, withExhibits bool) {
	p := m.project(e.Filled)
	errors := p.errors()
	years := p.yearly()
	runOff := roots(years.total)
	if m.hasTail() {
		runOff = append(runOff, math.Sqrt(errors.tail))
	}
	if errors.unknown != nil {
		runOff = slices.Repeat([]float64{math.NaN()}, len(runOff))
	}
	tailSigma, tailStderr := m.TailErrors()
	calendar, correlation := testCalendar(m.t, m.d.Ratios), testCorrelation(m.d.Ratios)
	e.Parameters = append(e.Parameters,
		model.List("sigmas", "Mack's sigma", m.Sigmas()),
		model.Scalar("one_year_stderr", "One-year standard error (Merz and Wüthrich)", runOff[0]),
		model.List("run_off", "Standard error of each future year's change, and last of any tail", runOff),
		model.Scalar("calendar_test", "Mack's calendar test, Z", calendar.statistic),
		model.Scalar("calendar_mean", "Its mean without a calendar effect", calendar.mean),
		model.Scalar("calendar_variance", "Its variance", calendar.variance),
		model.Scalar("correlation_test", "Mack's correlation test, T", correlation.statistic),
		model.Scalar("correlation_variance", "Its variance", correlation.variance))
	if m.hasTail() {
		e.Parameters = append(e.Parameters, model.Scalar("tail_sigma", "Mack's sigma for the tail", tailSigma),
			model.Scalar("tail_stderr", "Standard error of the tail factor", tailStderr))
	}
	if m.steps() == 0 {
		return
	}

	if calendar.outside(within95) {
		e.Notes = append(e.Notes, model.Inform("calendar-test", "%s", calendar.verdict()))
	}
	if correlation.outside(within95) {
		e.Notes = append(e.Notes, model.Inform("correlation-test", "%s", correlation.verdict()))
	}
	if withExhibits {
		residuals := m.residuals()
		byStep := m.stepExhibit(residuals, correlation)
		e.Exhibits = append(e.Exhibits, byStep, m.calendarExhibit(residuals, calendar), m.residualExhibit(residuals, byStep.Rows),
			m.errorExhibit(errors, roots(years.firstByOrigin), runOff[0]), m.runOffExhibit(runOff))
	}
}
