package splice

import (
	"bytes"
	"strings"
)

// Select leaves only one sheet's tab selected, or none for "".
func (p *Package) Select(active string) {
	for _, sheet := range p.Sheets() {
		if name := p.sheetPart(sheet); name != "" {
			p.selectTab(name, strings.EqualFold(sheet, active))
		}
	}
}

// selectTab selects or deselects a sheet. Excel groups selected sheets, so that typing in one changes all.
func (p *Package) selectTab(name string, selected bool) {
	const viewsWithin = 32 << 10 // bytes, nearly always
	if sheet := p.part(name); sheet.data == nil && sheet.tree == nil {
		head, err := sheet.packed.head(viewsWithin)
		edited, complete := withTab(head, selected)
		if err == nil && complete {
			if !bytes.Equal(edited, head) {
				if sheet.packed, err = sheet.packed.withHead(len(head), edited); err != nil {
					p.fail(name, err)
				}
			}
			return
		}
	}
	old := p.read(name)
	if edited, _ := withTab(old, selected); !bytes.Equal(edited, old) {
		p.put(&part{name: name, data: edited})
	}
}

// withTab edits the start of a sheet. It reports whether the data held everything up to the last view.
func withTab(data []byte, selected bool) (edited []byte, complete bool) {
	e := editor{data: data}
	for !complete && e.next() {
		complete = e.opens("sheetData") || e.closing && string(e.name) == "sheetViews"
		if !e.opens("sheetView") {
			continue
		}
		if afterName := e.start + 1 + len(e.fullName); selected {
			e.replace(afterName, afterName, ` tabSelected="1"`)
		}
		for a := range e.attributes() {
			if string(a.name) == "tabSelected" && (selected || isTrue(string(a.value))) {
				e.drop(a)
			}
		}
	}
	edited, _ = e.result()
	return edited, complete
}
