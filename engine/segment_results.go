package engine

import (
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/diagnostics"
)

// SegmentResult is the one ultimate that is selected for each origin of a segment. Slices go by
// Origins, every ultimate is for the claims that have occurred, and what the data does not give is NaN.
type SegmentResult struct {
	Name      string
	Line      string
	Cover     claims.Cover
	IsTotal   bool
	InTotals  bool // it counts in gross totals
	Unit      claims.MoneyUnit
	Valuation claims.Date
	Origins   []claims.Period

	Triangles  []*TriangleResult        // all of the segment's, counts too
	Book       *TriangleResult          // the one whose selection an origin takes unless it has weights or an override
	Selections claims.SegmentSelections // the reviewer's, less those that no longer match

	Premium  []float64 // earned by the valuation date
	Paid     []float64
	Case     []float64
	Incurred []float64 // paid and case reserves; the latest figure of a triangle whose measure is not known

	Candidates      []*CandidateResult       // all that can be weighted
	Columns         []claims.Candidate       // those to show, among them every one that has a weight
	StandardWeights []claims.CandidateWeight // the weights setting, for origins without weights of their own

	Rules     []Rule
	Reasons   []string // the segment's, else the book triangle's where that is followed
	Ultimate  []float64
	Unexpired []float64 // what has yet to occur, and is not in Ultimate
	IBNR      []float64 // Ultimate less Incurred
	Unpaid    []float64 // Ultimate less Paid

	Range *SelectedRange // nil where no method gives one

	Findings []claims.Note // each has its id as its Code; those that are warnings are in the results' Notes too
	Movement *Movement     // nil without a prior valuation

	booked *booking.Booked
}

// Diagnostics works out the triangles of ratios that the segment's data allows.
func (s *SegmentResult) Diagnostics() []Diagnostic {
	if s.booked == nil {
		return nil
	}
	return diagnostics.Ratios(s.booked.Book.Input)
}

// CashFlows works out the unpaid amount by twelve months from the valuation date. It is nil without paid amounts.
func (s *SegmentResult) CashFlows() []float64 {
	if s.booked == nil {
		return nil
	}
	return s.booked.CashFlows()
}

// Rule says where an origin's ultimate comes from.
type Rule = booking.Rule

// The rules, of which the first that applies is followed.
const (
	ByOverride = booking.ByOverride
	ByWeights  = booking.ByWeights // the mean of the candidates that have both a weight and a figure
	ByBook     = booking.ByBook    // the selection of the book triangle
)

// CandidateResult is a candidate's figures, by origin of its segment.
type CandidateResult struct {
	claims.Candidate
	Ultimate []float64
	Weights  []float64 // as given, by the reviewer or the setting; 0 for none
}

// Candidate returns the candidate with a name, or nil.
func (s *SegmentResult) Candidate(name claims.Candidate) *CandidateResult {
	for _, c := range s.Candidates {
		if c.Candidate == name {
			return c
		}
	}
	return nil
}

// Triangle returns the segment's triangle of a measure, or nil.
func (s *SegmentResult) Triangle(m claims.Measure) *TriangleResult {
	for _, r := range s.Triangles {
		if r.Triangle.Measure == m {
			return r
		}
	}
	return nil
}

// SelectedRange is a 90% range about the total of Unpaid, or of IBNR where nothing is known of payments.
// It is as wide, in proportion, as a method's own range on the triangles that are weighted.
type SelectedRange struct {
	claims.Interval
	Method string // its id
}

// LineResult sets the covers of one line side by side. One that cannot be had is nil.
type LineResult struct {
	Name              string
	Unit              claims.MoneyUnit // the smallest of its segments', which every cover is in
	Gross, Ceded, Net *CoverTotal
}

// CoverTotal is a cover's selected figures, over all origins.
type CoverTotal struct {
	Segments                           []*SegmentResult // that it adds up; nil where the other two covers give it
	Paid, Case, IBNR, Unpaid, Ultimate float64
}

// Movement leads from the prior valuation to this one, by today's origins:
// PriorUltimate + NewClaims + Experience + Assumptions is the selected ultimate.
// An origin that the prior valuation did not have is NaN in all but NewClaims.
type Movement struct {
	Source    string
	Valuation claims.Date

	PriorUltimate []float64 // of the claims that had occurred then
	NewClaims     []float64 // the claims since: as then expected, or the whole ultimate of a new origin
	Experience    []float64 // new data under the old selections
	Assumptions   []float64 // the effect of the new selections

	ExpectedPaid, ActualPaid         []float64
	ExpectedIncurred, ActualIncurred []float64
}
