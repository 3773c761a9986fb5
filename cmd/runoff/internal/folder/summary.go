package folder

import (
	"path/filepath"
	"slices"

	"github.com/runoff/runoff/cmd/runoff/internal/job"
	"github.com/runoff/runoff/engine/claims"
)

// summary is what the index and the log say of an input. It is stored as part of an entry.
type summary struct {
	Valuations []claims.Date `json:"valuations,omitempty"` // one, unless segments differ
	Triangles  int           `json:"triangles"`
	Totals     []total       `json:"totals,omitempty"`
	Warnings   int           `json:"warnings"`
	Message    string        `json:"message,omitempty"` // the first error or warning
}

// total is the selected reserve of one measure, over a file's segments.
type total struct {
	Measure claims.Measure `json:"measure"`
	Reserve float64        `json:"reserve"`
}

// describe notes what is about to be written.
func (e *entry) describe(o job.Outcome) {
	e.Results, e.Applied = filepath.Base(o.Book.ResultsPath), digest(o.Results.Settings)
	warnings := job.NotesOf(claims.Warning, o.Notes())
	e.summary = summary{Triangles: len(o.Results.Triangles), Warnings: len(warnings)}
	if len(warnings) > 0 {
		e.Message = warnings[0].String()
	}
	// A Total segment counts only for a measure that has no other.
	for _, totals := range []bool{false, true} {
		known := len(e.Totals)
		for _, r := range o.Results.Triangles {
			t := r.Triangle
			if r.Selected == nil || t.IsTotal != totals {
				continue
			}
			if t.Valuation != 0 && !slices.Contains(e.Valuations, t.Valuation) {
				e.Valuations = append(e.Valuations, t.Valuation)
			}
			switch at := slices.IndexFunc(e.Totals, func(sum total) bool { return sum.Measure == t.Measure }); {
			case at < 0:
				e.Totals = append(e.Totals, total{t.Measure, r.Selected.Total})
			case at >= known:
				e.Totals[at].Reserve += r.Selected.Total
			}
		}
	}
	slices.Sort(e.Valuations)
}
