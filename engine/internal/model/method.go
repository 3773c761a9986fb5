// Package model is the contract between the engine and its methods.
package model

import (
	"context"
	"fmt"

	"github.com/runoff/runoff/engine/claims"
)

// Method is one way to complete a triangle.
type Method struct {
	ID      string
	Name    string // for headings
	Summary string // one line

	Extra             bool // left out of methods=standard
	CountsOnly        bool
	ReportsOnly       bool // it can also work from report dates alone
	FollowsSelections bool // it gets the reviewer's selections, and its sheet has live formulas

	// Fit must not change its input, which other methods are reading. An error from
	// Skip means that the method does not apply; any other, that it failed.
	Fit func(context.Context, Input) (*claims.Estimate, error)
}

// Input is all that a method may know.
type Input struct {
	Triangle   *claims.Triangle
	Siblings   []*claims.Triangle // the segment's other measures at the same date, on grids of their own
	Options    Options
	Selections claims.Selections

	// Holdout is the number of periods dropped for a back-test, or 0. A back-test reads
	// only Filled and that many of Range.Periods, so a method may save itself the rest.
	Holdout int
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
