package packsheets

import (
	"math"
	"strconv"
	"strings"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// check sets the sum of some cells against a figure that was reached by another road.
type check struct {
	name    string
	parts   []figure
	formula string // of the parts
	value   float64
	against figure
}

// reconcile checks that the parts, which may be spans, add up to a figure.
func (w *writer) reconcile(name string, against figure, parts ...figure) {
	c := check{name: name, parts: parts, against: against}
	places := make([]string, len(parts))
	for n, part := range parts {
		places[n], c.value = "{"+strconv.Itoa(n)+"}", c.value+part.value
	}
	c.formula = "SUM(" + strings.Join(places, ",") + ")"
	w.addCheck(c)
}

// addCheck leaves out a check of two blanks, as where nothing is discounted. One blank alone fails.
func (w *writer) addCheck(c check) {
	if !math.IsNaN(c.value) || !math.IsNaN(c.against.value) {
		w.checks = append(w.checks, c)
	}
}

// tolerance allows only for the rounding of floating point and of a cell's fifteen digits.
func (w *writer) tolerance() float64 { return 1e-11 * w.size }

func (w *writer) holds(c check) bool { return math.Abs(c.value-c.against.value) <= w.tolerance() }

func (w *writer) outcomes() []pack.Check {
	outcomes := make([]pack.Check, len(w.checks))
	for n, c := range w.checks {
		outcomes[n] = pack.Check{Name: c.name, OK: w.holds(c)}
	}
	return outcomes
}

const pass, fail = "pass", "FAIL"

// writeChecks returns the column of results. They are live, so a figure typed over later fails too.
func (w *writer) writeChecks(s *layout.Sheet) layout.Range {
	names := make([]string, len(w.checks))
	for n, c := range w.checks {
		names[n] = c.name
	}
	s.Heading("Checks")
	t := newTable(s.Table("Check", names, []string{"Figure", "Against", "Difference", "Result"}), w.amount)
	verdict := `IF(COUNT({0},{1})<2,"` + fail + `",IF(ABS({0}-{1})<=` + strconv.FormatFloat(w.tolerance(), 'E', 6, 64) + `,"` + pass + `","` + fail + `"))`
	for n, c := range w.checks {
		got, want := t.derive(n, 0, c.value, c.formula, c.parts...), t.repeat(n, 1, c.against)
		t.as(layout.Cents).derive(n, 2, math.Round(100*(got.value-want.value))/100, "ROUND({0}-{1},2)", got, want)
		result := fail
		if w.holds(c) {
			result = pass
		}
		t.At(n, 3).SetFormula(layout.Text(result, layout.Good|layout.Bold|layout.Right), verdict, got.at, want.at)
	}
	t.WithLabel().Add(layout.Ruled)
	t.Col(3).When(layout.Warning|layout.Bold, `{0}="`+fail+`"`, t.At(0, 3))
	return t.Col(3)
}
