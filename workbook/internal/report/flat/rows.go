package flat

import (
	"iter"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// sortable is a flat table, which a reviewer may sort.
type sortable struct {
	numberCol int            // it numbers each row's triangle or segment
	columns   []formula.Expr // whole, for the search that only sorted rows need
}

func newSortable(all layout.Range, numberCol int) *sortable {
	t := &sortable{numberCol: numberCol}
	for col := range all.Cols() {
		t.columns = append(t.columns, all.Col(col).Fixed().Unread())
	}
	return t
}

// rows are those of one triangle or segment as written.
type rows struct {
	own    layout.Range
	all    *sortable
	number int
}

// Start is a cell to link to.
func (r rows) Start() layout.Range { return r.own.At(0, 0) }

// sum adds up their part of a column. Searching the whole table would make
// every edit of a large one slow, so that is done only once the rows have been sorted away.
func (r rows) sum(col int) formula.Expr {
	number := formula.Int(r.number)
	inPlace := formula.CountIf(r.own.Col(r.all.numberCol).Ref(), number).Equals(formula.Int(r.own.Rows()))
	sorted := formula.SumIf(r.all.columns[r.all.numberCol], number, r.all.columns[col])
	return formula.If(inPlace, formula.Sum(r.own.Col(col).Ref()), sorted)
}

// at is one origin's cell in a column, wherever its row has been sorted to. Another column numbers the rows as they were written.
func (r rows) at(origin, col, rowCol int) formula.Expr {
	number := formula.Int(r.own.Top() + origin)
	sorted := formula.SumIf(r.all.columns[rowCol], number, r.all.columns[col])
	return formula.If(r.own.RefAt(origin, rowCol).Fixed().Equals(number), r.own.RefAt(origin, col).Fixed(), sorted)
}

// bySheet cuts a list into as few parts as have their rows fit on a sheet each.
func bySheet[T any](list []T, rowsOf func(T) int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for len(list) > 0 {
			count := 0
			for used := 0; count < len(list) && used+rowsOf(list[count]) < excelize.TotalRows; count++ {
				used += rowsOf(list[count])
			}
			if !yield(list[:count]) {
				return
			}
			list = list[count:]
		}
	}
}

// prepare makes a table easy to filter, scroll and print.
func prepare(sheet *layout.Sheet, all layout.Range, labelCols int) {
	all.Row(-1).RepeatInPrint()
	all.Filter()
	sheet.Freeze(1, labelCols)
	sheet.TabForTyping()
}
