package cells

import (
	"bytes"
	"context"

	"github.com/runoff/runoff/workbook/internal/cells/xmlscan"
)

// sheetReader is one scan of a worksheet part.
type sheetReader struct {
	xml         *xmlscan.Scanner
	styles      *styles
	strings     *stringTable // nil until a cell needs it
	loadStrings func() (*stringTable, error)
	texts       arena
	arrays      arrays

	row      Row
	numbered bool // the row, or a cell in it, has given its number
	col      int  // of the last cell
	value    []byte
}

func (x *xlsx) scan(ctx context.Context, sheet int, visit func(Row) error) error {
	if x.recalculate {
		visit = x.withoutPlaceholders(ctx, sheet, visit)
	}
	return x.scanSaved(ctx, sheet, visit)
}

// scanSaved takes every saved value as it stands.
func (x *xlsx) scanSaved(ctx context.Context, sheet int, visit func(Row) error) error {
	st, err := x.styles.get(ctx, x.loadStyles)
	if err != nil {
		return err
	}
	return x.zip.parse(ctx, x.sheets[sheet], func(s *xmlscan.Scanner) {
		r := sheetReader{xml: s, styles: st, row: Row{Index: -1}}
		r.loadStrings = func() (*stringTable, error) { return x.strings.get(ctx, x.loadStrings) }
		if string(s.Name()) != "worksheet" {
			s.Fail(errDamaged)
		}
		r.readSheet(visit)
	})
}

func (r *sheetReader) readSheet(visit func(Row) error) {
	found := false
	for name := range r.xml.Children() {
		if string(name) == "sheetData" {
			if found {
				r.xml.Fail(errDamaged)
			}
			found = true
			r.readRows(visit)
		}
	}
}

func (r *sheetReader) readRows(visit func(Row) error) {
	s, visited := r.xml, -1
	for depth := s.Depth(); r.nextRow(depth); {
		switch {
		case s.Failed():
		case len(r.row.Cells) == 0:
		case r.row.Index <= visited:
			s.Fail(errDamaged)
		default:
			visited = r.row.Index
			s.Fail(visit(r.row))
		}
	}
}

// nextRow reads the next row of the element that is open at depth.
func (r *sheetReader) nextRow(depth int) bool {
	s := r.xml
	if n := r.plainRow(s.Peek()); n > 0 {
		s.Discard(n)
		return true
	}
	for s.Child(depth) {
		if string(s.Name()) == "row" {
			r.readRow()
			return true
		}
	}
	return false
}

func (r *sheetReader) readRow() {
	s := r.xml
	r.row, r.col = Row{r.row.Index + 1, r.row.Cells[:0]}, -1
	number := s.Attr("r")
	if r.numbered = number != nil; r.numbered {
		r.row.Index = parseIndex(number) - 1
	}
	for depth := s.Depth(); s.Child(depth); {
		if string(s.Name()) == "c" {
			r.readCell()
		}
	}
}

// valueType is the t attribute of a cell.
type valueType uint8

const (
	numberType valueType = iota
	sharedType
	textType
	boolType
	errorType
	dateType
	unknownType
)

func parseValueType(t []byte) valueType {
	switch string(t) {
	case "", "n":
		return numberType
	case "s":
		return sharedType
	case "str", "inlineStr":
		return textType
	case "b":
		return boolType
	case "e":
		return errorType
	case "d":
		return dateType
	}
	return unknownType
}

func (r *sheetReader) readCell() {
	s := r.xml
	r.moveTo(s.Attr("r"))
	style, kind := max(0, parseIndex(s.Attr("s"))), parseValueType(s.Attr("t"))
	c := Cell{Col: int32(r.col), Formula: r.arrays.fill(r.row.Index, r.col)}
	value, saved, inline := r.value[:0], false, false
	for depth := s.Depth(); s.Child(depth); {
		switch name := s.Name(); {
		case string(name) == "f":
			c.Formula = true
			r.noteArray()
		case string(name) == "v" && !inline:
			value, saved = s.AppendText(value[:0]), true
		case string(name) == "is":
			value, saved, inline, kind = appendRichText(s, value[:0]), true, true, textType
		}
	}
	if r.value = value; kind != textType {
		value = bytes.TrimSpace(value)
		saved = len(value) > 0
	}
	switch {
	case saved:
		r.setValue(&c, kind, style, value)
	case c.Formula:
		c.Kind = Unsaved
	}
	if !c.empty() {
		r.row.Cells = append(r.row.Cells, c)
	}
}

// noteArray takes the range that a formula fills, if it is an array formula or a data table.
func (r *sheetReader) noteArray() {
	if t := r.xml.Attr("t"); string(t) == "array" || string(t) == "dataTable" {
		if _, last, ok := bytes.Cut(r.xml.Attr("ref"), []byte(":")); ok {
			row, col := parseReference(last)
			r.arrays.add(r.col, col+1, row+1)
		}
	}
}

// moveTo takes a cell's reference, such as C7. A cell without one follows the last.
func (r *sheetReader) moveTo(ref []byte) {
	col := r.col + 1
	if len(ref) > 0 {
		var row int
		row, col = parseReference(ref)
		if !r.numbered {
			r.row.Index, r.numbered = row, true
		}
		if row != r.row.Index {
			r.xml.Fail(errDamaged)
		}
	}
	if col <= r.col || col >= maxColumns {
		r.xml.Fail(errDamaged)
	}
	r.col = col
}

// setValue reads a saved value. One that is not what its type says becomes text, for the user to be shown.
func (r *sheetReader) setValue(c *Cell, kind valueType, style int, value []byte) {
	switch kind {
	case numberType:
		if v, ok := parseNumber(value); ok {
			r.styles.setNumber(c, v, style)
			return
		}
	case sharedType:
		c.Kind, c.Text = Text, r.shared(parseIndex(value))
		return
	case boolType:
		if v, ok := parseBool(value); ok {
			c.Kind, c.Number = Bool, v
			return
		}
	case errorType:
		c.Kind, c.Text = Error, r.texts.keep(value)
		return
	case dateType:
		if setISODate(c, string(value)) {
			return
		}
	case unknownType:
		r.xml.Fail(errDamaged)
	case textType:
	}
	c.Kind, c.Text = Text, r.texts.keep(unescape(value))
}

func setISODate(c *Cell, text string) bool {
	if serial, ok := parseISODate(text); ok {
		c.Kind, c.Number = Date, serial
		return true
	}
	if days, ok := parseDuration(text); ok {
		c.Kind, c.Number = Number, days
		return true
	}
	return false
}

func (r *sheetReader) shared(i int) string {
	if r.strings == nil {
		var err error
		if r.strings, err = r.loadStrings(); err != nil {
			r.xml.Fail(err)
			return ""
		}
	}
	text, ok := r.strings.at(i)
	if !ok {
		r.xml.Fail(errDamaged)
	}
	return text
}
