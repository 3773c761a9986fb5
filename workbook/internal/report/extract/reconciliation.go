// Package extract writes the sheets about a claims extract: its reconciliation, its large claims and its recoveries.
package extract

import (
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

// HasAmounts reports whether there is anything to reconcile.
func HasAmounts(r table.Reconciliation) bool { return r.Paid != nil || r.CaseReserves != nil }

// WriteReconciliation accounts for the extract's amounts, beside yellow cells for the ledger's.
func WriteReconciliation(sheet *layout.Sheet, r table.Reconciliation, ledger review.Ledger) {
	const used, outside, accounted, total, typed, difference = 0, 2, 3, 4, 5, 6 // rows
	sheet.TabForTyping()
	sheet.Heading("The extract against the ledger")
	sheet.Caption("Type the ledger's figures into the yellow cells. They are kept until the valuation date changes. " +
		"Paid is net of recoveries. The rows set aside are listed in the Notes.")
	rows := []string{"Used in the triangles", "Set aside", "Outside the dates", "Accounted for", "Total of the extract", "Ledger",
		"Ledger less extract"}
	block := sheet.Table("", rows, []string{"Paid", "Case reserves"})
	block.MinWidth(18)
	figures := []*float64{ledger.Paid, ledger.CaseReserves}
	for k, totals := range []*table.Totals{r.Paid, r.CaseReserves} {
		column := block.Col(k)
		if totals == nil {
			column.At(total, 0).Set(layout.Text("Not in the extract", layout.Muted|layout.Right))
			continue
		}
		column.SetNumbers([]float64{totals.Used, totals.SetAside, totals.Outside}, layout.Cents)
		column.At(accounted, 0).SetExpr(formula.Sum(column.Part(used, 0, outside+1, 1).Ref()), layout.Cents|layout.Total)
		read := column.At(total, 0).SetTerm(layout.Number(totals.Read, layout.Cents))
		given := column.At(typed, 0).SetTerm(layout.Number(view.OrNaN(figures[k]), layout.Cents|layout.Input))
		gap := formula.If(formula.IsNumber(given), formula.Round(given.Minus(read), 2), formula.Nothing)
		shown := column.At(difference, 0).SetExpr(gap, layout.Cents|layout.Key)
		column.At(difference, 0).LookWhen(layout.Warning|layout.Bold,
			formula.And(formula.IsNumber(shown), formula.Not(shown.Equals(formula.Zero))))
	}
	block.At(accounted, -1).Add(layout.Total)
	block.At(difference, -1).Add(layout.Key)
	block.Row(typed).OnlyNumbers(-1e30, 1e30, "Type the ledger's total as a number, or leave the cell empty.")
	block.Row(typed).Name(review.LedgerName)
}
