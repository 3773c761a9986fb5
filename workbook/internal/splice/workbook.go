package splice

import (
	"slices"
	"strings"

	"github.com/runoff/runoff/workbook/internal/xlref"
)

var workbookOrder = []string{
	"fileVersion", "fileSharing", "workbookPr", "workbookProtection", "bookViews", "sheets", "functionGroups",
	"externalReferences", "definedNames", "calcPr", "oleSize", "customWorkbookViews", "pivotCaches",
	"smartTagPr", "smartTagTypes", "webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst",
}

func (p *Package) book() *node { return p.tree(p.workbook) }

func (p *Package) sheetNodes() []*node { return p.book().child("sheets").children }

func (p *Package) sheetIndex(name string) int {
	return slices.IndexFunc(p.sheetNodes(), func(n *node) bool { return strings.EqualFold(n.get("name"), name) })
}

// sheetPart returns the part of a sheet, or "".
func (p *Package) sheetPart(name string) string {
	at := p.sheetIndex(name)
	if at < 0 {
		return ""
	}
	found, _ := p.behind(p.sheetNodes()[at])
	return found
}

// Sheets returns the names of all sheets in order, chart sheets and hidden ones included.
func (p *Package) Sheets() []string {
	var names []string
	for _, n := range p.sheetNodes() {
		names = append(names, n.get("name"))
	}
	return names
}

// HasCells reports whether a sheet is a worksheet, as opposed to a chart or a dialog.
func (p *Package) HasCells(sheet string) bool {
	at := p.sheetIndex(sheet)
	if at < 0 {
		return false
	}
	_, r := p.behind(p.sheetNodes()[at])
	return kind(r) == "worksheet"
}

func (p *Package) listSheet(name, state, relationshipType, sheetPart string) {
	list := p.book().child("sheets")
	n := element("sheet", "name", name)
	n.setNumber("sheetId", list.highest("sheetId")+1)
	if state != "" {
		n.set("state", state)
	}
	list.add(p.standFor(n, relationshipType, sheetPart))
}

// Remove takes sheets out with their charts, their other parts and the names of their scope.
// References to them stay, for sheets of the same names that may follow.
func (p *Package) Remove(sheets []string) {
	gone := map[string]bool{}
	p.setSheets(slices.DeleteFunc(slices.Clone(p.sheetNodes()), func(n *node) bool {
		gone[relationshipID(n)] = slices.Contains(sheets, n.get("name"))
		return gone[relationshipID(n)]
	}))
	p.unrelate(p.workbook, func(r *node) bool { return gone[r.get("Id")] })
}

// Move puts a sheet just after another, or first if there is no such other.
func (p *Package) Move(sheet, after string) {
	from, to := p.sheetIndex(sheet), p.sheetIndex(after)+1
	if from < 0 || to == from+1 {
		return
	}
	if to > from {
		to--
	}
	list := p.sheetNodes()
	p.setSheets(slices.Insert(slices.Delete(slices.Clone(list), from, from+1), to, list[from]))
}

// setSheets renumbers the names of a sheet's scope, which know their sheet by its position.
func (p *Package) setSheets(list []*node) {
	old := p.sheetNodes()
	p.book().child("definedNames").removeIf(func(n *node) bool {
		at := n.number("localSheetId")
		if at < 0 {
			return false
		}
		if at >= len(old) || !slices.Contains(list, old[at]) {
			return true
		}
		n.setNumber("localSheetId", slices.Index(list, old[at]))
		return false
	})
	p.book().child("sheets").children = list
}

// Names returns the defined names of workbook scope.
func (p *Package) Names() []string {
	var names []string
	for _, n := range p.book().child("definedNames").children {
		if n.number("localSheetId") < 0 {
			names = append(names, n.get("name"))
		}
	}
	return names
}

// Targets returns what each defined name of workbook scope refers to.
func (p *Package) Targets() map[string]string {
	targets := map[string]string{}
	for _, n := range p.book().child("definedNames").children {
		if n.number("localSheetId") < 0 {
			targets[n.get("name")] = unescape(n.text)
		}
	}
	return targets
}

// RemoveNames removes some of the defined names of workbook scope.
func (p *Package) RemoveNames(unwanted func(name string) bool) {
	p.book().child("definedNames").removeIf(func(n *node) bool { return n.number("localSheetId") < 0 && unwanted(n.get("name")) })
}

// Define adds a name. Its scope is the sheet at a place, or for -1 the workbook.
func (p *Package) Define(name, refersTo string, sheet int) {
	if n := p.addName(name, refersTo); sheet >= 0 {
		n.setNumber("localSheetId", sheet)
	}
}

// Mark defines a hidden name for a sheet's first cell, by which the sheet is found after it is renamed.
func (p *Package) Mark(sheet, name string) {
	p.addName(name, xlref.Quote(sheet)+"!$A$1").set("hidden", "1")
}

func (p *Package) addName(name, refersTo string) *node {
	n := element("definedName", "name", name)
	n.text = Escape(refersTo)
	p.book().ensure("definedNames", workbookOrder).add(n)
	return n
}

// Calculation is how a workbook has told Excel to calculate, where that is not the usual way.
type Calculation struct {
	Manual      bool // only on request
	AsDisplayed bool // with every figure rounded as it is shown
}

// Calculation returns what Finish will switch off.
func (p *Package) Calculation() Calculation {
	n := p.book().child("calcPr")
	return Calculation{Manual: n.get("calcMode") == "manual", AsDisplayed: n.get("fullPrecision") != "" && !isTrue(n.get("fullPrecision"))}
}

// Finish makes the workbook open on one sheet, with formulas that follow every edit in full precision.
func (p *Package) Finish(active string, macros bool) {
	book := p.book()
	if p.Calculation().Manual {
		book.child("calcPr").unset("calcMode")
	}
	book.child("calcPr").unset("fullPrecision")
	// Excel builds a missing calculation chain anew, but refuses one that lists a cell without a formula.
	p.unrelate(p.workbook, func(r *node) bool { return kind(r) == "calcChain" })
	p.unrelate("", func(r *node) bool { return strings.HasSuffix(r.get("Type"), "digital-signature/origin") })
	book.removeIf(func(n *node) bool { return n.name == "definedNames" && len(n.children) == 0 })

	views := book.ensure("bookViews", workbookOrder)
	if len(views.children) == 0 {
		views.add(element("workbookView"))
	}
	for _, view := range views.children {
		view.unset("firstSheet")
		view.setNumber("activeTab", max(0, p.sheetIndex(active)))
	}
	p.Select(active)

	contentType := typePrefix + "sheet.main+xml" // a template becomes a workbook
	if macros {
		contentType = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
	}
	p.setType(p.workbook, contentType)
}

// RecalculateOnLoad asks Excel to work out every formula when it opens the workbook.
func (p *Package) RecalculateOnLoad() {
	p.book().ensure("calcPr", workbookOrder).set("fullCalcOnLoad", "1")
}
