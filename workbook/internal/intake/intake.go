// Package intake finds the triangles, listings and settings among a file's cells.
package intake

import (
	"context"
	"errors"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
)

// Options say how to read a book.
type Options struct {
	Settings engine.Settings // beat the book's Settings sheet
	Defaults engine.Settings // hold where both are silent
	Skip     []string        // sheets that hold no data, such as earlier results
}

// Data is what a book holds.
type Data struct {
	Triangles []*claims.Triangle // in reading order
	Settings  engine.Settings    // Options.Settings over the Settings sheet over Options.Defaults
	Notes     []claims.Note
	Rows      *RowCount // nil without a listing
	SetAside  []SetAsideRow
}

// RowCount accounts for every row of a book's listings: Read = Used + SetAside + Outside.
type RowCount struct {
	Read, Used, SetAside, Outside int
}

// SetAsideRow is a listing's row that cannot be used.
type SetAsideRow struct {
	Sheet  string
	Row    int // from 1
	Reason string
}

// Read returns the book's data, or a [*claims.Refusal] that lists everything wrong with it.
func Read(ctx context.Context, book cells.Book, o Options) (*Data, error) {
	return nil, errors.ErrUnsupported
}
