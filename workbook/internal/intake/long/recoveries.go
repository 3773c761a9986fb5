package long

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

func isRecoveries(c valueColumn) bool { return c.Sense.NamesRecoveries() }

// signRecoveries makes the salvage and subrogation that stand beside claims negative, so that their segment lowers the totals.
func (t *source) signRecoveries(values []valueColumn) []valueColumn {
	isClaims := func(c valueColumn) bool { return !isRecoveries(c) && !c.measure.IsCount() }
	if !slices.ContainsFunc(values, isClaims) {
		return values
	}
	isNetOfThem := func(c valueColumn) bool { return c.Sense.Has(spelling.Recovery) && spelling.IsNet(c.Heading) }
	if slices.ContainsFunc(values, isNetOfThem) {
		return slices.DeleteFunc(values, func(c valueColumn) bool {
			isTakenOff := isRecoveries(c) && !c.named && !spelling.IsReinsuranceRecovery(c.Heading)
			if isTakenOff {
				t.leaveOut(c.Column, claims.Warning, "recoveries, of which the claims are net already")
			}
			return isTakenOff
		})
	}
	for i, c := range values {
		if !isRecoveries(c) || c.name == "" || c.measure.IsCount() || spelling.IsReinsuranceRecovery(c.Heading) {
			continue
		}
		sum := 0.0
		for _, v := range slices.DeleteFunc(t.sample(c), math.IsNaN) {
			sum += v
		}
		values[i].negated = sum > 0
		t.notes.Add("recoveries-as-segment", claims.Warning, t.where, "The figures under %q are reserved as a segment of negative amounts, "+
			"which lowers the totals. If the claims are net of them already, ignore them on the Tables sheet.", c.Heading)
	}
	return values
}
