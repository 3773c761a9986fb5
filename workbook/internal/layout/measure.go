package layout

import (
	"cmp"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/splice"
)

// Widths are counted in digits of the workbook's font, as Excel counts them.
const (
	leastWidth     = 9
	narrowWidth    = 6
	padding        = 1.5
	indent         = 1.5
	headroom       = 1   // digits by which a formula's result or an input may grow
	headerWidth    = 12  // a heading wraps rather than widen its column past this
	textWidth      = 48  // and so does other text past this
	paragraphWidth = 125 // fits a laptop's screen
	boldness       = 1.08

	lineHeight = 1.37 // of the font's size
	maxHeight  = 409  // points, in Excel
)

// measures are the sizes that show every cell whole.
type measures struct {
	widths  []float64        // by column
	heights []float64        // by row, in points; 0 for the usual
	outline []splice.Outline // by row; nil where nothing is folded
	styles  []Style          // in the order of their first use
	line    float64          // the usual height
}

type place struct{ row, col int }

// End says that no more will be written on a long sheet, so that it can be measured while others are filled. Formulas may still read it.
func (s *Sheet) End() { s.measured = cores.Start(s.measure) }

func (s *Sheet) measure() measures {
	m := measures{line: math.Ceil(s.book.styles.size*lineHeight/0.75) * 0.75} // whole pixels
	spans := map[place]Range{}
	for _, r := range s.merges {
		spans[place{r.top, r.left}] = r
	}
	for _, r := range s.paragraphs {
		spans[place{r.top, r.left}] = r
	}
	m.fitColumns(s, spans)
	for n, c := range s.charts {
		if c.Cols > 0 {
			s.charts[n].Width = m.span(c.at.left, c.Cols) - c.offset - 1
		}
	}
	for _, r := range s.paragraphs {
		r.cols = m.columnsWithin(r.left, paragraphWidth)
		if limit := cmp.Or(s.secondPage.left, s.printCols); limit > 0 {
			r.cols = min(r.cols, limit)
		}
		r.Set(*s.peek(r.top, r.left))
		spans[place{r.top, r.left}] = r
	}
	m.fitRows(s, spans)
	m.outline, m.styles = s.outline(), s.number() // last, since text may have been wrapped
	return m
}

func (m *measures) fitColumns(s *Sheet, spans map[place]Range) {
	widen := func(col int, width float64) {
		for len(m.widths) <= col {
			if m.widths = append(m.widths, leastWidth); s.narrow[len(m.widths)-1] {
				m.widths[len(m.widths)-1] = narrowWidth
			}
		}
		m.widths[col] = max(m.widths[col], math.Ceil(width))
	}
	for col := range s.narrow {
		widen(col, 0)
	}
	for col, width := range s.widths {
		widen(col, width)
	}
	for row, cells := range s.cells {
		for col := range cells {
			c := &cells[col]
			need := c.width()
			if need <= m.width(col) || c.style.has(Spill) && c.kind == isText {
				continue
			}
			if _, merged := spans[place{row, col}]; merged {
				continue
			}
			if c.kind == isText {
				need = c.wrapPast(need)
			}
			widen(col, need)
		}
		if len(cells) > 0 {
			widen(len(cells)-1, 0)
		}
	}
	for _, r := range s.merges {
		c := s.cell(r.top, r.left)
		if lack := c.width() - m.span(r.left, r.cols); lack > 0 && c.kind == isText {
			c.style |= Wrap
		} else if last := r.left + r.cols - 1; lack > 0 {
			widen(last, m.width(last)+lack)
		}
	}
}

// wrapPast returns the width that text needs once it wraps where it is too long for one line.
func (c *Cell) wrapPast(oneLine float64) float64 {
	limit := float64(textWidth)
	if c.style.has(Header) {
		limit = min(max(headerWidth, oneLine/3+padding, WordWidth(c.text, c.style)), textWidth)
	}
	if oneLine > limit {
		c.style |= Wrap
	}
	return min(oneLine, limit)
}

func (m *measures) fitRows(s *Sheet, spans map[place]Range) {
	m.heights = make([]float64, len(s.cells))
	for row, cells := range s.cells {
		lines := max(1, s.lines[row])
		for col := range cells {
			c := &cells[col]
			if c.kind == isText && c.style.has(Wrap|Header) {
				r, merged := spans[place{row, col}]
				if !merged {
					r = s.At(row, col)
				}
				lines = max(lines, c.lines(m.span(col, r.cols))*c.style.scale()-float64(r.rows-1))
			} else if c.style.has(title | heading | Large) {
				lines = max(lines, c.style.scale()*1.1)
			}
		}
		if lines > 1 {
			m.heights[row] = min(maxHeight, math.Ceil(lines*m.line))
		}
	}
}

func (m *measures) width(col int) float64 {
	if col < len(m.widths) {
		return m.widths[col]
	}
	return leastWidth
}

func (m *measures) height(row int) float64 {
	if row < len(m.outline) && m.outline[row] == splice.Folded {
		return 0
	}
	if row < len(m.heights) && m.heights[row] > 0 {
		return m.heights[row]
	}
	return m.line
}

// between returns the height of the rows from one up to another.
func (m *measures) between(from, to int) (height float64) {
	for row := from; row < to; row++ {
		height += m.height(row)
	}
	return height
}

func (m *measures) span(from, cols int) (width float64) {
	for col := from; col < from+cols; col++ {
		width += m.width(col)
	}
	return width
}

// columnsWithin returns how many columns, at least one, fit into a width.
func (m *measures) columnsWithin(from int, width float64) int {
	cols := 1
	for m.span(from, cols+1) <= width {
		cols++
	}
	return cols
}

// WordWidth returns the width, in digits, in which text wraps without breaking a word.
func WordWidth(text string, style Style) (width float64) {
	for word := range words(text) {
		c := Text(strings.TrimRight(word, " "), style)
		width = max(width, c.width())
	}
	return width
}

// width returns what the cell needs to stand on one line.
func (c *Cell) width() float64 {
	var digits float64
	switch c.kind {
	case unset, blank, isError:
		return 0
	case isText:
		digits = widthOf(c.text)
	case isTime:
		digits = float64(len(formatCodes[c.style.format()]))
	case isNumber:
		if digits = numberWidth(c.number, c.style.format()); c.formula != nil || c.style.has(Input) {
			digits += headroom
		}
	}
	return digits*c.style.stretch() + c.style.margins()
}

func (s Style) stretch() float64 {
	if s.isBold() {
		return s.scale() * boldness
	}
	return s.scale()
}

func (s Style) margins() float64 {
	if s.has(Left) {
		return padding + indent
	}
	return padding
}

func numberWidth(v float64, format Style) float64 {
	after := 0.0 // the characters that follow the whole part
	switch format {
	case General, Literal:
		var text [32]byte
		return float64(len(strconv.AppendFloat(text[:0], v, 'g', 10, 64)))
	case Exponent:
		return float64(len("-0.00E+000"))
	case Percent:
		v, after = 100*v, 3.5
	case Tenths:
		after = 1.5
	case Cents:
		after = 2.5
	case Factor:
		after = 4.5
	}
	whole := 1
	for limit := 9.5; math.Abs(v) >= limit && whole < 200; limit *= 10 {
		whole++
	}
	if v < 0 || format == Change {
		after++
	}
	return float64(whole) + float64((whole-1)/3)/2 + after
}

func widthOf(text string) (digits float64) {
	for _, r := range text {
		if r < utf8.RuneSelf {
			digits += asciiWidths[r]
		} else {
			digits += runeWidth(r)
		}
	}
	return digits
}

var asciiWidths = func() (widths [utf8.RuneSelf]float64) {
	for r := range widths {
		widths[r] = runeWidth(rune(r))
	}
	return widths
}()

// runeWidth errs on the wide side for the common proportional fonts.
func runeWidth(r rune) float64 {
	switch {
	case r >= 0x1100 && (r < 0x2000 || r >= 0x2600): // East Asian scripts and pictures
		return 2.1
	case strings.ContainsRune("mwMW%@", r):
		return 1.65
	case strings.ContainsRune(" iljI.,'", r):
		return 0.52
	case strings.ContainsRune("tfr-()", r):
		return 0.7
	case unicode.IsUpper(r):
		return 1.22
	}
	return 1.02
}

// lines returns how many lines the cell's text takes in a width.
func (c Cell) lines(width float64) (lines float64) {
	room := max(1, (width-c.style.margins())/c.style.stretch()) + 1e-9
	for line := range strings.SplitSeq(c.text, "\n") {
		used := 0.0
		if lines++; widthOf(line) <= room {
			continue
		}
		for word := range words(line) {
			need := widthOf(strings.TrimRight(word, " "))
			if used > 0 && used+need > room {
				lines, used = lines+1, 0
			}
			for ; need > room; need -= room {
				lines++
			}
			used += need + widthOf(" ")*float64(strings.Count(word, " "))
		}
	}
	return lines
}

// words yields the pieces between which a line may break, each with the space or hyphen that ends it.
func words(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start := 0
		for at := range len(text) {
			if text[at] == ' ' || text[at] == '\n' || text[at] == '-' && at+1 < len(text) && text[at+1] >= 'a' {
				if !yield(text[start : at+1]) {
					return
				}
				start = at + 1
			}
		}
		yield(text[start:])
	}
}
