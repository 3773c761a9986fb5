package layout

import (
	"cmp"
	"fmt"

	"github.com/xuri/excelize/v2"
)

const (
	sideMargin   = 0.5 // inches
	footerMargin = 0.7
	digitWidth   = 0.5  // of the font's size
	leastScale   = 0.55 // at which a print is still easy to read
)

// paper is the room inside the margins, in points. It has the greater width and
// the lesser height of A4 and Letter, so that what fits on it fits on both.
type paper struct{ across, down float64 }

var upright, sideways = paper{540, 705}, paper{770, 508}

// scale returns how far the sheet is shrunk to be one page wide.
func (s *Sheet) scale(m measures, on paper) float64 {
	width := m.span(0, len(m.widths))
	for _, c := range s.charts {
		width = max(width, c.right(m))
	}
	return min(1, on.across/(width*digitWidth*s.book.styles.size))
}

func (s *Sheet) paper(m measures) paper {
	if s.portrait || s.mayTurn && s.scale(m, upright) >= leastScale {
		return upright
	}
	return sideways
}

func (s *Sheet) setPrinting(m measures) error {
	f, orientation := s.book.file, "landscape"
	if s.paper(m) == upright {
		orientation = "portrait"
	}
	if r := s.repeated; !r.IsZero() {
		rows := fmt.Sprintf("%s$%d:$%d", s.prefix, r.top+1, r.top+r.rows)
		if err := f.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: rows, Scope: s.name}); err != nil {
			return err
		}
	}
	return cmp.Or(
		f.SetPageLayout(s.name, &excelize.PageLayoutOptions{Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}),
		f.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{Left: new(sideMargin), Right: new(sideMargin),
			Top: new(sideMargin), Bottom: new(footerMargin), Header: new(0.3), Footer: new(0.3)}),
		f.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: "&L&F&C&A&RPage &P of &N"}),
	)
}

func (s *Sheet) breakPages(stream *excelize.StreamWriter, m measures) error {
	for _, row := range s.pageStarts(m) {
		if err := stream.InsertPageBreak(s.At(row, 0).Address()); err != nil {
			return err
		}
	}
	return nil
}

// pageStarts fills each page, but keeps whole every chart and every section that fits on one.
// Past the last of them, a long list is left to break by itself.
func (s *Sheet) pageStarts(m measures) (starts []int) {
	const maxBreaks, headingRows = 1026, 5 // Excel's limit; the rows that a heading is not parted from
	on := s.paper(m)
	page := on.down/s.scale(m, on) - m.between(s.repeated.top, s.repeated.top+s.repeated.rows)

	type rows struct{ from, to int }
	var together []rows
	for n, from := range s.headings {
		to := s.Next()
		if n+1 < len(s.headings) {
			to = s.headings[n+1] - 1 // without the gap
		}
		if n == 0 || m.between(from, to) > page { // the first stays with the title
			to = min(to, from+headingRows)
		}
		together = append(together, rows{from, to})
	}
	for _, c := range s.charts {
		together = append(together, rows{c.at.top, c.at.top + c.rows()})
	}
	last := 0
	for _, r := range together {
		last = max(last, r.to)
	}

	for top := 0; len(starts) < maxBreaks; starts = append(starts, top) {
		next := top + 1
		for used := m.height(top); next < last && used+m.height(next) <= page; next++ {
			used += m.height(next)
		}
		if next >= last {
			break
		}
		for moved := true; moved; {
			moved = false
			for _, r := range together {
				if top < r.from && r.from < next && next < r.to {
					next, moved = r.from, true
				}
			}
		}
		top = next
	}
	return starts
}
