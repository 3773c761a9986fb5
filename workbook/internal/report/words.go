package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

func reserveWord(m claims.Measure) string {
	if m == claims.Paid {
		return "Unpaid"
	}
	return "IBNR"
}

// inSentence lowers a word's capital, but leaves IBNR alone.
func inSentence(word string) string {
	if word == strings.ToUpper(word) {
		return word
	}
	return strings.ToLower(word)
}

func unitWord(m claims.Measure) string {
	if m.IsCount() {
		return "Claims"
	}
	return "Amount"
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// title names a triangle at the start of a line. A segment keeps its user's spelling.
func title(t *claims.Triangle) string {
	if t.Segment == "" {
		return capital(t.Name())
	}
	return t.Name()
}

func months(age float64) string { return strconv.FormatFloat(math.Round(age*10)/10, 'f', -1, 64) }

func signed(n int) string { return fmt.Sprintf("%+d", n) }

func percentile(level float64) string { return strconv.FormatFloat(100*level, 'g', 4, 64) + "%" }

// counted returns "1 row" or "1,200 rows".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fixed(float64(n), 0) + " " + noun
}

// fixed writes a number as the FIXED function does in English.
func fixed(v float64, places int) string {
	scale := math.Pow10(places)
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Round(math.Abs(v)*scale)/scale, 'f', places, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if math.Round(v*scale) < 0 {
		whole = "-" + whole
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// amountFormat gives about four digits to the largest of some amounts.
func amountFormat(largest float64, m claims.Measure) layout.Style {
	switch {
	case largest >= 1000 || largest == 0:
		return layout.Whole
	case largest >= 100 || m.IsCount():
		return layout.Tenths
	}
	return layout.Cents
}

func places(format layout.Style) int {
	return max(0, slices.Index([]layout.Style{layout.Whole, layout.Tenths, layout.Cents}, format))
}

// numberFormat suits figures of no known unit, such as parameters.
func numberFormat(values ...float64) layout.Style {
	largest, whole := 0.0, true
	for _, v := range values {
		if isFinite(v) {
			largest, whole = max(largest, math.Abs(v)), whole && v == math.Trunc(v)
		}
	}
	switch {
	case largest >= 1e15 || largest > 0 && largest < 0.001:
		return layout.Exponent
	case whole || largest >= 1000:
		return layout.Whole
	case largest >= 10:
		return layout.Cents
	}
	return layout.Factor
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}

// sumKnown adds up as SUM does, without the figures that are missing.
func sumKnown(values []float64) (sum float64) {
	for _, v := range values {
		if isFinite(v) {
			sum += v
		}
	}
	return sum
}

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !isFinite(v) })
}

// literal writes a number into a formula.
func literal(v float64) string { return strconv.FormatFloat(v, 'G', 15, 64) }

// place is how a formula names its n-th range.
func place(n int) string { return "{" + strconv.Itoa(n) + "}" }

func with(list []string, more ...string) []string { return slices.Concat(list, more) }

// lowerFirst lets a title follow a colon. It leaves alone a first word with more capitals, or a person's.
func lowerFirst(text string) string {
	word, rest, _ := strings.Cut(text, " ")
	if len(word) < 2 || word[1:] != strings.ToLower(word[1:]) || strings.HasSuffix(word, "'s") {
		return text
	}
	return strings.TrimSpace(strings.ToLower(word) + " " + rest)
}
