package splice

import (
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
)

const relationshipNamespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

// relationshipsOf names the part with a part's relationships; the package's own belong to "".
func relationshipsOf(name string) string {
	dir, base := path.Split(name)
	return dir + "_rels/" + base + ".rels"
}

func (p *Package) relationships(name string) []*node {
	if p.part(relationshipsOf(name)) == nil {
		return nil
	}
	return p.peek(relationshipsOf(name)).children
}

// kind is the last word of a relationship's type, such as worksheet or chart.
func kind(relationship *node) string { return path.Base(relationship.get("Type")) }

// target returns the part that a relationship leads to, or "" if that is outside or missing.
func (p *Package) target(from string, relationship *node) string {
	if relationship.get("TargetMode") == "External" {
		return ""
	}
	return p.resolve(from, relationship.get("Target"))
}

func (p *Package) resolve(from, target string) string {
	if target = strings.ReplaceAll(target, `\`, "/"); !strings.HasPrefix(target, "/") {
		target = path.Join("/", path.Dir(from), target)
	}
	name := path.Clean(target)[1:]
	if found := p.part(name); found != nil {
		return found.name
	}
	if name, err := url.PathUnescape(name); err == nil && p.part(name) != nil {
		return p.part(name).name
	}
	return ""
}

// related returns the first part of a kind that a part leads to, or "".
func (p *Package) related(from, wanted string) string {
	for _, r := range p.relationships(from) {
		if kind(r) == wanted {
			return p.target(from, r)
		}
	}
	return ""
}

// relationshipID returns the r:id of an element, whatever its prefix.
func relationshipID(n *node) string {
	for _, a := range n.attrs {
		if strings.HasSuffix(a.name, ":id") {
			return a.value
		}
	}
	return ""
}

// behind returns the part, and the relationship, that an element of the workbook part stands for.
func (p *Package) behind(n *node) (string, *node) {
	id := relationshipID(n)
	for _, r := range p.tree(relationshipsOf(p.workbook)).children {
		if r.get("Id") == id {
			return p.target(p.workbook, r), r
		}
	}
	return "", &node{}
}

// relate adds a relationship from the workbook part and returns its id.
func (p *Package) relate(relationshipType, to string) string {
	list := p.tree(relationshipsOf(p.workbook))
	for n := len(list.children) + 1; ; n++ {
		id := fmt.Sprint("rId", n)
		if !slices.ContainsFunc(list.children, func(r *node) bool { return r.get("Id") == id }) {
			list.add(element("Relationship", "Id", id, "Type", relationshipType, "Target", relative(p.workbook, to)))
			return id
		}
	}
}

// standFor makes an element of the workbook part stand for another part.
func (p *Package) standFor(n *node, relationshipType, to string) *node {
	p.book().set("xmlns:r", relationshipNamespace)
	n.set("r:id", p.relate(relationshipType, to))
	return n
}

// unrelate removes some of a part's relationships, and every part that is reached only through them.
func (p *Package) unrelate(from string, unwanted func(*node) bool) {
	stranded := map[string]bool{}
	for _, r := range p.relationships(from) {
		if to := p.target(from, r); to != "" && unwanted(r) {
			p.reach(to, stranded)
		}
	}
	if slices.ContainsFunc(p.relationships(from), unwanted) {
		p.tree(relationshipsOf(from)).removeIf(unwanted)
	}
	if len(stranded) > 0 {
		for name := range p.reach("", map[string]bool{}) {
			delete(stranded, name)
		}
		p.discard(stranded)
	}
}

// reach adds a part, and all that it leads to, to found.
func (p *Package) reach(name string, found map[string]bool) map[string]bool {
	if found[name] {
		return found
	}
	found[name] = true
	for _, r := range p.relationships(name) {
		if to := p.target(name, r); to != "" {
			p.reach(to, found)
		}
	}
	return found
}

func relative(from, to string) string {
	up := ""
	for dir := path.Dir(from); dir != "."; dir, up = path.Dir(dir), up+"../" {
		if rest, ok := strings.CutPrefix(to, dir+"/"); ok {
			return up + escapePath(rest)
		}
	}
	return up + escapePath(to)
}

// escapePath leaves alone a name that the zip already has in its escaped form.
func escapePath(name string) string {
	if plain, err := url.PathUnescape(name); err == nil && plain != name {
		return name
	}
	return (&url.URL{Path: name}).EscapedPath()
}
