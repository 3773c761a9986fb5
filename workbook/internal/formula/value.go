package formula

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// Value is what a cell holds or a formula comes to. The zero Value is an empty cell.
type Value struct {
	Number float64 // 1 or 0 for a truth
	Text   string  // an error's name, for an error
	Kind   Kind
}

// Kind is the type of a value. Comparisons rank numbers below text, and text below truths.
type Kind uint8

// The kinds of value.
const (
	KindEmpty Kind = iota
	KindNumber
	KindText
	KindTruth
	KindError
)

var (
	errValue     = Value{Kind: KindError, Text: "#VALUE!"}
	errDivision  = Value{Kind: KindError, Text: "#DIV/0!"}
	errNumber    = Value{Kind: KindError, Text: "#NUM!"}
	errReference = Value{Kind: KindError, Text: "#REF!"}
	errMissing   = Value{Kind: KindError, Text: "#N/A"}
)

// NumberValue returns a number, or the error that Excel gives in place of NaN and the infinities.
func NumberValue(v float64) Value {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return errNumber
	}
	if v == 0 {
		v = 0 // a spreadsheet has no -0
	}
	return Value{Kind: KindNumber, Number: v}
}

// TextValue returns text. Empty text is not an empty cell.
func TextValue(text string) Value { return Value{Kind: KindText, Text: text} }

func truth(holds bool) Value {
	if holds {
		return Value{Kind: KindTruth, Number: 1}
	}
	return Value{Kind: KindTruth}
}

// asNumber converts as arithmetic does: an empty cell is 0, and text must spell a number.
func (v Value) asNumber() Value {
	switch v.Kind {
	case KindError:
		return v
	case KindText:
		if number, ok := parseNumber(v.Text); ok {
			return NumberValue(number)
		}
		return errValue
	}
	return Value{Kind: KindNumber, Number: v.Number}
}

func parseNumber(text string) (float64, bool) {
	digits, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	if digits == "" || strings.Trim(digits, "0123456789.+-eE") != "" {
		return 0, false
	}
	number, err := strconv.ParseFloat(digits, 64)
	if isPercent {
		number /= 100
	}
	return number, err == nil
}

// asText converts as & does.
func (v Value) asText() Value {
	switch v.Kind {
	case KindError:
		return v
	case KindNumber:
		return TextValue(numberText(v.Number))
	case KindTruth:
		return TextValue(strings.ToUpper(strconv.FormatBool(v.Number != 0)))
	}
	return TextValue(v.Text)
}

// asTruth converts as IF does its condition.
func (v Value) asTruth() Value {
	switch v.Kind {
	case KindError:
		return v
	case KindText:
		return errValue
	}
	return truth(v.Number != 0)
}

func numberText(v float64) string {
	if whole := int64(v); float64(whole) == v && math.Abs(v) < 1e15 {
		return strconv.FormatInt(whole, 10)
	}
	text := strconv.FormatFloat(v, 'G', 15, 64)
	if strings.Contains(text, "E-") {
		if plain := strconv.FormatFloat(v, 'f', -1, 64); len(plain) <= 12 {
			return plain
		}
	}
	return text
}

// compare orders two values that are not errors. An empty cell equals 0 and empty text, and letter case is ignored.
func compare(a, b Value) int {
	a.Kind, b.Kind = cmp.Or(a.Kind, b.Kind), cmp.Or(b.Kind, a.Kind)
	switch {
	case a.Kind != b.Kind:
		return cmp.Compare(a.Kind, b.Kind)
	case a.Kind == KindText && strings.EqualFold(a.Text, b.Text):
		return 0
	case a.Kind == KindText:
		return strings.Compare(strings.ToLower(a.Text), strings.ToLower(b.Text))
	case math.Abs(a.Number-b.Number) <= 1e-15*math.Abs(a.Number): // Excel compares 15 digits
		return 0
	}
	return cmp.Compare(a.Number, b.Number)
}

// firstError returns the first of the values that is an error, if any.
func firstError(a, b Value) (Value, bool) {
	switch KindError {
	case a.Kind:
		return a, true
	case b.Kind:
		return b, true
	}
	return Value{}, false
}
