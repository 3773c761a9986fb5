package layout

import (
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"
)

// Sheet is a worksheet being laid out. Blocks start in column A, each below the last.
type Sheet struct {
	book         *Book
	index        int
	name, prefix string

	cells      [][]Cell
	next       int      // the first row that no block has
	readEmpty  placeSet // cells that formulas have taken for empty
	merges     []Range
	paragraphs []Range
	sections   []section
	widths     map[int]float64
	narrow     map[int]bool    // columns
	lines      map[int]float64 // the least, by row
	charts     []placedChart
	extras     []func() error // rules and links, which excelize takes only before the rows are flushed

	frozenRows, frozenCols int
	repeated, filter       Range
	portrait, mayTurn      bool
	tab                    string
	zoom                   float64 // per cent

	printEnded, folding  bool
	printRows, printCols int
	secondPage           Range

	measured func() measures // once no more is written
}

// Name returns the name that the sheet got.
func (s *Sheet) Name() string { return s.name }

// At returns a cell by its place on the sheet.
func (s *Sheet) At(row, col int) Range { return Range{sheet: s, top: row, left: col, rows: 1, cols: 1} }

// Next returns the first row below everything so far.
func (s *Sheet) Next() int { return max(s.next, len(s.cells)) }

// Block sets aside the next rows, without headings.
func (s *Sheet) Block(rows, cols int) Range {
	r := s.At(s.Next(), 0).Part(0, 0, rows, cols)
	s.next = r.top + rows
	return r
}

// Gap leaves an empty row.
func (s *Sheet) Gap() { s.Block(1, 0) }

// Title writes the sheet's title.
func (s *Sheet) Title(text string) { s.Block(1, 1).Set(Text(text, title|Spill)) }

// Heading starts a section after an empty row, and returns its cell, to link to.
func (s *Sheet) Heading(text string) Range {
	s.startSection()
	r := s.Block(1, 1)
	r.SetHeading(text)
	return r
}

// SetHeading writes a section's heading at a place of the caller's choice.
func (r Range) SetHeading(text string) { r.Set(Text(text, heading|Spill)) }

// Paragraph writes sentences across the sheet, on as many lines as they need. Nothing may stand beside it.
func (s *Sheet) Paragraph(text string, style Style) Range {
	r := s.Block(1, 1)
	r.Set(Text(text, style|Wrap))
	s.paragraphs = append(s.paragraphs, r)
	return r
}

// Caption is a paragraph that says how to read a block. An empty one takes no row.
func (s *Sheet) Caption(text string) {
	if text != "" {
		s.Paragraph(text, Muted)
	}
}

// Table writes a row of headings and a column of labels, and returns the cells between them.
// Headings stand to the right, over numbers; give [Left] to a column of text and its heading.
func (s *Sheet) Table(corner string, labels, headings []string) Range {
	return s.Block(len(labels)+1, 1).Table(corner, labels, headings)
}

// Table is [Sheet.Table] with its corner in the range's first cell, for a table beside another.
func (r Range) Table(corner string, labels, headings []string) Range {
	body := r.Part(1, 1, len(labels), len(headings))
	body.At(-1, -1).Set(Text(corner, Header|Left))
	body.Row(-1).SetTexts(headings, Header)
	body.Col(-1).SetTexts(labels, Left)
	return body
}

// Column describes a column of a [Sheet.Grid].
type Column struct {
	Heading string
	Span    int  // the sheet's columns that each cell is merged over; 0 means 1
	Text    bool // the heading stands to the left

	isBlock bool // the columns stay apart, and the caller writes their headings
}

// Grid is a list whose text columns span several of the sheet's, so that they do not widen the columns of
// figures above and below. It returns each column's rows: set a cell through Row, and refer to it through At.
func (s *Sheet) Grid(rows int, columns ...Column) []Range {
	at, ranges := s.Block(rows+1, 1), make([]Range, len(columns))
	left := 0
	for n, c := range columns {
		ranges[n] = at.Part(1, left, rows, max(1, c.Span))
		left += ranges[n].cols
		switch {
		case c.isBlock:
		case c.Text:
			ranges[n].Row(-1).Set(Text(c.Heading, Header|Left))
		default:
			ranges[n].Row(-1).Set(Text(c.Heading, Header))
		}
	}
	return ranges
}

// List writes a row of headings, and returns the given number of rows below it.
func (s *Sheet) List(rows int, headings ...string) Range {
	body := s.Block(rows+1, 1).Part(1, 0, rows, len(headings))
	body.Row(-1).SetTexts(headings, Header)
	body.Allocate()
	return body
}

// Allocate makes room at once for what may be a very long table. Goroutines may then fill different rows of it.
func (r Range) Allocate() {
	s := r.sheet
	if r.top+r.rows > excelize.TotalRows {
		return
	}
	s.cells = lengthen(s.cells, r.top+r.rows)
	all := make([]Cell, r.rows*r.cols)
	for n := range r.rows {
		if s.cells[r.top+n] == nil {
			s.cells[r.top+n] = all[n*r.cols:][:r.cols:r.cols]
		}
	}
}

// MinWidth makes the range's columns at least so many digits wide, as for text that is yet to be typed.
func (r Range) MinWidth(digits float64) {
	s := r.sheet
	if s.widths == nil {
		s.widths = map[int]float64{}
	}
	for col := r.left; col < r.left+r.cols; col++ {
		s.widths[col] = max(s.widths[col], digits)
	}
}

// Narrow lets the range's columns be narrower than the usual least.
func (r Range) Narrow() {
	s := r.sheet
	if s.narrow == nil {
		s.narrow = map[int]bool{}
	}
	for col := r.left; col < r.left+r.cols; col++ {
		s.narrow[col] = true
	}
}

// MinLines makes the range's first row at least so many lines high.
func (r Range) MinLines(lines float64) {
	if r.sheet.lines == nil {
		r.sheet.lines = map[int]float64{}
	}
	r.sheet.lines[r.top] = lines
}

// Zoom opens the sheet at a size in per cent.
func (s *Sheet) Zoom(percent float64) { s.zoom = percent }

// Freeze keeps the first rows and columns in view.
func (s *Sheet) Freeze(rows, cols int) { s.frozenRows, s.frozenCols = rows, cols }

// RepeatInPrint prints the range's rows at the top of every later page.
func (r Range) RepeatInPrint() { r.sheet.repeated = r }

// Filter puts filter buttons on the headings of a table or list. A sheet can have one.
func (r Range) Filter() { r.sheet.filter = r.Part(-1, 0, r.rows+1, r.cols) }

// Portrait prints the sheet upright. Every sheet prints one page wide.
func (s *Sheet) Portrait() { s.portrait = true }

// PortraitIfLegible is Portrait unless the sheet turns out so wide that its print would be too small.
func (s *Sheet) PortraitIfLegible() { s.mayTurn = true }

// TabForReading colours the tab of a sheet to start from.
func (s *Sheet) TabForReading() { s.tab = navy }

// TabForTyping colours the tab of a sheet that has input cells.
func (s *Sheet) TabForTyping() { s.tab = gold }

func (s *Sheet) cell(row, col int) *Cell {
	if uint(row) < uint(len(s.cells)) && uint(col) < uint(len(s.cells[row])) {
		return &s.cells[row][col]
	}
	return s.newCell(row, col)
}

func (s *Sheet) newCell(row, col int) *Cell {
	if row < 0 || col < 0 || row >= excelize.TotalRows || col >= excelize.MaxColumns {
		s.fail(fmt.Errorf("row %d, column %d is beyond Excel's limits", row+1, col+1))
		return new(Cell)
	}
	if row >= len(s.cells) {
		s.cells = lengthen(s.cells, row+1)
	}
	if s.cells[row] == nil && row > 0 { // a row is usually about as long as the one above
		s.cells[row] = make([]Cell, 0, len(s.cells[row-1]))
	}
	s.cells[row] = lengthen(s.cells[row], col+1)
	return &s.cells[row][col]
}

func lengthen[T any](list []T, length int) []T {
	if length <= len(list) {
		return list
	}
	return slices.Grow(list, length-len(list))[:length]
}

// peek returns a cell to be read, without making room for it.
func (s *Sheet) peek(row, col int) *Cell {
	if row < len(s.cells) && col < len(s.cells[row]) {
		return &s.cells[row][col]
	}
	return &noCell
}

var noCell Cell

func (s *Sheet) fail(err error) {
	if err != nil {
		s.book.check(fmt.Errorf("sheet %s: %w", s.name, err))
	}
}
