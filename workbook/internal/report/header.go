package report

import (
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/layout"
)

const (
	labelWidth  = 22 // digits in a sheet's first column
	figureWidth = 12

	// longTriangle is the number of origins past which a block's own headings scroll out of sight.
	longTriangle = 20
)

// sheets are a triangle's own. One that would have nothing to show is nil.
type sheets struct {
	factors, filled, reserves, errors, delay *layout.Sheet
	links                                    []sheetLink
}

type sheetLink struct {
	kind  string
	sheet *layout.Sheet
}

func (s *subject) addSheets(book *layout.Book) {
	stem := book.Subject(s.t.Segment, string(s.t.Measure), "Factors")
	if s.t.Segment == "" {
		stem = capital(stem)
	}
	add := func(kind string, wanted bool) *layout.Sheet {
		if !wanted {
			return nil
		}
		sheet := book.Sheet(stem, kind)
		s.sheets.links = append(s.sheets.links, sheetLink{kind, sheet})
		return sheet
	}
	s.sheets.factors = add("Factors", s.Development != nil)
	s.sheets.filled = add("Filled", s.Selected != nil)
	s.sheets.reserves = add("IBNR", s.Selected != nil)
	s.sheets.errors = add("Errors", slices.ContainsFunc(s.succeeded, isTested))
	s.sheets.delay = add("Delay", slices.ContainsFunc(s.succeeded, modelsDelay))
}

func isTested(m *engine.MethodResult) bool { return len(m.Backtests) > 0 }

// writeHeaders gives each sheet its title and links to the others, which stay in view.
func (s *subject) writeHeaders(summary, notes *layout.Sheet) {
	links := slices.Concat([]sheetLink{{"Summary", summary}}, s.sheets.links, []sheetLink{{"Notes", notes}})
	about := map[string]string{"Factors": "development factors", "Filled": "filled triangles", "IBNR": inSentence(s.reserve()),
		"Errors": "back-tests", "Delay": "reporting delay"}
	for _, own := range s.sheets.links {
		text := title(s.t) + ": " + about[own.kind]
		if s.t.Valuation != 0 {
			text += " at " + s.t.Valuation.String()
		}
		writeHeader(own.sheet, text, links)
	}
}

func writeHeader(sheet *layout.Sheet, text string, links []sheetLink) {
	sheet.Title(text)
	row := sheet.Block(1, len(links))
	for n, l := range links {
		align := layout.Right
		if n == 0 {
			align = layout.Left
		}
		if l.sheet == sheet {
			row.At(0, n).Set(layout.Text(l.kind, layout.Muted|align))
		} else {
			row.At(0, n).Link(l.kind, align, l.sheet.At(0, 0))
		}
	}
	row.At(0, 0).MinWidth(labelWidth)
	sheet.Freeze(sheet.Next(), 1)
}

// pinAges keeps the ages in view above the blocks of a long triangle.
func (s *subject) pinAges(sheet *layout.Sheet) {
	if len(s.origins) <= longTriangle {
		return
	}
	row := sheet.Block(1, 1).Part(0, 1, 1, len(s.t.Ages))
	row.At(0, -1).Set(layout.Text("Age in months", layout.Muted|layout.Left|layout.Ruled))
	row.SetTexts(s.ageLabels(), layout.Muted|layout.Right|layout.Ruled)
	row.RepeatInPrint()
	sheet.Freeze(sheet.Next(), 1)
}
