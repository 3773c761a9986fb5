package methods

import (
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/diagnostics"
)

// firstLook are the methods that an actuary sets beside the chain ladder and Bornhuetter-Ferguson, best first.
var firstLook = []string{"claim-level", "blend", "cape-cod", "benktander", "average-cost", "expected-loss", "case-outstanding", "munich"}

// ByWorth lists the ids of All in the order in which they earn a column on the Selection sheet.
var ByWorth = slices.Concat(firstLook, slices.DeleteFunc(IDs(), func(id string) bool { return slices.Contains(firstLook, id) }))

// Remedy returns the id of the method that allows for a finding, or "".
func Remedy(finding claims.Code) string {
	return map[claims.Code]string{
		diagnostics.CaseStrength:    "berquist-sherman-case",
		diagnostics.SettlementSpeed: "berquist-sherman-paid",
		diagnostics.CalendarEffect:  "inflation-adjusted",
	}[finding]
}
