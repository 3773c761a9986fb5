package workbook

import (
	"context"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/splice"
)

// ownSheets is the start of a results workbook: the input without any earlier result sheets, as it is or else as Data sheets.
type ownSheets struct {
	*splice.Package
	sheets  []review.OwnSheet
	omitted bool // the data is too long for a sheet
	notes   []claims.Note
	err     error
}

func copyOwnSheets(ctx context.Context, in *file) *ownSheets {
	c := &ownSheets{}
	if in.isOpenXML() {
		if p, err := splice.Open(in.data); err == nil {
			c.Package = p
			c.keep(in)
		} else {
			c.notes = append(c.notes, codeValuesOnly.Notef(claims.Info, "",
				"The workbook's own sheets cannot be kept as they are, so the results hold their values."))
		}
	}
	if c.Package == nil {
		c.Package = splice.Blank()
		if c.err = c.addData(ctx, in); c.err != nil {
			return c
		}
	}
	c.Select("") // which is slow for a long sheet
	c.RemoveNames(review.IsOurs)
	for n, own := range c.sheets {
		if c.HasCells(own.Written) {
			c.Mark(own.Written, review.OwnName(n+1))
		}
	}
	if how := c.Calculation(); how.Manual || how.AsDisplayed {
		c.notes = append(c.notes, codeCalculation.Notef(claims.Warning, "",
			"The workbook calculates on request, or with figures as displayed. "+
				"The results calculate at once and in full precision, which may change its own formulas' values."))
	}
	return c
}

func (c *ownSheets) keep(in *file) {
	var results []string
	for _, sheet := range c.Sheets() {
		if _, result := in.sheets.Results[sheet]; result {
			results = append(results, sheet)
		} else {
			c.recordIfOwn(in, sheet, sheet)
		}
	}
	c.Remove(results)
	c.omitted = in.record != nil && in.record.DataOmitted
}

// recordIfOwn remembers a sheet of the input under its name in the original, unless a reviewer added it.
func (c *ownSheets) recordIfOwn(in *file, sheet, written string) {
	name, own := in.sheets.Own[sheet]
	if in.record == nil {
		name, own = sheet, true
	}
	if own {
		c.sheets = append(c.sheets, review.OwnSheet{Name: name, Written: written})
	}
}
