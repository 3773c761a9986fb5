// Package formula builds spreadsheet formulas that know their values, so that live arithmetic is written once:
//
//	unpaid := formula.If(formula.IsNumber(ultimate), ultimate.Minus(paid), formula.Nothing)
//
// Operators and functions treat empty cells, text and errors as Excel documents. Where Excel and its
// imitators disagree, a function writes what they agree on. There is no parser.
package formula

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Sheet is where references lead.
type Sheet interface {
	Prefix() string // such as 'Motor Factors'!
	Value(row, col int) Value
}

// Expr is a formula's text and its value. A reference reads its cells when it is used.
// The zero Expr stands for a cell that the sheet does not have, and cannot be written.
type Expr struct {
	text      string // empty for a plain reference
	value     Value  // unless it has cells
	cells     area
	binds     precedence
	valueOnly bool
}

// area is the cells that a reference, or a function that returns one, leads to.
type area struct {
	sheet                        Sheet
	top, left, rows, cols        int32
	fixed, fixedColumn, fixedRow bool
	flags                        bool // each cell counts as 1 if it has a number, else as 0
}

func (a *area) count() int { return int(a.rows * a.cols) }

func (a *area) at(n int) Value {
	row, col := 0, n
	if a.rows > 1 {
		row, col = n/int(a.cols), n%int(a.cols)
	}
	v := a.sheet.Value(int(a.top)+row, int(a.left)+col)
	if a.flags {
		return NumberValue(truth(v.Kind == KindNumber).Number)
	}
	return v
}

// precedence rises from the operators that bind tightest.
type precedence uint8

const (
	atom precedence = iota
	power
	product
	sum
	joining
	comparison
)

// Marks in a formula's text, which [Expr.TextOn] removes.
const (
	sheetMark   = "\x00" // stands before a sheet's prefix
	missingMark = "\x01"
)

const maxLength = 8192 // characters, in Excel

// Constants that most formulas need.
var (
	Zero    = Number(0)
	One     = Number(1)
	Nothing = Text("") // shows as an empty cell
)

// Ref refers to cells, with dollar signs if it is fixed. Rows and columns count from 0.
func Ref(sheet Sheet, top, left, rows, cols int, fixed bool) Expr {
	return Expr{cells: area{sheet: sheet, top: int32(top), left: int32(left), rows: int32(rows), cols: int32(cols), fixed: fixed}}
}

// ValuesIn is [Ref] to cells of one row, for a formula that is shared with the cell above: whatever is made of it has no text.
func ValuesIn(sheet Sheet, row, left, cols int) Expr {
	return Expr{cells: area{sheet: sheet, top: int32(row), left: int32(left), rows: 1, cols: int32(cols)}, valueOnly: true}
}

// Number is a constant, written to 15 digits. NaN and the infinities give [Nothing].
func Number(v float64) Expr {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Text("")
	}
	e := Expr{text: numberText(v), value: NumberValue(v)}
	if v < 0 {
		e.binds = sum
	}
	return e
}

// Int is a constant whole number.
func Int(n int) Expr { return Number(float64(n)) }

// Text is a constant. A user's text belongs in a cell, since Excel limits a constant to 255 characters.
func Text(text string) Expr {
	const maxConstant = 255
	if utf8.RuneCountInString(text) > maxConstant {
		runes := []rune(text)
		return Join(Text(string(runes[:maxConstant])), Text(string(runes[maxConstant:])))
	}
	text = withoutMarks.Replace(text)
	return Expr{text: `"` + strings.ReplaceAll(text, `"`, `""`) + `"`, value: TextValue(text)}
}

var withoutMarks = strings.NewReplacer(sheetMark, "", missingMark, "")

// IsZero reports whether the expression is the zero Expr.
func (e Expr) IsZero() bool { return e.text == "" && e.cells.sheet == nil && !e.valueOnly }

// Fixed returns a plain reference with dollar signs.
func (e Expr) Fixed() Expr {
	e.cells.fixed = true
	return e
}

// FixedColumn returns a reference to one cell with a dollar sign before its column alone.
func (e Expr) FixedColumn() Expr {
	e.cells.fixedColumn = true
	return e
}

// FixedRow returns a reference to one cell with a dollar sign before its row alone.
func (e Expr) FixedRow() Expr {
	e.cells.fixedRow = true
	return e
}

// Unread returns a reference that has its text but reads no cells, and whose value is an error.
func (e Expr) Unread() Expr {
	return Expr{text: string(e.appendTo(make([]byte, 0, 64), atom)), value: errMissing}
}

// Value returns what the expression comes to. Several cells have no one value.
func (e Expr) Value() Value { return e.get() }

// get is Value without a copy of the expression, which is large.
func (e *Expr) get() Value {
	switch {
	case e.cells.sheet == nil:
		return e.value
	case e.cells.count() == 1:
		return e.cells.at(0)
	}
	return errValue
}

// Float returns the value if it is a number, else NaN.
func (e Expr) Float() float64 {
	if v := e.get(); v.Kind == KindNumber {
		return v.Number
	}
	return math.NaN()
}

// TextOn returns the formula, without a leading =, as it is written on a sheet.
func (e Expr) TextOn(sheet Sheet) (string, error) {
	var room, source [256]byte
	text, own := room[:0], sheet.Prefix()
	rest := e.text
	if rest == "" {
		rest = string(e.appendTo(source[:0], atom))
	}
	if strings.Contains(rest, missingMark) {
		return "", errors.New("the formula " + withoutMarks.Replace(rest) + " refers to a cell that does not exist")
	}
	for found := true; found; {
		var before string
		before, rest, found = strings.Cut(rest, sheetMark)
		text, rest = append(text, before...), strings.TrimPrefix(rest, own)
	}
	if len(text) > maxLength && utf8.RuneCount(text) > maxLength {
		return "", errors.New("a formula is longer than Excel's " + strconv.Itoa(maxLength) + " characters")
	}
	return string(text), nil
}

// appendTo writes the expression, in brackets if it binds more loosely than its place allows.
func (e *Expr) appendTo(text []byte, loosest precedence) []byte {
	switch a := &e.cells; {
	case e.binds > loosest:
		return append(append(append(text, '('), e.text...), ')')
	case e.text != "":
		return append(text, e.text...)
	case a.sheet == nil || e.valueOnly:
		return append(text, missingMark...)
	default:
		if text = append(append(text, sheetMark...), a.sheet.Prefix()...); a.fixedColumn || a.fixed {
			text = append(text, '$')
		}
		if text = xlref.AppendColumn(text, int(a.left)); a.fixedRow || a.fixed {
			text = append(text, '$')
		}
		text = strconv.AppendInt(text, int64(a.top+1), 10)
		if a.count() > 1 {
			text = xlref.AppendCell(append(text, ':'), int(a.top+a.rows-1), int(a.left+a.cols-1), a.fixed)
		}
		return text
	}
}

// call writes a function of the arguments, with a value.
func call(name string, value Value, args ...Expr) Expr {
	for n := range args {
		if args[n].valueOnly {
			return Expr{value: value, valueOnly: true}
		}
	}
	var room [256]byte
	text := append(append(room[:0], name...), '(')
	for n := range args {
		if n > 0 {
			text = append(text, ',')
		}
		text = args[n].appendTo(text, comparison)
	}
	return Expr{text: string(append(text, ')')), value: value}
}

// choosing is call for a function that returns one of its arguments, which stays a reference if it is one.
func choosing(name string, chosen *Expr, args ...Expr) (e Expr) {
	e = call(name, chosen.value, args...)
	e.cells = chosen.cells
	return e
}
