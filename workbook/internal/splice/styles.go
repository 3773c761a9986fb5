package splice

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

var stylesOrder = []string{
	"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles", "colors", "extLst",
}

// plainStyles has the entries that Excel expects at the start of each list.
const plainStyles = xmlHeader + `<styleSheet xmlns="` + mainNamespace + `">` +
	`<fonts count="1"><font><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>` +
	`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
	`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
	`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
	`<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>` +
	`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

const (
	firstCustomFormat = 164
	maxCellStyles     = 65490
)

// styleSheet adds to a workbook's styles. Those that it has keep their indices,
// and one that it already has is used again, so that reruns pile nothing up.
type styleSheet struct {
	root    *node
	indices map[string]map[string]int // by list and by entry as written
}

func (p *Package) styleSheet() *styleSheet {
	name := p.related(p.workbook, "styles")
	if name == "" {
		p.unrelate(p.workbook, func(r *node) bool { return kind(r) == "styles" })
		name = p.create(&part{name: "xl/styles.xml", data: []byte(plainStyles)}, typePrefix+"styles+xml")
		p.relate(relationshipNamespace+"/styles", name)
	}
	s := &styleSheet{root: p.tree(name), indices: map[string]map[string]int{}}
	plain, _ := parse([]byte(plainStyles)) // a constant, which every test uses
	for _, wanted := range plain.children {
		if list := s.root.ensure(wanted.name, stylesOrder); len(list.children) < len(wanted.children) {
			list.add(wanted.children[len(list.children):]...).setNumber("count", len(list.children))
		}
	}
	return s
}

// index returns the position of an entry in a list, adding it if need be.
func (s *styleSheet) index(listName string, entry *node) int {
	list, known := s.root.ensure(listName, stylesOrder), s.indices[listName]
	if known == nil {
		known = map[string]int{}
		for at, n := range slices.Backward(list.children) {
			known[string(n.appendTo(nil))] = at
		}
		s.indices[listName] = known
	}
	key := string(entry.appendTo(nil))
	if _, ok := known[key]; !ok {
		known[key] = len(list.children)
		list.add(entry).setNumber("count", len(list.children))
	}
	return known[key]
}

func (s *styleSheet) numberFormat(code string) int {
	list := s.root.ensure("numFmts", stylesOrder)
	for _, n := range list.children {
		if n.get("formatCode") == code {
			return n.number("numFmtId")
		}
	}
	id := max(firstCustomFormat, list.highest("numFmtId")+1)
	for _, dxf := range s.root.child("dxfs").children {
		id = max(id, dxf.highest("numFmtId")+1)
	}
	list.add(element("numFmt", "numFmtId", strconv.Itoa(id), "formatCode", code)).setNumber("count", len(list.children))
	return id
}

func (s *styleSheet) check() error {
	if len(s.root.child("cellXfs").children) > maxCellStyles {
		return errors.New("it would have more than the 65,490 cell formats that Excel allows; copy the data to a new workbook")
	}
	return nil
}

// styleMap turns the indices of another workbook's styles into those of a styleSheet.
// They are text, as they stand in a sheet.
type styleMap struct {
	from  *node
	to    *styleSheet
	cells map[string]string
}

// entry returns a copy of a list's entry without extensions, whose prefixes the new workbook may lack.
func (m *styleMap) entry(list string, at int) (*node, bool) {
	entries := m.from.child(list).children
	if at < 0 || at >= len(entries) || strings.Contains(entries[at].name, ":") {
		return nil, false
	}
	n := entries[at].clone()
	n.attrs = slices.DeleteFunc(n.attrs, func(a attribute) bool { return strings.Contains(a.name, ":") })
	n.removeIf(func(c *node) bool { return c.name == "extLst" || strings.Contains(c.name, ":") })
	return n, true
}

func (m *styleMap) cell(index []byte) string {
	if mapped, ok := m.cells[string(index)]; ok {
		return mapped
	}
	mapped := "0"
	if xf, ok := m.entry("cellXfs", atoi(index)); ok {
		for _, list := range []string{"font", "fill", "border"} {
			id := 0
			if n, ok := m.entry(list+"s", xf.number(list+"Id")); ok {
				id = m.to.index(list+"s", n)
			}
			xf.setNumber(list+"Id", id)
		}
		xf.setNumber("numFmtId", m.numberFormat(max(0, xf.number("numFmtId"))))
		xf.set("xfId", "0")
		mapped = strconv.Itoa(m.to.index("cellXfs", xf))
	}
	m.cells[string(index)] = mapped
	return mapped
}

func (m *styleMap) numberFormat(id int) int {
	for _, n := range m.from.child("numFmts").children {
		if n.number("numFmtId") == id {
			return m.to.numberFormat(n.get("formatCode"))
		}
	}
	if id >= firstCustomFormat {
		return 0
	}
	return id
}

// differential maps a style of a conditional format or a table.
func (m *styleMap) differential(index []byte) string {
	dxf, ok := m.entry("dxfs", atoi(index))
	if !ok {
		dxf = element("dxf")
	}
	if format := dxf.child("numFmt"); format.number("numFmtId") >= firstCustomFormat {
		format.setNumber("numFmtId", m.to.numberFormat(format.get("formatCode")))
	}
	return strconv.Itoa(m.to.index("dxfs", dxf))
}

// atoi returns -1 for what is not a number.
func atoi(digits []byte) int {
	n, err := strconv.Atoi(strings.TrimSpace(string(digits)))
	if err != nil {
		return -1
	}
	return n
}
