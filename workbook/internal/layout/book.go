package layout

import (
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Book is a workbook being laid out.
type Book struct {
	file   *excelize.File
	styles styleSheet
	sheets []*Sheet
	taken  map[string]bool // sheet names, folded
	names  []definedName
	blank  string // a new file's empty sheet, which the first Sheet takes over
	err    error

	charts, drawings int // parts so far
}

type definedName struct {
	name, refersTo string
	sheet          *int // its place, for a name of that sheet alone
}

// New starts a workbook, which opens on its first sheet. End it with [Book.Save] or [Book.Package].
func New() *Book {
	f := excelize.NewFile()
	return &Book{file: f, styles: newStyleSheet(f), taken: map[string]bool{xlref.Fold(reservedName): true}, blank: f.GetSheetName(0)}
}

// Reserve keeps new sheets from having the names of sheets that they will stand beside.
func (b *Book) Reserve(names []string) {
	for _, name := range names {
		b.taken[xlref.Fold(name)] = true
	}
}

// File returns the workbook, for what this package does not do, such as its properties.
func (b *Book) File() *excelize.File { return b.file }

// Sheet adds a sheet called by a subject, which may be any text, and a kind, such as "Motor paid"
// and "Factors". Either may be empty. The subject is shortened and numbered as Excel's rules demand.
func (b *Book) Sheet(subject, kind string) *Sheet {
	s := &Sheet{book: b, index: len(b.sheets), name: b.freeName(subject, kind)}
	s.prefix = xlref.Quote(s.name) + "!"
	b.taken[xlref.Fold(s.name)] = true
	if b.blank != "" {
		b.check(b.file.SetSheetName(b.blank, s.name))
		b.blank = ""
	} else {
		_, err := b.file.NewSheet(s.name)
		b.check(err)
	}
	b.sheets = append(b.sheets, s)
	return s
}

// Sheets returns the sheets that were added, in order.
func (b *Book) Sheets() []*Sheet { return b.sheets }

// Package ends the book and returns it, ready to be saved or spliced into another, or else its first error.
func (b *Book) Package() (*splice.Package, error) {
	defer func() { _ = b.file.Close() }() // it only removes temporary files
	for _, s := range b.sheets {
		s.fail(s.checkOrder())
	}
	if b.err != nil {
		return nil, b.err
	}
	sizes, styles := make([]measures, len(b.sheets)), make([][]Style, len(b.sheets))
	cores.Each(b.sheets, func(n int, s *Sheet) {
		sizes[n] = s.measure() // which may wrap text, and so comes before the styles
		styles[n] = s.number()
	})
	var rows []splice.Rows
	for n, s := range b.sheets {
		s.fail(s.write(sizes[n]))
		rows = append(rows, s.rows(sizes[n], styles[n]))
	}
	if b.defineNames(); b.err != nil {
		return nil, b.err
	}
	p, err := splice.Capture(b.file)
	for n := 0; err == nil && n < len(rows); n++ {
		p.Fill(b.sheets[n].name, rows[n])
	}
	return p, err
}

// Save ends the book and writes it out.
func (b *Book) Save(w io.Writer) error {
	p, err := b.Package()
	if err != nil {
		return err
	}
	return p.Write(w)
}

// defineNames appends to the workbook's list itself, because excelize searches it for every name added.
func (b *Book) defineNames() {
	if len(b.names) == 0 || !b.check(b.file.SetDefinedName(&excelize.DefinedName{Name: "first", RefersTo: b.names[0].refersTo})) {
		return
	}
	list := &b.file.WorkBook.DefinedNames.DefinedName
	entry, taken := (*list)[len(*list)-1], make(map[string]bool, len(b.names))
	*list = slices.Grow((*list)[:len(*list)-1], len(b.names))
	for _, n := range b.names {
		if n.sheet == nil && taken[xlref.Fold(n.name)] {
			b.check(fmt.Errorf("the workbook already has the defined name %s", n.name))
			return
		}
		taken[xlref.Fold(n.name)] = true
		entry.Name, entry.Data, entry.LocalSheetID = n.name, n.refersTo, n.sheet
		*list = append(*list, entry)
	}
}

// check keeps the first error, and reports whether this call was free of one.
func (b *Book) check(err error) bool {
	if b.err == nil {
		b.err = err
	}
	return err == nil
}
