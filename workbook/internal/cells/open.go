package cells

import (
	"bytes"
	"context"
	"fmt"
)

const (
	maxColumns  = 1 << 14
	maxRows     = 50_000_000
	maxUnpacked = 4 << 30
)

// Open recognises a file by its content. Its errors, and Scan's, are sentences for an
// actuary that say what to do, without the file's name. Texts may share data's memory,
// so data must not change afterwards.
func Open(name string, data []byte) (Book, error) {
	src, err := recognise(name, data)
	if err != nil {
		return nil, explain(err)
	}
	if len(src.Contents().Sheets) == 0 {
		return nil, errNoSheets
	}
	return book{src}, nil
}

// source is the reader of one format.
type source interface {
	Contents() Contents
	scan(ctx context.Context, sheet int, visit func(Row) error) error
}

// foreign is the files that are known by their first bytes and cannot be read.
var foreign = []struct {
	start string
	why   refusal
}{
	{"%PDF-", notWorkbook("a PDF document")},
	{`{\rtf`, notWorkbook("a text document")},
	{"\x89PNG", notWorkbook("a picture")},
	{"\xff\xd8\xff", notWorkbook("a picture")},
	{"\x1f\x8b", errArchive},
	{"7z\xbc\xaf", errArchive},
	{"Rar!\x1a", errArchive},
	{"\x09\x00\x04\x00", errOldXLS},
	{"\x09\x02\x06\x00", errOldXLS},
	{"\x09\x04\x06\x00", errOldXLS},
}

func recognise(name string, data []byte) (source, error) {
	starts := func(with string) bool { return bytes.HasPrefix(data, []byte(with)) }
	switch {
	case starts("PK\x03"), starts("PK\x05"):
		return openZipped(data)
	case starts("\xd0\xcf\x11\xe0"):
		return openCompound(data)
	case starts("\x09\x08"): // the records of a workbook, without their container
		return openXLS(data)
	}
	for _, f := range foreign {
		if starts(f.start) {
			return nil, f.why
		}
	}
	return openText(name, data)
}

func openZipped(data []byte) (source, error) {
	a, err := openArchive(data)
	switch {
	case err != nil:
		return nil, err
	case a.has("_rels/.rels"), a.has(usualWorkbook):
		return openXLSX(a)
	case a.has(odsContent), a.has(odsManifest):
		return openODS(a)
	case a.has("[Content_Types].xml"), a.has("mimetype"):
		return nil, errDamaged
	case a.has("Index/Document.iwa"):
		return nil, refusal("The file is an Apple Numbers document. Export it to Excel (.xlsx).")
	}
	return nil, errArchive
}

// book gives every format the same errors.
type book struct{ source }

func (b book) Scan(ctx context.Context, sheet int, visit func(Row) error) error {
	sheets := b.Contents().Sheets
	if sheet < 0 || sheet >= len(sheets) {
		return fmt.Errorf("the file has no sheet number %d", sheet+1)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	var stopped error
	rows := 0
	err := b.scan(ctx, sheet, func(row Row) error {
		if rows++; rows%1024 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if row.Index >= maxRows {
			return errRows
		}
		stopped = visit(row)
		return stopped
	})
	if stopped != nil {
		return stopped
	}
	return explainSheet(err, sheets[sheet].Name)
}
