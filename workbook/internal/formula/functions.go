package formula

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"
)

// If is IF. Text is no condition.
func If(condition, then, otherwise Expr) Expr {
	switch holds := condition.get().asTruth(); {
	case holds.Kind == KindError:
		return call("IF", holds, condition, then, otherwise)
	case holds.Number != 0:
		return choosing("IF", &then, condition, then, otherwise)
	}
	return choosing("IF", &otherwise, condition, then, otherwise)
}

// IfError is IFERROR.
func IfError(e, fallback Expr) Expr {
	value := e.get()
	if value.Kind == KindError {
		value = fallback.get()
	}
	return call("IFERROR", value, e, fallback)
}

// NumberOr is a cell's number, or else the fallback: the way to read an input that may be empty or hold text.
func NumberOr(cell, fallback Expr) Expr { return If(IsNumber(cell), cell, fallback) }

// Choose is CHOOSE, which counts from 1.
func Choose(which Expr, options ...Expr) Expr {
	args := append([]Expr{which}, options...)
	switch n := which.get().asNumber(); {
	case n.Kind == KindError:
		return call("CHOOSE", n, args...)
	case n.Number < 1 || int(n.Number) > len(options):
		return call("CHOOSE", errValue, args...)
	default:
		return choosing("CHOOSE", &args[int(n.Number)], args...)
	}
}

// And is AND, of conditions.
func And(conditions ...Expr) Expr { return logical("AND", conditions, len(conditions)) }

// Or is OR, of conditions.
func Or(conditions ...Expr) Expr { return logical("OR", conditions, 1) }

func logical(name string, conditions []Expr, needed int) Expr {
	for _, c := range conditions {
		holds := c.get().asTruth()
		if holds.Kind == KindError {
			return call(name, holds, conditions...)
		}
		needed -= int(holds.Number)
	}
	return call(name, truth(needed <= 0), conditions...)
}

// Not is NOT.
func Not(condition Expr) Expr {
	holds := condition.get().asTruth()
	if holds.Kind != KindError {
		holds = truth(holds.Number == 0)
	}
	return call("NOT", holds, condition)
}

// IsNumber is ISNUMBER. Text that spells a number is not one.
func IsNumber(e Expr) Expr { return call("ISNUMBER", truth(e.get().Kind == KindNumber), e) }

// N is N: a number as it is, and 0 for text or an empty cell.
func N(e Expr) Expr {
	value := e.get()
	if value.Kind != KindError {
		value = NumberValue(value.Number)
	}
	return call("N", value, e)
}

// Abs is ABS.
func Abs(e Expr) Expr { return numeric("ABS", math.Abs, e) }

// Exp is EXP.
func Exp(e Expr) Expr { return numeric("EXP", math.Exp, e) }

// Ln is LN.
func Ln(e Expr) Expr { return numeric("LN", math.Log, e) }

// Sqrt is SQRT.
func Sqrt(e Expr) Expr { return numeric("SQRT", math.Sqrt, e) }

// NormSInv is NORMSINV, the standard normal's quantile.
func NormSInv(level Expr) Expr {
	return numeric("NORMSINV", func(p float64) float64 {
		if p <= 0 || p >= 1 {
			return math.NaN()
		}
		return distuv.UnitNormal.Quantile(p)
	}, level)
}

// Round is ROUND, which takes a half away from 0.
func Round(e Expr, places int) Expr {
	return numeric("ROUND", func(v float64) float64 { return rounded(v, places) }, e, Int(places))
}

func rounded(v float64, places int) float64 {
	scale := math.Pow10(places)
	scaled, _ := strconv.ParseFloat(strconv.FormatFloat(v*scale, 'g', 15, 64), 64) // 1.005 is a half, as it looks
	return math.Round(scaled) / scale
}

// numeric is a function of its first argument.
func numeric(name string, work func(float64) float64, args ...Expr) Expr {
	value := args[0].get().asNumber()
	if value.Kind != KindError {
		value = NumberValue(work(value.Number))
	}
	return call(name, value, args...)
}

// Fixed is FIXED: a number as text, with separators.
func Fixed(e Expr, places int) Expr {
	value := e.get().asNumber()
	if value.Kind != KindError {
		value = TextValue(FixedText(value.Number, places))
	}
	return call("FIXED", value, e, Int(places))
}

// FixedText writes a number as FIXED does in English.
func FixedText(v float64, places int) string {
	v = rounded(v, places)
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'f', places, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if v < 0 {
		whole = "-" + whole
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// Left is LEFT.
func Left(e Expr, length int) Expr { return call("LEFT", part(e, 0, length), e, Int(length)) }

// Mid is MID, which counts from 1.
func Mid(e Expr, start, length int) Expr {
	return call("MID", part(e, start-1, length), e, Int(start), Int(length))
}

func part(e Expr, from, length int) Value {
	value := e.get().asText()
	if value.Kind == KindError {
		return value
	}
	runes := []rune(value.Text)
	return TextValue(string(runes[min(from, len(runes)):min(from+length, len(runes))]))
}
