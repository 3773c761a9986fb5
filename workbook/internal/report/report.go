// Package report lays results out as sheets.
package report

import (
	"context"
	"errors"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/intake"
)

// Input is what the sheets show.
type Input struct {
	Results  *engine.Results
	Rows     *intake.RowCount
	SetAside []intake.SetAsideRow

	Original string // the name of the user's file
	SHA256   string // of that file
	Version  string // of runoff
}

// Write adds the result sheets to f as streams, with the defined names of package review, and
// returns their names, Summary first. It reads and changes none of the sheets that f already has.
func Write(ctx context.Context, f *excelize.File, in Input) ([]string, error) {
	return nil, errors.ErrUnsupported
}
