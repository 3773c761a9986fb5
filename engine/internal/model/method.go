// Package model is the contract between the engine and its methods.
package model

import (
	"context"
	"fmt"

	"github.com/runoff/runoff/engine/claims"
)

// Method is one way to complete a triangle. It declares all that others need to know of it, so nobody tests its id.
type Method struct {
	ID      string
	Name    string // for headings
	Summary string // one line

	Extra             bool // left out of methods=standard
	CountsOnly        bool
	ReportsOnly       bool // it can also work from report dates alone
	FollowsSelections bool // it gets the reviewer's selections
	UsesTail          bool // it applies the tail setting; any other method warns that it does not
	ChecksSelected    bool // a selected reserve outside its 90% range earns a warning
	StartsFirst       bool // on a listing it is slow, and others share its work, so no core should be left waiting for it

	Projects []claims.Measure // the only measures that it applies to; nil for any
	Needs    []claims.Measure // the triangles that it is skipped without; see [Input.Aligned]
	Response Response

	// Adjust, if set, restates the triangle before Fit sees it.
	Adjust Adjustment

	// Fit must not change its input, which other methods are reading. An error from
	// Skip means that the method does not apply; any other, that it failed. Call it through [Method.Run].
	Fit func(context.Context, Input) (*claims.Estimate, error)

	// Live, if set, projects from the selected factors and priors as the sheets' formulas do, whether or not the method is run.
	// The result is nil where the triangle lacks an input, and NaN for an origin that lacks one.
	Live func(Input, *claims.Development, *claims.Priors) *claims.Estimate
}

// Response says how a method's ultimate answers to new data.
type Response int

// The responses.
const (
	InProportion Response = iota // it moves as actual is to expected
	ByFactors                    // the new figure over the share developed
	ByDifference                 // it moves by actual less expected
)

// Adjustment restates a triangle from the segment's triangles, as for a change in case reserving.
// It sees only its input, so in a back-test it sees only the past.
type Adjustment func(Input) (*Adjusted, error)

// Adjusted is a restated triangle, on the origins and ages of the original.
type Adjusted struct {
	Triangle *claims.Triangle

	// Restore turns the estimate of the restated triangle into one of the original, and explains the adjustment.
	Restore func(*claims.Estimate) error
}

// Input is all that a method may know.
type Input struct {
	Triangle   *claims.Triangle
	Siblings   []*claims.Triangle // the segment's other measures at the same date, on grids of their own
	Options    Options
	Selections claims.Selections
	Fits       *Fits // may be nil; see [Shared]

	// Holdout is the number of periods dropped for a back-test, or 0. A back-test reads
	// only Filled and that many of Range.Periods, so a method may save itself the rest.
	Holdout int
	// NoExhibits says that they will be dropped, so a method need not make them.
	NoExhibits bool
}

// Sibling returns the segment's triangle of a measure, the input's own included, or nil.
func (in Input) Sibling(measure claims.Measure) *claims.Triangle {
	if in.Triangle.Measure == measure {
		return in.Triangle
	}
	for _, t := range in.Siblings {
		if t.Measure == measure {
			return t
		}
	}
	return nil
}

// SkipError says why a method does not apply.
type SkipError string

func (e SkipError) Error() string { return string(e) }

// Skip returns a SkipError. Like a failure's, the reason starts in lower case and has no full stop.
func Skip(format string, args ...any) error {
	return SkipError(fmt.Sprintf(format, args...))
}

// Inform returns a note of a convention that a method applied. The engine fills in its place.
func Inform(code claims.Code, format string, args ...any) claims.Note {
	return code.Notef(claims.Info, "", format, args...)
}

// Warn returns a note of a reason to doubt a method's figure.
func Warn(code claims.Code, format string, args ...any) claims.Note {
	return code.Notef(claims.Warning, "", format, args...)
}
