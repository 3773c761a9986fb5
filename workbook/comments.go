package workbook

import (
	"context"
	"maps"
	"slices"

	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/edits"
	"github.com/runoff/runoff/workbook/internal/named"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// comment is one in the earlier results, with what finds its cell again when rows and columns have moved.
type comment struct {
	splice.Comment
	sheet   string // as it is called there
	written string // and as it was written, if it is a result sheet
	row     rowLabel
	name    string // of ours, that holds the cell; may be empty
	left    int    // that name's first column
}

// rowLabel is a row's first text, and how many rows above it have the same.
type rowLabel struct {
	text string
	nth  int
}

func rowLabels(scan edits.Scan) map[int]rowLabel {
	labels, seen := map[int]rowLabel{}, map[string]int{}
	_ = scan(func(row cells.Row) error { // a comment without a label keeps its row
		if len(row.Cells) > 0 && row.Cells[0].Kind == cells.Text && row.Cells[0].Text != "" {
			text := row.Cells[0].Text
			labels[row.Index] = rowLabel{text, seen[text]}
			seen[text]++
		}
		return nil
	})
	return labels
}

// commentsIn returns those on the result sheets and on the copies of the user's own. Added sheets keep theirs anyway.
func commentsIn(ctx context.Context, f *file) (all []comment) {
	parts, err := splice.Open(f.data)
	if err != nil {
		return nil
	}
	targets := named.TargetsOf(f.book)
	for index, sheet := range f.book.Contents().Sheets {
		_, isOwn := f.sheets.Own[sheet.Name]
		written, found := f.sheets.Results[sheet.Name], parts.Comments(sheet.Name)
		if found == nil || written == "" && !isOwn {
			continue
		}
		labels := rowLabels(scanOf(ctx, f.book, index))
		for _, c := range found {
			one := comment{Comment: c, sheet: sheet.Name, written: written, row: labels[c.Row]}
			for _, name := range slices.Sorted(maps.Keys(targets)) {
				on, a, ok := xlref.Parse(targets[name])
				if _, n := review.PartOf(name); ok && n > 0 && on == sheet.Name && a.Holds(c.Row, c.Col) {
					one.name, one.left = name, a.Left
				}
			}
			all = append(all, one)
		}
	}
	return all
}

// keepComments puts comments on the new sheets, and returns those that have no place there.
func (c *composition) keepComments(comments []comment, was *file, isInput bool) (lost []comment) {
	bySheet, labels := map[string][]comment{}, map[string]map[int]rowLabel{}
	for _, one := range comments {
		sheet := c.sheetFor(&one, was)
		if one.written == "" && (isInput || slices.Contains(c.Comments(sheet), one.Comment)) {
			continue
		}
		if at := slices.Index(c.record.Sheets, sheet); at >= 0 && labels[sheet] == nil && one.written != "" {
			labels[sheet] = rowLabels(c.sheets[at].Scan)
		}
		placed := sheet != "" && (one.written == "" || one.row.text == "")
		for row, label := range labels[sheet] {
			if label == one.row {
				one.Row, placed = row, true
			}
		}
		taken := slices.ContainsFunc(bySheet[sheet], func(other comment) bool { return other.Row == one.Row && other.Col == one.Col })
		if placed && !taken {
			bySheet[sheet] = append(bySheet[sheet], one)
		} else {
			lost = append(lost, one)
		}
	}
	for _, sheet := range slices.Sorted(maps.Keys(bySheet)) {
		var plain []splice.Comment
		for _, one := range bySheet[sheet] {
			plain = append(plain, one.Comment)
		}
		if !c.AddComments(sheet, plain) {
			lost = append(lost, bySheet[sheet]...)
		}
	}
	return lost
}

// sheetFor returns the new sheet of a comment, or "", and moves it to the column that its name has there.
func (c *composition) sheetFor(one *comment, was *file) (sheet string) {
	if one.written == "" {
		if at := slices.IndexFunc(c.record.Own, func(own review.OwnSheet) bool { return own.Name == was.sheets.Own[one.sheet] }); at >= 0 {
			return c.record.Own[at].Written
		}
		return ""
	}
	if slices.Contains(c.record.Sheets, one.written) {
		sheet = one.written
	}
	part, _ := review.PartOf(one.name)
	for name, target := range c.Targets() {
		on, a, _ := xlref.Parse(target)
		if other, n := review.PartOf(name); n > 0 && other == part && on == sheet {
			one.Col += a.Left - one.left
			break
		}
	}
	return sheet
}
