// Package rollforward keeps what one pack must tell the next, and explains the change between them.
package rollforward

import (
	"encoding/json"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/provision"
	"github.com/runoff/runoff/engine/pack"
)

// Record is what a pack leaves for its successor. Its keys change only as [pack.Format] allows.
type Record struct {
	Format    int         `json:"format"`
	Valuation claims.Date `json:"valuation"`
	Entity    string      `json:"entity"`
	Currency  string      `json:"currency"`
	Segments  []Segment   `json:"segments"`
	History   []Booking   `json:"history"`
}

// Segment is a segment as it was booked.
type Segment struct {
	Name     string         `json:"name"`
	Measure  claims.Measure `json:"measure"` // of the triangle whose ultimate was booked
	Ultimate float64        `json:"ultimate"`
	Pattern  provision.Path `json:"pattern,omitzero"` // the share developed under the selected factors
	Timing   provision.Path `json:"timing,omitzero"`  // the same for the paid triangle
	Origins  []Origin       `json:"origins"`
}

// Origin is an origin as it was booked. Its paths cover the whole origin, the unexpired part included.
type Origin struct {
	Label       string         `json:"label"`
	Start       claims.Date    `json:"start"`
	Months      int            `json:"months"`
	Ultimate    float64        `json:"ultimate"`
	Unpaid      float64        `json:"unpaid"`
	Response    Response       `json:"response"`
	Payments    provision.Path `json:"payments"`    // from the paid amount to the ultimate
	Development provision.Path `json:"development"` // of the booked measure, as its method projected it
}

// Period returns the origin's stretch of time.
func (o Origin) Period() claims.Period {
	return claims.Period{Label: o.Label, Start: o.Start, Months: o.Months}
}

// Paid returns what had been paid at the valuation date.
func (o Origin) Paid() float64 { return o.Payments.Values[0] }

// Response says how an origin's selected ultimate answers to new data.
type Response string

// The responses.
const (
	ByFactors    Response = "factors"    // chain ladder: the new figure over the share developed
	InProportion Response = "proportion" // it moves as actual is to expected
	ByDifference Response = "difference" // Bornhuetter-Ferguson: it moves by actual less expected
	Held         Response = "held"       // a reviewer's own figure
)

// Booking is a segment's origin year at a valuation date. An unknown figure is null.
type Booking struct {
	Segment     string      `json:"segment"`
	Valuation   claims.Date `json:"valuation"`
	Year        claims.Date `json:"year"` // its first day
	Paid        *float64    `json:"paid"`
	Unpaid      *float64    `json:"unpaid"`
	Ultimate    *float64    `json:"ultimate"`
	ExpenseLoad float64     `json:"expense_load"`
	CededShare  float64     `json:"ceded_share"`
	Entered     bool        `json:"entered,omitempty"`
}

// Decode reads a record of this version or an older one.
func Decode(data []byte) (*Record, error) {
	var version struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(data, &version); err != nil || version.Format < 1 {
		return nil, pack.ErrDamaged
	}
	if version.Format > pack.Format {
		return nil, pack.NewerError(version.Format)
	}
	var r Record
	if err := json.Unmarshal(data, &r); err != nil || !r.isValid() {
		return nil, pack.ErrDamaged
	}
	return &r, nil
}

func (r *Record) isValid() bool {
	for _, s := range r.Segments {
		for _, o := range s.Origins {
			if o.Start == 0 || o.Months <= 0 || !o.Payments.IsValid() || !o.Development.IsValid() ||
				o.Response == ByFactors && !s.Pattern.IsValid() {
				return false
			}
		}
	}
	return r.Valuation != 0
}
