package layout

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/formula"
)

// filledDown has the shares of a total in column B, but for the third row, which has no figure.
func filledDown() (*Book, *Sheet) {
	b := New()
	s := b.Sheet("", "Shares")
	table := s.List(5, "Amount", "Share")
	amounts := table.Col(0)
	amounts.SetNumbers([]float64{1, 2, math.NaN(), 3, 4}, Whole)
	total := formula.Sum(amounts.Fixed().Ref())
	table.Col(1).FillDown(Percent, func(row Row) formula.Expr {
		if amount := row.Of(amounts); !math.IsNaN(amount.Float()) {
			return amount.Over(total)
		}
		return formula.Expr{}
	})
	return b, s
}

func TestAFormulaThatIsFilledDownFollowsItsRows(t *testing.T) {
	b, s := filledDown()
	f := reopen(t, b)
	for cell, want := range map[string][2]string{
		"B2": {"A2/SUM($A$2:$A$6)", "10.0%"}, "B3": {"A3/SUM($A$2:$A$6)", "20.0%"}, "B4": {"", ""},
		"B5": {"A5/SUM($A$2:$A$6)", "30.0%"}, "B6": {"A6/SUM($A$2:$A$6)", "40.0%"},
	} {
		text, _ := f.GetCellFormula(s.Name(), cell)
		if value, _ := f.GetCellValue(s.Name(), cell); [2]string{text, value} != want {
			t.Errorf("%s has %q and shows %q, want %q", cell, text, value, want)
		}
	}
}

func TestScanGivesTheCellsThatAreSaved(t *testing.T) {
	b, s := filledDown()
	var saved bytes.Buffer
	if err := b.Save(&saved); err != nil {
		t.Fatal(err)
	}
	var scanned, read []cells.Cell
	into := func(list *[]cells.Cell) func(cells.Row) error {
		return func(row cells.Row) error {
			for _, c := range row.Cells {
				c.Percent = false // a matter of style
				*list = append(*list, c)
			}
			return nil
		}
	}
	book, err := cells.Open("shares.xlsx", saved.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	if book.Scan(t.Context(), 0, into(&read)) != nil || s.Scan(into(&scanned)) != nil || len(read) != 10 || !slices.Equal(scanned, read) {
		t.Errorf("scanned %v, but read %v", scanned, read)
	}
}
