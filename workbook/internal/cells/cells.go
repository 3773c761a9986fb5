// Package cells turns the bytes of a spreadsheet or text file into typed cells, row by row.
package cells

import "context"

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell. An empty cell is never delivered.
const (
	Number  Kind = iota + 1
	Date         // a number shown as a date; Number is its serial in the 1900 system, whichever the file uses
	Text         // every field of a text file, whatever it looks like
	Bool         // Number is 0 or 1
	Error        // Text is the error, such as #N/A
	Unsaved      // a formula without a saved value
)

// Cell is a value in a row.
type Cell struct {
	Number  float64
	Text    string
	Col     int32 // from 0
	Kind    Kind
	Formula bool // the value was computed by a formula
	Percent bool // the number is shown as a percentage
}

func (c *Cell) empty() bool { return c.Kind == 0 || c.Kind == Text && c.Text == "" }

// Row is the cells of one row that are not empty, from left to right.
type Row struct {
	Index int // from 0
	Cells []Cell
}

// Format is the kind of a file, judged by its content.
type Format string

// The formats.
const (
	XLSX Format = "xlsx"
	XLSM Format = "xlsm"
	XLS  Format = "xls"
	ODS  Format = "ods"
	CSV  Format = "csv" // any delimited text; it has one sheet, named after the file
)

// Sheet is a sheet that can hold cells, unlike a chart.
type Sheet struct {
	Name   string
	Hidden bool
}

// DefinedName is a name of workbook scope.
type DefinedName struct {
	Name     string
	RefersTo string // as in a formula, such as 'Motor IBNR'!$C$4:$C$9
}

// Contents is what a file says of itself, before any cell is read.
type Contents struct {
	Format    Format
	Sheets    []Sheet
	Names     []DefinedName
	Date1904  bool     // a serial that is not shown as a date counts from 1904
	Delimiter rune     // of a text file
	Guesses   []string // sentences about what had to be guessed, such as a text file's encoding
}

// Book is an open file.
type Book interface {
	Contents() Contents

	// Scan visits the rows of a sheet that have cells, in order, and may be called again,
	// even at the same time. Only a scan that returns nil vouches that the sheet is undamaged.
	// It reuses Row.Cells, but texts may be kept. It returns visit's error as it is.
	Scan(ctx context.Context, sheet int, visit func(Row) error) error
}
