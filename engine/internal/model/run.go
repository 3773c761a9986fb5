package model

import (
	"context"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
)

// Run checks that the method applies and has what it needs, adjusts the triangle and fits it.
func (m Method) Run(ctx context.Context, in Input) (*claims.Estimate, error) {
	if err := m.appliesTo(in.Triangle); err != nil {
		return nil, err
	}
	if err := in.Require(m.Needs...); err != nil {
		return nil, err
	}
	typedTail := in.Selections.Tail
	if m.Adjust != nil {
		in.Selections = in.Selections.Of(m.ID)
	} else if !m.FollowsSelections {
		in.Selections = claims.Selections{}
	}
	e, err := m.adjustAndFit(ctx, in)
	if err != nil {
		return nil, err
	}
	switch {
	case typedTail != nil && in.Selections.Tail == nil && typedTail.Value != 1:
		e.Notes = append(e.Notes, Warn("tail-ignored", "The reviewer's tail of %v does not apply to this method%s.", typedTail.Value, itsTail(e)))
	case !m.UsesTail && in.Options.Tail != Defaults().Tail:
		e.Notes = append(e.Notes, Warn("tail-ignored", "The tail setting does not apply to this method%s.", itsTail(e)))
	}
	return e, nil
}

func itsTail(e *claims.Estimate) string {
	if slices.ContainsFunc(e.Tail, func(amount float64) bool { return amount != 0 }) {
		return ", which has a tail of its own"
	}
	return ", which stops at the last age"
}

func (m Method) adjustAndFit(ctx context.Context, in Input) (*claims.Estimate, error) {
	if m.Adjust == nil {
		return m.Fit(ctx, in)
	}
	adjusted, err := m.Adjust(in)
	if err != nil {
		return nil, err
	}
	in.Triangle = adjusted.Triangle
	e, err := m.Fit(ctx, in)
	if err != nil {
		return nil, err
	}
	return e, adjusted.Restore(e)
}

func (m Method) appliesTo(t *claims.Triangle) error {
	switch {
	case t.Measure == claims.CaseReserve:
		return Skip("case reserves are a balance, which is not projected")
	case t.Measure == claims.OpenCount:
		return Skip("open claims are a balance, which is not projected")
	case HasOnlyReportDates(t) && !m.ReportsOnly:
		return Skip("it needs accident dates")
	case m.CountsOnly && !t.Measure.IsCount():
		return Skip("it models numbers of claims, not amounts")
	case m.Projects != nil && !slices.Contains(m.Projects, t.Measure):
		return Skip("it projects only %s figures", listMeasures(m.Projects))
	}
	return nil
}

// Require returns a SkipError unless the segment has triangles of these measures that are aligned with the input's own.
func (in Input) Require(needs ...claims.Measure) error {
	var missing []claims.Measure
	for _, measure := range needs {
		if in.Sibling(measure) == nil {
			missing = append(missing, measure)
		}
	}
	if missing != nil {
		return Skip("it needs %s, at the same date", listMeasures(missing))
	}
	for _, measure := range needs {
		if in.Aligned(measure) == nil {
			return Skip("%s have different origins or ages", listMeasures([]claims.Measure{in.Triangle.Measure, measure}))
		}
	}
	for _, measure := range needs {
		other := in.Aligned(measure)
		for i, origin := range other.Origins {
			if !measure.IsCount() && other.LatestIndex(i) != in.Triangle.LatestIndex(i) {
				return Skip("the latest %s and %s figures of %s are at different ages", in.Triangle.Measure, measure, origin.Label)
			}
		}
	}
	return nil
}

// Aligned returns the segment's triangle of a measure on the origins and ages of the input's own, or nil.
// It is never nil for a measure that the method needs, and a needed amount has its latest cells where the input does.
func (in Input) Aligned(measure claims.Measure) *claims.Triangle {
	other := in.Sibling(measure)
	if other == nil || other == in.Triangle {
		return other
	}
	if !slices.Equal(other.Origins, in.Triangle.Origins) || !slices.Equal(other.Ages, in.Triangle.Ages) {
		return nil
	}
	return other
}

// HasOnlyReportDates reports whether a triangle was counted from claims without accident dates.
func HasOnlyReportDates(t *claims.Triangle) bool {
	return t.Listing != nil && t.Listing.Occurred == nil
}

func listMeasures(measures []claims.Measure) string {
	names := make([]string, len(measures))
	for j, measure := range measures {
		switch names[j] = string(measure); measure {
		case claims.Count:
			names[j] = "reported counts"
		case claims.ClosedCount:
			names[j] = "closed counts"
		default:
		}
	}
	if last := len(names) - 1; last > 1 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, " and ")
}
