package splice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// planNames finds new names for the tables and ranges on the adopted sheets whose names are taken.
func (a *adoption) planNames(sheets []string) {
	taken := a.to.takenNames()
	for _, table := range a.to.tables(a.to.Sheets()) {
		taken[strings.ToLower(table.get("displayName"))] = true
		a.lastTable = max(a.lastTable, table.number("id"))
	}
	var own []string
	for _, table := range a.from.tables(sheets) {
		own = append(own, table.get("displayName"))
	}
	for _, n := range a.from.book().child("definedNames").children {
		if name := n.get("name"); n.number("localSheetId") < 0 && taken[strings.ToLower(name)] && refersToAny(n, sheets) {
			own = append(own, name)
		}
	}
	theirs := a.from.takenNames()
	for _, name := range own {
		for n := 2; taken[strings.ToLower(a.newName(name))]; n++ {
			if free := fmt.Sprint(name, "_", n); !theirs[strings.ToLower(free)] {
				a.names[strings.ToLower(name)] = free
			}
		}
		taken[strings.ToLower(a.newName(name))] = true
	}
	if len(a.names) > 0 {
		a.references.name = a.newName
	}
}

func (a *adoption) newName(old string) string { return cmp.Or(a.names[strings.ToLower(old)], old) }

func (p *Package) takenNames() map[string]bool {
	taken := map[string]bool{}
	for _, name := range p.Names() {
		taken[strings.ToLower(name)] = true
	}
	return taken
}

func (p *Package) tables(sheets []string) []*node {
	var tables []*node
	for _, sheet := range sheets {
		name := p.sheetPart(sheet)
		for _, r := range p.relationships(name) {
			if table := p.target(name, r); kind(r) == "table" && table != "" {
				tables = append(tables, p.peek(table))
			}
		}
	}
	return tables
}

func refersToAny(definedName *node, sheets []string) (found bool) {
	references{sheet: func(sheet string) string {
		found = found || slices.ContainsFunc(sheets, func(s string) bool { return strings.EqualFold(s, sheet) })
		return sheet
	}}.rewrite(unescape(definedName.text))
	return found
}

// copyNames copies the names of the adopted sheets' scope, and those of workbook scope that the new workbook lacks.
func (a *adoption) copyNames(sheets []string, renames Renames) {
	taken, all := a.to.takenNames(), a.from.Sheets()
	for _, old := range a.from.book().child("definedNames").children {
		n := old.clone()
		switch at, name := n.number("localSheetId"), a.newName(n.get("name")); {
		case at < 0 && !taken[strings.ToLower(name)]:
			n.set("name", name)
		case at >= 0 && at < len(all) && slices.Contains(sheets, all[at]):
			n.set("name", name)
			n.setNumber("localSheetId", a.to.sheetIndex(renames.Of(all[at])))
		default:
			continue
		}
		if len(renames)+len(a.names) > 0 || strings.Contains(n.text, "[") {
			n.text = Escape(a.references.rewrite(unescape(n.text)))
		}
		a.to.book().ensure("definedNames", workbookOrder).add(n)
	}
}
