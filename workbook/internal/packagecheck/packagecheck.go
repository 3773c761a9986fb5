// Package packagecheck finds, for tests, what Excel refuses or repairs in a workbook and LibreOffice forgives.
// It shares no code with the writers that it checks.
package packagecheck

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"maps"
	"net/url"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// File fails the test for each problem of the workbook at a path.
func File(tb testing.TB, name string) {
	tb.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		tb.Fatal(err)
	}
	for _, problem := range Problems(data) {
		tb.Errorf("%s: %s", name, problem)
	}
}

// Problems returns what is wrong with an .xlsx or .xlsm file, each once.
func Problems(data []byte) []string {
	c := &checker{parts: map[string]*element{}, found: map[string]bool{}}
	if err := c.unpack(data); err != nil {
		return []string{err.Error()}
	}
	c.checkTypes()
	reached := map[string]bool{typesPart: true}
	c.follow("", reached)
	for name := range c.parts {
		c.require(reached[name], "%s is an orphan", name)
	}
	c.checkWorkbook(c.related("", "officeDocument"))
	return slices.Sorted(maps.Keys(c.found))
}

const typesPart = "[content_types].xml"

type checker struct {
	parts map[string]*element // by name in lower case; one that is not XML has no children
	found map[string]bool

	sheets                 map[string]bool // by name in lower case
	cellStyles, ruleStyles int
	sharedStrings          int
}

func (c *checker) require(holds bool, format string, args ...any) {
	if !holds {
		c.found[fmt.Sprintf(format, args...)] = true
	}
}

func (c *checker) unpack(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	for _, f := range archive.File {
		r, err := f.Open()
		if err != nil {
			return err
		}
		content, err := io.ReadAll(r) // which checks the CRC
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		name, root := partName(f.Name), new(element)
		if extension := path.Ext(name); extension == ".xml" || extension == ".rels" {
			if err := xml.Unmarshal(content, root); err != nil {
				return fmt.Errorf("%s: %w", f.Name, err)
			}
		}
		c.require(c.parts[name] == nil, "%s is there twice", name)
		c.parts[name] = root
	}
	return nil
}

func partName(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(strings.TrimPrefix(name, "/"))
}

func (c *checker) checkTypes() {
	types := map[string]string{} // by part, or by extension with its dot
	for _, e := range c.parts[typesPart].all() {
		key := "." + strings.ToLower(e.get("Extension"))
		if e.name() == "Override" {
			key = partName(e.get("PartName"))
			c.require(c.parts[key] != nil, "%s has a content type but is missing", key)
		}
		c.require(types[key] == "", "%s has two content types", key)
		types[key] = e.get("ContentType")
	}
	for name := range c.parts {
		general := types[path.Ext(name)]
		vague := general == "" || general == "application/xml" && strings.HasPrefix(name, "xl/")
		c.require(name == typesPart || types[name] != "" || !vague, "%s has no content type", name)
	}
}

func relationshipsOf(name string) string {
	dir, base := path.Split(name)
	return dir + "_rels/" + base + ".rels"
}

func target(from string, relationship *element) string {
	to := relationship.get("Target")
	if !strings.HasPrefix(to, "/") {
		to = path.Join(path.Dir(from), to)
	}
	return partName(to)
}

// related returns the first part of a kind that a part leads to.
func (c *checker) related(from, kind string) string {
	for _, r := range c.parts[relationshipsOf(from)].all() {
		if path.Base(r.get("Type")) == kind {
			return target(from, r)
		}
	}
	return ""
}

// follow checks the relationships of a part, and of all that it leads to.
func (c *checker) follow(name string, reached map[string]bool) {
	reached[name], reached[relationshipsOf(name)] = true, true
	ids := map[string]bool{}
	for _, r := range c.parts[relationshipsOf(name)].all() {
		c.require(!ids[r.get("Id")], "%s has two relationships %s", name, r.get("Id"))
		if ids[r.get("Id")] = true; r.get("TargetMode") == "External" {
			continue
		}
		to := target(name, r)
		if c.require(c.parts[to] != nil, "%s leads to %s, which is missing", name, to); !reached[to] {
			c.follow(to, reached)
		}
	}
	c.parts[name].walk(func(e *element) {
		for _, a := range e.Attrs {
			c.require(!strings.HasSuffix(a.Name.Space, "/relationships") || ids[a.Value], "%s has no relationship %s", name, a.Value)
		}
	})
}
