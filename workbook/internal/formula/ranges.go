package formula

import (
	"math"
	"strings"
)

// eachNumber visits the numbers among the arguments, and returns the first error, or else the zero Value.
// Text and empty cells are passed over where they are referred to, but text that a formula gives must spell a number.
func eachNumber(args []Expr, visit func(float64)) (failure Value) {
	take := func(v Value) {
		if v.Kind == KindNumber {
			visit(v.Number)
		} else if v.Kind == KindError && failure.Kind != KindError {
			failure = v
		}
	}
	for i := range args {
		arg := &args[i]
		if arg.cells.sheet == nil {
			take(arg.value.asNumber())
		}
		for n := range arg.cells.count() {
			take(arg.cells.at(n))
		}
	}
	return failure
}

// fold combines the numbers among the arguments. Without any it is 0.
func fold(name string, args []Expr, start float64, combine func(sofar, next float64) float64) Expr {
	result, found := start, false
	if failure := eachNumber(args, func(v float64) { result, found = combine(result, v), true }); failure.Kind == KindError {
		return call(name, failure, args...)
	}
	if !found {
		result = 0
	}
	return call(name, NumberValue(result), args...)
}

// Sum is SUM, which passes over text and empty cells. No arguments give 0.
func Sum(args ...Expr) Expr {
	const maxArguments = 255
	switch {
	case len(args) == 0:
		return Zero
	case len(args) > maxArguments:
		return Sum(args[:maxArguments]...).Plus(Sum(args[maxArguments:]...))
	}
	return fold("SUM", args, 0, func(total, v float64) float64 { return total + v })
}

// SumSq is SUMSQ.
func SumSq(args ...Expr) Expr {
	return fold("SUMSQ", args, 0, func(total, v float64) float64 { return total + v*v })
}

// Max is MAX, which is 0 without a number.
func Max(args ...Expr) Expr { return fold("MAX", args, math.Inf(-1), math.Max) }

// Min is MIN, which is 0 without a number.
func Min(args ...Expr) Expr { return fold("MIN", args, math.Inf(1), math.Min) }

// Count is COUNT, the number of numbers. It never fails.
func Count(args ...Expr) Expr {
	count := 0.0
	eachNumber(args, func(float64) { count++ })
	return call("COUNT", NumberValue(count), args...)
}

// Rows is ROWS.
func Rows(cells Expr) Expr { return call("ROWS", NumberValue(float64(cells.cells.rows)), cells) }

// NumberFlags is --ISNUMBER(cells), for [SumProduct]: 1 for each number, else 0.
func NumberFlags(cells Expr) Expr {
	e := choosing("--ISNUMBER", &cells, cells)
	e.cells.flags = true
	return e
}

// SumProduct is SUMPRODUCT, of ranges of one shape. Text and empty cells count as 0.
// Single cells are multiplied instead, since SUMPRODUCT of one empty cell is #VALUE! in Excel.
func SumProduct(ranges ...Expr) Expr {
	if ranges[0].cells.count() > 1 {
		return call("SUMPRODUCT", sumProduct(ranges), ranges...)
	}
	product := N(ranges[0])
	for _, cell := range ranges[1:] {
		product = product.Times(N(cell))
	}
	return product
}

// DecayedSum adds up a column, each number times decay to the power of its distance in rows from one of its cells.
func DecayedSum(column Expr, row int, decay float64) Expr {
	own := cellOf(column, Int(row+1), One)
	if decay == 1 {
		return Sum(column)
	} else if decay == 0 || column.cells.count() == 1 { // 0^0 is an error
		return N(own)
	}
	total := 0.0
	for n := range column.cells.count() {
		total += column.cells.at(n).Number * math.Pow(decay, math.Abs(float64(n-row)))
	}
	distance := Abs(call("ROW", Value{}, column).Minus(call("ROW", Value{}, own)))
	return call("SUMPRODUCT", NumberValue(total), column, Number(decay).Power(distance))
}

func sumProduct(ranges []Expr) Value {
	first, total := &ranges[0].cells, 0.0
	for n := range first.count() {
		term := 1.0
		for r := range ranges {
			cells := &ranges[r].cells
			if cells.rows != first.rows || cells.cols != first.cols {
				return errValue
			}
			v := cells.at(n)
			if v.Kind == KindError {
				return v
			}
			term *= v.Number
		}
		total += term
	}
	return NumberValue(total)
}

// CountIf is COUNTIF. A criterion is a value to equal, or text such as ">0". It has no wildcards.
func CountIf(cells, criterion Expr) Expr {
	count, meets := 0.0, newTest(criterion).passes
	for n := range cells.cells.count() {
		count += truth(meets(cells.cells.at(n))).Number
	}
	return call("COUNTIF", NumberValue(count), cells, criterion)
}

// SumIf is SUMIF: the sum of the amounts whose cells meet a criterion, as for [CountIf].
// With the zero Expr for amounts, it sums the cells themselves.
func SumIf(cells, criterion, amounts Expr) Expr {
	if amounts.IsZero() {
		total, _ := sumIf(cells, criterion, cells)
		return call("SUMIF", total, cells, criterion)
	}
	total, _ := sumIf(cells, criterion, amounts)
	return call("SUMIF", total, cells, criterion, amounts)
}

// AverageIf is AVERAGEIF, which fails if no number is left.
func AverageIf(cells, criterion, amounts Expr) Expr {
	mean, count := sumIf(cells, criterion, amounts)
	if mean.Kind != KindError {
		mean = divide(mean.Number, count)
	}
	return call("AVERAGEIF", mean, cells, criterion, amounts)
}

func sumIf(cells, criterion, amounts Expr) (total Value, count float64) {
	if cells.cells.count() != amounts.cells.count() {
		return errValue, 0
	}
	sum, meets := 0.0, newTest(criterion).passes
	for n := range cells.cells.count() {
		if !meets(cells.cells.at(n)) {
			continue
		}
		if v := amounts.cells.at(n); v.Kind == KindError {
			return v, 0
		} else if v.Kind == KindNumber {
			sum, count = sum+v.Number, count+1
		}
	}
	return NumberValue(sum), count
}

// test is a criterion. Only a value of the criterion's own kind can meet it, unless it says "<>".
type test struct {
	sign    string
	against Value
}

func newTest(criterion Expr) test {
	sign, against := "=", criterion.get()
	if against.Kind == KindText {
		rest := strings.TrimLeft(against.Text, "<>=")
		if len(rest) < len(against.Text) {
			sign = against.Text[:len(against.Text)-len(rest)]
		}
		if against = TextValue(rest); against.asNumber().Kind == KindNumber {
			against = against.asNumber()
		}
	}
	return test{sign, against}
}

func (t test) passes(v Value) bool {
	if v.Kind != t.against.Kind {
		return t.sign == "<>"
	}
	return satisfies(compare(v, t.against), t.sign)
}

// Match is MATCH for an exact match in a row or column, counted from 1. It has no wildcards, and an empty cell matches nothing.
func Match(wanted, cells Expr) Expr {
	v, place := wanted.get(), errMissing
	if v.Kind == KindError {
		place = v
	}
	for n := 0; n < cells.cells.count() && place == errMissing && v.Kind != KindEmpty; n++ {
		if c := cells.cells.at(n); c.Kind == v.Kind && (c.Number == v.Number && strings.EqualFold(c.Text, v.Text)) {
			place = NumberValue(float64(n + 1))
		}
	}
	return call("MATCH", place, wanted, cells, Zero)
}

// Index is INDEX: the cell of a row or column at a place counted from 1.
func Index(cells, place Expr) Expr {
	if cells.cells.rows == 1 {
		return choosing("INDEX", new(cellOf(cells, One, place)), cells, place)
	}
	return choosing("INDEX", new(cellOf(cells, place, One)), cells, place)
}

func cellOf(cells, row, col Expr) Expr {
	a, r, c := cells.cells, row.get().asNumber(), col.get().asNumber()
	if failure, failed := firstError(r, c); failed {
		return Expr{value: failure}
	}
	if r.Number < 1 || c.Number < 1 || int32(r.Number) > a.rows || int32(c.Number) > a.cols {
		return Expr{value: errReference}
	}
	return Ref(a.sheet, int(a.top)+int(r.Number)-1, int(a.left)+int(c.Number)-1, 1, 1, false)
}

// Lookup is the cell among values that stands where the wanted one stands among keys.
func Lookup(wanted, keys, values Expr) Expr { return Index(values, Match(wanted, keys)) }
