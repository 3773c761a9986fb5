package workbook

import (
	"context"
	"sync"

	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/edits"
)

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
