package workbook

import (
	"context"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/cells"
)

// releaseLongText lets go of a long text file that has been read, if its Data sheet has been made ahead or it cannot have one.
func (b *Book) releaseLongText() {
	const long = excelize.TotalRows / 4
	contents := b.input.book.Contents()
	if contents.Format != cells.CSV || b.Rows == nil {
		return
	}
	fits := b.Rows.Read <= excelize.TotalRows
	if fits && (b.ahead == nil || b.Rows.Read < long) {
		return
	}
	if b.ahead != nil {
		b.ahead.sheets() // so that the text is gone before the methods need the room
	}
	b.input.data, b.input.book = nil, longText{contents, b.input.path, b.SHA256, fits}
}

// longText reads its file again in the rare case that its cells are needed.
type longText struct {
	contents     cells.Contents
	path, sha256 string
	fits         bool // on a sheet
}

func (t longText) Contents() cells.Contents { return t.contents }

func (t longText) Scan(ctx context.Context, sheet int, visit func(cells.Row) error) error {
	if !t.fits {
		return errTooLong
	}
	f, err := openFile(ctx, t.path)
	if err != nil || f.sha256() != t.sha256 {
		return fmt.Errorf("%s was moved or changed while runoff was at work, so run it again", t.path)
	}
	return f.book.Scan(ctx, sheet, visit)
}
