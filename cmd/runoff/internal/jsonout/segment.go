package jsonout

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
)

type segment struct {
	Segment   string         `json:"segment"`
	Line      string         `json:"line"`
	Cover     claims.Cover   `json:"cover"`
	InTotals  bool           `json:"in_totals"`
	Valuation *string        `json:"valuation"`
	Book      claims.Measure `json:"book"`
	Origins   []string       `json:"origins"`

	Premium   Numbers `json:"premium"`
	Paid      Numbers `json:"paid"`
	Case      Numbers `json:"case"`
	Ultimate  Numbers `json:"ultimate"`
	IBNR      Numbers `json:"ibnr"`
	Unpaid    Numbers `json:"unpaid"`
	Unexpired Numbers `json:"unexpired"`
	Range     Numbers `json:"range"`
	CashFlows Numbers `json:"cash_flows"`

	Rules      []engine.Rule                `json:"rules"`
	Candidates map[claims.Candidate]Numbers `json:"candidates"`
	Weights    map[claims.Candidate]Numbers `json:"weights"`
	Reasons    []*string                    `json:"reasons"`
	Rationale  *string                      `json:"rationale"`

	Diagnostics map[string][]Numbers `json:"diagnostics"`
	Findings    []claims.Code        `json:"findings"`
	Movement    *movement            `json:"movement"`
}

type movement struct {
	Source           string      `json:"prior"`
	Valuation        claims.Date `json:"prior_valuation"`
	PriorUltimate    Numbers     `json:"prior_ultimate"`
	NewClaims        Numbers     `json:"new_claims"`
	Experience       Numbers     `json:"experience"`
	Assumptions      Numbers     `json:"assumptions"`
	ExpectedPaid     Numbers     `json:"expected_paid"`
	ActualPaid       Numbers     `json:"actual_paid"`
	ExpectedIncurred Numbers     `json:"expected_incurred"`
	ActualIncurred   Numbers     `json:"actual_incurred"`
}

type lineOfBusiness struct {
	Line  string `json:"line"`
	Gross *cover `json:"gross"`
	Ceded *cover `json:"ceded"`
	Net   *cover `json:"net"`
}

type cover struct {
	Segments []string `json:"segments"`
	Paid     Number   `json:"paid"`
	Case     Number   `json:"case"`
	IBNR     Number   `json:"ibnr"`
	Unpaid   Number   `json:"unpaid"`
	Ultimate Number   `json:"ultimate"`
}

// selection is the part of a file that needs results.
type selection struct {
	Segments []segment        `json:"segments"`
	Lines    []lineOfBusiness `json:"lines"`
}

func selectionOf(r *engine.Results) *selection {
	out := &selection{Segments: []segment{}, Lines: []lineOfBusiness{}}
	for _, s := range r.Segments {
		out.Segments = append(out.Segments, segmentOf(s))
	}
	for _, l := range r.Lines {
		out.Lines = append(out.Lines, lineOfBusiness{Line: l.Name, Gross: coverOf(l.Gross), Ceded: coverOf(l.Ceded), Net: coverOf(l.Net)})
	}
	return out
}

func segmentOf(s *engine.SegmentResult) segment {
	out := segment{Segment: s.Name, Line: s.Line, Cover: s.Cover, InTotals: s.InTotals, Valuation: Text(s.Valuation.String()),
		Book: s.Book.Triangle.Measure, Premium: s.Premium, Paid: s.Paid, Case: s.Case, Ultimate: s.Ultimate, IBNR: s.IBNR, Unpaid: s.Unpaid,
		Unexpired: s.Unexpired, CashFlows: s.CashFlows(), Rules: s.Rules, Rationale: Text(s.Selections.Rationale),
		Candidates: map[claims.Candidate]Numbers{}, Weights: map[claims.Candidate]Numbers{},
		Diagnostics: map[string][]Numbers{}, Findings: []claims.Code{}, Movement: movementOf(s.Movement)}
	for i, origin := range s.Origins {
		out.Origins, out.Reasons = append(out.Origins, origin.Label), append(out.Reasons, Text(s.Reasons[i]))
	}
	if s.Range != nil {
		out.Range = Numbers{s.Range.Low, s.Range.High}
	}
	for _, c := range s.Candidates {
		if out.Candidates[c.Candidate] = c.Ultimate; slices.Max(c.Weights) > 0 {
			out.Weights[c.Candidate] = c.Weights
		}
	}
	for _, d := range s.Diagnostics() {
		out.Diagnostics[d.ID] = padded(d.Values, len(d.Grid.Ages))
	}
	for _, f := range s.Findings {
		out.Findings = append(out.Findings, f.Code)
	}
	return out
}

// padded gives each row of a triangle a cell for every age.
func padded(rows [][]float64, ages int) []Numbers {
	out := make([]Numbers, len(rows))
	for i, row := range rows {
		out[i] = slices.Repeat(Numbers{math.NaN()}, ages)
		copy(out[i], row)
	}
	return out
}

func movementOf(m *engine.Movement) *movement {
	if m == nil {
		return nil
	}
	return &movement{Source: m.Source, Valuation: m.Valuation, PriorUltimate: m.PriorUltimate, NewClaims: m.NewClaims,
		Experience: m.Experience, Assumptions: m.Assumptions, ExpectedPaid: m.ExpectedPaid, ActualPaid: m.ActualPaid,
		ExpectedIncurred: m.ExpectedIncurred, ActualIncurred: m.ActualIncurred}
}

func coverOf(c *engine.CoverTotal) *cover {
	if c == nil {
		return nil
	}
	out := &cover{Segments: []string{}, Paid: Number(c.Paid), Case: Number(c.Case), IBNR: Number(c.IBNR),
		Unpaid: Number(c.Unpaid), Ultimate: Number(c.Ultimate)}
	for _, s := range c.Segments {
		out.Segments = append(out.Segments, s.Name)
	}
	return out
}
