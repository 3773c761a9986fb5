package forms

import (
	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/packsheets/page"
)

// writeWorkings works out what the Solvency II forms need beyond the claims provisions.
func writeWorkings(b *page.Book) {
	if b.Pack.Has(pack.S17) || b.Pack.Has(pack.S18) || b.Pack.Has(pack.S28) {
		s := b.Sheet("Premium and margin", "Premium provisions and risk margin", "Solvency II: how these two are made")
		writePremium(b, s)
		writeMargin(b, s)
	}
}

func writePremium(b *page.Book, s *layout.Sheet) {
	const (
		unearnedColumn = iota
		futureColumn
		lossColumn
		expenseColumn
		claimsColumn
		expensesColumn
		discountColumn
		grossColumn
		shareColumn
		defaultColumn
		recoverableColumn
	)
	segments := b.Pack.Segments
	s.Heading("Premium provisions")
	s.Caption("(Unearned + future premium) x (loss ratio + expense ratio), paid as an origin that starts after the valuation date " +
		"pays under the selected paid factors, and discounted, less the future premium. Reinsurers take their share of the claims " +
		"and of the future premium: the ceded-share, or that of the last three origin years. A blank needs unearned-premium or a ratio.")
	t := b.Table(s, "Segment", page.Names(segments, "Total"), []string{"Unearned premium", "Future premium", "Loss ratio", "Expense ratio",
		"Claims", "Expenses", "Discount factor", "Gross provision", "Ceded share", "Lost by default", "Recoverable"})
	t.MinWidth(12)
	ratios := t.As(layout.Percent)
	for n, segment := range segments {
		p, cells := segment.Premium, b.Segments[segment]
		unearned, future := t.Put(n, unearnedColumn, p.Unearned), t.Put(n, futureColumn, p.Future)
		part := func(col int, ratio formula.Expr) formula.Expr {
			if premium := unearned.Plus(future); premium.Float() != 0 {
				return t.Derive(n, col, premium.Times(ratio))
			}
			return t.Put(n, col, 0)
		}
		claimed := part(claimsColumn, ratios.Put(n, lossColumn, p.LossRatio))
		expenses := part(expensesColumn, ratios.Put(n, expenseColumn, p.ExpenseRatio))
		discount := t.As(layout.Factor).Put(n, discountColumn, p.Discount)
		cells.Premium = t.Derive(n, grossColumn, claimed.Plus(expenses).Times(discount).Minus(future))
		ceded := ratios.Put(n, shareColumn, p.CededShare).Times(claimed.Times(discount).Minus(future))
		if p.DefaultShare != 0 {
			ceded = ceded.Minus(formula.Max(formula.Zero, ceded).Times(t.As(layout.Factor).Put(n, defaultColumn, p.DefaultShare)))
		}
		cells.CededPremium = t.Derive(n, recoverableColumn, ceded)
	}
	for _, col := range []int{unearnedColumn, futureColumn, claimsColumn, expensesColumn, grossColumn, recoverableColumn} {
		t.SumAbove(len(segments), col)
	}
	t.Rule(len(segments))
}

func writeMargin(b *page.Book, s *layout.Sheet) {
	m := b.Pack.RiskMargin
	s.Heading("Risk margin")
	if m == nil {
		s.Caption("There is none, since scr is not given.")
		return
	}
	s.Caption("The capital runs off in step with the net best estimate, claims and premium provisions together. " +
		"Each year's cost is discounted from the year's end, at the rates of the best estimate, which should be the basic risk-free ones.")
	if m.Factor != 1 {
		s.Paragraph("Not verified: the factor on each year's capital, max(factor^t, floor), was not checked against Regulation 2026/269. "+
			"The settings risk-margin-factor and risk-margin-floor change it.", layout.Warning)
	}
	terms := b.Table(s, "Terms", []string{"Capital (SCR)", "Cost of capital", "Factor", "Floor"}, []string{"Value"})
	capital, exact := terms.Put(0, 0, m.Capital).Fixed(), terms.As(layout.Factor)
	cost, factor, floor := exact.Put(1, 0, m.Cost).Fixed(), exact.Put(2, 0, m.Factor).Fixed(), exact.Put(3, 0, m.Floor).Fixed()

	s.Gap()
	years := len(m.NetEstimates)
	t := b.Table(s, "Year t", page.With(make([]string, years), "Risk margin"),
		[]string{"Net best estimate", "Capital", "Factor", "Discount factor", "Cost"})
	for year, estimate := range m.NetEstimates {
		term := t.At(year, -1).SetTerm(layout.Number(float64(year), layout.Digits|layout.Left))
		net := t.Put(year, 0, estimate)
		held := t.Derive(year, 1, capital.Times(net).Over(t.RefAt(0, 0).Fixed()))
		weight := t.As(layout.Factor).Derive(year, 2, formula.Max(factor.Power(term), floor))
		t.Derive(year, 4, cost.Times(held).Times(weight).Times(t.As(layout.Factor).Put(year, 3, m.Discounts[year])))
	}
	total := t.SumAbove(years, 4).Fixed()
	t.Rule(years)

	s.Gap()
	t = b.Table(s, "Segment", page.Names(b.Pack.Segments, "Total"), []string{"Share of net best estimate", "Risk margin"})
	for n, segment := range b.Pack.Segments {
		b.Segments[segment].Margin = t.Derive(n, 1, total.Times(t.As(layout.Percent).Put(n, 0, m.Shares[n])))
	}
	t.SumAbove(len(m.Shares), 1)
	t.Rule(len(m.Shares))
}
