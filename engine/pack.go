package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/rollforward"
)

// PackStudy is what a quarterly pack is made from.
type PackStudy struct {
	Sources  []PackSource
	Settings Settings   // beat those of the sources' results
	Curve    []SpotRate // beats the discount-rate setting
	Prior    []byte     // the Record of an earlier pack; may be nil

	// History has estimates that were booked outside a pack, or corrects those of Prior. Each needs
	// Segment, Valuation, the Label of its Year, and Ultimate or Unpaid, with NaN for the other.
	History []Position
	Notes   []claims.Note // from reading; they are passed on to the pack
}

// PackSource is the results of one file.
type PackSource struct {
	Name    string
	Results *Results
}

// SpotRate is a yearly compounded rate for a term. Rates are straight between terms and level outside them.
type SpotRate struct {
	Years, Rate float64
}

// Pack is the reserves of all segments at one date. Amounts are gross and without expenses.
type Pack struct {
	Valuation, PriorValuation claims.Date // the second is zero without a prior pack
	Entity, Currency          string
	Forms                     []string // the forms setting, with all spelt out
	Curve                     []SpotRate

	Segments []*PackSegment
	Gone     []*PackSegment // in the prior pack only; they have just Name and Movement

	Confidence, Correlation float64
	RiskAdjustment          float64 // of all segments together

	// Years are the last fifteen financial years, and YearEnds the date at which each is seen. The last
	// is the valuation date. The others are its anniversaries if any triangle has no figures at year ends.
	Years    []claims.Period
	YearEnds []claims.Date

	History []Position // all that was ever booked, this pack included, by date
	Notes   []claims.Note
	Record  []byte // for the next pack's Prior; every later version reads it
}

// PackSegment is what is booked for one segment.
type PackSegment struct {
	Name, Source string
	Paid, Booked *TriangleResult // the same, unless the incurred triangle is booked

	Line                    int     // of business under Solvency II; 0 where none is given
	DiscountRate            float64 // NaN where none is given, or a curve is
	ExpenseLoad, CededShare float64

	Total   PackOrigin
	Origins []PackOrigin

	PeriodMonths int       // the length of a period of Payments, which divides a year
	Payments     []float64 // the unpaid amount by future period
	CashFlows    []float64 // the same by twelve months

	Variation      float64 // Mack's standard error over the unpaid amount
	RiskAdjustment float64

	Movement  *Movement  // nil without a prior pack
	Movements []Movement // the same by origin

	Positions []Position // each origin year at each of the pack's YearEnds since it began
}

// PackOrigin is what is booked for an origin: Ultimate = Unexpired + Paid + Unpaid.
type PackOrigin struct {
	Period                            claims.Period
	Ultimate, Unexpired, Paid, Unpaid float64
	Case, Discounted                  float64
}

// Movement leads from the prior pack to this one:
// PriorUltimate + Experience + Assumptions + NewOrigins + Removed is today's ultimate.
type Movement struct {
	Origin        string
	PriorUltimate float64
	Experience    float64 // new data under the prior factors and selections
	Assumptions   float64 // the rest of the change in the origins that both packs have
	NewOrigins    float64
	Removed       float64 // takes out the origins that only the prior pack has

	ActualPaid, ExpectedPaid float64 // in the origins that both packs have
}

// Position is a segment's origin year at a date. Ultimate leaves out what was then unexpired.
type Position struct {
	Segment   string
	Year      claims.Period
	Valuation claims.Date

	Paid, Case, Unpaid, Ultimate float64
	Expenses                     float64 // for handling the unpaid amount
	Reported, Closed             float64 // numbers of claims

	Entered  bool // the estimate came from a study's History
	BackCast bool // no estimate was booked, so it is made from the data of that day
}

// BuildPack books the selected reserves, values them and rolls the prior pack forward.
// The error is the context's, or a [*claims.Refusal].
func BuildPack(ctx context.Context, study PackStudy) (*Pack, error) {
	b := &packBuilder{study: study, pack: &Pack{Notes: slices.Clone(study.Notes)}}
	for _, step := range []func(context.Context){
		b.gather, b.settle, b.readPrior, b.book, b.adjustForRisk, b.mergeHistory, b.placeYears, b.rollForward, b.record,
	} {
		step(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if b.refused {
			return nil, &claims.Refusal{Notes: b.pack.Notes}
		}
	}
	return b.pack, nil
}

// packBuilder is a pack on its way. Each step reports all that is wrong before the next is tried.
type packBuilder struct {
	study    PackStudy
	pack     *Pack
	segments []*packSegment
	calendar claims.Calendar // of financial years
	prior    *rollforward.Record
	refused  bool
}

func (b *packBuilder) note(level claims.Level, where, format string, args ...any) {
	b.pack.Notes = append(b.pack.Notes, claims.Note{Level: level, Where: where, Text: fmt.Sprintf(format, args...)})
	b.refused = b.refused || level == claims.Error
}
