package workbook_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/office"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/review/reviewtest"
)

func TestSavedInLibreOffice(t *testing.T) {
	t.Parallel()
	original, results := reviewedMotor(t)
	reviewtest.Edit(t, results, func(e reviewtest.Editor) { addSheet(e, "Sign-off", "runoff_1_ibnr") })
	_, sorted := sortedPortfolio(t)
	saved := office.ConvertAll(t, []string{results, sorted}, "xlsx")

	wantPortfolioTotals(t, saved[1])
	wantPortfolioTotals(t, runWith(t, saved[1], settings(t)).path)

	if shown := reviewtest.Figures(t, reviewtest.Open(t, saved[0]), review.IBNR, 1); math.Abs(shown[0]-motorReviewed) > 1e-9 {
		t.Errorf("the sheet shows %v, want %v", shown, motorReviewed)
	}
	for _, path := range []string{results, original} {
		reviewtest.Save(t, results, reviewtest.Bytes(t, saved[0]))
		got := run(t, path)
		got.wantSelections(t, motorReview())
		got.wantTotal(t, motorReviewed)
		got.wantWarnings(t)
		if formula, _ := opened(t, results).GetCellFormula("Sign-off", "A2"); formula != "runoff_1_ibnr" {
			t.Errorf("the added sheet has the formula %q", formula)
		}
	}
}

func TestOtherFormats(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"xls", "ods"} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			original := newWorkbook(t, "book.xlsx", func(e reviewtest.Editor) {
				_, err := e.NewSheet("Claims")
				day, errDay := e.NewStyle(&excelize.Style{NumFmt: 14})
				e.Must(err, errDay, e.SetCellFormula("Paid", "B6", "1000/3"), e.SetColStyle("Claims", "A:B", day),
					e.SetSheetRow("Claims", "A1", &[]string{"Accident date", "Report date"}))
				for n := range 40 {
					at := reviewtest.Cell{Sheet: "Claims", Row: n + 2, Col: 1}
					e.Number(at, 45300+9.25*float64(n))
					e.Number(at.Plus(0, 1), float64(45302+10*n+n%4*30))
				}
			})
			_, results := reviewedMotor(t)
			saved := office.ConvertAll(t, []string{original, results}, format)
			wantSameTriangles(t, saved[0])

			got := run(t, saved[1])
			got.wantSelections(t, motorReview())
			got.wantWarnings(t)
			if name := filepath.Base(got.path); name != "motor.results.xlsx" {
				t.Errorf("the results are %s", name)
			}
			run(t, got.path).wantTotal(t, motorReviewed)
		})
	}
}
