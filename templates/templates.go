// Package templates holds the blank workbooks that users fill in.
package templates

import (
	"embed"
	"strings"
)

//go:generate go run ../workbook/internal/generate ..

//go:embed *.xlsx
var files embed.FS

// Kinds lists the templates by name.
func Kinds() []string {
	entries, _ := files.ReadDir(".")
	var kinds []string
	for _, entry := range entries {
		if kind := strings.TrimSuffix(entry.Name(), ".xlsx"); !strings.Contains(kind, ".") {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// Blank returns the .xlsx file of a kind, and whether there is one.
func Blank(kind string) ([]byte, bool) {
	content, err := files.ReadFile(kind + ".xlsx")
	return content, err == nil
}
