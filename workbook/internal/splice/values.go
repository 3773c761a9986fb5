package splice

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

const packaging = "http://schemas.openxmlformats.org/package/2006/"

// Blank returns a workbook without sheets.
func Blank() *Package {
	p := &Package{byName: map[string]*part{}, workbook: "xl/workbook.xml"}
	p.put(&part{name: typesPart, tree: element("Types", "xmlns", packaging+"content-types").add(
		element("Default", "Extension", "rels", "ContentType", "application/vnd.openxmlformats-package.relationships+xml"),
		element("Default", "Extension", "xml", "ContentType", "application/xml"))})
	p.put(&part{name: relationshipsOf(""), tree: element("Relationships", "xmlns", packaging+"relationships").add(
		element("Relationship", "Id", "rId1", "Type", relationshipNamespace+"/officeDocument", "Target", p.workbook))})
	p.put(&part{name: p.workbook, tree: element("workbook", "xmlns", mainNamespace).add(element("workbookPr"), element("sheets"))})
	p.put(&part{name: relationshipsOf(p.workbook), tree: element("Relationships", "xmlns", packaging+"relationships")})
	return p
}

// Visibility says who can see a sheet.
type Visibility string

// The visibilities. Excel's Unhide does not offer a very hidden sheet.
const (
	Visible    Visibility = ""
	Hidden     Visibility = "hidden"
	VeryHidden Visibility = "veryHidden"
)

// Values is a sheet of plain cells.
type Values struct {
	Name       string
	Visibility Visibility
	Widths     []int // in characters, by column
	Rows       int   // up to the last one with a cell
	Scan       func(visit func(cells.Row) error) error
}

// AddValues adds a sheet at the end, compressing it as it goes. A cell that was computed
// becomes a formula that is just its value, so that it reads back as it was read.
func (p *Package) AddValues(v Values) error {
	w := valueWriter{styles: p.styleSheet(), indices: map[string]string{}}
	content, err := pack(func(out io.Writer) error {
		w.out = bufio.NewWriterSize(out, 1<<16)
		w.start(v)
		if err := v.Scan(w.row); err != nil {
			return err
		}
		_, _ = w.out.WriteString(`</sheetData><pageSetup orientation="landscape" fitToHeight="0"/></worksheet>`)
		return w.out.Flush()
	})
	if err != nil {
		return err
	}
	name := p.create(&part{name: "xl/worksheets/sheet1.xml", packed: content}, typePrefix+"worksheet+xml")
	p.listSheet(v.Name, string(v.Visibility), relationshipNamespace+"/worksheet", name)
	return p.err
}

type valueWriter struct {
	out     *bufio.Writer
	styles  *styleSheet
	indices map[string]string // of styles, by number format
	line    []byte
}

func (w *valueWriter) start(v Values) {
	fmt.Fprintf(w.out, `%s<worksheet xmlns="%s"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`, xmlHeader, mainNamespace)
	fmt.Fprintf(w.out, `<dimension ref="A1:%s%d"/>`, xlref.AppendColumn(nil, max(len(v.Widths), 1)-1), max(v.Rows, 1))
	fmt.Fprint(w.out, `<sheetViews><sheetView workbookViewId="0"/></sheetViews>`)
	if len(v.Widths) > 0 {
		fmt.Fprint(w.out, "<cols>")
		for i, width := range v.Widths {
			fmt.Fprintf(w.out, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
		}
		fmt.Fprint(w.out, "</cols>")
	}
	fmt.Fprint(w.out, "<sheetData>")
}

func (w *valueWriter) row(row cells.Row) error {
	var digits [8]byte
	number := strconv.AppendInt(digits[:0], int64(row.Index+1), 10)
	b := append(append(append(w.line[:0], `<row r="`...), number...), `">`...)
	for _, c := range row.Cells {
		b = append(append(xlref.AppendColumn(append(b, `<c r="`...), int(c.Col)), number...), '"')
		b = append(w.appendCell(b, c), "</c>"...)
	}
	b = append(b, "</row>"...)
	w.line = b
	_, err := w.out.Write(b)
	return err
}

func (w *valueWriter) appendCell(b []byte, c cells.Cell) []byte {
	if format := numberFormat(c); format != "" {
		b = append(append(append(b, ` s="`...), w.style(format)...), '"')
	}
	switch c.Kind {
	case cells.Text:
		return appendInline(b, c.Text)
	case cells.Error:
		if !knownError.MatchString(c.Text) {
			c.Text = "#VALUE!"
		}
		return append(append(append(b, ` t="e"><v>`...), c.Text...), "</v>"...)
	case cells.Unsaved:
		return append(b, "><f>NA()</f>"...)
	case cells.Bool:
		return append(appendNumber(append(b, ` t="b"><v>`...), c.Number), "</v>"...)
	}
	if b = append(b, '>'); c.Formula {
		b = append(appendNumber(append(b, "<f>"...), c.Number), "</f>"...)
	}
	return append(appendNumber(append(b, "<v>"...), c.Number), "</v>"...)
}

func numberFormat(c cells.Cell) string {
	switch {
	case c.Kind == cells.Date && c.Number == math.Trunc(c.Number):
		return `yyyy\-mm\-dd`
	case c.Kind == cells.Date:
		return `yyyy\-mm\-dd\ hh:mm`
	case c.Percent:
		return "0.0%"
	}
	return ""
}

func (w *valueWriter) style(format string) string {
	index, ok := w.indices[format]
	if !ok {
		xf := element("xf", "numFmtId", strconv.Itoa(w.styles.numberFormat(format)),
			"fontId", "0", "fillId", "0", "borderId", "0", "xfId", "0", "applyNumberFormat", "1")
		index = strconv.Itoa(w.styles.index("cellXfs", xf))
		w.indices[format] = index
	}
	return index
}

func appendNumber(b []byte, v float64) []byte {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return strconv.AppendInt(b, int64(v), 10)
	}
	if math.Abs(v) < 1e-5 || math.Abs(v) >= 1e15 {
		return strconv.AppendFloat(b, v, 'E', -1, 64)
	}
	return strconv.AppendFloat(b, v, 'f', -1, 64)
}

var (
	knownError = regexp.MustCompile(`^#(NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A)$`)
	// Excel writes a character that XML lacks as _x0007_, so text that looks like that is escaped too.
	needsCode = regexp.MustCompile(`[\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}]|_x[0-9A-Fa-f]{4}_`)
)

func appendText(b []byte, text string) []byte {
	const most = 32767 // in a cell, of UTF-16 units, which are never more than the bytes
	if len(text) <= most && isPlain(text) {
		return append(b, text...)
	}
	text = needsCode.ReplaceAllStringFunc(strings.ToValidUTF8(text[:min(len(text), most)], ""), func(found string) string {
		if found[0] == '_' {
			return "_x005F" + found
		}
		return fmt.Sprintf("_x%04X_", []rune(found)[0])
	})
	return append(b, Escape(text)...)
}

// isPlain reports whether a text can go into XML as it is.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; needsLook[c] && (c != '_' || strings.HasPrefix(text[i:], "_x")) {
			return false
		}
	}
	return true
}

var needsLook = func() (bytes [256]bool) {
	for c := range bytes {
		bytes[c] = c < ' ' || c > '~' || strings.ContainsRune("&<>_", rune(c))
	}
	return bytes
}()
