// Package named reads the cells that a book's defined names stand for.
package named

import (
	"context"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/cells"
)

// Has reports whether the book defines a name.
func Has(book cells.Book, name string) bool {
	return slices.ContainsFunc(book.Contents().Names, func(n cells.DefinedName) bool { return strings.EqualFold(n.Name, name) })
}

// column is a run of cells down a sheet, and the place of its name among those asked for.
type column struct{ name, col, top, rows int }

// Read returns the cells of each name, which stands for one cell or for a column. An empty cell has no Kind.
// A name that is missing, or whose cells were deleted, has none. Each sheet is scanned once.
func Read(ctx context.Context, book cells.Book, names ...string) ([][]cells.Cell, error) {
	contents, targets := book.Contents(), map[string]string{}
	for _, n := range contents.Names {
		targets[strings.ToLower(n.Name)] = n.RefersTo
	}
	found, bySheet := make([][]cells.Cell, len(names)), map[string][]column{}
	for n, name := range names {
		if sheet, c, ok := parse(targets[strings.ToLower(name)]); ok {
			c.name = n
			bySheet[sheet] = append(bySheet[sheet], c)
		}
	}
	for n, sheet := range contents.Sheets {
		byRow := map[int][]column{}
		for _, c := range bySheet[sheet.Name] {
			found[c.name] = make([]cells.Cell, c.rows)
			for row := range c.rows {
				byRow[c.top+row] = append(byRow[c.top+row], c)
			}
		}
		if len(byRow) == 0 {
			continue
		}
		err := book.Scan(ctx, n, func(row cells.Row) error {
			for _, c := range byRow[row.Index] {
				if at := slices.IndexFunc(row.Cells, func(cell cells.Cell) bool { return int(cell.Col) == c.col }); at >= 0 {
					found[c.name][row.Index-c.top] = row.Cells[at]
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}

func parse(target string) (sheet string, c column, ok bool) {
	mark := strings.LastIndexByte(target, '!')
	if mark < 0 {
		return "", c, false
	}
	if sheet = strings.TrimPrefix(target[:mark], "="); strings.HasPrefix(sheet, "'") {
		sheet = strings.ReplaceAll(strings.TrimSuffix(sheet[1:], "'"), "''", "'")
	}
	first, last, isRange := strings.Cut(strings.ReplaceAll(target[mark+1:], "$", ""), ":")
	if !isRange {
		last = first
	}
	col, top, errFirst := excelize.CellNameToCoordinates(first)
	lastCol, bottom, errLast := excelize.CellNameToCoordinates(last)
	return sheet, column{col: col - 1, top: top - 1, rows: bottom - top + 1}, errFirst == nil && errLast == nil && col == lastCol && top <= bottom
}
