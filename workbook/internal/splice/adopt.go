package splice

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Adopt copies sheets of another package to the end of this one, with their styles, texts, charts,
// tables, pivot tables, links and names. Renames apply to those sheets and to whatever they refer to.
// The other package stays as it is.
func (p *Package) Adopt(from *Package, sheets []string, renames Renames) error {
	a := &adoption{
		from: from, to: p, copies: map[string]string{}, names: map[string]string{}, links: map[int]int{}, caches: map[string]string{},
		styles: styleMap{from: from.styleSheet().root, to: p.styleSheet(), cells: map[string]string{}},
	}
	a.stretch = stretch(a.styles.from, a.styles.to.root)
	a.references = references{link: a.link}
	if len(renames) > 0 {
		a.references.sheet = renames.Of
	}
	a.planNames(sheets)
	for _, sheet := range sheets {
		at := from.sheetIndex(sheet)
		if at < 0 {
			return fmt.Errorf("it has no sheet %q", sheet)
		}
		name, r := from.behind(from.sheetNodes()[at])
		p.listSheet(renames.Of(sheet), from.sheetNodes()[at].get("state"), r.get("Type"), a.copy(name, kind(r)))
		if rows, filled := from.rows[name]; filled {
			rows.styles = a.allStyles()
			p.Fill(renames.Of(sheet), rows)
		}
		if a.uncopied != "" {
			return fmt.Errorf("the sheet %q has %s, which cannot be moved to another workbook", sheet, a.uncopied)
		}
	}
	a.copyNames(sheets, renames)
	a.copyIfLacking("theme")
	return errors.Join(from.err, p.err, a.styles.to.check())
}

// allStyles copies every cell style, for rows that are not written yet, and returns their new indices.
func (a *adoption) allStyles() []string {
	indices := make([]string, len(a.styles.from.child("cellXfs").children))
	for n := range indices {
		indices[n] = a.styles.cell([]byte(strconv.Itoa(n)))
	}
	return indices
}

// adoption is one call of Adopt.
type adoption struct {
	from, to   *Package
	styles     styleMap
	references references
	stretch    float64           // of the columns
	texts      [][]byte          // the other package's shared strings, once needed
	copies     map[string]string // the new names of the parts copied so far
	names      map[string]string // the new names of ranges and tables that clash, by the old in lower case
	links      map[int]int
	caches     map[string]string // the new ids of pivot caches, by part
	lastTable  int               // the highest id of a table
	uncopied   string            // a feature that is tied to its workbook

	dynamicArrays *bool // whether the new workbook knows them, once asked
}

// tied are the kinds of part that lean on more of their workbook than Adopt copies.
var tied = map[string]string{
	"slicer": "a slicer", "timeline": "a timeline", "queryTable": "a query", "tableSingleCells": "an XML map",
}

// copy copies a part and all that it leads to, and returns its new name.
func (a *adoption) copy(name, partKind string) string {
	if copied, done := a.copies[name]; done {
		return copied
	}
	source := a.from.part(name)
	if source == nil {
		a.from.fail(partKind, errors.New("it is missing"))
		return ""
	}
	a.uncopied = cmp.Or(a.uncopied, tied[partKind])
	added := &part{name: name, data: source.data, packed: source.packed}
	if source.tree != nil {
		added.data = a.from.read(name)
	}
	copied := a.to.create(added, cmp.Or(a.from.typeOf(name), "application/octet-stream"))
	a.copies[name] = copied
	a.copyRelationships(name, copied)

	switch partKind {
	case "worksheet", "chartsheet", "dialogsheet", "xlMacrosheet":
		a.to.edit(copied, a.sheetVisitor())
	case "table":
		a.to.edit(copied, a.visitTable)
	case "pivotTable", "pivotCacheDefinition":
		cache := a.from.related(name, "pivotCacheDefinition")
		a.to.edit(copied, func(e *editor) { a.visitPivot(e, cache) })
	case "chart", "chartEx", "vmlDrawing", "ctrlProp":
		a.to.edit(copied, a.references.visit)
	case "threadedComment":
		a.copyPersons()
	}
	return copied
}

func (a *adoption) copyRelationships(name, copied string) {
	if len(a.from.relationships(name)) == 0 {
		return
	}
	list := a.from.peek(relationshipsOf(name)).clone()
	for _, r := range list.children {
		if to := a.from.target(name, r); to != "" {
			r.set("Target", relative(copied, a.copy(to, kind(r))))
		}
	}
	a.to.put(&part{name: relationshipsOf(copied), tree: list})
	a.to.setType(relationshipsOf(copied), "application/vnd.openxmlformats-package.relationships+xml")
}

// copyIfLacking copies a part of which a workbook has one, and returns the name of the one that it then has.
func (a *adoption) copyIfLacking(partKind string) string {
	if name := a.to.related(a.to.workbook, partKind); name != "" {
		return name
	}
	for _, r := range a.from.relationships(a.from.workbook) {
		if name := a.from.target(a.from.workbook, r); kind(r) == partKind && name != "" {
			copied := a.copy(name, partKind)
			a.to.relate(r.get("Type"), copied)
			return copied
		}
	}
	return ""
}

// copyPersons adds the authors of threaded comments.
func (a *adoption) copyPersons() {
	theirs := a.from.related(a.from.workbook, "person")
	if theirs == "" {
		return
	}
	list := a.to.tree(a.copyIfLacking("person"))
	for _, person := range a.from.peek(theirs).children {
		if !slices.ContainsFunc(list.children, func(n *node) bool { return n.get("id") == person.get("id") }) {
			list.children = slices.Insert(list.children, 0, person)
		}
	}
}

// link copies the n-th link to another file and returns its new number.
func (a *adoption) link(n int) int {
	theirs := a.from.book().child("externalReferences").children
	if _, done := a.links[n]; !done && n <= len(theirs) {
		name, r := a.from.behind(theirs[n-1])
		list := a.to.book().ensure("externalReferences", workbookOrder)
		list.add(a.to.standFor(element("externalReference"), r.get("Type"), a.copy(name, kind(r))))
		a.links[n] = len(list.children)
	}
	return cmp.Or(a.links[n], n)
}

func (a *adoption) visitTable(e *editor) {
	a.references.visit(e)
	if e.closing {
		return
	}
	for attr := range e.attributes() {
		switch name := string(attr.name); {
		case name == "dxfId" || strings.HasSuffix(name, "DxfId"):
			e.set(attr, a.styles.differential(attr.value))
		case strings.HasSuffix(name, "CellStyle"):
			e.drop(attr)
		case e.opens("table") && name == "id":
			a.lastTable++
			e.set(attr, strconv.Itoa(a.lastTable))
		case e.opens("table") && (name == "name" || name == "displayName"):
			e.set(attr, Escape(a.newName(unescape(string(attr.value)))))
		}
	}
}

func (a *adoption) visitPivot(e *editor, cache string) {
	if e.closing || e.opens("worksheetSource") {
		a.references.visit(e)
		return
	}
	for attr := range e.attributes() {
		switch string(attr.name) {
		case "cacheId":
			e.set(attr, a.cacheID(cache))
		case "dxfId":
			e.set(attr, a.styles.differential(attr.value))
		case "numFmtId":
			e.set(attr, strconv.Itoa(a.styles.numberFormat(max(0, atoi(attr.value)))))
		case "connectionId":
			if !bytes.Equal(attr.value, []byte("0")) {
				a.uncopied = "a pivot table on an outside source"
			}
		}
	}
}

// cacheID lists a copied pivot cache in the workbook.
func (a *adoption) cacheID(cache string) string {
	if _, done := a.caches[cache]; !done && cache != "" {
		list := a.to.book().ensure("pivotCaches", workbookOrder)
		a.caches[cache] = strconv.Itoa(list.highest("cacheId") + 1)
		list.add(a.to.standFor(element("pivotCache", "cacheId", a.caches[cache]), relationshipNamespace+"/pivotCacheDefinition", a.copies[cache]))
	}
	return a.caches[cache]
}
