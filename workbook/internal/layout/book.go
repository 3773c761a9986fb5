package layout

import (
	"fmt"
	"io"
	"sync"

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
	sheet          int // its place, for a name of that sheet alone
}

const wholeBook = -1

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

// Names returns the defined names of workbook scope.
func (b *Book) Names() (names []string) {
	for _, n := range b.names {
		if n.sheet == wholeBook {
			names = append(names, n.name)
		}
	}
	return names
}

// End says that no more will be written, and returns the book's first error.
func (b *Book) End() error {
	for _, s := range b.sheets {
		s.fail(s.checkOrder())
	}
	if b.err != nil {
		return b.err
	}
	cores.Each(b.sheets, func(_ int, s *Sheet) {
		if s.measured == nil {
			s.measured = sync.OnceValue(s.measure)
		}
		s.measured()
	})
	return nil
}

// Package ends the book and returns it, ready to be saved or spliced into another, or else its first error.
func (b *Book) Package() (*splice.Package, error) {
	defer func() { _ = b.file.Close() }() // it only removes temporary files
	if err := b.End(); err != nil {
		return nil, err
	}
	var rows []splice.Rows
	for _, s := range b.sheets {
		s.fail(s.write(s.measured()))
		rows = append(rows, s.rows(s.measured()))
	}
	if b.err != nil {
		return nil, b.err
	}
	p, err := splice.Capture(b.file)
	if err != nil {
		return nil, err
	}
	for n, s := range b.sheets {
		p.Fill(s.name, rows[n])
	}
	return p, b.defineNames(p)
}

// Save ends the book and writes it out.
func (b *Book) Save(w io.Writer) error {
	p, err := b.Package()
	if err != nil {
		return err
	}
	return p.Write(w)
}

// defineNames does without excelize, which searches its list for every name added.
func (b *Book) defineNames(p *splice.Package) error {
	taken := make(map[string]bool, len(b.names))
	for _, n := range b.names {
		folded := xlref.Fold(n.name)
		if n.sheet == wholeBook && taken[folded] {
			return fmt.Errorf("the workbook already has the defined name %s", n.name)
		}
		taken[folded] = true
		p.Define(n.name, n.refersTo, n.sheet)
	}
	return nil
}

// check keeps the first error.
func (b *Book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}
