package layout

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Ref returns the range as a term of a formula, or the zero Expr if it has no cells.
func (r Range) Ref() formula.Expr {
	if r.IsZero() {
		return formula.Expr{}
	}
	return formula.Ref((*source)(r.sheet), r.top, r.left, r.rows, r.cols, r.fixed)
}

// RefAt is [Range.Ref] of one cell, counted as by [Range.At].
func (r Range) RefAt(row, col int) formula.Expr {
	if r.IsZero() {
		return formula.Expr{}
	}
	return formula.Ref((*source)(r.sheet), r.top+row, r.left+col, 1, 1, false)
}

// Unread is [Range.Ref] for a branch that is not taken as the sheet is written, over cells too many to read for nothing.
func (r Range) Unread() formula.Expr { return r.Ref().Unread() }

// SetTerm is [Range.Set] for a value that formulas go on to use, and returns a reference to it.
func (r Range) SetTerm(c Cell) formula.Expr {
	r.Set(c)
	return r.RefAt(0, 0)
}

// SetExpr writes a formula with its value, and returns a reference to it. Several cells are merged to hold it.
// Every cell that the formula reads must have been written: the book fails if one gets its value later.
func (r Range) SetExpr(e formula.Expr, style Style) formula.Expr {
	if r.IsZero() {
		return formula.Expr{}
	}
	r.Set(r.sheet.computed(&splice.Formula{Text: r.sheet.textOf(e)}, e.Value(), style))
	return r.RefAt(0, 0)
}

// Row is a row that [Range.FillDown] has reached.
type Row struct {
	index  int
	isCopy bool
}

// Of returns the row's part of a block that starts at the same height as the column being filled.
func (row Row) Of(block Range) formula.Expr {
	if row.isCopy && !block.IsZero() {
		return formula.ValuesIn((*source)(block.sheet), block.top+row.index, block.left, block.cols)
	}
	return block.Row(row.index).Ref()
}

// FillDown gives a column one formula, copied down as Excel would: any reference that does not come from [Row.Of] must be fixed.
// The formula's text is made and stored once. A row for which it is the zero Expr stays empty.
func (r Range) FillDown(style Style, formulaOf func(Row) formula.Expr) {
	if r.IsZero() {
		return
	}
	var shared *splice.Formula
	for i := range r.rows {
		e := formulaOf(Row{index: i, isCopy: shared != nil})
		switch {
		case e.IsZero():
			shared = nil
			continue
		case shared == nil:
			shared = &splice.Formula{Text: r.sheet.textOf(e), Top: int32(r.top + i)}
		default:
			shared.Copies++
		}
		*r.sheet.cell(r.top+i, r.left) = r.sheet.computed(shared, e.Value(), style)
	}
}

func (s *Sheet) computed(f *splice.Formula, v formula.Value, style Style) Cell {
	c := Cell{style: style, formula: f}
	switch {
	case v.Kind == formula.KindText && v.Text == "":
		c.kind = blank
	case v.Kind == formula.KindText:
		c.kind, c.text = isText, v.Text
	case v.Kind == formula.KindError:
		c.kind, c.text = isError, v.Text
	case v.Kind == formula.KindTruth:
		s.fail(errors.New("the formula " + f.Text + " is a condition, which no cell shows"))
	default:
		c.kind, c.number = isNumber, v.Number
	}
	return c
}

// Floats returns the range's numbers row by row, with NaN for a cell that has none.
func (r Range) Floats() []float64 {
	values := make([]float64, r.count())
	for n := range values {
		v := (*source)(r.sheet).Value(r.place(n))
		if values[n] = v.Number; v.Kind != formula.KindNumber {
			values[n] = math.NaN()
		}
	}
	return values
}

func (s *Sheet) textOf(e formula.Expr) string {
	text, err := e.TextOn((*source)(s))
	s.fail(err)
	return text
}

// source is a sheet as formulas see it.
type source Sheet

func (s *source) Prefix() string { return s.prefix }

func (s *source) Value(row, col int) formula.Value {
	switch c := (*Sheet)(s).peek(row, col); {
	case c.kind == isNumber:
		return formula.Value{Kind: formula.KindNumber, Number: c.number}
	case c.kind == isTime:
		return formula.NumberValue(xlref.UnixSerial(c.number))
	case c.kind == isError:
		return formula.Value{Kind: formula.KindError, Text: c.text}
	case c.kind == isText || c.formula != nil:
		return formula.TextValue(c.text)
	case c.kind == unset:
		s.readEmpty.add(place{row, col})
	}
	return formula.Value{}
}

// placeSet is safe for goroutines that fill different rows.
type placeSet struct {
	sync.Mutex
	places map[place]bool
}

func (p *placeSet) add(at place) {
	p.Lock()
	defer p.Unlock()
	if p.places == nil {
		p.places = map[place]bool{}
	}
	p.places[at] = true
}

// checkOrder finds a formula whose saved value is stale.
func (s *Sheet) checkOrder() error {
	for at := range s.readEmpty.places {
		if c := s.peek(at.row, at.col); c.kind > blank || c.formula != nil {
			return fmt.Errorf("%s was written after a formula had read it", xlref.Cell(at.row, at.col))
		}
	}
	return nil
}
