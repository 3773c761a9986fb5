package pack

import "github.com/runoff/runoff/engine/claims"

// Check is a reconciliation of two figures that were reached by different roads.
type Check struct {
	Name string
	OK   bool
}

// Summary is what there is to say of a pack that has been made.
type Summary struct {
	Workbook       string // the file written, if any
	Valuation      claims.Date
	Checks         []Check
	Segments       []SegmentSummary
	Gone           []SegmentSummary // in the prior pack only; they have just Name and Movement
	RiskAdjustment float64          // of all segments together
	Notes          []claims.Note
}

// SegmentSummary is a segment's headline figures.
type SegmentSummary struct {
	Name                                                string
	Ultimate, Unexpired, Paid, Undiscounted, Discounted float64
	RiskAdjustment                                      float64
	CashFlows                                           []float64 // by twelve months
	Movement                                            *Movement // nil without a prior pack
}

// Summary returns the pack's headline figures. Its checks are made on the sheets.
func (p *Pack) Summary() *Summary {
	summary := &Summary{Valuation: p.Valuation, RiskAdjustment: p.RiskAdjustment, Notes: p.Notes}
	for _, s := range p.Segments {
		summary.Segments = append(summary.Segments, s.summary())
	}
	for _, s := range p.Gone {
		summary.Gone = append(summary.Gone, s.summary())
	}
	return summary
}

func (s *Segment) summary() SegmentSummary {
	t := s.Total
	return SegmentSummary{Name: s.Name, Ultimate: t.Ultimate, Unexpired: t.Unexpired, Paid: t.Paid, Undiscounted: t.Unpaid,
		Discounted: t.Discounted, RiskAdjustment: s.RiskAdjustment, CashFlows: s.CashFlows, Movement: s.Movement}
}
