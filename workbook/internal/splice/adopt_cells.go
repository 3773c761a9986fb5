package splice

import (
	"bytes"
	"regexp"
)

// sheetVisitor rewrites a copied sheet for its new workbook. Shared strings
// move into their cells, so that the user's own list of them stays as it is.
func (a *adoption) sheetVisitor() func(*editor) {
	shared := false // the current cell's value is the index of a shared string
	return func(e *editor) {
		if e.closing {
			return
		}
		switch string(e.name) {
		case "c":
			shared = a.visitCell(e)
		case "v":
			if shared {
				a.inline(e)
			}
		case "is", "t":
		case "f":
			// Most formulas name no other sheet, which is quick to see.
			text, _, _ := bytes.Cut(e.data[e.end:], []byte("</"))
			if a.references.name != nil || bytes.IndexByte(text, '!') >= 0 {
				a.references.visit(e)
			}
		case "phoneticPr": // it has the index of a font
			from := e.start
			e.content()
			e.replace(from, e.end, "")
		case "row", "col", "cfRule", "colorFilter", "sortCondition", "sheetPr", "sheetFormatPr":
			a.visitStyled(e)
		default:
			a.references.visit(e)
		}
	}
}

func (a *adoption) visitCell(e *editor) (shared bool) {
	for attr := range e.attributes() {
		switch string(attr.name) {
		case "s":
			e.set(attr, a.styles.cell(attr.value))
		case "t":
			if shared = string(attr.value) == "s"; shared {
				e.set(attr, "inlineStr")
			}
		case "cm":
			if !a.hasDynamicArrays() {
				e.drop(attr) // it becomes an array formula of fixed size
			}
		case "vm":
			a.uncopied = "a picture or a linked data type in a cell"
		}
	}
	return shared
}

func (a *adoption) visitStyled(e *editor) {
	for attr := range e.attributes() {
		switch string(attr.name) {
		case "s", "style":
			e.set(attr, a.styles.cell(attr.value))
		case "dxfId":
			e.set(attr, a.styles.differential(attr.value))
		case "width", "defaultColWidth":
			e.set(attr, stretched(attr.value, a.stretch))
		case "codeName": // it ties the sheet to macros, which are the new workbook's own
			e.drop(attr)
		}
	}
}

func (a *adoption) hasDynamicArrays() bool {
	if a.dynamicArrays == nil {
		theirs := a.from.related(a.from.workbook, "sheetMetadata")
		if theirs != "" && !bytes.Contains(a.from.read(theirs), []byte("XLRICHVALUE")) {
			a.copyIfLacking("sheetMetadata")
		}
		ours := a.to.related(a.to.workbook, "sheetMetadata")
		a.dynamicArrays = new(ours != "" && bytes.Contains(a.to.read(ours), []byte("XLDAPR")))
	}
	return *a.dynamicArrays
}

func (a *adoption) inline(e *editor) {
	start := e.start
	from, to := e.content()
	if a.texts == nil {
		a.texts = a.from.sharedStrings()
	}
	text := "<t/>"
	if at := atoi(e.data[from:to]); 0 <= at && at < len(a.texts) {
		text = string(phonetics.ReplaceAll(a.texts[at], nil))
	} else if from < to {
		a.from.fail("sharedStrings", errDamaged)
	}
	e.replace(start, e.end, "<"+e.prefix()+"is>"+text+"</"+e.prefix()+"is>")
}

var phonetics = regexp.MustCompile(`<(\w+:)?phoneticPr[^>]*/>`)

// sharedStrings returns the XML inside each entry.
func (p *Package) sharedStrings() [][]byte {
	texts := [][]byte{}
	name := p.related(p.workbook, "sharedStrings")
	if name == "" {
		return texts
	}
	for e := (editor{data: p.read(name)}); e.next(); {
		if e.opens("si") {
			from, to := e.content()
			texts = append(texts, e.data[from:to])
		}
	}
	return texts
}
