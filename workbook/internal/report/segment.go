package report

import (
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/diagnostics"
	"github.com/runoff/runoff/workbook/internal/report/movement"
	"github.com/runoff/runoff/workbook/internal/report/selection"
	"github.com/runoff/runoff/workbook/internal/report/summary"
	"github.com/runoff/runoff/workbook/internal/report/view"
)

// segmentSheets are a segment's own. One that would have nothing to show is nil.
type segmentSheets struct {
	*view.Segment
	selection, movement, diagnostics *layout.Sheet
	links                            []view.Link
	ratios                           []engine.Diagnostic
}

func addSelection(book *layout.Book, s *view.Segment) *segmentSheets {
	sheets := &segmentSheets{Segment: s}
	sheets.selection = sheets.add(book, "Selection")
	return sheets
}

func (s *segmentSheets) add(book *layout.Book, kind string) *layout.Sheet {
	sheet := book.Sheet(s.Name, kind)
	s.links = append(s.links, view.Link{Text: kind, Sheet: sheet})
	return sheet
}

func (s *segmentSheets) addOthers(book *layout.Book) {
	if s.Movement != nil {
		s.movement = s.add(book, "Movement")
	}
	if s.ratios = s.Diagnostics(); len(s.ratios) > 0 {
		s.diagnostics = s.add(book, "Diagnostics")
	}
}

// writeSegment comes after the triangles, whose cells it reads.
func (r *report) writeSegment(s *segmentSheets, triangles map[*view.Triangle]*triangleSheets, d summary.Details) (*selection.Cells, error) {
	links, data := slices.Clone(s.links), map[claims.Measure]layout.Range{}
	for _, t := range slices.Backward(s.Triangles) { // the first of a measure is the one that counts
		data[t.Measure] = triangles[t].data
	}
	for _, t := range s.Triangles {
		if own := triangles[t].links; t.Measure.HasUltimate() && len(own) > 0 {
			links = append(links, view.Link{Text: view.Capital(string(t.Measure)), Sheet: own[0].Sheet})
		}
	}
	for _, own := range s.links {
		title := view.Dated(s.Title()+": "+strings.ToLower(own.Text), s.Valuation)
		view.WriteHeader(own.Sheet, view.WithUnit(title, s.Unit), r.linksAround(links...))
	}
	if s.diagnostics != nil {
		diagnostics.Write(s.diagnostics, s.Segment, s.ratios, diagnostics.Input{Data: data, Premium: d.Reserves[s.Book].Premium})
	}
	selected, err := selection.Write(s.selection, d.Workings, s.Segment, d.Reserves)
	if s.movement != nil {
		movement.Write(s.movement, s.Segment, selected.Selected)
	}
	for _, t := range s.Triangles {
		if own := d.Reserves[t]; own != nil && own.Segment != nil && !own.Factors.Total.IsZero() {
			selected.RepeatReserve(own.Factors.Total.At(0, own.Factors.Total.Cols()))
		}
	}
	return selected, err
}
