package workbook

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

var errTooLong = errors.New("the data does not fit on a sheet")

// addData copies the cells of a file whose sheets cannot be kept as they are.
func (c *ownSheets) addData(ctx context.Context, in *file) error {
	contents := in.book.Contents()
	for index, sheet := range contents.Sheets {
		if _, result := in.sheets.Results[sheet.Name]; result {
			continue
		}
		values := splice.Values{Name: xlref.FreeName(sheet.Name, "", xlref.Among(c.Sheets()))}
		if sheet.Hidden {
			values.Visibility = splice.Hidden
		}
		values.Scan = func(visit func(cells.Row) error) error {
			return in.book.Scan(ctx, index, func(row cells.Row) error {
				typeCells(row, contents)
				return visit(row)
			})
		}
		if contents.Format == cells.CSV {
			values.Name = "Data"
		}
		if err := measure(ctx, in.book, index, &values); errors.Is(err, errTooLong) {
			c.omitted = true
			c.notes = append(c.notes, codeDataOmitted.Notef(claims.Info, sheet.Name,
				"The data is too long for a sheet, so the results do not hold it. Keep the original with them."))
			continue
		} else if err != nil {
			return err
		}
		if err := c.AddValues(values); err != nil {
			return err
		}
		c.recordIfOwn(in, sheet.Name, values.Name)
	}
	return nil
}

// measure counts a sheet's rows, and finds widths that show its first ones.
func measure(ctx context.Context, book cells.Book, index int, values *splice.Values) error {
	const sampled, narrowest, widest = 500, 12, 40
	return book.Scan(ctx, index, func(row cells.Row) error {
		if values.Rows = row.Index + 1; values.Rows > excelize.TotalRows {
			return errTooLong
		}
		for _, c := range row.Cells {
			for int(c.Col) >= len(values.Widths) {
				values.Widths = append(values.Widths, narrowest)
			}
			if row.Index < sampled && len(row.Cells) > 1 {
				length := max(utf8.RuneCountInString(c.Text), len(strconv.FormatInt(int64(c.Number), 10))+3)
				values.Widths[c.Col] = min(widest, max(values.Widths[c.Col], length+2))
			}
		}
		return nil
	})
}

func typeCells(row cells.Row, contents cells.Contents) {
	for i := 0; contents.Format == cells.CSV && i < len(row.Cells); i++ {
		typeCell(&row.Cells[i], contents.Delimiter)
	}
}

// typeCell makes a text file's field a number or a date, where it would read back just the same.
func typeCell(c *cells.Cell, delimiter rune) {
	const exactDigits = 15
	if len(c.Text) == len(time.DateOnly) && c.Text[4] == '-' {
		if day := spelling.ParseDate(c.Text).DayFirst; day != 0 {
			*c = cells.Cell{Col: c.Col, Kind: cells.Date, Number: xlref.Serial(day)}
		}
		return
	}
	whole, fraction, pointed := strings.Cut(strings.TrimPrefix(c.Text, "-"), ".")
	if len(whole) > exactDigits || whole == "" || whole[0] > '9' {
		return
	}
	mayBeMonth := len(whole) == 4 && "1900" < whole && whole < "2200" || len(fraction) == 4 // spares most amounts the parsing
	if pointed && (delimiter != ',' || strings.HasSuffix(fraction, "0") || mayBeMonth && spelling.ParseLabel(c.Text).Form == spelling.Dated) {
		return
	}
	// A zero before or after the digits may be part of an id.
	var shortest [32]byte
	v, err := strconv.ParseFloat(c.Text, 64)
	if err == nil && string(strconv.AppendFloat(shortest[:0], v, 'f', -1, 64)) == c.Text {
		*c = cells.Cell{Col: c.Col, Kind: cells.Number, Number: v}
	}
}
