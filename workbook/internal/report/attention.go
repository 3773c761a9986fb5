package report

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

const (
	mostWarnings = 5 // on the Summary; the Notes sheet has them all
	mostFindings = 3

	// A back-test error is clearly smaller below this share of another.
	clearlyBetter = 0.75
	// One origin dominates above this share of the reserve.
	dominant = 0.5
)

// writeAttention says what to look at: the warnings that matter most, then what the figures themselves show.
func (r *report) writeAttention() {
	sheet := r.summary
	sheet.Heading("What to look at")
	warnings := r.warnings()
	shown := warnings[:min(len(warnings), mostWarnings)]
	for _, text := range shown {
		sheet.Block(1, sumWidth).Set(layout.Text(text, layout.Warning|layout.Left))
	}
	var findings []string
	if len(r.subjects) <= mostInDetail {
		for _, find := range []func(*subject) string{(*subject).betterMethod, (*subject).dominantOrigin} {
			for _, s := range r.subjects {
				if text := find(s); text != "" {
					findings = append(findings, s.t.Name()+": "+text)
				}
			}
		}
	}
	for _, text := range findings[:min(len(findings), mostFindings)] {
		sheet.Block(1, sumWidth).Set(layout.Text(text, layout.Left))
	}
	more := "Notes: how the file was read, and the methods that were skipped"
	switch {
	case len(warnings) == 0:
		more = "No warnings. " + more
	case len(warnings) > len(shown):
		more = "Notes: " + counted(len(warnings)-len(shown), "more warning") + ", how the file was read, and the methods that were skipped"
	}
	sheet.Block(1, sumWidth).Link(more, layout.Left, r.notes.At(0, 0))
}

// warnings returns each distinct warning once, those about the data and the booked figure before those about other methods.
func (r *report) warnings() []string {
	aside := map[string]bool{} // the places of methods that nothing is booked on
	for _, s := range r.subjects {
		for _, m := range s.Methods {
			if s.Selected != nil && m.ID != blendID && s.timesBooked(m.ID) == 0 {
				aside[s.t.Name()+", "+m.ID] = true
			}
		}
	}
	var first, later []claims.Note
	for _, n := range r.Results.Notes {
		switch {
		case n.Level == claims.Info:
		case aside[n.Where]:
			later = append(later, n)
		default:
			first = append(first, n)
		}
	}
	var texts []string
	for _, g := range groupNotes(append(first, later...)) {
		n := g.Note
		if g.others > 0 {
			n.Where += " and " + fixed(float64(g.others), 0) + " more"
		}
		texts = append(texts, n.String())
	}
	return texts
}

// noteGroup is a note, and the number of other places that have the same text.
type noteGroup struct {
	claims.Note
	others int
}

func groupNotes(notes []claims.Note) []noteGroup {
	var groups []noteGroup
	at := map[string]int{}
	for _, n := range notes {
		if seen, ok := at[n.Text]; ok {
			groups[seen].others++
			continue
		}
		at[n.Text] = len(groups)
		groups = append(groups, noteGroup{Note: n})
	}
	return groups
}

func (s *subject) say(amount float64) string { return fixed(amount, places(s.amount)) }

// betterMethod names a method that did clearly better than the default in the back-tests.
func (s *subject) betterMethod() string {
	best := s.best()
	if best == nil || s.Selected == nil {
		return ""
	}
	booked := s.Method(s.Selected.Default)
	if booked.Rank == 0 || best.MeanMAE >= clearlyBetter*booked.MeanMAE || s.say(best.Total) == s.say(booked.Total) {
		return ""
	}
	return fmt.Sprintf("%s did better than %s in the back-tests, with a mean error of %s against %s. It gives %s.",
		best.ID, booked.ID, s.say(best.MeanMAE), s.say(booked.MeanMAE), s.say(best.Total))
}

// dominantOrigin names an origin that holds most of the default method's reserve, with the methods' spread for it.
func (s *subject) dominantOrigin() string {
	if s.Selected == nil || len(s.origins) < 3 {
		return ""
	}
	m := s.Method(s.Selected.Default)
	i := floats.MaxIdx(m.IBNR)
	share := m.IBNR[i] / floats.Norm(m.IBNR, 1)
	if !(share > dominant) || s.say(m.IBNR[i]) == s.say(0) {
		return ""
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, other := range s.succeeded {
		low, high = min(low, other.IBNR[i]), max(high, other.IBNR[i])
	}
	text := fmt.Sprintf("%s alone makes %s of the %s by %s", s.origins[i], s.say(m.IBNR[i]), s.say(m.Total), m.ID)
	if s.say(low) != s.say(high) {
		text += fmt.Sprintf("; the methods give it from %s to %s", s.say(low), s.say(high))
	}
	return text + "."
}
