package formula_test

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	. "github.com/runoff/runoff/workbook/internal/formula" //nolint:revive // the cases read as formulas do
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/office"
)

// inputs writes what a yellow cell may hold, in A1:A7, and amounts beside them.
func inputs(s *layout.Sheet) (column, amounts layout.Range) {
	column = s.Block(7, 1)
	column.SetNumbers([]float64{2.5, 0, -3, 1}, layout.General)
	column.Row(4).Set(layout.Blank(layout.Input))
	column.Row(5).Set(layout.Text("n/a", layout.General))
	column.Row(6).SetExpr(Nothing, layout.General)
	amounts = column.Col(1)
	amounts.SetNumbers([]float64{10, 20, 40, 80, 160, 320, 640}, layout.General)
	return column, amounts
}

func shown(v Value) string {
	if v.Kind == KindNumber || v.Kind == KindEmpty || v.Kind == KindTruth {
		return strconv.FormatFloat(v.Number, 'g', 12, 64)
	}
	return v.Text
}

type here struct{ Sheet }

func (here) Prefix() string { return "'In'!" }

func TestTextAndValue(t *testing.T) {
	b := layout.New()
	column, amounts := inputs(b.Sheet("", "In"))
	other := b.Sheet("x'In", "").At(0, 0).SetTerm(layout.Number(4, layout.General))
	all, sums := column.Ref(), amounts.Ref()
	a, zero, minus, empty, text := column.RefAt(0, 0), column.RefAt(1, 0), column.RefAt(2, 0), column.RefAt(4, 0), column.RefAt(5, 0)
	for _, c := range []struct {
		e           Expr
		text, value string
	}{
		{a.Minus(minus.Minus(One)).Times(other.Fixed()), "(A1-(A3-1))*'x''In'!$A$1", "26"},
		{a.Over(a.Times(Int(2))).Plus(Int(-1)), "A1/(A1*2)+(-1)", "-0.5"},
		{minus.Negated().Power(Int(2)).Complement(), "1-(-A3)^2", "-8"},
		{Add(a, empty, Text("50%")), `A1+A5+"50%"`, "3"},
		{a.FixedColumn().Plus(text.FixedRow()), "$A1+A$6", "#VALUE!"},
		{a.Over(zero), "A1/A2", "#DIV/0!"},
		{zero.Power(zero), "A2^A2", "#NUM!"},
		{Number(1e-9).Times(Number(1.0 / 3)), "0.000000001*0.333333333333333", "3.33333333333e-10"},
		{Join(Text(`"`), a, Join(empty, Number(math.NaN()))), `""""&A1&A5&""`, `"2.5`},
		{And(empty.Equals(Zero), empty.Equals(Nothing), text.Above(a), text.Equals(Text("N/A"))), `AND(A5=0,A5="",A6>A1,A6="N/A")`, "1"},
		{Sum(all, text), "SUM(A1:A7,A6)", "0.5"},
		{Sum(Nothing), `SUM("")`, "#VALUE!"},
		{SumIf(all, Text("<1"), sums), `SUMIF(A1:A7,"<1",B1:B7)`, "60"},
		{AverageIf(all, Int(7), sums), "AVERAGEIF(A1:A7,7,B1:B7)", "#DIV/0!"},
		{SumProduct(sums, NumberFlags(all)), "SUMPRODUCT(B1:B7,--ISNUMBER(A1:A7))", "150"},
		{SumProduct(empty, a, NumberFlags(a)), "N(A5)*N(A1)*N(--ISNUMBER(A1))", "0"},
		{Lookup(Text("N/A"), all, sums), `INDEX(B1:B7,MATCH("N/A",A1:A7,0))`, "320"},
		{Match(empty, all), "MATCH(A5,A1:A7,0)", "#N/A"},
		{Index(all, Int(8)), "INDEX(A1:A7,8)", "#REF!"},
		{Fixed(Number(-1234567.005), 2), "FIXED(-1234567.005,2)", "-1,234,567.01"},
	} {
		got, err := c.e.TextOn(here{})
		if value := shown(c.e.Value()); err != nil || got != c.text || value != c.value {
			t.Errorf("%s comes to %s (%v), want %s and %s", got, value, err, c.text, c.value)
		}
	}
}

func TestMistakesFailTheBook(t *testing.T) {
	for want, mistake := range map[string]func(*layout.Sheet){
		"does not exist": func(s *layout.Sheet) { s.At(0, 0).SetExpr(One.Plus(layout.Range{}.Ref()), 0) },
		"is a condition": func(s *layout.Sheet) { s.At(0, 0).SetExpr(One.Equals(Zero), 0) },
		"longer than":    func(s *layout.Sheet) { s.At(0, 0).SetExpr(Text(strings.Repeat("x", 9000)), 0) },
		"A2 was written after": func(s *layout.Sheet) {
			s.At(0, 0).SetExpr(s.At(1, 0).Ref(), 0)
			s.At(1, 0).Set(layout.Number(1, 0))
		},
	} {
		b := layout.New()
		mistake(b.Sheet("", "S"))
		if err := b.Save(io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

// everyFunction applies each operator and function to two cells, and to the ranges that start at the first.
func everyFunction(a, b Expr, from, amounts layout.Range) []Expr {
	cells, sums := from.Ref(), amounts.Ref()
	list := []Expr{
		a, a.Plus(b), a.Minus(b), a.Times(b), a.Over(b), a.Negated(), a.Power(Int(2)), Join(a, b), NumberOr(a, b), N(a), Abs(a), Exp(a),
		Ln(a), Sqrt(a), NormSInv(a.Over(Int(4))), Round(a, 0), Fixed(N(a), 1), Left(a, 2), Mid(a, 2, 5), Choose(N(a), b, Int(7)),
		Sum(a, b), SumSq(a, b), Max(a, b), Min(a, b), Count(a, b), Sum(cells), Max(cells), Count(cells), Rows(cells),
		SumProduct(cells, sums), SumProduct(sums, NumberFlags(cells)), CountIf(cells, Text(">0")), CountIf(cells, Text("N/A")),
		SumIf(cells, Text("<=0"), sums), SumIf(cells, Text(">0"), Expr{}), AverageIf(cells, One, sums),
		DecayedSum(cells, from.Rows()/2, 0.5), DecayedSum(cells, 0, 0), DecayedSum(cells, 0, 1),
		Lookup(Join(b, Text("n/a")), cells, sums), Index(cells, Int(2)), Index(sums, Int(2)),
	}
	for _, condition := range []Expr{
		a.Equals(b), a.Differs(b), a.Below(b), a.AtMost(b), a.Above(b), a.AtLeast(b), IsNumber(a), Not(IsNumber(a)),
		And(IsNumber(a), IsNumber(b)), Or(IsNumber(a), IsNumber(b)), a.Equals(Nothing), IsNumber(Index(cells, One)),
	} {
		list = append(list, If(condition, One, Zero))
	}
	return list
}

func TestEveryFunctionAgreesWithLibreOffice(t *testing.T) {
	b := layout.New()
	column, amounts := inputs(b.Sheet("", "In"))
	out := b.Sheet("", "Out")
	var written []layout.Range
	for i := range column.Rows() {
		for j := range column.Rows() {
			rest := column.Rows() - i
			for _, e := range everyFunction(column.RefAt(i, 0), column.RefAt(j, 0), column.Part(i, 0, rest, 1), amounts.Part(i, 0, rest, 1)) {
				cell := out.Block(1, 1)
				cell.SetExpr(IfError(e, Text("error")), layout.General)
				written = append(written, cell)
			}
		}
	}
	var saved bytes.Buffer
	path := filepath.Join(t.TempDir(), "functions.xlsx")
	if err := b.Save(&saved); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, saved.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	fresh, err := excelize.OpenFile(office.Convert(t, path, "xlsx"), excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = fresh.Close() }()
	for _, cell := range written {
		got, _ := fresh.GetCellValue("Out", cell.Address())
		want := cell.Ref().Value()
		if number, err := strconv.ParseFloat(got, 64); err == nil && want.Kind == KindNumber {
			got = shown(NumberValue(number))
		}
		if text, _ := fresh.GetCellFormula("Out", cell.Address()); got != shown(want) {
			t.Errorf("%s comes to %q in LibreOffice, but to %q here", text, got, shown(want))
		}
	}
}
