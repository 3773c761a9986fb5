package formula

import "math"

// Plus is e+other.
func (e Expr) Plus(other Expr) Expr {
	return e.arithmetic("+", sum, &other, func(a, b float64) Value { return NumberValue(a + b) })
}

// Minus is e-other.
func (e Expr) Minus(other Expr) Expr {
	return e.arithmetic("-", sum, &other, func(a, b float64) Value { return NumberValue(a - b) })
}

// Times is e*other.
func (e Expr) Times(other Expr) Expr {
	return e.arithmetic("*", product, &other, func(a, b float64) Value { return NumberValue(a * b) })
}

// Over is e/other.
func (e Expr) Over(other Expr) Expr { return e.arithmetic("/", product, &other, divide) }

func divide(a, b float64) Value {
	if b == 0 {
		return errDivision
	}
	return NumberValue(a / b)
}

// Power is e^other.
func (e Expr) Power(other Expr) Expr {
	return e.arithmetic("^", power, &other, func(a, b float64) Value {
		if a == 0 && b == 0 {
			return errNumber
		}
		return NumberValue(math.Pow(a, b))
	})
}

// Negated is -e.
func (e Expr) Negated() Expr {
	return Expr{text: string(e.appendTo([]byte("-"), atom)), value: Zero.Minus(e).value, binds: sum, valueOnly: e.valueOnly}
}

// Complement is 1-e.
func (e Expr) Complement() Expr { return One.Minus(e) }

// Add joins terms with +, which unlike [Sum] fails on text. No terms give 0.
func Add(terms ...Expr) Expr {
	if len(terms) == 0 {
		return Zero
	}
	total := terms[0]
	for _, term := range terms[1:] {
		total = total.Plus(term)
	}
	return total
}

// Join is a&b&...
func Join(first Expr, more ...Expr) Expr {
	for _, next := range more {
		a, b := first.get().asText(), next.get().asText()
		value, failed := firstError(a, b)
		if !failed {
			value = TextValue(a.Text + b.Text)
		}
		if next.binds == joining { // the order of joining makes no difference
			next.binds = atom
		}
		first = first.operator("&", joining, &next, value)
	}
	return first
}

// Equals is e=other.
func (e Expr) Equals(other Expr) Expr { return e.compared("=", &other) }

// Differs is e<>other.
func (e Expr) Differs(other Expr) Expr { return e.compared("<>", &other) }

// Below is e<other. Any text is above every number.
func (e Expr) Below(other Expr) Expr { return e.compared("<", &other) }

// AtMost is e<=other.
func (e Expr) AtMost(other Expr) Expr { return e.compared("<=", &other) }

// Above is e>other.
func (e Expr) Above(other Expr) Expr { return e.compared(">", &other) }

// AtLeast is e>=other.
func (e Expr) AtLeast(other Expr) Expr { return e.compared(">=", &other) }

func (e *Expr) compared(sign string, other *Expr) Expr {
	a, b := e.get(), other.get()
	value, failed := firstError(a, b)
	if !failed {
		value = truth(satisfies(compare(a, b), sign))
	}
	return e.operator(sign, comparison, other, value)
}

func satisfies(order int, sign string) bool {
	switch {
	case order < 0:
		return sign[0] == '<'
	case order > 0:
		return sign[0] == '>' || sign == "<>"
	}
	return sign[len(sign)-1] == '='
}

func (e *Expr) arithmetic(sign string, binds precedence, other *Expr, work func(a, b float64) Value) Expr {
	a, b := e.get().asNumber(), other.get().asNumber()
	value, failed := firstError(a, b)
	if !failed {
		value = work(a.Number, b.Number)
	}
	return e.operator(sign, binds, other, value)
}

// operator brackets the right side where it binds no tighter, since Excel works from the left.
func (e *Expr) operator(sign string, binds precedence, other *Expr, value Value) Expr {
	if e.valueOnly || other.valueOnly {
		return Expr{value: value, valueOnly: true}
	}
	var room [256]byte
	text := other.appendTo(append(e.appendTo(room[:0], binds), sign...), binds-1)
	return Expr{text: string(text), value: value, binds: binds}
}
