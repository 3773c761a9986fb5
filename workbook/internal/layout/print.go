package layout

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/xlref"
)

const (
	sideMargin   = 0.5 // inches
	topMargin    = 0.55
	footerMargin = 0.65
	digitWidth   = 0.5  // of the font's size
	leastScale   = 0.55 // at which a print is still easy to read
)

// paper is the room inside the margins, in points. It has the greater width and
// the lesser height of A4 and Letter, so that what fits on it fits on both.
type paper struct{ across, down float64 }

var upright, sideways = paper{540, 705}, paper{770, 508}

// printing is how a sheet is put on paper.
type printing struct {
	paper   paper
	cols    int
	scale   float64 // how far it is shrunk
	split   bool    // into two pages side by side
	onePage bool    // it fits one page down, if need be by shrinking a little more
}

// PrintColumns leaves the columns after the first so many out of the print.
func (s *Sheet) PrintColumns(cols int) { s.printCols = cols }

// MayStartPage lets a sheet that is too wide to read print from this cell on a second page, with the first column again.
func (r Range) MayStartPage() { r.sheet.secondPage = r }

func (s *Sheet) printedCols(m measures) (cols int) {
	for _, row := range s.cells[:min(len(s.cells), s.printedRows())] {
		cols = max(cols, len(row))
	}
	if s.printCols > 0 {
		cols = min(cols, s.printCols)
	}
	for _, c := range s.charts {
		if c.at.top < s.printedRows() {
			cols = max(cols, m.columnsWithin(0, c.right(m)-0.01)+1)
		}
	}
	return max(1, cols)
}

func (s *Sheet) planPrinting(m measures) printing {
	const leastToSavePages = 0.5 // of the scale
	cols := s.printedCols(m)
	plan := func(on paper, width float64) printing {
		p := printing{paper: on, cols: cols, scale: min(1, on.across/(width*digitWidth*s.book.styles.size))}
		toFit := on.down / m.between(0, s.printedRows())
		p.onePage = toFit >= min(p.scale, leastToSavePages)
		return p
	}
	across, down := plan(sideways, m.span(0, cols)), plan(upright, m.span(0, cols))
	if at := s.secondPage; !at.IsZero() && across.scale < leastScale {
		half := max(m.span(0, at.left), m.width(0)+m.span(at.left, cols-at.left))
		across, down = plan(sideways, half), plan(upright, half)
		across.split, down.split = true, true
	}
	savesPages := down.scale >= leastToSavePages && !across.onePage
	if s.portrait || s.mayTurn && (savesPages || down.scale >= leastScale && !down.split) {
		return down
	}
	return across
}

func (s *Sheet) setPrinting(m measures, p printing) error {
	f, orientation, pagesDown := s.book.file, "landscape", 0
	if p.paper == upright {
		orientation = "portrait"
	}
	if p.onePage && p.scale*m.between(0, s.printedRows()) > p.paper.down {
		pagesDown = 1
	}
	var titles, areas []string
	whole := s.At(0, 0).Part(0, 0, s.printedRows(), p.cols)
	if at := s.secondPage; p.split {
		titles = append(titles, s.prefix+"$A:$A")
		areas = append(areas, whole.Part(0, 0, whole.rows, at.left).FullAddress(),
			at.Part(0, 0, whole.rows-at.top, p.cols-at.left).FullAddress())
	} else if s.printRows > 0 || s.printCols > 0 {
		areas = append(areas, whole.FullAddress())
	}
	if r := s.repeated; !r.IsZero() {
		titles = append(titles, fmt.Sprintf("%s$%d:$%d", s.prefix, r.top+1, r.top+r.rows))
	}
	s.nameLocally("_xlnm.Print_Titles", titles)
	s.nameLocally("_xlnm.Print_Area", areas)
	return cmp.Or(
		f.SetPageLayout(s.name, &excelize.PageLayoutOptions{Orientation: &orientation, FitToWidth: new(1), FitToHeight: &pagesDown}),
		f.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{Left: new(sideMargin), Right: new(sideMargin),
			Top: new(topMargin), Bottom: new(footerMargin), Header: new(0.25), Footer: new(0.3)}),
		f.SetHeaderFooter(s.name, s.headersAndFooters(p)),
	)
}

// headersAndFooters repeat the title above every page but the first, unless rows that hold it are repeated.
func (s *Sheet) headersAndFooters(p printing) *excelize.HeaderFooterOptions {
	const footer, mostLetters = "&L&F&C&A&RPage &P of &N", 110
	o := &excelize.HeaderFooterOptions{OddFooter: footer}
	first, hasLaterPages := s.peek(0, 0), p.split || !p.onePage
	if hasLaterPages && first.style.has(title) && (s.repeated.IsZero() || s.repeated.top > 0) {
		o.DifferentFirst, o.FirstHeader, o.FirstFooter = true, "&L ", footer // without a first header, LibreOffice prints the other
		o.OddHeader = "&L&B" + strings.ReplaceAll(xlref.Shorten(first.text, mostLetters), "&", "&&")
	}
	return o
}

func (s *Sheet) nameLocally(name string, parts []string) {
	if len(parts) > 0 {
		s.book.names = append(s.book.names, definedName{name, strings.Join(parts, ","), s.index})
	}
}

func (s *Sheet) breakPages(stream *excelize.StreamWriter, m measures, p printing) error {
	for _, row := range s.pageStarts(m, p) {
		if err := stream.InsertPageBreak(s.At(row, 0).Address()); err != nil {
			return err
		}
	}
	return nil
}

// pageStarts fills each page, but keeps whole every chart and every section that fits on one.
// Past the last of them, a long list is left to break by itself.
func (s *Sheet) pageStarts(m measures, p printing) (starts []int) {
	if p.onePage {
		return nil
	}
	const maxBreaks, headingRows = 1026, 5 // Excel's limit; the rows that a heading is not parted from
	page := p.paper.down/p.scale - m.between(s.repeated.top, s.repeated.top+s.repeated.rows)

	type rows struct{ from, to int }
	var together []rows
	for n, own := range s.sections {
		from, to := own.row, s.printedRows()
		if from >= to {
			break
		}
		if n+1 < len(s.sections) {
			to = min(to, s.sections[n+1].row-1) // without the gap
		}
		if n == 0 || m.between(from, to) > page { // the first stays with the title
			to = min(to, from+headingRows)
		}
		together = append(together, rows{from, to})
	}
	for _, c := range s.charts {
		if c.at.top < s.printedRows() {
			together = append(together, rows{c.at.top, c.at.top + c.rows()})
		}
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
