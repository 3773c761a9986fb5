package packsheets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

func (w *writer) segmentsIn(line lineOfBusiness) []*pack.Segment {
	return slices.DeleteFunc(slices.Clone(w.Pack.Segments), func(s *pack.Segment) bool { return !slices.Contains(line.numbers, s.Line) })
}

func (w *writer) writeSolvency2() {
	lines := linesOfBusiness
	if len(w.segmentsIn(noLine)) > 0 {
		lines = append(slices.Clone(lines), noLine)
	}
	w.writeProvisions(lines)

	s := w.annualSheet(publicClaims.code, publicClaims.code+" Non-life insurance claims, all lines", "Solvency II: the public claims triangles")
	w.reconcileClaims(publicClaims, w.writeClaims(s, publicClaims, w.Pack.Segments))

	var byLine []claimsTotals
	for _, line := range lines {
		segments := w.segmentsIn(line)
		if len(segments) == 0 {
			continue
		}
		name, number := claimsByLine.code+" no line", layout.Blank(layout.General)
		if n := line.numbers[0]; n != 0 {
			name, number = fmt.Sprintf("%s line %d", claimsByLine.code, n), layout.Number(float64(n), layout.Digits)
		}
		s := w.annualSheet(name, claimsByLine.code+" Non-life insurance claims: "+line.name, "Solvency II claims triangles: "+line.name)
		writeAxis(s, "Line of business", "Z0010", number, "Segments: "+strings.Join(namesOf(segments), ", "))
		byLine = append(byLine, w.writeClaims(s, claimsByLine, segments))
	}
	w.reconcileClaims(claimsByLine, byLine...)
}

// writeProvisions writes S.17.01.02.
func (w *writer) writeProvisions(lines []lineOfBusiness) {
	s := w.sheet("S.17.01.02", "S.17.01.02 Non-life technical provisions", "Solvency II: claims provisions by line of business")
	s.Caption("Claims provisions only, discounted and with expenses, in units. Premium provisions, the risk margin and " +
		"the adjustment for a reinsurer's default are not in the data. " + solvencyVersion)
	half := len(linesOfBusiness)/2 + 1 // two blocks print at a size that can be read
	left, right := w.writeProvisionsBlock(s, lines[:half]), w.writeProvisionsBlock(s, append(slices.Clone(lines[half:]), allLines))
	totals, last := map[pack.Share]figure{}, right.Cols()-1
	for n, row := range provisionRows {
		first, second := left.span(n, 0, 1, half), right.span(n, 0, 1, last)
		totals[row.share] = right.as(w.amount|layout.Bold).derive(n, last, first.value+second.value, "SUM({0},{1})", first, second)
	}
	w.reconcile("S.17.01.02 gross against the reserves", w.reserves.provision, totals[pack.Gross])
	w.reconcile("S.17.01.02 net against the reserves", w.reserves.netProvision, totals[pack.Net])
}

func (w *writer) writeProvisionsBlock(s *layout.Sheet, lines []lineOfBusiness) table {
	headings, codes, labels := []string{""}, []string{""}, []string{""}
	for _, line := range lines {
		headings, codes = append(headings, line.name), append(codes, line.column)
	}
	for _, row := range provisionRows {
		labels = append(labels, row.label)
	}
	s.Gap()
	body := s.Table("Best estimate", labels, headings)
	body.Row(0).SetTexts(codes, codeStyle|layout.Ruled)
	t := newTable(body.Part(1, 1, len(provisionRows), len(lines)), w.amount)
	t.MinWidth(16)
	for col, line := range lines {
		ledger := w.Pack.Ledger(w.segmentsIn(line)...)
		for n, row := range provisionRows {
			t.At(n, -1).Set(layout.Text(row.code, codeStyle))
			t.setAmount(n, col, ledger.All(pack.DiscountedBestEstimate.Borne(row.share)))
		}
	}
	return t
}

const codeStyle = layout.Muted | layout.Right

func writeAxis(s *layout.Sheet, name, code string, value layout.Cell, meaning string) {
	row := s.Block(1, 4)
	row.At(0, 0).Set(layout.Text(name, layout.Left))
	row.At(0, 1).Set(layout.Text(code, codeStyle))
	row.At(0, 2).Set(value)
	row.At(0, 3).Set(layout.Text(meaning, layout.Left|layout.Muted|layout.Spill))
}

// claimsTotals are the cells of an S.19 that add up to figures of the Reserves sheet.
type claimsTotals struct {
	paid, bestEstimate, provision []figure
}

func (w *writer) writeClaims(s *layout.Sheet, form claimsForm, segments []*pack.Segment) (totals claimsTotals) {
	writeAxis(s, "Origin year", "Z0020", layout.Number(1, layout.Digits), "Accident year")
	s.Caption("In units. Prior shows only the current year. " + backCastLegend + " " + form.version)
	ledger := w.Pack.Ledger(segments...)
	for _, block := range form.blocks {
		t := w.writeClaimsBlock(s, ledger, form.years, block)
		switch {
		case block.share != pack.Gross:
		case block.kind == paidBlock:
			earlier := memo(s, t, "all that the Prior years have paid").setAmount(0, 0, ledger.Before(pack.Paid, w.last+1-form.years, w.last))
			totals.paid = []figure{t.span(1, t.Cols()-1, form.years, 1), earlier}
		case block.kind == bestEstimateBlock:
			diagonal, sum := make([]figure, form.years+1), 0.0
			for row := range diagonal {
				diagonal[row] = t.get(row, form.years-row)
				sum += diagonal[row].value
			}
			totals.bestEstimate = []figure{memo(s, t, "the latest diagonal, undiscounted").derive(0, 0, sum, layout.Sum(len(diagonal)), diagonal...)}
			totals.provision = []figure{t.get(form.years+1, t.Cols()-1)}
		}
	}
	s.Freeze(0, 2)
	return totals
}

// memo returns a cell under a block's last column, for a figure that only the checks need.
func memo(s *layout.Sheet, block table, what string) table {
	s.Block(1, 1).Set(layout.Text("Not part of the form: "+what, layout.Left|layout.Muted|layout.Spill))
	return newTable(block.At(block.Rows(), block.Cols()-1), block.style|layout.Muted)
}

// writeClaimsBlock returns the block's figures, from the Prior row and development year 0.
func (w *writer) writeClaimsBlock(s *layout.Sheet, ledger pack.Ledger, years int, b claimsBlock) table {
	first := w.last + 1 - years
	labels, headings := []string{"", "Prior"}, []string{""}
	for n := range years {
		back := ""
		if n < years-1 {
			back = strconv.Itoa(n + 1 - years)
		}
		labels, headings = append(labels, fmt.Sprintf("%s (N%s)", w.Pack.Years[first+n].Label, back)), append(headings, strconv.Itoa(n))
	}
	headings = append(headings, fmt.Sprintf("%d & +", years))
	for _, side := range b.kind.side {
		headings = append(headings, side.heading)
	}
	s.Heading(shareNames[b.share] + " " + b.kind.title)
	body := s.Table("Development year", with(labels, "Total"), headings)
	t := newTable(body.Part(1, 1, years+2, len(headings)-1), w.amount)

	shown := b.kind.figure.Borne(b.share)
	t.At(0, -1).Set(layout.Text(b.prior.after(0), codeStyle))
	t.setAmount(0, years, ledger.Before(shown, first, w.last))
	for n := range years + 1 {
		t.At(n+1, -1).Set(layout.Text(b.firstYear.after(n), codeStyle))
		t.At(-1, n).Set(layout.Text(b.first.after(n), codeStyle|layout.Ruled))
		for end := first + n; end <= w.last; end++ {
			t.setAmount(n+1, end-first-n, ledger.Of(shown, first+n, end))
		}
	}
	for n, side := range b.kind.side {
		col := years + 1 + n
		t.At(-1, col).Set(layout.Text(b.side.after(n), codeStyle|layout.Ruled))
		t.setAmount(0, col, ledger.Before(side.prior.Borne(b.share), first, w.last))
		for row := range years {
			t.setAmount(row+1, col, ledger.Of(side.year.Borne(b.share), first+row, w.last))
		}
		t.sumAbove(years+1, col)
	}
	body.Row(years + 2).WithLabel().Add(layout.Total)
	return t
}

func (w *writer) reconcileClaims(form claimsForm, sheets ...claimsTotals) {
	var paid, bestEstimate, provision []figure
	for _, t := range sheets {
		paid, bestEstimate, provision = append(paid, t.paid...), append(bestEstimate, t.bestEstimate...), append(provision, t.provision...)
	}
	w.reconcile(form.code+" paid against the reserves", w.reserves.paid, paid...)
	w.reconcile(form.code+" undiscounted against the reserves", w.reserves.bestEstimate, bestEstimate...)
	w.reconcile(form.code+" discounted against the reserves", w.reserves.provision, provision...)
}
