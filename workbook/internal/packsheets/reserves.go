package packsheets

import (
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// reserveTotals are the figures of all segments together, to which everything else is reconciled.
type reserveTotals struct {
	ultimate, paid, unpaid, discounted, riskAdjustment figure
	bestEstimate, provision, netProvision              figure // with expenses; the last two are discounted
}

// The columns of the tables by segment and by origin.
const (
	ultimateColumn = iota
	unexpiredColumn
	paidColumn
	caseColumn
	ibnrColumn
	unpaidColumn
	discountedColumn
	riskColumn
)

var reserveHeadings = []string{"Ultimate", "Not yet occurred", "Paid", "Case reserves", "IBNR", "Unpaid, undiscounted", "Unpaid, discounted"}

func (w *writer) writeReserves(s *layout.Sheet, flows cashFlows) {
	s.TabForReading()
	s.Portrait()
	segments := w.Pack.Segments
	s.Heading("By segment")
	s.Caption("Gross and without expenses. Unpaid = ultimate - not yet occurred - paid = case reserves + IBNR. A blank is a figure that the inputs do not give.")
	t := newTable(s.Table("Segment", with(namesOf(segments), "Diversification", "Total"), with(reserveHeadings, "Risk adjustment", "Booked on", "Method")), w.amount)
	t.MinWidth(14)
	for n := range segments {
		t.repeat(n, discountedColumn, flows.presentValue[n])
	}
	risk := w.writeRisk(s, t)
	provisions := w.placeProvisions(s)
	w.writeOverrides(s)

	for n, segment := range segments {
		origins := w.writeOrigins(s, segment)
		for col := range discountedColumn {
			t.repeat(n, col, origins.get(len(segment.Origins), col))
		}
		t.repeat(n, riskColumn, risk.bySegment[n])
		t.setText(n, riskColumn+1, string(segment.Measure))
		t.setText(n, riskColumn+2, methodsOf(segment))
	}
	total := len(segments) + 1
	t.repeat(total-1, riskColumn, risk.diversification)
	for col := range riskColumn + 1 {
		t.sumAbove(total, col)
	}
	t.rule(total)

	w.reserves = reserveTotals{ultimate: t.get(total, ultimateColumn), paid: t.get(total, paidColumn), unpaid: t.get(total, unpaidColumn),
		discounted: t.get(total, discountedColumn), riskAdjustment: t.get(total, riskColumn)}
	w.fillProvisions(provisions, t)
	w.reconcile("Cash flows against unpaid", w.reserves.unpaid, flows.byYear.get(len(segments), flows.years))
}

func methodsOf(segment *pack.Segment) string {
	var methods []string
	for _, o := range segment.Origins {
		if method := methodOf(o); !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	return strings.Join(methods, ", ")
}

func methodOf(o pack.Origin) string {
	if o.Overridden {
		return "override"
	}
	return o.Method
}

func (w *writer) writeOrigins(s *layout.Sheet, segment *pack.Segment) table {
	var labels []string
	for _, o := range segment.Origins {
		labels = append(labels, o.Period.Label)
	}
	s.Heading(segment.Name + " by origin")
	t := newTable(s.Table("Origin", with(labels, "Total"), with(reserveHeadings, "Method")), w.amount)
	for i, o := range segment.Origins {
		ultimate, unexpired, paid := t.set(i, ultimateColumn, o.Ultimate), t.set(i, unexpiredColumn, o.Unexpired), t.set(i, paidColumn, o.Paid)
		unpaid := t.derive(i, unpaidColumn, o.Ultimate-o.Unexpired-o.Paid, "{0}-{1}-{2}", ultimate, unexpired, paid)
		t.derive(i, ibnrColumn, unpaid.value-o.Case, "{0}-{1}", unpaid, t.set(i, caseColumn, o.Case))
		t.set(i, discountedColumn, o.Discounted)
		t.At(i, riskColumn).Set(layout.Text(methodOf(o), layout.Left|layout.Spill))
	}
	t.At(-1, riskColumn).Add(layout.Left)
	for col := range discountedColumn + 1 {
		t.sumAbove(len(labels), col)
	}
	t.rule(len(labels))
	return t
}

func (w *writer) placeProvisions(s *layout.Sheet) table {
	s.Heading("With expenses and reinsurance")
	s.Caption("Expenses are a share of the unpaid amount, paid with it. Reinsurers bear their share of both.")
	return newTable(s.Table("Segment", with(namesOf(w.Pack.Segments), "Total"),
		[]string{"Expense load", "Ceded share", "Gross, undiscounted", "Gross, discounted", "Recoverable", "Net, discounted"}), w.amount)
}

func (w *writer) fillProvisions(t, reserves table) {
	for n, segment := range w.Pack.Segments {
		load, share := t.as(layout.Percent).set(n, 0, segment.ExpenseLoad), t.as(layout.Percent).set(n, 1, segment.CededShare)
		loaded := func(col int, f figure) figure {
			return t.derive(n, col, f.value*(1+load.value), "{0}*(1+{1})", f, load)
		}
		loaded(2, reserves.get(n, unpaidColumn))
		gross := loaded(3, reserves.get(n, discountedColumn))
		ceded := t.derive(n, 4, gross.value*share.value, "{0}*{1}", gross, share)
		t.derive(n, 5, gross.value-ceded.value, "{0}-{1}", gross, ceded)
	}
	total, r := len(w.Pack.Segments), &w.reserves
	t.sumAbove(total, 4)
	r.bestEstimate, r.provision, r.netProvision = t.sumAbove(total, 2), t.sumAbove(total, 3), t.sumAbove(total, 5)
	t.rule(total)
}
