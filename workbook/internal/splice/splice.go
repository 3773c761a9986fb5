// Package splice moves whole sheets between .xlsx packages. A part that it has no reason
// to change is copied still compressed, so a user's sheets stay byte for byte and cost
// next to nothing however large they are.
package splice

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

const (
	mainNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	typesPart     = "[Content_Types].xml"
	typePrefix    = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// Package is a workbook's zip, open for editing. The first damaged part that
// an edit meets is reported by Err and by Write.
type Package struct {
	parts    []*part
	byName   map[string]*part // names in a package ignore case
	workbook string           // the name of the part that lists the sheets
	rows     map[string]Rows  // that are yet to be written, by part
	rowsDone func() error     // waits for them, once they have been started
	err      error
}

// part is a file in the package. Its content is the first that it has of tree, data and packed.
type part struct {
	name   string
	tree   *node
	data   []byte
	packed packed
}

// errStrict is Open's error for a workbook whose namespaces cannot be mixed with the usual ones.
var errStrict = errors.New("it is saved as Strict Open XML")

// Open reads the directory of an .xlsx or .xlsm file. The package goes on using data.
func Open(data []byte) (*Package, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	p := &Package{byName: map[string]*part{}}
	for _, f := range archive.File {
		name := strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/")
		if name == "" || strings.HasSuffix(name, "/") {
			continue
		}
		content, err := packedIn(data, f)
		if err != nil {
			return nil, fmt.Errorf("its part %s is damaged: %w", name, err)
		}
		p.put(&part{name: name, packed: content})
	}
	return p, p.findWorkbook()
}

func (p *Package) findWorkbook() error {
	p.workbook = p.related("", "officeDocument")
	switch namespace := p.book().get("xmlns"); {
	case p.err == nil && namespace != mainNamespace:
		return errStrict
	case p.err == nil && len(p.sheetNodes()) == 0:
		return errors.New("it lists no sheets")
	}
	p.tree(typesPart)
	return p.err
}

// Err returns the first problem that an edit has met.
func (p *Package) Err() error { return p.err }

func (p *Package) fail(name string, err error) {
	if p.err == nil {
		p.err = fmt.Errorf("its part %s cannot be read: %w", name, err)
	}
}

func (p *Package) part(name string) *part { return p.byName[strings.ToLower(name)] }

// put adds a part, or replaces the one of its name.
func (p *Package) put(added *part) {
	if old := p.part(added.name); old != nil {
		*old = *added
		return
	}
	p.parts = append(p.parts, added)
	p.byName[strings.ToLower(added.name)] = added
}

// create adds a part under a name like the one it has, which no other part has, and returns that name.
func (p *Package) create(added *part, contentType string) string {
	extension := path.Ext(added.name)
	stem := strings.TrimRight(strings.TrimSuffix(added.name, extension), "0123456789")
	if stem+extension != added.name {
		added.name = stem + "1" + extension
	}
	for n := 2; p.part(added.name) != nil || p.part(relationshipsOf(added.name)) != nil; n++ {
		added.name = fmt.Sprint(stem, n, extension)
	}
	p.put(added)
	p.setType(added.name, contentType)
	return added.name
}

// discard removes parts with their relationships and content types.
func (p *Package) discard(names map[string]bool) {
	for name := range names {
		delete(p.byName, strings.ToLower(name))
		delete(p.byName, strings.ToLower(relationshipsOf(name)))
	}
	p.parts = slices.DeleteFunc(p.parts, func(each *part) bool { return p.part(each.name) == nil })
	p.tree(typesPart).removeIf(func(n *node) bool {
		return n.name == "Override" && p.resolve("", n.get("PartName")) == ""
	})
}

// read returns a part's content, which the caller must not change.
func (p *Package) read(name string) []byte {
	found := p.part(name)
	switch {
	case found == nil:
		p.fail(name, errors.New("it is missing"))
		return nil
	case found.tree != nil:
		return found.tree.appendTo([]byte(xmlHeader))
	case found.data != nil:
		return found.data
	}
	data, err := found.packed.unpack()
	if err != nil {
		p.fail(name, err)
	}
	return data
}

// peek returns a part as elements, without marking it as changed.
func (p *Package) peek(name string) *node {
	if found := p.part(name); found != nil && found.tree != nil {
		return found.tree
	}
	root, err := parse(p.read(name))
	if err != nil {
		p.fail(name, err)
		return &node{}
	}
	return root
}

// tree returns a part as elements, which are what will be saved.
func (p *Package) tree(name string) *node {
	root := p.peek(name)
	if found := p.part(name); found != nil {
		found.tree = root
	}
	return root
}

// edit passes every tag of a part to visit, and keeps the part as it was unless visit changes it.
func (p *Package) edit(name string, visit func(*editor)) {
	e := editor{data: p.read(name)}
	for e.next() {
		visit(&e)
	}
	if data, changed := e.result(); changed {
		p.put(&part{name: name, data: data})
	}
}

func (p *Package) typeOf(name string) string {
	byExtension := ""
	for _, n := range p.tree(typesPart).children {
		if n.name == "Override" && strings.EqualFold(p.resolve("", n.get("PartName")), name) {
			return n.get("ContentType")
		}
		if n.name == "Default" && strings.EqualFold("."+n.get("Extension"), path.Ext(name)) {
			byExtension = n.get("ContentType")
		}
	}
	return byExtension
}

func (p *Package) setType(name, contentType string) {
	types := p.tree(typesPart)
	own := "/" + escapePath(name)
	types.removeIf(func(n *node) bool { return strings.EqualFold(n.get("PartName"), own) })
	if extension := path.Ext(name); extension != ".xml" && extension != "" {
		known := p.typeOf(name)
		if known == "" {
			types.children = slices.Insert(types.children, 0, element("Default", "Extension", extension[1:], "ContentType", contentType))
		}
		if known == "" || known == contentType {
			return
		}
	}
	types.add(element("Override", "PartName", own, "ContentType", contentType))
}

// Write saves the package as a zip that IsSealed recognises.
func (p *Package) Write(w io.Writer) error {
	if p.err != nil {
		return p.err
	}
	if err := p.packAll(); err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	var seal sealer
	for _, each := range p.parts {
		header := each.packed.header(each.name)
		seal.add(header)
		entry, err := archive.CreateRaw(header)
		if err != nil {
			return err
		}
		for _, piece := range each.packed.pieces {
			if _, err := entry.Write(piece); err != nil {
				return err
			}
		}
	}
	if err := archive.SetComment(seal.String()); err != nil {
		return err
	}
	return archive.Close()
}
