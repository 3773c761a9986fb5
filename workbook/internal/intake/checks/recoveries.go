package checks

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// isRecoveries reports whether a triangle is negative by design, so that it ought to fall.
func isRecoveries(t *claims.Triangle) bool {
	return t.IsNegative() && spelling.SenseOf(t.Segment).Has(spelling.Recovery)
}

// isNamedSalvage is false for what reinsurers pay back.
func isNamedSalvage(t *claims.Triangle) bool {
	return spelling.SenseOf(t.Segment).NamesRecoveries() && t.Cover != claims.Ceded && !spelling.IsReinsuranceRecovery(t.Segment)
}

// positiveRecoveries warns of salvage and subrogation that would be added to the claims beside them, and not taken off.
func positiveRecoveries(triangles []*claims.Triangle) (said notes.List) {
	var segments []string
	hasClaims := false
	for _, t := range triangles {
		switch {
		case !t.Measure.HasUltimate() || t.IsTotal:
		case !isNamedSalvage(t):
			hasClaims = true
		case floats.Sum(t.Latest()) > 0 && !slices.Contains(segments, t.Segment):
			segments = append(segments, t.Segment)
		}
	}
	if !hasClaims {
		return nil
	}
	for _, segment := range segments {
		said.Add("recoveries-added", claims.Warning, segment, "It seems to hold recoveries, but its figures are positive, so totals and packs "+
			"add it to the claims. To take it off, make the figures negative. If the claims are net of it already, ignore it on the Tables sheet.")
	}
	return said
}
