package checks

import (
	"testing"

	"github.com/runoff/runoff/engine/claims"
)

func TestPositiveSalvageBesideClaimsDrawsAWarning(t *testing.T) {
	paid := func(segment string, latest float64) *claims.Triangle {
		return &claims.Triangle{Segment: segment, Measure: claims.Paid, Origins: make([]claims.Period, 1), Cumulative: [][]float64{{latest}}}
	}
	motor := paid("Motor", 100)
	for name, c := range map[string]struct {
		triangles []*claims.Triangle
		want      int
	}{
		"positive":           {[]*claims.Triangle{motor, paid("Salvage and subrogation", 9), paid("Salvage and subrogation", 12)}, 1},
		"negative":           {[]*claims.Triangle{motor, paid("Salvage and subrogation", -9)}, 0},
		"alone":              {[]*claims.Triangle{paid("Motor recoveries", 9)}, 0},
		"claims net of it":   {[]*claims.Triangle{motor, paid("Home net of salvage", 9)}, 0},
		"from the reinsurer": {[]*claims.Triangle{motor, paid("Reinsurance recoveries", 9)}, 0},
	} {
		if got := positiveRecoveries(c.triangles); len(got) != c.want {
			t.Errorf("%s: %v", name, got)
		}
	}
}
