package splice

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// node is an element of a small part, such as the list of sheets. Unlike encoding/xml,
// it keeps prefixes and whatever it does not know as they were written.
type node struct {
	name     string
	attrs    []attribute
	children []*node
	text     string // escaped; only where there are no children
}

type attribute struct {
	name, value string // the value is escaped
}

// element makes a node from its name and its attributes' names and values in turn.
func element(name string, attrs ...string) *node {
	n := &node{name: name}
	for pair := range slices.Chunk(attrs, 2) {
		n.set(pair[0], pair[1])
	}
	return n
}

// parse reads a part. If its root has a prefix, that namespace becomes the default.
func parse(data []byte) (*node, error) {
	var (
		open   []*node
		prefix string
	)
	e := editor{data: data}
	for textFrom := 0; e.next(); textFrom = e.end {
		if !e.closing {
			if len(open) == 0 {
				prefix = e.prefix()
			}
			n := &node{name: strings.TrimPrefix(string(e.fullName), prefix)}
			for a := range e.attributes() {
				n.attrs = append(n.attrs, attribute{string(a.name), strings.ReplaceAll(string(a.value), `"`, "&quot;")})
			}
			if open = append(open, n); !e.empty {
				continue
			}
		}
		if len(open) == 0 {
			break
		}
		n := open[len(open)-1]
		if e.closing && n.children == nil {
			n.text = string(data[textFrom:e.start])
		}
		if open = open[:len(open)-1]; len(open) > 0 {
			open[len(open)-1].add(n)
			continue
		}
		if prefix != "" {
			n.set("xmlns", n.get("xmlns:"+strings.TrimSuffix(prefix, ":")))
		}
		return n, nil
	}
	return nil, errors.New("its XML is incomplete, or not in UTF-8")
}

const xmlHeader = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"

func (n *node) appendTo(b []byte) []byte {
	b = append(append(b, '<'), n.name...)
	for _, a := range n.attrs {
		b = append(append(append(b, ' '), a.name...), '=', '"')
		b = append(append(b, a.value...), '"')
	}
	if len(n.children) == 0 && n.text == "" {
		return append(b, '/', '>')
	}
	if b = append(b, '>'); len(n.children) == 0 {
		b = append(b, n.text...)
	}
	for _, c := range n.children {
		b = c.appendTo(b)
	}
	return append(append(append(b, '<', '/'), n.name...), '>')
}

func (n *node) clone() *node {
	c := &node{name: n.name, attrs: slices.Clone(n.attrs), text: n.text}
	for _, child := range n.children {
		c.add(child.clone())
	}
	return c
}

func (n *node) get(name string) string {
	for _, a := range n.attrs {
		if a.name == name {
			return unescape(a.value)
		}
	}
	return ""
}

// number returns an attribute that counts from 0, or -1 where there is none.
func (n *node) number(name string) int {
	v, err := strconv.Atoi(n.get(name))
	if err != nil {
		return -1
	}
	return v
}

func (n *node) set(name, value string) {
	if at := slices.IndexFunc(n.attrs, func(a attribute) bool { return a.name == name }); at >= 0 {
		n.attrs[at].value = Escape(value)
		return
	}
	n.attrs = append(n.attrs, attribute{name, Escape(value)})
}

func (n *node) setNumber(name string, value int) { n.set(name, strconv.Itoa(value)) }

func (n *node) unset(name string) {
	n.attrs = slices.DeleteFunc(n.attrs, func(a attribute) bool { return a.name == name })
}

func (n *node) add(children ...*node) *node {
	n.children = append(n.children, children...)
	return n
}

func (n *node) removeIf(unwanted func(*node) bool) {
	n.children = slices.DeleteFunc(n.children, unwanted)
}

// child returns the first child of a name, or else an empty node that belongs nowhere.
func (n *node) child(name string) *node {
	for _, c := range n.children {
		if c.name == name {
			return c
		}
	}
	return &node{}
}

// ensure returns the child of a name, first adding it where the schema's order wants it.
func (n *node) ensure(name string, order []string) *node {
	if c := n.child(name); c.name != "" {
		return c
	}
	later := order[slices.Index(order, name)+1:]
	at := slices.IndexFunc(n.children, func(c *node) bool { return slices.Contains(later, c.name) })
	if at < 0 {
		at = len(n.children)
	}
	n.children = slices.Insert(n.children, at, element(name))
	return n.children[at]
}

// highest returns the largest value that the children have for an attribute, or 0.
func (n *node) highest(name string) int {
	most := 0
	for _, c := range n.children {
		most = max(most, c.number(name))
	}
	return most
}

func isTrue(value string) bool { return value == "1" || value == "true" }
