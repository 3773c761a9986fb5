package layout

import (
	"cmp"
	"fmt"

	"github.com/xuri/excelize/v2"
)

// What both A4 and Letter paper leave inside the margins, in points.
const (
	longSide, shortSide = 770.0, 540.0
	sideMargin          = 0.5 // inches
	footerMargin        = 0.7
	digitWidth          = 0.5 // of the font's size
)

func (s *Sheet) setPrinting() error {
	f, orientation := s.book.file, "landscape"
	if s.portrait {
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

// breakPages starts a page before each section that would otherwise be cut in two.
func (s *Sheet) breakPages(stream *excelize.StreamWriter, m measures) error {
	const (
		maxBreaks = 1026 // in Excel
		pageInset = 55   // points of the page's height that its margins take beyond the sides'
	)
	across, down := longSide, shortSide-pageInset+30
	if s.portrait {
		across, down = shortSide, longSide-pageInset
	}
	width := m.span(0, len(m.widths))
	for _, c := range s.charts {
		width = max(width, c.right(m))
	}
	page := down * max(1, width*digitWidth*s.book.styles.size/across)

	used, row, breaks := 0.0, 0, 0
	for _, end := range append(s.headings, s.Next()) {
		start, section := row, 0.0
		for ; row < end; row++ {
			section += m.height(row)
		}
		if used+section > page && used > page/4 && breaks < maxBreaks {
			if err := stream.InsertPageBreak(s.At(start, 0).Address()); err != nil {
				return err
			}
			used, breaks = 0, breaks+1
		}
		for used += section; used > page; {
			used -= page
		}
	}
	return nil
}
