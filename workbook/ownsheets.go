package workbook

import (
	"context"
	"sync"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/edits"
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

// workAhead is what Write needs of the input alone, begun while that is read. Its functions wait for their part.
type workAhead struct {
	sheets    func() *ownSheets
	snapshots func() map[string]edits.Snapshot
	stop      context.CancelFunc
	beginCopy func() // of the sheets; it may be called again
}

// startWorkAhead takes its own copy of the input, whose cells the book may let go of.
func startWorkAhead(ctx context.Context, in file) *workAhead {
	w := &workAhead{snapshots: cores.Start(func() map[string]edits.Snapshot { return snapshotsOf(context.WithoutCancel(ctx), in.own()) })}
	stoppable, stop := context.WithCancel(ctx)
	due := make(chan struct{})
	w.stop, w.beginCopy = stop, sync.OnceFunc(func() { close(due) })
	w.sheets = cores.Start(func() *ownSheets {
		if <-due; stoppable.Err() != nil {
			return &ownSheets{err: stoppable.Err()}
		}
		return copyOwnSheets(stoppable, &in)
	})
	if !in.isOpenXML() {
		w.beginCopy()
	}
	return w
}

// follow begins a workbook's copy once a long sheet is half read. Reading it takes both cores, but counting its claims only one.
func (w *workAhead) follow(progress func(share float64)) func(share float64) {
	return func(share float64) {
		if share >= 0.5 {
			w.beginCopy()
		}
		if progress != nil {
			progress(share)
		}
	}
}

// takeOwnSheets returns a copy that is the caller's to change.
func (b *Book) takeOwnSheets(ctx context.Context) *ownSheets {
	if w := b.ahead; w != nil {
		defer w.stop()
		b.ahead = nil
		if own := w.sheets(); own.err == nil { // Read's context may have ended since
			return own
		}
	}
	return copyOwnSheets(ctx, b.input)
}
