package workbook

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/safefile"
	"github.com/runoff/runoff/workbook/internal/splice"
)

// file is a user's file or a results workbook, as it was when it was read.
type file struct {
	path string
	data []byte
	book cells.Book // nil if it cannot be opened

	record *review.Record // nil unless it is a results workbook
	sheets review.Sheets
	saved  *rerun // once it has been needed
}

// openFile returns what it could read, beside any error.
func openFile(ctx context.Context, path string) (*file, error) {
	data, err := safefile.Read(path)
	if err != nil {
		return nil, err
	}
	f := &file{path: path, data: data}
	book, err := cells.Open(filepath.Base(path), data)
	if err != nil {
		return f, err
	}
	f.book = book
	if f.record, err = review.Load(ctx, book); f.record != nil {
		f.sheets = f.record.SheetsOf(book)
	}
	return f, err
}

func sha256Of(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (f *file) sha256() string { return sha256Of(f.data) }

// isSealed reports whether results are just as they were written.
func (f *file) isSealed() bool { return splice.IsSealed(f.data) }

// wasEverSaved reports whether someone may have reviewed the results, or those that they replaced.
func (f *file) wasEverSaved() bool {
	hasEntries := func(s review.Subject) bool { return len(s.Entries) > 0 }
	return f.record.Touched || !f.isSealed() || f.record.Format == 1 && slices.ContainsFunc(f.record.Triangles, hasEntries)
}

func (f *file) isOpenXML() bool {
	format := f.book.Contents().Format
	return format == cells.XLSX || format == cells.XLSM
}

// originalView is a results workbook seen as the user's file: its own sheets alone, under their first names.
type originalView struct {
	cells.Book
	contents cells.Contents
	indices  []int
}

func (v originalView) Contents() cells.Contents { return v.contents }

func (v originalView) Scan(ctx context.Context, sheet int, visit func(cells.Row) error) error {
	return v.Book.Scan(ctx, v.indices[sheet], visit)
}

// own returns the part of the file that is the user's data.
func (f *file) own() cells.Book {
	if f.record == nil {
		return f.book
	}
	v := originalView{Book: f.book, contents: f.book.Contents()}
	v.contents.Sheets, v.contents.Delimiter, v.contents.Date1904 = nil, f.record.Delimiter, f.record.Date1904
	for index, sheet := range f.book.Contents().Sheets {
		if name, own := f.sheets.Own[sheet.Name]; own {
			v.contents.Sheets, v.indices = append(v.contents.Sheets, cells.Sheet{Name: name, Hidden: sheet.Hidden}), append(v.indices, index)
		}
	}
	return v
}

// added returns the sheets with cells that a reviewer has added to results.
func (f *file) added() []string {
	var names []string
	for _, sheet := range f.book.Contents().Sheets {
		names = append(names, sheet.Name)
	}
	return f.sheets.Added(names)
}

// subjects reads the review in a results workbook.
func (f *file) subjects(ctx context.Context) ([]review.Subject, []claims.Note, error) {
	subjects, notes, err := f.record.Read(ctx, f.book)
	return subjects, notes, f.explain(ctx, notes, err)
}

// answers reads its Tables sheet.
func (f *file) answers(ctx context.Context) (review.Tables, []claims.Note, error) {
	tables, notes, err := f.record.ReadTables(ctx, f.book)
	for n, t := range tables {
		tables[n].At = strings.TrimSuffix(filepath.Base(f.path)+", "+t.At, ", ")
	}
	return tables, notes, f.explain(ctx, notes, err)
}

// explain has notes name the file, and returns the refusal that they or an error call for.
func (f *file) explain(ctx context.Context, notes []claims.Note, err error) error {
	for n := range notes {
		notes[n].Where = filepath.Base(f.path) + ", " + notes[n].Where
	}
	if err != nil {
		return refusalFor(ctx, f.path, err)
	}
	if slices.ContainsFunc(notes, func(n claims.Note) bool { return n.Level == claims.Error }) {
		return &claims.Refusal{Notes: notes}
	}
	return nil
}

func refuse(format string, args ...any) error {
	return &claims.Refusal{Notes: []claims.Note{codeUnusable.Notef(claims.Error, "", format, args...)}}
}

// refusalFor explains why results cannot be read.
func refusalFor(ctx context.Context, path string, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, fs.ErrNotExist):
		return refuse("There is no file %s.", path)
	case errors.Is(err, review.ErrDamaged):
		return refuse("The review in %s cannot be read: %v. %s", path, err,
			"Restore it from superseded, or move it away and run the original to start afresh.")
	}
	return refuse("The results in %s cannot be read: %v.", path, err)
}
