package intake

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

const unsavedFormula = "The cell has a formula without a saved value. Open the file in Excel, let it calculate, and save it."

// largest is beyond any amount, and leaves room to square and add.
const largest = 1e30

type state uint8

const (
	empty   state = iota // blank, or a mark such as - or NA
	known                // a number
	faulty               // an error value, which is fine in the future
	wording              // text that is no number
	unsaved
)

// figure is a cell of a table's body.
type figure struct {
	value float64
	cell  *cell // nil if blank
	row   int32
	state state
}

func (f figure) nonZero() bool { return f.state == known && f.value != 0 }

// complaint says what is wrong with a figure that is neither empty nor known.
func (f figure) complaint(s *sheet) claims.Note {
	where := s.cellName(int(f.row), int(f.cell.Col))
	if f.state == unsaved {
		return claims.Notef(claims.Error, where, unsavedFormula)
	}
	return claims.Notef(claims.Error, where, "%s is not a number. Type the figure, or leave the cell empty if it is unknown.", f.cell.quoted())
}

// decimalMark is how one table's numerals are read.
type decimalMark struct{ comma bool }

// decimalMark chooses for a table, and says so where it matters.
func (r *reader) decimalMark(n *notes, where string, marks spelling.Marks) decimalMark {
	switch set := r.settings.Value("decimal-mark", ""); {
	case set != "":
		return decimalMark{comma: spelling.Same(set, "comma")}
	case marks.Comma > marks.Point:
		n.add(claims.Info, where, "Numbers were read with a decimal comma.")
		return decimalMark{comma: true}
	case marks.Point > 0:
	case marks.LonePoint > 0 && marks.LoneComma == 0 && r.contents.Delimiter != ',':
		n.add(claims.Warning, where, "No number shows the decimal mark, so 1.021 was read as a thousand and twenty-one. If that is wrong, set decimal-mark to point.")
		return decimalMark{comma: true}
	case marks.LoneComma > 0:
		n.add(claims.Info, where, "No number shows the decimal mark, so 1,021 was read as a thousand and twenty-one. If that is wrong, set decimal-mark to comma.")
	}
	return decimalMark{}
}

func (m decimalMark) pick(n spelling.Numeral) float64 {
	if m.comma {
		return n.Comma
	}
	return n.Point
}

func countMarks(marks *spelling.Marks, c *cell) {
	if c != nil && c.Kind == cells.Text {
		marks.Add(spelling.ParseNumeral(c.Text))
	}
}

func (m decimalMark) figure(c *cell, row int) figure {
	f := figure{cell: c, row: int32(row), state: wording}
	switch {
	case c == nil, (c.Kind == cells.Text || c.Kind == cells.Error) && spelling.IsNoFigure(c.Text):
		f.state = empty
	case c.Kind == cells.Unsaved:
		f.state = unsaved
	case c.Kind == cells.Error, c.Kind == cells.Text && c.Text[0] == '#':
		f.state = faulty
	case c.Kind == cells.Number:
		f.value, f.state = c.Number, known
	case c.Kind == cells.Text:
		f.value, f.state = m.pick(spelling.ParseNumeral(c.Text)), known
	}
	if !(math.Abs(f.value) < largest) {
		f.value, f.state = 0, wording
	}
	return f
}
