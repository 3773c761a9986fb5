package workbook

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/edits"
	"github.com/runoff/runoff/workbook/internal/intake"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report"
	"github.com/runoff/runoff/workbook/internal/report/tables"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// composition is a results workbook being put together: the user's sheets, runoff's, the reviewer's, the record.
type composition struct {
	*splice.Package
	record review.Record
	notes  []claims.Note

	sheets    []*layout.Sheet    // the result sheets
	described func() description // waits for it
}

// compose adds the comments that have no place to the losses, and then starts again, so that the sheets name them too.
func (b *Book) compose(ctx context.Context, results *engine.Results, lost *losses) (*splice.Package, error) {
	var comments []comment
	was := b.reviewed()
	if was != nil {
		comments = commentsIn(ctx, was)
	}
	for first := true; ; first = false {
		c, err := b.composeSheets(ctx, results, lost.notes)
		if err != nil {
			return nil, err
		}
		homeless := c.keepComments(comments, was, was == b.input)
		if !first || homeless == nil {
			return c.Package, c.finish(b, results)
		}
		for _, one := range homeless {
			lost.add(codeCommentLost, xlref.Where(one.sheet, one.Row, one.Col), "The comment %.200q has no place in the new results.", one.Text)
		}
	}
}

func (b *Book) composeSheets(ctx context.Context, results *engine.Results, notes []claims.Note) (*composition, error) {
	own := b.takeOwnSheets(ctx)
	if own.err != nil {
		return nil, own.err
	}
	c := &composition{Package: own.Package, record: b.record, notes: slices.Concat(notes, own.notes)}
	c.record.Version, c.record.Own, c.record.DataOmitted = engine.Version(), own.sheets, own.omitted
	var (
		added    []string
		source   *splice.Package
		reviewed = b.reviewed()
		renames  = splice.Renames{}
	)
	taken := c.Sheets()
	if reviewed == b.input {
		added = reviewed.sheets.Added(taken)
		added = slices.DeleteFunc(added, c.isOwn)
	} else if reviewed != nil {
		var err error
		if source, err = splice.Open(reviewed.data); err != nil {
			return nil, refusalFor(ctx, reviewed.path, err)
		}
		source.RemoveNames(review.IsOurs) // or they would come along with the added sheets
		added = reviewed.sheets.Added(source.Sheets())
		for _, name := range added {
			renames[name] = xlref.FreeName(name, "", xlref.Among(taken))
			taken = append(taken, renames[name])
		}
	}
	if err := c.addResults(ctx, b, results, taken); err != nil {
		return nil, err
	}
	if reviewed != nil {
		if err := c.keepAdded(reviewed, source, added, renames); err != nil {
			return nil, refuse("A sheet that was added to %s cannot be carried over: %v. Move it to the original, or run the results themselves.",
				reviewed.path, err)
		}
	}
	return c, nil
}

func (c *composition) finish(b *Book, results *engine.Results) error {
	c.Finish(c.record.Sheets[0], b.input.book.Contents().Format == cells.XLSM)
	c.StartRows()
	c.remember(b, results)
	if err := c.addRecord(); err != nil {
		return err
	}
	if err := c.Err(); err != nil {
		return cannotAdd(err)
	}
	return nil
}

// description is what the next run needs to know of the result sheets.
type description struct {
	triangles, segments []review.Subject
	snapshots           []edits.Snapshot // by sheet
}

func describe(sheets []*layout.Sheet, names []string, results *engine.Results) description {
	d := description{snapshots: make([]edits.Snapshot, len(sheets))}
	d.triangles, d.segments = review.SubjectsOf(results, names)
	cores.Each(sheets, func(n int, s *layout.Sheet) { d.snapshots[n], _ = edits.Take(s.Scan) }) // rows in memory cannot fail
	return d
}

// remember completes the record.
func (c *composition) remember(b *Book, results *engine.Results) {
	r, d := &c.record, c.described()
	r.Triangles, r.Segments, r.Written = d.triangles, d.segments, map[string]edits.Snapshot{}
	for n, sheet := range r.Sheets {
		r.Written[sheet] = d.snapshots[n]
	}
	r.Lapses = slices.Clone(r.Lapses)
	today := latestValuation(b.Study.Triangles)
	for _, n := range results.Notes {
		if lapse := (review.Lapse{Date: today, Where: n.Where, Text: n.Text}); n.Code == claims.Lapsed {
			r.Lapses = append(slices.DeleteFunc(r.Lapses, func(other review.Lapse) bool { return other == lapse }), lapse)
		}
	}
	if r.DataOmitted {
		r.Itself = valuationsIn(results, filepath.Base(b.ResultsPath), "")
	}
}

func (c *composition) isOwn(sheet string) bool {
	return slices.ContainsFunc(c.record.Own, func(own review.OwnSheet) bool { return own.Written == sheet })
}

func cannotAdd(err error) error {
	return refuse("The results cannot be added to the workbook: %v. Open it in Excel and save it again.", err)
}

func (c *composition) addResults(ctx context.Context, b *Book, results *engine.Results, taken []string) error {
	shown := *results
	shown.Notes = slices.Concat(results.Notes, c.notes)
	book, err := report.Write(ctx, report.Input{
		Results: &shown, Rows: (*intake.RowCount)(b.Rows), SetAside: b.setAside,
		Original: b.original, SHA256: b.SHA256, Version: c.record.Version, Taken: taken,
		Amounts: b.amounts, Ledger: c.record.Ledger, Large: b.largeClaims,
		Tables: tables.Input{Rows: c.record.Tables, Copies: c.record.Own},
	})
	if err != nil {
		return err
	}
	sheets, names := book.Sheets(), book.Names()
	c.sheets, c.described = sheets, cores.Start(func() description { return describe(sheets, names, results) })
	written, err := book.Package()
	if err != nil {
		return err
	}
	c.record.Sheets = written.Sheets()
	if err := c.Adopt(written, c.record.Sheets, nil); err != nil {
		return cannotAdd(err)
	}
	return nil
}

// keepAdded puts the reviewer's sheets after the results, from source unless they are here already.
func (c *composition) keepAdded(reviewed *file, source *splice.Package, added []string, renames splice.Renames) error {
	now := c.Sheets()
	follow := func(sheet, name string) {
		if !slices.Contains(now, name) {
			name = ""
		}
		if name != sheet {
			renames[sheet] = name
		}
	}
	for sheet, written := range reviewed.sheets.Results {
		if written != "" {
			follow(sheet, written)
		}
	}
	if source == nil {
		if len(renames) > 0 {
			c.Retarget(added, renames)
		}
	} else if len(added) > 0 {
		for sheet, name := range reviewed.sheets.Own {
			if at := slices.IndexFunc(c.record.Own, func(own review.OwnSheet) bool { return own.Name == name }); at >= 0 {
				name = c.record.Own[at].Written
			}
			follow(sheet, name)
		}
		if err := c.Adopt(source, added, renames); err != nil {
			return err
		}
	}
	for _, sheet := range added {
		sheet = renames.Of(sheet)
		all := c.Sheets()
		c.Move(sheet, all[len(all)-1])
		if len(c.RefersTo(sheet)) > 0 && c.HasCells(sheet) {
			c.ForgetValues(sheet)
			c.RecalculateOnLoad()
		}
	}
	return nil
}

func (c *composition) addRecord() error {
	lines, err := c.record.Lines()
	if err != nil {
		return err
	}
	name := xlref.FreeName("runoff", "", xlref.Among(c.Sheets()))
	scan := func(visit func(cells.Row) error) error {
		for n, line := range lines {
			if err := visit(cells.Row{Index: n, Cells: []cells.Cell{{Kind: cells.Text, Text: line}}}); err != nil {
				return err
			}
		}
		return nil
	}
	err = c.AddValues(splice.Values{Name: name, Visibility: splice.VeryHidden, Rows: len(lines), Scan: scan})
	c.Mark(name, review.RecordName)
	return err
}
