package layout

import (
	"math"
	"time"

	"github.com/runoff/runoff/workbook/internal/splice"
)

// Cell is a value and its style. The zero Cell is nothing at all.
type Cell struct {
	text    string
	formula *splice.Formula
	number  float64 // seconds since 1970 for a time
	style   Style
	styleAt uint16 // the style's place among its sheet's, once that is laid out
	kind    kind
}

type kind uint8

const (
	unset kind = iota
	blank
	isNumber
	isText
	isTime
	isError // of a formula; it is saved as empty text
)

// Blank returns a cell that has only a style, such as an input that nobody has filled in.
func Blank(style Style) Cell { return Cell{kind: blank, style: style} }

// Unknown returns a blank for a figure that is not known. Whatever is worked out from it comes to an error, not to 0.
func Unknown(style Style) Cell { return Cell{kind: isError, text: "#N/A", style: style} }

// Number returns a figure, or a blank for NaN and the infinities.
func Number(value float64, style Style) Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Blank(style)
	}
	return Cell{kind: isNumber, number: value, style: style}
}

// Text returns text, which stays text whatever it looks like.
func Text(text string, style Style) Cell {
	if text == "" {
		return Blank(style)
	}
	switch text[0] {
	case '=', '+', '-', '@': // or it would become a formula when somebody edits its cell
		style = style&^formatBits | Literal
	}
	return Cell{kind: isText, text: text, style: style}
}

// Time returns a date as its clock shows it, in the Day format unless the style has another.
func Time(t time.Time, style Style) Cell {
	if style.format() == General {
		style |= Day
	}
	_, offset := t.Zone()
	return Cell{kind: isTime, number: float64(t.Unix() + int64(offset)), style: style}
}
