package packsheets

import (
	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/packsheets/page"
)

// lognormalMargin is a lognormal's quantile less its mean, given its coefficient of variation.
func lognormalMargin(mean, variation, level formula.Expr) formula.Expr {
	spread := formula.One.Plus(variation.Power(formula.Int(2)))
	quantile := formula.Exp(formula.Sqrt(formula.Ln(spread)).Times(formula.NormSInv(level))).Over(formula.Sqrt(spread))
	return formula.Max(formula.Zero, mean.Times(quantile.Minus(formula.One)))
}

// writeRisk returns each segment's own risk adjustment, and what their diversification takes off.
func (w *writer) writeRisk(s *layout.Sheet) (own []formula.Expr, diversification formula.Expr) {
	const meanColumn, variationColumn, levelColumn, ownColumn, weightedColumn, shareColumn, cededColumn, basisColumn = 0, 1, 2, 3, 4, 5, 6, 7
	segments := w.Pack.Segments
	s.Heading("Risk adjustment")
	s.Caption(w.RiskMethod() + " A segment's share is its own adjustment times the correlated sum, over the combined one. " +
		"Reinsurers take as much of it as they bear of the discounted claims.")
	t := w.Table(s, "Segment", page.Names(segments, "Diversification", "Combined"), []string{"Unpaid, discounted",
		"Coefficient of variation", "Confidence", "Risk adjustment", "Correlated sum", "Share of combined", "Reinsurers' part", "Variation from"})
	shares := t.As(layout.Percent)
	for n, segment := range segments {
		mean := t.Derive(n, meanColumn, w.Segments[segment].IFRSDiscounted)
		variation, level := shares.Put(n, variationColumn, segment.Variation), shares.Put(n, levelColumn, w.Pack.Confidence)
		if mean.Float() > 0 && variation.Float() > 0 {
			t.Derive(n, ownColumn, lognormalMargin(mean, variation, level))
		} else { // no lognormal fits, and a warning says what stands in
			t.Put(n, ownColumn, segment.RiskAdjustment)
		}
		own = append(own, t.RefAt(n, ownColumn))
		t.Put(n, cededColumn, segment.IFRS.CededRisk)
		t.PutText(n, basisColumn, segment.VariationBasis)
	}
	row, all := len(segments)+1, t.Span(0, ownColumn, len(segments), 1)
	for n, sum := range w.writeCorrelations(s, all.Fixed(), own) {
		t.Derive(n, weightedColumn, sum)
	}
	variance := formula.SumProduct(all, t.Span(0, weightedColumn, len(own), 1))
	combined := t.Derive(row, ownColumn, formula.Sqrt(formula.Max(formula.Zero, variance)))
	for n := range segments {
		t.Derive(n, shareColumn, formula.If(combined.Equals(formula.Zero), formula.Zero, own[n].Times(t.RefAt(n, weightedColumn)).Over(combined)))
	}
	t.SumAbove(row, shareColumn)
	w.Reserves.CededRisk = t.SumAbove(row, cededColumn)
	t.Rule(row)
	return own, t.Derive(row-1, ownColumn, combined.Minus(formula.Sum(all)))
}

// writeCorrelations returns, for each segment, the sum of all risk adjustments times their correlation with it.
func (w *writer) writeCorrelations(s *layout.Sheet, all formula.Expr, own []formula.Expr) (sums []formula.Expr) {
	if w.Pack.Correlations == nil {
		line := s.Block(1, 2)
		line.At(0, 0).Set(layout.Text("Correlation", layout.Left))
		correlation := line.At(0, 1).SetTerm(layout.Number(w.Pack.Correlation, layout.Percent)).Fixed()
		for _, adjustment := range own {
			sums = append(sums, correlation.Complement().Times(adjustment).Plus(correlation.Times(formula.Sum(all))))
		}
		return sums
	}
	s.Gap()
	names := page.Names(w.Pack.Segments)
	t := s.Table("Correlations", names, names)
	for n, row := range w.Pack.Correlations {
		t.Col(n).SetNumbers(row, layout.Percent)
		sums = append(sums, formula.SumProduct(t.Col(n).Ref(), all))
	}
	return sums
}
