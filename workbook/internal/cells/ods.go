package cells

import (
	"context"
	"regexp"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cells/xmlscan"
)

const (
	odsContent  = "content.xml"
	odsManifest = "META-INF/manifest.xml"

	// A few bytes can repeat a value over billions of cells. A file may have this many, and more as it grows.
	freeCells  = 10_000_000
	bytesACell = 16
)

// ods reads an OpenDocument spreadsheet.
type ods struct {
	stored
	hiddenStyles map[string]bool
	cellsLeft    int64
}

func openODS(a *archive) (source, error) {
	if a.has(odsManifest) {
		if err := a.parse(context.Background(), odsManifest, refuseEncrypted); err != nil {
			return nil, err
		}
	}
	o := &ods{
		stored:       stored{contents: Contents{Format: ODS}},
		hiddenStyles: map[string]bool{},
		cellsLeft:    freeCells + a.size/bytesACell,
	}
	return &o.stored, a.parse(context.Background(), odsContent, o.readContent)
}

func refuseEncrypted(s *xmlscan.Scanner) {
	for range s.Children() {
		for name := range s.Children() {
			if string(name) == "encryption-data" {
				s.Fail(errPasswordODS)
			}
		}
	}
}

func (o *ods) readContent(s *xmlscan.Scanner) {
	if string(s.Name()) != "document-content" {
		s.Fail(errArchive)
	}
	for name := range s.Children() {
		switch string(name) {
		case "automatic-styles":
			o.readStyles(s)
		case "body":
			for range s.Children() {
				o.readSpreadsheet(s)
			}
		}
	}
}

func (o *ods) readStyles(s *xmlscan.Scanner) {
	for range s.Children() {
		style := string(s.Attr("name"))
		for name := range s.Children() {
			if string(name) == "table-properties" && string(s.Attr("display")) == "false" {
				o.hiddenStyles[style] = true
			}
		}
	}
}

func (o *ods) readSpreadsheet(s *xmlscan.Scanner) {
	if string(s.Name()) != "spreadsheet" {
		s.Fail(notWorkbook("an OpenDocument text, drawing or presentation"))
	}
	for name := range s.Children() {
		switch string(name) {
		case "calculation-settings":
			for name := range s.Children() {
				if string(name) == "null-date" {
					o.contents.Date1904 = strings.HasPrefix(string(s.Attr("date-value")), "1904-01-01")
				}
			}
		case "table":
			o.readSheet(s)
		case "named-expressions":
			for range s.Children() {
				o.addName(s)
			}
		}
	}
}

func (o *ods) readSheet(s *xmlscan.Scanner) {
	sheet := Sheet{string(s.Attr("name")), o.hiddenStyles[string(s.Attr("style-name"))]}
	if strings.HasPrefix(sheet.Name, "'") && strings.Contains(sheet.Name, "'#") {
		return // a copy of cells in another file, kept for the formulas that refer to them
	}
	t := odsTable{ods: o, xml: s}
	t.readRows()
	o.addSheet(sheet, t.patches)
}

// odsRange matches a range on one sheet, such as $'Motor IBNR'.$C$4:.$C$9.
var odsRange = regexp.MustCompile(`^\$?(?:'((?:[^']|'')+)'|([^.']+))\.([$A-Z0-9]+)(?::\.([$A-Z0-9]+))?$`)

// addName rewrites a range as Excel would. Anything else stays in OpenDocument's notation.
func (o *ods) addName(s *xmlscan.Scanner) {
	name := DefinedName{Name: string(s.Attr("name"))}
	name.RefersTo = string(s.Attr("cell-range-address")) + strings.TrimPrefix(string(s.Attr("expression")), "of:=")
	if m := odsRange.FindStringSubmatch(name.RefersTo); m != nil && s.Attr("expression") == nil {
		name.RefersTo = onSheet(strings.ReplaceAll(m[1], "''", "'")+m[2], strings.TrimSuffix(m[3]+":"+m[4], ":"))
	}
	o.contents.Names = append(o.contents.Names, name)
}
