// Package report lays results out as sheets.
//
// The chain from a triangle's data to the selected reserve is written as formulas that carry their
// values. They must give what the engine gives: factors.go mirrors package development, and options.go
// and selection.go mirror the engine's booking. Every other method is known only by its Estimate.
package report

import (
	"context"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/intake"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/splice"
)

// mostInDetail is the number of triangles past which one flat table replaces their own sheets.
const mostInDetail = 50

// Input is what the sheets show.
type Input struct {
	Results  *engine.Results
	Rows     *intake.RowCount
	SetAside []intake.SetAsideRow

	Original string // the name of the user's file
	SHA256   string // of that file
	Version  string // of runoff

	Taken []string // the names of the user's sheets
}

// report is a results workbook being written.
type report struct {
	Input
	book           *layout.Book
	subjects       []*subject
	summary, notes *layout.Sheet
}

// Write returns the result sheets, Summary first, with the defined names of package review.
func Write(ctx context.Context, in Input) (*splice.Package, error) {
	r := &report{Input: in, book: layout.New()}
	r.book.Reserve(in.Taken)
	r.summary = r.book.Sheet("", "Summary")
	r.subjects = make([]*subject, len(in.Results.Triangles))
	cores.Each(in.Results.Triangles, func(n int, result *engine.TriangleResult) { r.subjects[n] = newSubject(n+1, result) })
	write := r.writeInDetail
	if len(r.subjects) > mostInDetail {
		write = r.writeFlat
	}
	if err := write(ctx); err != nil {
		return nil, err
	}
	r.writeNotes()

	for n, sheet := range r.book.Sheets() {
		sheet.At(0, 0).Name(review.SheetName(n + 1))
		sheet.PortraitIfLegible()
	}
	return r.book.Package()
}

func (r *report) writeInDetail(ctx context.Context) error {
	for _, s := range r.subjects {
		s.addSheets(r.book)
	}
	var work *workings
	if r.booksAnything() {
		work = newWorkings(r.book.Sheet("", "Workings"), r.summary)
	}
	r.notes = r.book.Sheet("", "Notes")

	for _, s := range r.subjects {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.writeHeaders(r.summary, r.notes)
		s.writeFactors()
		s.writeFilled(filledBudget / len(r.subjects))
		s.writeReserves(r.Results.Settings.Value("select", s.t.Segment))
		s.writeErrors()
		s.writeDelay()
		work.add(s)
	}
	r.writeSummary(work)
	return ctx.Err()
}

func (r *report) booksAnything() bool {
	for _, s := range r.subjects {
		if s.Selected != nil {
			return true
		}
	}
	return false
}
