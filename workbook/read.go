package workbook

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/intake"
	"github.com/runoff/runoff/workbook/internal/named"
	"github.com/runoff/runoff/workbook/internal/packsheets"
	"github.com/runoff/runoff/workbook/internal/packtemplate"
	"github.com/runoff/runoff/workbook/internal/review"
)

const resultsMark = ".results"

// Read reads a workbook or text file, and the review in any earlier results of it.
// The error for a file that cannot be used is a [*claims.Refusal].
func Read(ctx context.Context, path string, o Options) (*Book, error) {
	input, err := openFile(ctx, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, refuse("There is no such file.")
	case input == nil:
		return nil, refuse("The file cannot be read: %v.", err)
	case input.book == nil:
		return nil, refuse("%v", err)
	case err != nil:
		return nil, refusalFor(ctx, path, err)
	case packsheets.IsPack(input.book) || named.Has(input.book, packtemplate.Mark):
		return nil, errors.Join(ErrNoClaims, refuse("It is a pack or a pack template, and has nothing to reserve. Give it to runoff pack."))
	}
	b := &Book{input: input, IsResults: input.record != nil, folder: o.Folder}
	b.place(o)
	if err := b.openEarlier(ctx); err != nil {
		return nil, err
	}
	if o.Folder != nil && !b.IsResults {
		b.openBeside(ctx)
		b.inheritAnswersByName(ctx)
	}
	if o.WillWrite {
		b.ahead = startWorkAhead(ctx, *input)
		defer b.ahead.beginCopy()
		o.Progress = b.ahead.follow(o.Progress)
	}
	if err := b.read(ctx, o); err != nil {
		if b.ahead != nil {
			b.ahead.stop()
		}
		return nil, err
	}
	b.releaseLongText()
	return b, nil
}

// read takes the answers about tables, then the data, then the review. It starts again if the review brings answers with it.
func (b *Book) read(ctx context.Context, o Options) error {
	if reviewed := b.reviewed(); reviewed != nil {
		tables, notes, err := reviewed.answers(ctx)
		if err != nil {
			return err
		}
		b.newAnswers = !slices.EqualFunc(tables, reviewed.record.Tables, func(a, b review.Table) bool { return a.Typed == b.Typed })
		b.tables, b.Study.Notes = tables, append(b.Study.Notes, notes...)
		b.doubtValuations(reviewed.record)
	}
	again := *b
	if err := b.readData(ctx, o); err != nil {
		return err
	}
	if err := b.readReview(ctx); err != nil || b.tables.HasAnswers() || !b.inherited.HasAnswers() {
		return err
	}
	again.tables, again.inherited = b.inherited, b.inherited
	if again.readData(ctx, o) == nil && again.readReview(ctx) == nil {
		*b = again
	}
	return ctx.Err()
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// place decides where the results go, and which file they count as the results of.
func (b *Book) place(o Options) {
	in := b.input
	folder, name := filepath.Dir(in.path), filepath.Base(in.path)
	out, prefix := folder, stem(name)
	if o.OutDir != "" {
		out = o.OutDir
	}
	calledResults := b.IsResults && strings.HasSuffix(strings.ToLower(prefix), resultsMark)
	switch {
	case calledResults:
		prefix = prefix[:len(prefix)-len(resultsMark)]
	case o.KeepExtension:
		prefix = name
	}
	b.ResultsPath = filepath.Join(out, prefix+resultsMark+".xlsx")
	if in.book.Contents().Format == cells.XLSM {
		b.ResultsPath = filepath.Join(out, prefix+resultsMark+".xlsm")
	}
	inPlace := b.IsResults && in.isOpenXML() && sameFile(out, folder)
	if inPlace {
		b.ResultsPath = in.path
	}

	// Results saved under a name of their own and run into another folder are a new original.
	if inPlace || calledResults {
		name, folder = in.record.Original, in.record.OriginalFolder(folder)
		b.SHA256, b.record.Size, b.record.Rerun = in.record.SHA256, in.record.Size, true
	} else {
		b.SHA256, b.record.Size = in.sha256(), len(in.data)
	}
	b.original = name
	b.record.Original, b.record.SHA256, b.record.Folder = name, b.SHA256, relative(out, folder)
}

// relative returns a folder as seen from another, or in full across drives.
func relative(from, to string) string {
	from, _ = filepath.Abs(from)
	to, _ = filepath.Abs(to)
	if path, err := filepath.Rel(from, to); err == nil {
		to = path
	}
	return filepath.ToSlash(to)
}

func (b *Book) readData(ctx context.Context, o Options) error {
	source := b.input
	options := intake.Options{Settings: o.Settings, Defaults: o.Defaults, Name: stem(b.original), Skip: strayResults(source),
		Answers: b.tables.Answers(), KeepGrain: b.keepsGrain(ctx)}
	readAlike := false // as at the last run of these results
	if record := source.record; record != nil {
		given, errGiven := review.Settings(record.Given)
		defaults, errDefaults := review.Settings(record.Defaults)
		if err := errors.Join(errGiven, errDefaults); err != nil {
			return refusalFor(ctx, source.path, err)
		}
		options.Settings, options.Defaults, options.Name = o.Settings.Over(given), o.Defaults.Over(defaults), record.SegmentStem()
		if options.Name != stem(b.original) {
			b.record.Stem = options.Name
		}
		readAlike = options.Settings.Over(options.Defaults).Reading("") == given.Over(defaults).Reading("") && !b.newAnswers
		if record.DataOmitted {
			path := filepath.Join(record.OriginalFolder(filepath.Dir(source.path)), record.Original)
			if source, _ = openFile(ctx, path); source == nil || source.book == nil || sha256Of(source.data) != record.SHA256 {
				return refuse("The data is too long for a sheet, and %s is gone or has changed. Run the original again; the selections carry over.",
					path)
			}
		}
	}
	if o.Progress != nil {
		ctx = cells.WithProgress(ctx, o.Progress)
	}
	own := source.own()
	found, err := intake.Read(ctx, own, options)
	if err != nil && found != nil {
		return refusedTables{err, tablesOf(found.Tables)}
	} else if err != nil {
		return err
	}
	b.Study = engine.Study{Triangles: found.Triangles, Settings: found.Settings, Notes: slices.Concat(found.Notes, b.Study.Notes)}
	b.keepTables(found.Tables)
	b.record.KeepGrain = slices.ContainsFunc(found.Notes, func(n claims.Note) bool { return n.Code == intake.GrainKept })
	b.Rows, b.setAside = (*RowCount)(found.Rows), found.SetAside
	b.record.Given, b.record.Defaults = review.Stored(options.Settings), review.Stored(options.Defaults)
	b.selectAsBooked(o)
	b.record.Delimiter, b.record.Date1904 = own.Contents().Delimiter, own.Contents().Date1904
	if was := b.input.record; b.record.Rerun && (was.Edited || readAlike && b.input.hasOtherData(ctx, found.Triangles)) {
		b.record.Edited = true
		b.note(codeDataEdited, claims.Warning, "",
			"The data in these results is no longer that of %s. Correct that file too, since running it brings its own data back.", b.original)
	}
	for _, sheet := range options.Skip {
		b.note(codeCopiedSheet, claims.Warning, sheet,
			"The sheet was copied from earlier results, so it was not read. Its selections are not applied.")
	}
	return b.reconcile(ctx, found)
}

// strayResults returns the result sheets that were copied into a user's own file.
func strayResults(f *file) (sheets []string) {
	if f.record != nil {
		return nil
	}
	targets, marked := named.TargetsOf(f.book), map[string]bool{}
	for name := range targets {
		if review.IsOurs(name) {
			marked[targets.Sheet(name)] = true
		}
	}
	for _, s := range f.book.Contents().Sheets {
		if marked[s.Name] {
			sheets = append(sheets, s.Name)
		}
	}
	return sheets
}
