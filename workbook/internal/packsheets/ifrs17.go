package packsheets

import (
	"fmt"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// ifrs17Layout is how far the disclosures reach.
var ifrs17Layout = struct {
	version                string
	origins, maturityYears int
}{"The tables follow secondary sources on IFRS 17, not the standard's own text.", 10, 5}

func (w *writer) writeIFRS17(flows cashFlows) {
	s := w.annualSheet("IFRS 17", "IFRS 17 disclosures", "Claims development, maturities and the risk adjustment")
	s.Caption("All segments, gross of reinsurance. " + ifrs17Layout.version)
	w.writeClaimsDevelopment(s)
	w.writeMaturities(s, flows)

	s.Heading("Risk adjustment (paragraph 119)")
	s.Caption(w.riskMethod())
	t := newTable(s.Table("All segments", []string{"Risk adjustment", "Confidence level"}, []string{"Total"}), w.amount)
	t.repeat(0, 0, w.reserves.riskAdjustment)
	t.as(layout.Percent).set(1, 0, w.Pack.Confidence)
}

func (w *writer) writeClaimsDevelopment(s *layout.Sheet) {
	ledger := w.Pack.Ledger(w.Pack.Segments...)
	first := w.last + 1 - ifrs17Layout.origins
	for first < w.last && !ledger.Before(pack.Paid, first+1, w.last).Present {
		first++
	}
	years := w.last + 1 - first
	labels, headings := []string{"At the end of the origin year", "1 year later"}[:min(years, 2)], []string{}
	for n := range years {
		if headings = append(headings, w.Pack.Years[first+n].Label); n > 1 {
			labels = append(labels, fmt.Sprintf("%d years later", n))
		}
	}
	s.Heading("Claims development (paragraph 130)")
	s.Caption("Estimates of undiscounted claims that have occurred, without expenses. " + backCastLegend)
	t := newTable(s.Table("Origin year", with(labels, "Current estimate", "Less cumulative paid", "Unpaid", "Earlier years", "Discounting",
		"Claims handling expenses, discounted", "Risk adjustment", "Liability for incurred claims"), with(headings, "Total")), w.amount)
	current, paid, unpaid, total := years, years+1, years+2, years
	for col := range years {
		for end := first + col; end <= w.last; end++ {
			t.setAmount(end-first-col, col, ledger.Of(pack.Ultimate, first+col, end))
		}
		estimate, payments := t.repeat(current, col, t.get(years-1-col, col)), t.setAmount(paid, col, ledger.Of(pack.Paid, first+col, w.last))
		t.derive(unpaid, col, estimate.value-payments.value, "{0}-{1}", estimate, payments)
	}
	for _, row := range []int{current, paid, unpaid} {
		t.sum(row, total, t.span(row, 0, 1, years))
	}
	discounted := ledger.All(pack.Discounted).Value
	t.setAmount(unpaid+1, total, ledger.Before(pack.Unpaid, first, w.last))
	t.set(unpaid+2, total, discounted-ledger.All(pack.Unpaid).Value)
	t.set(unpaid+3, total, ledger.All(pack.DiscountedBestEstimate).Value-discounted)
	t.repeat(unpaid+4, total, w.reserves.riskAdjustment)
	t.sum(unpaid+5, total, t.span(unpaid, total, 5, 1))
	for _, row := range []int{current, unpaid, unpaid + 5} {
		t.rule(row)
	}
	w.reconcile("IFRS 17 unpaid against the reserves", w.reserves.unpaid, t.span(unpaid, total, 2, 1))
	w.reconcile("IFRS 17 discounted against the reserves", w.reserves.provision, t.span(unpaid, total, 4, 1))
}

func (w *writer) writeMaturities(s *layout.Sheet, flows cashFlows) {
	const claimsRow, expensesRow, totalRow = 0, 1, 2
	bands := ifrs17Layout.maturityYears
	var headings []string
	for year := range bands {
		headings = append(headings, fmt.Sprintf("Year %d", year+1))
	}
	s.Heading("Maturities (paragraph 132)")
	t := newTable(s.Table("Undiscounted cash flows", []string{"Claims", "Claims handling expenses", "Total"}, with(headings, "Later", "Total")), w.amount)
	for band := range bands + 1 {
		from, to := min(band, flows.years), min(band+1, flows.years)
		if band == bands {
			to = flows.years
		}
		expenses := 0.0
		for n, segment := range w.Pack.Segments {
			expenses += segment.ExpenseLoad * flows.byYear.span(n, from, 1, to-from).value
		}
		t.set(claimsRow, band, 0) // the pattern has ended
		t.sum(claimsRow, band, flows.byYear.span(len(w.Pack.Segments), from, 1, to-from))
		t.set(expensesRow, band, expenses)
		t.sumAbove(totalRow, band)
	}
	for row := range t.Rows() {
		t.sum(row, bands+1, t.span(row, 0, 1, bands+1))
	}
	t.rule(totalRow)
	w.reconcile("IFRS 17 maturities against the reserves", w.reserves.bestEstimate, t.get(totalRow, bands+1))
}
