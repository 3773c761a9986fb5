package splice

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Renames gives sheets new names. References to a sheet whose new name is "" become #REF!.
type Renames map[string]string

// Of returns a sheet's new name, or else its old one.
func (r Renames) Of(sheet string) string {
	if renamed, ok := r[sheet]; ok {
		return renamed
	}
	for old, renamed := range r {
		if strings.EqualFold(old, sheet) {
			return renamed
		}
	}
	return sheet
}

// references rewrites what formulas refer to. A nil function changes nothing.
type references struct {
	sheet func(string) string
	name  func(string) string // of a range or a table
	link  func(int) int       // the number in [1]Sheet!A1, which stands for another file
}

func (r references) rewrite(formula string) string {
	var out strings.Builder
	for rest := formula; rest != ""; {
		token := rest[:tokenLength(rest)]
		rest = rest[len(token):]
		if last, ok := lastOfSpan(token, rest); ok {
			token, rest = token+":"+last, rest[1+len(last):]
		}
		switch first := token[0]; {
		case strings.HasPrefix(rest, "!") && first != '#' && (first == '\'' || first == '[' || isWord(first)):
			token = r.rewriteSheets(token)
		case isWord(first) && r.name != nil && !strings.HasPrefix(rest, "("):
			token = r.name(token)
		}
		out.WriteString(token)
	}
	return out.String()
}

// lastOfSpan finds the second sheet of First:Last!A1.
func lastOfSpan(token, rest string) (string, bool) {
	if !isWord(token[0]) || len(rest) < 2 || rest[0] != ':' || !isWord(rest[1]) || isCell(token) {
		return "", false
	}
	last := rest[1:][:tokenLength(rest[1:])]
	return last, strings.HasPrefix(rest[1+len(last):], "!")
}

func isCell(token string) bool {
	column := strings.TrimRight(token, "0123456789")
	return column != token && len(column) <= len("XFD")
}

func (r references) rewriteSheets(token string) string {
	plain := xlref.Unquote(token)
	if inside, ok := strings.CutPrefix(plain, "["); ok {
		digits, _, _ := strings.Cut(inside, "]")
		if n, err := strconv.Atoi(digits); err == nil && n > 0 && r.link != nil {
			return strings.Replace(token, digits, strconv.Itoa(r.link(n)), 1)
		}
		return token
	}
	if r.sheet == nil {
		return token
	}
	sheets := strings.Split(plain, ":")
	for i, sheet := range sheets {
		if sheets[i] = r.sheet(sheet); sheets[i] == "" {
			return "#REF"
		}
	}
	if renamed := strings.Join(sheets, ":"); renamed != plain {
		return xlref.Quote(renamed)
	}
	return token
}

func tokenLength(formula string) int {
	n := 1
	switch first := formula[0]; {
	case first == '"' || first == '\'':
		for ; n < len(formula); n++ {
			if formula[n] == first {
				if n++; n == len(formula) || formula[n] != first {
					break
				}
			}
		}
		return n
	case first == '[':
		for depth := 1; n < len(formula) && depth > 0; n++ {
			switch formula[n] {
			case '[':
				depth++
			case ']':
				depth--
			case '\'': // escapes the next character of a table's heading
				n++
			}
		}
	case !isWord(first) && first != '#':
		return 1
	}
	for n < len(formula) && (isWord(formula[n]) || formula[0] == '#' && formula[n] == '/') {
		n++
	}
	return min(n, len(formula))
}

func isWord(c byte) bool {
	return c >= 0x80 || c == '_' || c == '.' || c == '\\' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// visit rewrites the current tag of a sheet, chart, table or pivot cache, if it holds a reference.
func (r references) visit(e *editor) {
	if e.closing {
		return
	}
	switch string(e.name) {
	case "f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula", "FmlaLink", "FmlaRange":
		if rest := e.data[e.end:]; e.empty || len(rest) > 1 && rest[0] == '<' && rest[1] != '!' {
			return // no text of its own
		}
		from, to := e.content()
		old := unescape(string(e.data[from:to]))
		if rewritten := r.rewrite(old); rewritten != old {
			e.replace(from, to, Escape(rewritten))
		}
	case "hyperlink", "worksheetSource", "formControlPr":
		for a := range e.attributes() {
			if old := unescape(string(a.value)); r.rewriteAttribute(string(a.name), old) != old {
				e.set(a, Escape(r.rewriteAttribute(string(a.name), old)))
			}
		}
	}
}

func (r references) rewriteAttribute(name, value string) string {
	switch name {
	case "location", "name", "fmlaLink", "fmlaRange":
		return r.rewrite(value)
	case "sheet":
		if r.sheet != nil && r.sheet(value) != "" {
			return r.sheet(value)
		}
	}
	return value
}

// formulaParts returns the parts of some sheets that may hold formulas. A very large one is left out:
// it is a listing, and looking through it would cost more than the rest of a run.
func (p *Package) formulaParts(sheets []string) []string {
	const large = 32 << 20
	found := map[string]bool{}
	for _, sheet := range sheets {
		if name := p.sheetPart(sheet); name != "" {
			p.reach(name, found)
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(found)), func(name string) bool {
		return !isXML(name) || p.part(name).packed.size > large
	})
}

func isXML(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, ".xml") || strings.HasSuffix(name, ".vml")
}

// Retarget rewrites the references to renamed or missing sheets, in some sheets and in all defined names.
func (p *Package) Retarget(sheets []string, renames Renames) {
	r := references{sheet: renames.Of}
	for _, name := range p.formulaParts(sheets) {
		p.edit(name, r.visit)
	}
	for _, n := range p.book().child("definedNames").children {
		n.text = Escape(r.rewrite(unescape(n.text)))
	}
}

// RefersTo returns the other sheets that a sheet's formulas, charts and links name.
func (p *Package) RefersTo(sheet string) []string {
	found := map[string]bool{}
	r := references{sheet: func(name string) string {
		found[name] = true
		return name
	}}
	for _, name := range p.formulaParts([]string{sheet}) {
		p.edit(name, r.visit)
	}
	delete(found, sheet)
	return slices.Sorted(maps.Keys(found))
}

// ForgetValues removes the saved values of a sheet's formulas, so that no program shows stale ones.
func (p *Package) ForgetValues(sheet string) {
	if !p.HasCells(sheet) {
		return
	}
	formula := false
	p.edit(p.sheetPart(sheet), func(e *editor) {
		switch {
		case e.opens("c"), e.opens("f"):
			formula = e.opens("f")
		case e.opens("v") && formula:
			from := e.start
			e.content()
			e.replace(from, e.end, "")
		}
	})
}
