package workbook

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/packsheets"
	"github.com/runoff/runoff/workbook/internal/safefile"
)

// PackOptions say how to make a quarterly pack.
type PackOptions struct {
	Settings   engine.Settings // beat those of the pack template and of each workbook
	Prior      string          // the path of the last pack, to roll forward; may be empty
	OutDir     string          // by default the current folder
	NoWorkbook bool            // make and check the pack, but write no file
}

// WritePack books the reserves of some workbooks and folders, and writes pack-VALUATION.xlsx.
// An earlier pack of that name goes to superseded/. The summary has what runoff pack --json prints.
//
// A pack that fails a check is still written, and is no error: look at the summary's Checks.
// The error for inputs that cannot be used is a [*claims.Refusal].
func WritePack(ctx context.Context, paths []string, o PackOptions) (*pack.Summary, error) {
	in := &packInputs{settings: o.Settings}
	if err := in.read(ctx, paths, o.Prior); err != nil {
		return nil, err
	}
	p, err := engine.BuildPack(ctx, in.results, in.settings, in.study)
	if err != nil {
		return nil, err
	}
	book := layout.New()
	summary := p.Summary()
	summary.Checks = packsheets.Write(book, packsheets.Input{Pack: p, Files: in.files, Settings: in.settings, Version: engine.Version(), Time: time.Now()})
	if o.NoWorkbook {
		return summary, book.Save(io.Discard)
	}
	summary.Workbook = filepath.Join(o.OutDir, "pack-"+p.Valuation.String()+".xlsx")
	if err := safefile.WriteIf(ctx, summary.Workbook, book.Save, func() error { return supersedePack(summary) }); err != nil {
		return nil, err
	}
	return summary, nil
}

// supersedePack keeps every earlier pack, since any may have been signed.
func supersedePack(summary *pack.Summary) error {
	path := summary.Workbook
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if safefile.InUse(path) {
		return openError(path)
	}
	kept, err := safefile.Supersede(path)
	summary.Notes = append(summary.Notes, claims.Notef(claims.Info, "", "The earlier pack of this date is now %s.", kept))
	return err
}

// packInputs is what has been read for a pack.
type packInputs struct {
	settings engine.Settings
	results  []*engine.Results
	study    pack.Study
	files    []packsheets.File
}

// read goes on after a file that cannot be used, so that one attempt shows all that is wrong.
func (in *packInputs) read(ctx context.Context, paths []string, prior string) error {
	files := in.find(paths)
	in.readTemplate(ctx, files)
	in.readReviewed(ctx, files)
	for _, f := range files {
		if f.kind == originalFile || f.kind == resultsFile {
			in.run(ctx, f)
		}
	}
	if prior != "" {
		in.readPrior(ctx, prior)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if slices.ContainsFunc(in.study.Notes, func(n claims.Note) bool { return n.Level == claims.Error }) {
		return &claims.Refusal{Notes: in.study.Notes}
	}
	return nil
}

func (in *packInputs) note(level claims.Level, path, format string, args ...any) {
	in.pass(path, claims.Notef(level, "", format, args...))
}

// pass keeps a file's notes under its name.
func (in *packInputs) pass(path string, notes ...claims.Note) {
	for _, n := range notes {
		n.Where = strings.TrimSuffix(filepath.ToSlash(path)+", "+n.Where, ", ")
		in.study.Notes = append(in.study.Notes, n)
	}
}

// failed notes the error, if there is one.
func (in *packInputs) failed(path string, err error) bool {
	if refusal, ok := errors.AsType[*claims.Refusal](err); ok {
		in.pass(path, refusal.Notes...)
	} else if err != nil {
		in.note(claims.Error, path, "%v", err)
	}
	return err != nil
}
