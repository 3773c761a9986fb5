package packsheets

import (
	"fmt"
	"math"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// cashFlows are the cells of the Cash flows sheet that other sheets draw on.
type cashFlows struct {
	byYear       table // a row for each segment and one for the total; a column for each year
	years        int
	presentValue []figure // by segment
}

func (w *writer) writeCashFlows(s *layout.Sheet) cashFlows {
	segments, flows := w.Pack.Segments, cashFlows{}
	for _, segment := range segments {
		flows.years = max(flows.years, len(segment.CashFlows))
	}
	var headings []string
	for year := range flows.years {
		headings = append(headings, fmt.Sprintf("Year %d", year+1))
	}
	s.Heading("Undiscounted, by year after the valuation date")
	s.Caption("Gross and without expenses. Each origin is paid as its selected method projects the paid triangle. " +
		"A tail, or an amount for which the pattern has no timing, is paid within twelve months of the pattern's end.")
	t := newTable(s.Table("Segment", with(namesOf(segments), "Total"), with(headings, "Total")), w.amount)
	for n, segment := range segments {
		periods, perYear := w.writeDiscounting(s, segment), 12/segment.PeriodMonths
		for year, from := 0, 0; from < len(segment.Payments); year, from = year+1, from+perYear {
			t.sum(n, year, periods.span(from, paymentColumn, min(perYear, len(segment.Payments)-from), 1))
		}
		t.sum(n, flows.years, t.span(n, 0, 1, flows.years))
		flows.presentValue = append(flows.presentValue, periods.get(len(segment.Payments), presentValueColumn))
	}
	for col := range t.Cols() {
		t.sumAbove(len(segments), col)
	}
	t.rule(len(segments))
	w.writeCurve(s)
	flows.byYear = t
	return flows
}

const (
	termColumn = iota
	paymentColumn
	rateColumn
	factorColumn
	presentValueColumn
)

func (w *writer) writeDiscounting(s *layout.Sheet, segment *pack.Segment) table {
	var ends []string
	for k := range segment.Payments {
		ends = append(ends, w.Pack.Valuation.AddMonths((k+1)*segment.PeriodMonths).String())
	}
	s.Heading(segment.Name + ": discounting from the middle of each period")
	t := newTable(s.Table("Period ending", with(ends, "Total"), []string{"Term in years", "Payment", "Yearly rate", "Discount factor", "Present value"}), w.amount)
	t.MinWidth(14)
	exact := t.as(layout.Factor)
	for k, amount := range segment.Payments {
		term := exact.set(k, termColumn, (float64(k)+0.5)*float64(segment.PeriodMonths)/12)
		payment, rate := t.set(k, paymentColumn, amount), exact.set(k, rateColumn, segment.Rates[k])
		factor := exact.derive(k, factorColumn, math.Pow(1+rate.value, -term.value), "1/(1+{0})^{1}", rate, term)
		t.derive(k, presentValueColumn, payment.value*factor.value, "{0}*{1}", payment, factor)
	}
	t.sumAbove(len(ends), paymentColumn)
	t.sumAbove(len(ends), presentValueColumn)
	t.rule(len(ends))
	return t
}

func (w *writer) writeCurve(s *layout.Sheet) {
	curve := w.Pack.Curve
	if curve == nil {
		return
	}
	s.Heading("Spot curve")
	s.Caption("Compounded yearly. The rates above lie on a straight line between these terms, and are level outside them.")
	t := s.Table("Term in years", make([]string, len(curve)), []string{"Yearly rate"})
	for k, point := range curve {
		t.At(k, -1).Set(layout.Number(point.Years, layout.Left))
		t.At(k, 0).Set(layout.Number(point.Rate, layout.Factor))
	}
}
