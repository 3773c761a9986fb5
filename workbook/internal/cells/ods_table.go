package cells

import (
	"bytes"
	"regexp"

	"github.com/runoff/runoff/workbook/internal/cells/xmlscan"
)

// odsTable reads the cells of one sheet.
type odsTable struct {
	*ods
	xml      *xmlscan.Scanner
	patches  []patch
	arrays   arrays
	row, col int // of the next cell
	cell     odsCell
}

// odsCell is what a cell's element says. Its slices are reused.
type odsCell struct {
	repeat, arrayRows, arrayCols int
	formula, failed              bool
	typ                          []byte
	number, date, time, boolean  []byte
	text                         []byte
	hasText                      bool
}

func (t *odsTable) readRows() {
	for name := range t.xml.Children() {
		switch string(name) {
		case "table-row":
			t.readRow()
		case "table-rows", "table-header-rows", "table-row-group":
			t.readRows()
		}
	}
}

// count reads how often something is repeated.
func (t *odsTable) count(attribute []byte) int {
	if attribute == nil {
		return 1
	}
	n := parseIndex(attribute)
	if n < 1 {
		t.xml.Fail(errDamaged)
	}
	return max(n, 1)
}

func (t *odsTable) readRow() {
	s := t.xml
	rows := t.count(s.Attr("number-rows-repeated"))
	t.col = 0
	for depth := s.Depth(); s.Child(depth); {
		// A cell that a merged one covers still has its column, and formulas still see its value.
		if name := s.Name(); string(name) == "table-cell" || string(name) == "covered-table-cell" {
			t.readCell(rows)
		}
	}
	t.row = min(t.row+rows, maxRows)
}

func (t *odsTable) readCell(rows int) {
	c := &t.cell
	t.readAttributes(c)
	if c.arrayCols > 0 {
		t.arrays.add(t.col, t.col+c.arrayCols, t.row+c.arrayRows)
	}
	// A number's text is only how it is shown, but a formula's may be the only sign of an error.
	if !c.hasText && (len(c.number)+len(c.date) == 0 || c.formula || c.failed) {
		t.readParagraphs(c)
	}
	p := patch{formula: c.formula || t.arrays.fill(t.row, t.col)}
	if t.setValue(&p, c); p.kind != 0 {
		t.cellsLeft -= int64(rows) * int64(c.repeat)
		switch {
		case t.col+c.repeat > maxColumns:
			t.xml.Fail(errColumns)
		case t.row+rows > maxRows:
			t.xml.Fail(errRows)
		case t.cellsLeft < 0:
			t.xml.Fail(errRepeated)
		}
		p.row, p.rows, p.col, p.cols = int32(t.row), int32(rows), uint16(t.col), uint16(c.repeat)
		t.patches = append(t.patches, p)
	}
	t.col = min(t.col+c.repeat, maxColumns)
}

func (t *odsTable) readAttributes(c *odsCell) {
	*c = odsCell{repeat: 1, typ: c.typ[:0], number: c.number[:0], date: c.date[:0], time: c.time[:0], boolean: c.boolean[:0], text: c.text[:0]}
	for name, value := range t.xml.Attrs() {
		switch string(name) {
		case "number-columns-repeated":
			c.repeat = t.count(value)
		case "number-matrix-rows-spanned":
			c.arrayRows = t.count(value)
		case "number-matrix-columns-spanned":
			c.arrayCols = t.count(value)
		case "formula":
			c.formula = true
		case "value-type": // LibreOffice writes a second, which alone knows errors
			c.failed = c.failed || string(value) == "error"
			c.typ = append(c.typ[:0], value...)
		case "value":
			c.number = append(c.number[:0], value...)
		case "date-value":
			c.date = append(c.date[:0], value...)
		case "time-value":
			c.time = append(c.time[:0], value...)
		case "boolean-value":
			c.boolean = append(c.boolean[:0], value...)
		case "string-value":
			c.text, c.hasText = append(c.text[:0], value...), len(value) > 0
		}
	}
}

// readParagraphs joins the lines of a cell, leaving out its comment and drawings.
func (t *odsTable) readParagraphs(c *odsCell) {
	for s, depth := t.xml, t.xml.Depth(); s.Child(depth); {
		if name := s.Name(); string(name) == "p" || string(name) == "h" {
			if c.hasText {
				c.text = append(c.text, '\n')
			}
			c.text, c.hasText = appendParagraph(s, c.text), true
		}
	}
}

func appendParagraph(s *xmlscan.Scanner, text []byte) []byte {
	for {
		if len(text) > xmlscan.MaxToken {
			s.Fail(xmlscan.ErrTooLong)
		}
		switch s.Next() {
		case xmlscan.Done, xmlscan.End:
			return text
		case xmlscan.Text:
			text = append(text, s.Text()...)
		case xmlscan.Start:
			text = appendInline(s, text)
		}
	}
}

// maxSpaces bounds a run of spaces, which a few bytes could make gigabytes long.
const maxSpaces = 255

// appendInline reads an element within a paragraph to its end.
func appendInline(s *xmlscan.Scanner, text []byte) []byte {
	switch string(s.Name()) {
	case "s":
		for range min(max(parseIndex(s.Attr("c")), 1), maxSpaces) {
			text = append(text, ' ')
		}
	case "tab":
		text = append(text, '\t')
	case "line-break":
		text = append(text, '\n')
	case "annotation", "note", "ruby-text", "frame":
		s.Skip()
		return text
	}
	return appendParagraph(s, text)
}

// shownError matches an error in any language. OpenOffice saves one as the number 0.
var shownError = regexp.MustCompile(`^(#[¡¿]?\pL|Err:\d)`)

// setValue reads a saved value. One that is not what its type says becomes text, for the user to be shown.
func (t *odsTable) setValue(p *patch, c *odsCell) {
	if c.failed || c.formula && string(c.number) == "0" && shownError.Match(c.text) {
		if len(c.text) == 0 {
			c.text = append(c.text, "#N/A"...)
		}
		t.setText(p, Error, c.text)
		return
	}
	var (
		value []byte
		ok    bool
	)
	switch string(c.typ) {
	case "float", "currency", "percentage":
		value, p.kind = c.number, Number
		p.value, ok = parseNumber(value)
		p.percent = ok && string(c.typ) == "percentage"
	case "date":
		value, p.kind = c.date, Date
		p.value, ok = parseISODate(string(value))
	case "time":
		value, p.kind = c.time, Number
		p.value, ok = parseDuration(string(value))
	case "boolean":
		value, p.kind = c.boolean, Bool
		p.value, ok = parseBool(value)
	}
	switch {
	case ok:
	case len(bytes.TrimSpace(value)) > 0:
		t.setText(p, Text, value)
	case c.formula && !c.hasText && string(c.typ) != "string":
		p.kind = Unsaved
	default:
		t.setText(p, Text, c.text)
	}
}
