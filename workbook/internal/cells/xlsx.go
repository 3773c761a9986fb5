package cells

import (
	"context"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cells/xmlscan"
)

const usualWorkbook = "xl/workbook.xml"

// xlsx is an Office Open XML workbook, transitional or strict.
type xlsx struct {
	zip      *archive
	contents Contents
	sheets   []string // the part of each sheet

	stylesPart, stringsPart string
	styles                  lazy[styles]
	strings                 lazy[stringTable]

	recalculate bool       // the workbook asks to be recalculated on opening
	computed    lazy[bool] // some formula has a saved value that is no placeholder
}

func (x *xlsx) Contents() Contents { return x.contents }

// relationship is a link from one part to another.
type relationship struct {
	kind string // the last word of its type
	part string
}

func openXLSX(a *archive) (source, error) {
	main, err := mainPart(a)
	if err != nil {
		return nil, err
	}
	links, err := relationships(a, main)
	if err != nil {
		return nil, err
	}
	x := &xlsx{zip: a, contents: Contents{Format: XLSX}}
	x.stylesPart = linked(a, links, "styles", "xl/styles.xml")
	x.stringsPart = linked(a, links, "sharedStrings", "xl/sharedStrings.xml")
	err = a.parse(context.Background(), main, func(s *xmlscan.Scanner) { x.readWorkbook(s, links) })
	if err != nil {
		return nil, err
	}
	return x, a.parse(context.Background(), "[Content_Types].xml", x.readContentTypes)
}

func mainPart(a *archive) (string, error) {
	links, err := relationships(a, "")
	main := linked(a, links, "officeDocument", usualWorkbook)
	if strings.EqualFold(path.Ext(main), ".bin") {
		return "", errXLSB
	}
	return main, err
}

// relationships reads the links of a part, or of the package, by their ids.
func relationships(a *archive, part string) (map[string]relationship, error) {
	dir, base := path.Split(part)
	name := dir + "_rels/" + base + ".rels"
	links := map[string]relationship{}
	if !a.has(name) {
		return links, nil
	}
	return links, a.parse(context.Background(), name, func(s *xmlscan.Scanner) {
		for range s.Children() {
			target := strings.ReplaceAll(string(s.Attr("Target")), `\`, "/")
			if !path.IsAbs(target) {
				target = path.Join("/", dir, target)
			}
			if plain, err := url.PathUnescape(target); err == nil && !a.has(target) {
				target = plain
			}
			kind := path.Base(string(s.Attr("Type")))
			links[string(s.Attr("Id"))] = relationship{kind, path.Clean(target)}
		}
	})
}

// linked finds the part of a kind, or else the part that usually is, or else nothing.
func linked(a *archive, links map[string]relationship, kind, usual string) string {
	part := ""
	for _, link := range links {
		if strings.EqualFold(link.kind, kind) {
			part = max(part, link.part)
		}
	}
	if part == "" && a.has(usual) {
		return usual
	}
	return part
}

func (x *xlsx) readContentTypes(s *xmlscan.Scanner) {
	for range s.Children() {
		if strings.HasSuffix(strings.ToLower(string(s.Attr("ContentType"))), ".macroenabled.main+xml") {
			x.contents.Format = XLSM
		}
	}
}

func (x *xlsx) readWorkbook(s *xmlscan.Scanner, links map[string]relationship) {
	switch string(s.Name()) {
	case "workbook":
	case "document":
		s.Fail(errWord)
	case "presentation":
		s.Fail(errPowerPoint)
	default:
		s.Fail(errUnknown)
	}
	for name := range s.Children() {
		switch string(name) {
		case "workbookPr":
			x.contents.Date1904 = isTrue(s.Attr("date1904"))
		case "calcPr":
			x.readCalculation(s)
		case "sheets":
			for range s.Children() {
				x.addSheet(s, links[string(s.Attr("id"))])
			}
		case "definedNames":
			for range s.Children() {
				x.addName(s)
			}
		}
	}
}

func (x *xlsx) readCalculation(s *xmlscan.Scanner) {
	x.recalculate = isTrue(s.Attr("fullCalcOnLoad"))
	off := func(attribute string) bool { return s.Attr(attribute) != nil && !isTrue(s.Attr(attribute)) }
	if off("calcCompleted") || string(s.Attr("calcMode")) == "manual" && off("calcOnSave") {
		x.contents.Guesses = append(x.contents.Guesses, "The workbook was saved without being recalculated, and its "+
			"formulas were read as they were saved. If they may be out of date, press F9 in Excel and save it again.")
	}
}

func (x *xlsx) addSheet(s *xmlscan.Scanner, link relationship) {
	switch strings.ToLower(link.kind) {
	case "chartsheet", "dialogsheet", "xlmacrosheet", "xlintlmacrosheet":
		return
	}
	hidden := strings.HasSuffix(strings.ToLower(string(s.Attr("state"))), "hidden")
	if hidden && len(s.Attr("id")) == 0 {
		return // a macro module from Excel 95
	}
	name := string(unescape(s.Attr("name")))
	if !x.zip.has(link.part) || slices.Contains(x.sheets, link.part) {
		s.Fail(explainSheet(errDamaged, name))
	}
	x.contents.Sheets = append(x.contents.Sheets, Sheet{name, hidden})
	x.sheets = append(x.sheets, link.part)
}

func (x *xlsx) addName(s *xmlscan.Scanner) {
	if s.Attr("localSheetId") == nil {
		name := string(s.Attr("name"))
		x.contents.Names = append(x.contents.Names, DefinedName{name, string(unescape(s.AppendText(nil)))})
	}
}

func (x *xlsx) loadStyles(ctx context.Context, st *styles) error {
	st.date1904 = x.contents.Date1904
	if x.stylesPart == "" {
		return nil
	}
	defer st.settle()
	return x.zip.parse(ctx, x.stylesPart, func(s *xmlscan.Scanner) {
		for name := range s.Children() {
			switch string(name) {
			case "numFmts":
				for range s.Children() {
					id := parseIndex(s.Attr("numFmtId"))
					st.define(id, string(s.Attr("formatCode")))
				}
			case "cellXfs":
				for range s.Children() {
					st.formats = append(st.formats, parseIndex(s.Attr("numFmtId")))
				}
			}
		}
	})
}
