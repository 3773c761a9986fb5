package layout

import (
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
	"github.com/xuri/excelize/v2"
)

// Book adds sheets to a workbook.
type Book struct {
	file   *excelize.File
	styles styleSheet
	sheets []*Sheet
	taken  map[string]bool // sheet names, folded
	names  []excelize.DefinedName
	blank  string // a new file's empty sheet, which the first Sheet takes over
	err    error
}

// New starts a workbook of its own, which opens on its first sheet. End it with [Book.Save].
func New() *Book {
	b := On(excelize.NewFile())
	b.blank = b.file.GetSheetName(0)
	delete(b.taken, fold(b.blank))
	return b
}

// On adds sheets after those that f has, without reading or changing them. End it with [Book.Finish].
func On(f *excelize.File) *Book {
	b := &Book{file: f, styles: newStyleSheet(f), taken: map[string]bool{fold(reservedName): true}}
	for _, name := range f.GetSheetList() {
		b.taken[fold(name)] = true
	}
	return b
}

// Reserve keeps new sheets from having the names of sheets that they will stand beside.
func (b *Book) Reserve(names []string) {
	for _, name := range names {
		b.taken[fold(name)] = true
	}
}

// File returns the workbook, for what this package does not do, such as its properties.
func (b *Book) File() *excelize.File { return b.file }

// Sheet adds a sheet called by a subject, which may be any text, and a kind, such as "Motor paid"
// and "Factors". Either may be empty. The subject is shortened and numbered as Excel's rules demand.
func (b *Book) Sheet(subject, kind string) *Sheet {
	s := &Sheet{book: b, name: b.freeName(subject, kind)}
	s.prefix = "'" + strings.ReplaceAll(s.name, "'", "''") + "'!"
	b.taken[fold(s.name)] = true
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

// StyleID returns excelize's number for a style, for a table too long to hold that its caller streams.
func (b *Book) StyleID(style Style) int {
	id, err := b.styles.id(style)
	b.check(err)
	return id
}

// Finish writes the remaining sheets and the defined names into the file, and returns the first error.
func (b *Book) Finish() error {
	for _, s := range b.sheets {
		s.Flush()
	}
	b.defineNames()
	return b.err
}

// Save finishes a book from [New], writes it out and releases it.
func (b *Book) Save(w io.Writer) error {
	defer func() { _ = b.file.Close() }() // it only removes temporary files
	if err := b.Finish(); err != nil {
		return err
	}
	b.file.SetZipWriter(func(w io.Writer) excelize.ZipWriter {
		archive := zip.NewWriter(w)
		archive.RegisterCompressor(zip.Deflate, sharedDeflater())
		return archive
	})
	return b.file.Write(w)
}

// sharedDeflater reuses one compressor, since making one costs more than packing a small part.
func sharedDeflater() zip.Compressor {
	const level = 3
	packer, err := flate.NewWriter(nil, level)
	return func(w io.Writer) (io.WriteCloser, error) {
		packer.Reset(w)
		return packer, err
	}
}

// defineNames appends to the workbook's list itself, because excelize searches it for every name added.
func (b *Book) defineNames() {
	names := b.names
	if b.names = nil; len(names) == 0 || !b.check(b.file.SetDefinedName(&names[0])) {
		return
	}
	list := &b.file.WorkBook.DefinedNames.DefinedName
	entry, taken := (*list)[len(*list)-1], map[string]bool{}
	for _, old := range *list {
		if old.LocalSheetID == nil {
			taken[fold(old.Name)] = true
		}
	}
	for _, name := range names[1:] {
		if taken[fold(name.Name)] {
			b.check(fmt.Errorf("the workbook already has the defined name %s", name.Name))
			return
		}
		taken[fold(name.Name)] = true
		entry.Name, entry.Data = name.Name, name.RefersTo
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
