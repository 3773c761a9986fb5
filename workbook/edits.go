package workbook

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/edits"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/safefile"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// losses are the warnings of what was typed into the earlier results and will not be in the new ones.
type losses struct {
	keptIn string // the file that will still have it
	notes  []claims.Note
}

func (l *losses) add(code claims.Code, where, format string, args ...any) {
	l.notes = append(l.notes, code.Notef(claims.Warning, where, "%s The earlier results are in %s.", fmt.Sprintf(format, args...), l.keptIn))
}

// addEdits names a sheet's first edits, and counts the rest.
func (l *losses) addEdits(sheet string, found []edits.Edit, fate string) {
	const most = 5
	for _, e := range found[:min(most, len(found))] {
		l.add(codeEditLost, xlref.Where(sheet, e.Row, e.Col), "%s. %s", e, fate)
	}
	if len(found) > most {
		last := found[len(found)-1]
		l.add(codeEditLost, sheet, "%d more cells were typed over, as far as %s. %s", len(found)-most, xlref.Cell(last.Row, last.Col), fate)
	}
}

// findLosses compares the earlier results with what was written into them.
func (b *Book) findLosses(ctx context.Context, results *engine.Results) (*losses, error) {
	was := b.reviewed()
	if was == nil {
		return &losses{}, nil
	}
	l := &losses{keptIn: was.path}
	if kept, err := safefile.SupersededName(was.path); err == nil && was == b.earlier {
		l.keptIn = filepath.ToSlash(filepath.Join(safefile.SupersededDir, filepath.Base(kept)))
	}
	dataChanged := false
	if was != b.input && (!was.isSealed() || was.record.Rerun) {
		before := len(l.notes)
		if err := b.compareOwnSheets(ctx, was, l); err != nil {
			return nil, refusalFor(ctx, was.path, err)
		}
		dataChanged = len(l.notes) > before
	}
	edited := was.record.Edited
	if !was.isSealed() {
		if err := compareResultSheets(ctx, was, results.Notes, l); err != nil {
			return nil, refusalFor(ctx, was.path, err)
		}
		// Results that cannot be run again have had their cells compared, and are kept.
		if saved, err := was.rerun(ctx); err == nil {
			edited = saved.book.record.Edited
			if !edited && !dataChanged && !was.record.IsOlder() {
				compareFigures(ctx, was, saved.results, l)
			}
		}
	}
	if edited && was != b.input && !dataChanged {
		l.add(codeDataEdited, filepath.Base(was.path), "The data had been changed in these results, and that of %s replaces it.", b.original)
	}
	return l, ctx.Err()
}

func scanOf(ctx context.Context, book cells.Book, sheet int) edits.Scan {
	return func(visit func(cells.Row) error) error { return book.Scan(ctx, sheet, visit) }
}

func compareResultSheets(ctx context.Context, was *file, said []claims.Note, l *losses) error {
	inputs := review.InputAreas(was.book)
	for index, sheet := range was.book.Contents().Sheets {
		isInput := func(at edits.Place) bool {
			return slices.ContainsFunc(inputs[sheet.Name], func(a xlref.Area) bool { return a.Holds(at.Row, at.Col) })
		}
		found, err := was.record.Written[was.sheets.Results[sheet.Name]].Compare(scanOf(ctx, was.book, index), isInput)
		if err != nil {
			return err
		}
		found = slices.DeleteFunc(found, func(e edits.Edit) bool {
			where := filepath.Base(was.path) + ", " + xlref.Where(sheet.Name, e.Row, e.Col)
			return e.Now.Kind == 0 || slices.ContainsFunc(said, func(n claims.Note) bool { return n.Code == review.TypedOver && n.Where == where })
		})
		l.addEdits(sheet.Name, found, "Only yellow cells, comments and sheets of your own carry over.")
	}
	return nil
}

// compareOwnSheets finds what was changed in the results' copy of the user's sheets, and is not so in the original.
func (b *Book) compareOwnSheets(ctx context.Context, was *file, l *losses) error {
	for index, sheet := range was.book.Contents().Sheets {
		name, isOwn := was.sheets.Own[sheet.Name]
		if !isOwn {
			continue
		}
		found, err := was.record.OwnWritten[name].Compare(scanOf(ctx, was.book, index), func(edits.Place) bool { return false })
		if err != nil {
			return err
		}
		if len(found) > 0 {
			now := b.record.OwnWritten[name].Cells()
			found = slices.DeleteFunc(found, func(e edits.Edit) bool {
				c, filled := now[e.Place]
				return filled && c.Shows(e.Now) || !filled && e.Now.Kind == 0
			})
		}
		l.addEdits(sheet.Name, found, fmt.Sprintf("That was in the results' copy, which %s replaces: make the change there.", b.original))
	}
	return nil
}

// compareFigures notices a formula that was changed, as by cutting and pasting a yellow cell.
func compareFigures(ctx context.Context, was *file, saved *engine.Results, l *losses) {
	found, _ := was.record.Differences(ctx, was.book, saved) // the sheets have just been read
	found = slices.DeleteFunc(found[:min(20, len(found))], func(d review.Difference) bool {
		// A program that does not calculate leaves the figure as it was written, or leaves none.
		sheet, at, ok := xlref.Parse(d.Where)
		written, known := was.record.Written[was.sheets.Results[sheet]].Cells()[edits.Place{Row: at.Top, Col: at.Left}]
		named := slices.ContainsFunc(l.notes, func(n claims.Note) bool { return n.Where == d.Where })
		return !ok || named || d.Shown.Kind == cells.Unsaved || known && written.Shows(d.Shown)
	})
	for _, d := range found[:min(3, len(found))] {
		switch d.Shown.Kind {
		case cells.Number:
			l.add(codeFiguresDiffer, d.Where, "The results show %.2f for %s, but their data and yellow cells give %.2f, which stands. "+
				"A formula was typed over, a yellow cell was cut and pasted, or the method follows selections only in a run.",
				d.Shown.Number, d.What, d.Given)
		default:
			l.add(codeFiguresDiffer, d.Where, "The results show no figure for %s, but their data and yellow cells give %.2f, which stands.",
				d.What, d.Given)
		}
	}
}

var errLongSheet = errors.New("the sheet is too long for a snapshot")

// snapshotOwn records the original's cells as the results will hold them.
func (b *Book) snapshotOwn(ctx context.Context) {
	switch {
	case b.record.Rerun:
		b.record.OwnWritten = b.input.record.OwnWritten
	case b.ahead != nil:
		b.record.OwnWritten = b.ahead.snapshots()
	default:
		b.record.OwnWritten = snapshotsOf(ctx, b.input.own())
	}
}

// snapshotsOf leaves out a long sheet, which is known only by its triangles' sums.
func snapshotsOf(ctx context.Context, own cells.Book) map[string]edits.Snapshot {
	const mostCells = 30_000
	contents, all := own.Contents(), map[string]edits.Snapshot{}
	for index, sheet := range contents.Sheets {
		left := mostCells
		snapshot, err := edits.Take(func(visit func(cells.Row) error) error {
			return own.Scan(ctx, index, func(row cells.Row) error {
				if left -= len(row.Cells); left < 0 {
					return errLongSheet
				}
				typeCells(row, contents)
				return visit(row)
			})
		})
		if err == nil {
			all[sheet.Name] = snapshot
		}
	}
	return all
}

// NeedsRun reports whether results that were read as a book lag behind what has just been worked out from them:
// they have changed data, new answers about tables, or selections that their formulas could not follow.
func (b *Book) NeedsRun(ctx context.Context, results *engine.Results) bool {
	if !b.IsResults || b.newAnswers || !b.input.record.HasDataOf(b.Study.Triangles) {
		return true
	}
	found, err := b.input.record.Differences(ctx, b.input.book, results)
	return err != nil || len(found) > 0
}
