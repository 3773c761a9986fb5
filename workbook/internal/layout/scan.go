package layout

import (
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Scan visits the sheet's rows as they will be saved. The book must have been ended; it may meanwhile be packaged.
func (s *Sheet) Scan(visit func(cells.Row) error) error {
	var saved []cells.Cell
	for index, row := range s.cells {
		saved = lengthen(saved, len(row))
		n := 0
		for col := range row {
			c, to := &row[col], &saved[n]
			to.Col, to.Formula = int32(col), c.formula != nil
			switch {
			case c.kind == isNumber:
				to.Kind, to.Number, to.Text = cells.Number, c.number, ""
			case c.kind == isTime:
				to.Kind, to.Number, to.Text = cells.Number, xlref.UnixSerial(c.number), ""
			case c.kind == isText:
				to.Kind, to.Number, to.Text = cells.Text, 0, c.text
			case c.formula != nil:
				to.Kind, to.Number, to.Text = cells.Text, 0, ""
			default:
				continue
			}
			n++
		}
		if err := visit(cells.Row{Index: index, Cells: saved[:n]}); err != nil {
			return err
		}
	}
	return nil
}
