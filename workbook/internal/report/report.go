// Package report lays results out as sheets. It decides which there are and in what order; a package below it writes each.
//
// The chain from a triangle's data to a segment's selected reserve is written as formulas that carry their values.
// Writing fails if they select another ultimate than the engine. Every other method is known only by its Estimate.
package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/intake"
	"github.com/runoff/runoff/workbook/internal/intake/layers"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/flat"
	"github.com/runoff/runoff/workbook/internal/report/ibnr"
	"github.com/runoff/runoff/workbook/internal/report/movement"
	"github.com/runoff/runoff/workbook/internal/report/summary"
	"github.com/runoff/runoff/workbook/internal/report/tables"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

const (
	// mostInDetail is the number of triangles past which flat tables replace their own sheets.
	mostInDetail = 50

	// filledBudget is the number of cells that a workbook's Filled sheets share, beyond the
	// live chain ladder. It keeps the largest triangles to a file that Excel opens promptly.
	filledBudget = 1_000_000
)

// Input is what the sheets show.
type Input struct {
	Results  *engine.Results
	Rows     *intake.RowCount
	SetAside []intake.SetAsideRow
	Amounts  table.Reconciliation
	Ledger   review.Ledger
	Large    []*layers.LargeClaims

	Original string // the name of the user's file
	SHA256   string // of that file
	Version  string // of runoff

	Tables tables.Input
	Taken  []string // the names of the user's sheets
}

// report is a results workbook being written.
type report struct {
	Input
	book           *layout.Book
	triangles      []*view.Triangle
	segments       []*view.Segment
	summary, notes *layout.Sheet
	extractSheets
}

// HasDetail reports whether so many triangles get sheets of their own.
func HasDetail(triangles int) bool { return triangles <= mostInDetail }

// Write returns the result sheets, Summary first, with the defined names of package review.
func Write(ctx context.Context, in Input) (*layout.Book, error) {
	r := &report{Input: in, book: layout.New()}
	r.book.Reserve(in.Taken)
	r.summary = r.book.Sheet("", "Summary")
	r.prepareViews()
	write := r.writeInDetail
	if !HasDetail(len(r.triangles)) {
		write = r.writeFlat
	}
	if err := cmp.Or(write(ctx), ctx.Err()); err != nil {
		return nil, err
	}
	if err := r.writeExtractSheets(); err != nil {
		return nil, err
	}
	r.writeNotes()

	for n, sheet := range r.book.Sheets() {
		sheet.At(0, 0).Name(review.SheetName(n + 1))
		sheet.PortraitIfLegible()
	}
	return r.book, r.book.End()
}

func (r *report) prepareViews() {
	results := r.Results
	r.triangles = make([]*view.Triangle, len(results.Triangles))
	cores.Each(results.Triangles, func(n int, result *engine.TriangleResult) {
		r.triangles[n] = view.NewTriangle(n+1, result, results.Settings.Value("methods", result.Triangle.Segment))
	})
	views := make(map[*engine.TriangleResult]*view.Triangle, len(r.triangles))
	for _, t := range r.triangles {
		views[t.TriangleResult] = t
	}
	for n, s := range results.Segments {
		r.segments = append(r.segments, view.NewSegment(n+1, s, views))
	}
}

// addLastSheets adds those about the whole file, after the segments' and triangles' own.
func (r *report) addLastSheets() {
	r.addExtractSheets()
	if len(r.Tables.Rows) > 0 {
		tables.Write(r.book.Sheet("", "Tables"), r.Tables)
	}
	r.notes = r.book.Sheet("", "Notes")
}

func (r *report) writeInDetail(ctx context.Context) error {
	segments, triangles := r.addSheets()
	r.addLastSheets()
	d := summary.Details{Reserves: map[*view.Triangle]*ibnr.Cells{}, Links: map[*view.Triangle][]view.Link{}}
	if slices.ContainsFunc(r.triangles, func(t *view.Triangle) bool { return t.Selected != nil }) {
		d.Workings = r.book.Sheet("", "Workings")
		d.Workings.Hide()
		d.Workings.Title("Workings")
		d.Workings.Caption("Formulas behind the Selection sheets and the Summary. There is nothing to type here.")
	}
	for _, t := range r.triangles {
		s := triangles[t]
		if err := cmp.Or(r.writeTriangle(s), ctx.Err()); err != nil {
			return err
		}
		if d.Links[t] = s.links; s.reserves != nil {
			d.Reserves[t] = s.reserves
		}
	}
	for _, s := range segments {
		selected, err := r.writeSegment(s, triangles, d)
		if err != nil {
			return err
		}
		d.Selections = append(d.Selections, selected)
	}
	summary.Write(r.summaryInput(), d)
	return nil
}

// addSheets puts the Selection sheets first, and then each segment's other sheets together.
func (r *report) addSheets() ([]*segmentSheets, map[*view.Triangle]*triangleSheets) {
	segments, triangles := make([]*segmentSheets, len(r.segments)), map[*view.Triangle]*triangleSheets{}
	for n, s := range r.segments {
		segments[n] = addSelection(r.book, s)
	}
	for _, s := range segments {
		s.addOthers(r.book)
		for _, t := range s.Triangles {
			triangles[t] = addTriangleSheets(r.book, t, s)
		}
	}
	for _, t := range r.triangles {
		if triangles[t] == nil {
			triangles[t] = addTriangleSheets(r.book, t, nil)
		}
	}
	return segments, triangles
}

func (r *report) writeFlat(context.Context) error {
	fillSegments := flat.WriteSegments(r.book, r.segments)
	triangleRows, err := flat.Write(r.book, r.triangles)
	if err != nil {
		return err
	}
	segmentRows, err := fillSegments(triangleRows)
	if err != nil {
		return err
	}
	for _, sheet := range r.book.Sheets() {
		if sheet != r.summary {
			sheet.End()
		}
	}
	movement.WriteFlat(r.book, r.segments, segmentRows)
	r.addLastSheets()
	summary.WriteFlat(r.summaryInput(), segmentRows, triangleRows)
	return nil
}

func (r *report) summaryInput() summary.Input {
	return summary.Input{Sheet: r.summary, NotesSheet: r.notes, Original: r.Original,
		Segments: r.segments, Lines: r.Results.Lines, Triangles: r.triangles, Notes: r.Results.Notes, Extract: r.extractLinks()}
}

// linksAround puts links to the Summary and the Notes on either side of others.
func (r *report) linksAround(links ...view.Link) []view.Link {
	return slices.Concat([]view.Link{{Text: "Summary", Sheet: r.summary}}, links, []view.Link{{Text: "Notes", Sheet: r.notes}})
}
