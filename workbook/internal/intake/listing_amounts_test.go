package intake

import (
	"math"
	"slices"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/runoff/runoff/engine/claims"
)

func TestLedgersWhoseAmountsCannotSimplyBeAdded(t *testing.T) {
	all := simulateLedger(2, 150)
	with := func(more ...[]any) paper {
		return all.sheet(ledgerHead+"Transaction type|Amount", func(p posting) [][]any {
			rows := [][]any{{"Payment", p.paid}, {"Reserve", p.change}, {"Recovery", p.recovered}}
			if p.claim%10 == 0 {
				return append(rows, more...)
			}
			return rows
		})
	}
	for name, c := range map[string]struct {
		sheet paper
		warns []claims.Code
	}{
		"decreases without a sign": {all.sheet(ledgerHead+"Transaction type|Amount", func(p posting) [][]any {
			kind := map[bool]string{true: "Reserve increase", false: "Reserve decrease"}[p.change > 0]
			return [][]any{{"Payment", p.paid}, {kind, math.Abs(p.change)}, {"SUB", p.recovered}}
		}), []claims.Code{"unsigned-reversals"}},
		"reversals without a sign": {
			with([]any{"Payment", 7}, []any{"Payment reversal", 7}, []any{"Recovery", 3}, []any{"Void recovery", 3}),
			[]claims.Code{"unsigned-reversals"}},
		"reversals with a sign":  {with([]any{"Payment", 7}, []any{"Payment reversal", -7}), nil},
		"reinsurance recoveries": {with([]any{"Reinsurance recovery", 7}), []claims.Code{"types-left-out"}},
		"expected recoveries":    {with([]any{"Expected recovery", 7}), []claims.Code{"types-left-out"}},
		"salvage of the other sign": {
			with([]any{"Recovery", 7}, []any{"Salvage", -7}), []claims.Code{"recovery-signs"}},
		"salvage and subrogation in columns of unlike sign": {all.rows(ledgerHead+"Paid|Reserve|Salvage|Subrogation", func(p posting) []any {
			return []any{p.paid, p.reserve, p.recovered / 5, -p.recovered * 4 / 5}
		}), nil},
		"debits and credits": {all.sheet(ledgerHead+"Transaction type|Amount|Dr/Cr", func(p posting) [][]any {
			return [][]any{{"Payment", p.paid, "D"}, {"Recovery", p.recovered, "C"},
				{"Reserve", math.Abs(p.change), map[bool]string{true: "D", false: "C"}[p.change > 0]}}
		}), nil},
		"types that read like statuses": {all.typed(ledgerHead+"Type|Amount", "Paid|Outstanding|Recovery", reserveChange, 1), nil},
		"ceded beside gross": {all.rows(ledgerHead+"Ceded paid|Ceded reserve|Paid|Reserve", func(p posting) []any {
			return []any{p.paid / 4, p.reserve / 4, p.paid - p.recovered, p.reserve}
		}), nil},
		"a balance for each claimant": {all.sheet(ledgerHead+"Claimant|Paid|Reserve", func(p posting) [][]any {
			return [][]any{{1, p.paid, p.reserve * 0.75}, {2, -p.recovered, p.reserve / 4}}
		}), nil},
		"a balance for each type": {all.sheet(ledgerHead+"Transaction type|Amount", func(p posting) [][]any {
			return [][]any{{"Payment", p.paid - p.recovered}, {"Indemnity reserve", p.reserve * 0.75}, {"Expense reserve", p.reserve / 4}}
		}), nil},
		"the claim's balance on the row of each part": {all.sheet(ledgerHead+"Claimant|Paid|Reserve", func(p posting) [][]any {
			return [][]any{{1, p.paid, p.reserve}, {2, -p.recovered, p.reserve}}
		}), nil},
		"one balance, set by two handlers": {all.rows(ledgerHead+"Handler|Paid|Reserve", func(p posting) []any {
			return []any{[]string{"North", "South"}[p.day%2], p.paid - p.recovered, p.reserve}
		}), nil},
		"a column of reinsurance recoveries": {all.rows(ledgerHead+"Paid|Case reserve|RI recoveries", func(p posting) []any {
			return []any{p.paid - p.recovered, p.reserve, p.paid / 4}
		}), nil},
	} {
		data := mustRead(t, one(c.sheet), "grain=year")
		if diff := diffTriangles(all.truth(ledgerEnd), data) + gocmp.Diff(c.warns, warned(data)); diff != "" {
			t.Error(name, diff, data.Notes)
		}
	}
}

func TestTransactionsWhoseAmountsAreNotRecognisedDrawAWarningAndCanBeNamed(t *testing.T) {
	sheet := simulateLedger(2, 150).rows(ledgerHead+"Debit|Credit", func(p posting) []any { return []any{p.paid, p.recovered} })
	if warns := warned(mustRead(t, one(sheet), "grain=year")); !slices.Contains(warns, "amounts-unknown") {
		t.Errorf("the warnings are %q", warns)
	}
	data := mustRead(t, one(sheet), "grain=year;column-paid=Debit;column-recovery=Credit")
	isPaid := func(t *claims.Triangle) bool { return t.Measure == claims.Paid }
	if slices.Contains(warned(data), "amounts-unknown") || !slices.ContainsFunc(data.Triangles, isPaid) {
		t.Error(data.Notes)
	}
}

func TestBalancesOfOneDayInNoOrder(t *testing.T) {
	all := simulateLedger(3, 150)
	for n := 1; n < len(all); n++ {
		if p := &all[n]; p.claim == all[n-1].claim && p.reserve == 0 && p.paid > 0 && p.claim%2 == 0 {
			p.day = all[n-1].day
		}
	}
	closingFirst := slices.Clone(all)
	for n := 1; n < len(all); n++ {
		if all[n].claim == all[n-1].claim && all[n].day == all[n-1].day {
			closingFirst[n-1], closingFirst[n] = all[n], all[n-1]
		}
	}
	for headings, rest := range map[string]func(posting) []any{
		"Paid|Case reserve|Recovery": balances, "Paid to date|Outstanding|Recoveries to date": toDate,
	} {
		sheet := all.rows(ledgerHead+headings, rest)
		for order, sheet := range map[string]paper{"in order": sheet, "shuffled": sheet.inAnyOrder(),
			"by date alone": closingFirst.rows(ledgerHead+headings, rest)} {
			data := mustRead(t, one(sheet), "grain=year")
			warns := slices.Contains(warned(data), "order-within-day")
			if diff := diffTriangles(all.truth(ledgerEnd), data); diff != "" || warns == (order == "in order") {
				t.Error(headings, order, diff, warned(data))
			}
		}
	}
}

func TestAQuickCoverInRunOffIsKnownFromTheReport(t *testing.T) {
	all := simulateLedger(4, 2000)
	open := map[int]bool{}
	for _, p := range all.at(claims.NewDate(2024, 12, 31)) {
		open[p.claim] = p.reserve > 0
	}
	all = slices.DeleteFunc(all, func(p posting) bool { return open[p.claim] && p.claim%20 != 0 })
	data := mustRead(t, one(all.rows(ledgerHead+"Paid|Case reserve|Cause", func(p posting) []any {
		return []any{p.paid, p.reserve, map[bool]string{true: "Injury", false: "Glass"}[p.claim%10 == 0]}
	})), "grain=year")
	l := data.Triangles[0].Listing
	for _, v := range l.Attributes[0].Values {
		if v.Known != l.Reported[v.Claim] {
			t.Fatalf("the cause of claim %s is known from %s, and not from its report", l.ID(int(v.Claim)), v.Known)
		}
	}
}

func TestPaymentsAndCaseReservesInTablesOfTheirOwn(t *testing.T) {
	all := simulateLedger(5, 150)
	payments := all.sheet(ledgerHead+"Paid|Recovery|Cause", func(p posting) (rows [][]any) {
		if p.paid+p.recovered != 0 {
			rows = append(rows, []any{p.paid, p.recovered, []string{"Fire", "Theft"}[p.claim%2]})
		}
		return rows
	})
	listed := all.at(ledgerEnd).rows(ledgerHead+"Cause", func(posting) []any { return []any{"Fire"} }).without(3, 4)
	for name, reserves := range map[string]paper{
		"movements": all.rows(ledgerHead+"Reserve change", func(p posting) []any { return []any{p.change} }),
		"balances":  all.rows(ledgerHead+"Case reserve", func(p posting) []any { return []any{p.reserve} }),
	} {
		for form, book := range map[string]tabs{
			"payments first": {{name: "Payments", paper: payments}, {name: "Reserves", paper: reserves}},
			"reserves first": {{name: "Reserves", paper: reserves}, {name: "Payments", paper: payments}},
			"beside the claims": {{name: "Claims", paper: listed}, {name: "Payments", paper: payments.without(1, 2)},
				{name: "Reserves", paper: reserves.without(1, 2)}},
		} {
			data := mustRead(t, book, "grain=year")
			if diff := diffTriangles(all.truth(ledgerEnd), data); diff != "" || warned(data) != nil {
				t.Error(name, form, diff, data.Notes)
			}
		}
	}
}
