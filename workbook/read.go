package workbook

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/intake"
)

// Read reads a workbook or text file, and the review in any earlier results of it.
// The error for a file that cannot be used is a [*claims.Refusal].
func Read(ctx context.Context, path string, o Options) (*Book, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, refuse("There is no such file.")
	} else if err != nil {
		return nil, refuse("The file cannot be read: %v.", err)
	}
	book, err := cells.Open(filepath.Base(path), data)
	if err != nil {
		return nil, refuse("%v", err)
	}
	found, err := intake.Read(ctx, book, intake.Options{Settings: o.Settings, Defaults: o.Defaults, Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))})
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(data)
	return &Book{
		Study:       engine.Study{Triangles: found.Triangles, Settings: found.Settings, Notes: found.Notes},
		Rows:        (*RowCount)(found.Rows),
		SHA256:      hex.EncodeToString(sum[:]),
		ResultsPath: resultsPath(path, book.Contents().Format, o),
		original:    filepath.Base(path),
		setAside:    found.SetAside,
	}, nil
}

func resultsPath(path string, format cells.Format, o Options) string {
	dir, name := filepath.Split(path)
	if o.OutDir != "" {
		dir = o.OutDir
	}
	if !o.KeepExtension {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	if format == cells.XLSM {
		return filepath.Join(dir, name+".results.xlsm")
	}
	return filepath.Join(dir, name+".results.xlsx")
}

func refuse(format string, args ...any) error {
	return &claims.Refusal{Notes: []claims.Note{claims.Notef(claims.Error, "", format, args...)}}
}
