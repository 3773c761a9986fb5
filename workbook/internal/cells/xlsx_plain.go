package cells

import "bytes"

// Nearly all of a large workbook is rows of constants and plain strings, spelt the same way by every
// program. This file reads those straight from the scanner's buffer, several times faster than token by
// token. It gives up at the first byte that it does not expect, and the general reader takes over.

// plainRow reads the row that b starts with into r.row and returns its length, or 0 if it is not plain.
func (r *sheetReader) plainRow(b []byte) int {
	const open, end = `<row r="`, `</row>`
	if !startsWith(b, open) {
		return 0
	}
	number, i := readDigits(b, len(open), 0)
	digits, tag := b[len(open):i], bytes.IndexByte(b, '>')
	if number < 1 || len(digits) > 8 || tag < 0 || b[i] != '"' || b[tag-1] == '/' {
		return 0
	}
	row, rest := Row{int(number) - 1, r.row.Cells[:0]}, b[tag+1:]
	var c rawCell
	for last := -1; !startsWith(rest, end); {
		n := c.readPlain(rest, digits)
		if n == 0 || c.col <= last || c.col >= maxColumns {
			return 0
		}
		if last, rest = c.col, rest[n:]; len(c.value) > 0 {
			row.Cells = append(row.Cells, Cell{})
			cell := &row.Cells[len(row.Cells)-1]
			cell.Col, cell.Formula = int32(c.col), r.arrays.fill(row.Index, c.col)
			if r.setValue(cell, c.kind, c.style, c.value); cell.empty() {
				row.Cells = row.Cells[:len(row.Cells)-1]
			}
		}
	}
	r.row = row
	return len(b) - len(rest) + len(end)
}

// rawCell is a cell whose value is still text.
type rawCell struct {
	value      []byte
	col, style int
	kind       valueType
}

// readPlain reads a cell such as <c r="B7" s="1" t="n"><v>12.5</v></c> and returns its length, or 0.
func (c *rawCell) readPlain(b, row []byte) (n int) {
	*c = rawCell{}
	rest, ok := cut(b, `<c r="`)
	if !ok {
		return 0
	}
	c.col, n = readColumn(rest)
	if rest, ok = bytes.CutPrefix(rest[n:], row); !ok {
		return 0
	}
	if rest, ok = cut(rest, `" s="`); ok {
		style, digits := readDigits(rest, 0, 0)
		if c.style, rest = int(style), rest[digits:]; digits > 9 {
			return 0
		}
	}
	if rest, ok = cut(rest, `" t="`); ok {
		for n = 0; n < len(rest) && rest[n] != '"'; {
			n++
		}
		if c.kind, rest = parseValueType(rest[:n]), rest[n:]; c.kind == unknownType {
			return 0
		}
	}
	if rest, ok = cut(rest, `"><v>`); ok {
		c.value, rest = plainText(rest)
		if rest, ok = cut(rest, `</v></c>`); len(c.value) > 0 && (c.value[0] <= ' ' || c.value[len(c.value)-1] <= ' ') {
			return 0
		}
	} else if rest, ok = cut(rest, `"><is>`); ok {
		c.kind = textType
		c.value, rest, ok = plainString(rest, `</t></is></c>`)
	} else if rest, ok = cut(rest, `"/>`); !ok {
		rest, ok = cut(rest, `"></c>`)
	}
	if !ok {
		return 0
	}
	return len(b) - len(rest)
}

// plainStrings adds the shared strings that b starts with to the table, and returns their length.
func plainStrings(b []byte, table *stringTable) int {
	for rest := b; ; {
		inside, ok := cut(rest, `<si>`)
		text, after, plain := plainString(inside, `</t></si>`)
		if !ok || !plain {
			return len(b) - len(rest)
		}
		table.add(unescape(text))
		rest = after
	}
}

// plainString reads a <t> element and the tags that must follow its text.
func plainString(b []byte, end string) (text, rest []byte, ok bool) {
	if b, ok = cut(b, `<t>`); !ok {
		b, ok = cut(b, `<t xml:space="preserve">`)
	}
	text, rest = plainText(b)
	rest, closed := cut(rest, end)
	return text, rest, ok && closed
}

var endsPlainText = [256]bool{'<': true, '&': true, '\r': true}

// plainText splits b before the first byte that does not stand for itself.
func plainText(b []byte) (text, rest []byte) {
	for i, c := range b {
		if endsPlainText[c] {
			return b[:i], b[i:]
		}
	}
	return b, nil
}

// startsWith and cut are inlined, which turns a comparison with a constant into one of whole words.
func startsWith(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix
}

func cut(b []byte, prefix string) ([]byte, bool) {
	if startsWith(b, prefix) {
		return b[len(prefix):], true
	}
	return b, false
}
