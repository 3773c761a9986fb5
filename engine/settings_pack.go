package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/pack"
)

// packOptions are the settings of the quarterly pack, parsed.
type packOptions struct {
	entity, currency        string
	confidence, correlation float64
	forms                   []pack.Forms

	book                    claims.Measure
	line                    int
	discountRate            *float64
	expenseLoad, cededShare float64
}

var formFamilies = []pack.Forms{pack.Solvency2, pack.IFRS17, pack.ScheduleP}

// wholePackKeys are the settings that cannot differ from segment to segment.
var wholePackKeys = []string{"entity", "currency", "confidence", "correlation", "forms"}

var packSettings = []setting{
	field("entity", "", "The undertaking that the pack is for",
		text, func(o *options) *string { return &o.pack.entity }),
	field("currency", "", "The currency of all amounts; nothing is converted",
		text, func(o *options) *string { return &o.pack.currency }),
	named("book", "paid", "The triangle whose selected ultimate a segment books",
		[]claims.Measure{claims.Paid, claims.Incurred}, func(o *options) *claims.Measure { return &o.pack.book }),
	field("line-of-business", "", "A segment's Solvency II line of business, 1 to 28",
		whole(1, 28), func(o *options) *int { return &o.pack.line }),
	field("discount-rate", "", "A flat yearly rate, such as 0.03 or 3%, where no spot curve is given",
		discountRate, func(o *options) **float64 { return &o.pack.discountRate }),
	field("expense-load", "0", "Claims handling expenses as a share of the unpaid amount",
		number(0, 1), func(o *options) *float64 { return &o.pack.expenseLoad }),
	field("ceded-share", "0", "The share that reinsurers bear",
		number(0, 1), func(o *options) *float64 { return &o.pack.cededShare }),
	field("confidence", "0.75", "The level of the risk adjustment",
		number(0.5, 0.9999), func(o *options) *float64 { return &o.pack.confidence }),
	field("correlation", "0.5", "Between any two segments, for the combined risk adjustment",
		number(0, 1), func(o *options) *float64 { return &o.pack.correlation }),
	field("forms", "all", "The pack's forms: solvency2, ifrs17, schedule-p or all, separated by commas",
		formList, func(o *options) *[]pack.Forms { return &o.pack.forms }),
}

// Beyond these a rate is surely a percentage without its sign.
const lowestRate, highestRate = -0.1, 0.75

func discountRate(value string) (*float64, error) {
	rate, err := number(lowestRate, highestRate)(value)
	return &rate, err
}

func formList(value string) ([]pack.Forms, error) {
	chosen, err := list(func(word string) (pack.Forms, error) {
		family := pack.Forms(strings.ToLower(word))
		if family != "all" && !slices.Contains(formFamilies, family) {
			return "", fmt.Errorf("choose from %s, %s, %s or all", pack.Solvency2, pack.IFRS17, pack.ScheduleP)
		}
		return family, nil
	})(value)
	return slices.DeleteFunc(slices.Clone(formFamilies), func(family pack.Forms) bool {
		return !slices.Contains(chosen, family) && !slices.Contains(chosen, "all")
	}), err
}
