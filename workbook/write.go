package workbook

import (
	"context"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/intake"
	"github.com/runoff/runoff/workbook/internal/report"
	"github.com/runoff/runoff/workbook/internal/safefile"
)

// Write saves the book's own sheets and its results at book.ResultsPath, whole or not at all.
func Write(ctx context.Context, book *Book, results *engine.Results) error {
	f := excelize.NewFile()
	defer func() { _ = f.Close() }()
	_, err := report.Write(ctx, f, report.Input{
		Results: results, Rows: (*intake.RowCount)(book.Rows), SetAside: book.setAside,
		Original: book.original, SHA256: book.SHA256, Version: engine.Version(),
	})
	if err != nil {
		return err
	}
	return safefile.Write(ctx, book.ResultsPath, func(w io.Writer) error { return f.Write(w) })
}
