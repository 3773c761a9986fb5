package cells

import (
	"context"
	"errors"
	"slices"

	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Some programs cannot calculate: they save 0 for every formula and ask Excel to recalculate on opening.
// Others ask the same but save true values, so the zeros are placeholders only if no formula has any other.

// mayBePlaceholder is whether a cell is a formula that was saved as 0.
func mayBePlaceholder(c *Cell, date1904 bool) bool {
	switch c.Kind {
	case Number:
		return c.Formula && c.Number == 0
	case Date:
		return c.Formula && (c.Number == 0 || date1904 && c.Number == xlref.Serial1904)
	case Text:
		return c.Formula && c.Text == "0"
	}
	return false
}

// withoutPlaceholders returns a visit that sees placeholders as formulas without saved values.
func (x *xlsx) withoutPlaceholders(ctx context.Context, sheet int, visit func(Row) error) func(Row) error {
	search := func(ctx context.Context, found *bool) (err error) {
		*found, err = x.findComputed(ctx, sheet)
		return err
	}
	return func(row Row) error {
		for i := range row.Cells {
			c := &row.Cells[i]
			if !mayBePlaceholder(c, x.contents.Date1904) {
				continue
			}
			computed, err := x.computed.get(ctx, search)
			if err != nil {
				return err
			}
			if !*computed {
				*c = Cell{Col: c.Col, Kind: Unsaved, Formula: true}
			}
		}
		return visit(row)
	}
}

var errFound = errors.New("found")

// findComputed looks for a formula with a true value, starting on the sheet that is likeliest to have one.
func (x *xlsx) findComputed(ctx context.Context, first int) (bool, error) {
	computed := func(c Cell) bool {
		return c.Formula && c.Kind != Unsaved && !mayBePlaceholder(&c, x.contents.Date1904)
	}
	for i := range x.sheets {
		err := x.scanSaved(ctx, (first+i)%len(x.sheets), func(row Row) error {
			if slices.ContainsFunc(row.Cells, computed) {
				return errFound
			}
			return nil
		})
		if errors.Is(err, errFound) {
			return true, nil
		}
		if err != nil {
			return false, err
		}
	}
	return false, nil
}
