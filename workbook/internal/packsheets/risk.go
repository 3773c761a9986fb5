package packsheets

import (
	"fmt"

	"github.com/runoff/runoff/workbook/internal/layout"
)

type riskCells struct {
	bySegment       []figure
	diversification figure
}

// The quantile of a lognormal less its mean {0}, given its coefficient of variation {1} and the level {2}.
const lognormalMargin = "MAX(0,{0}*(EXP(SQRT(LN(1+{1}^2))*NORMSINV({2}))/SQRT(1+{1}^2)-1))"

func (w *writer) riskMethod() string {
	return fmt.Sprintf("The risk adjustment is the %s quantile less the mean of a lognormal distribution. Its mean is the discounted unpaid claims, "+
		"gross and without expenses, and its coefficient of variation is Mack's. Segments are combined with a correlation of %s.",
		percent(w.Pack.Confidence), percent(w.Pack.Correlation))
}

// writeRisk needs the discounted amounts of the table by segment.
func (w *writer) writeRisk(s *layout.Sheet, reserves table) (cells riskCells) {
	const meanColumn, variationColumn, levelColumn, marginColumn, correlationColumn = 0, 1, 2, 3, 4
	segments := w.Pack.Segments
	s.Heading("Risk adjustment")
	s.Caption(w.riskMethod())
	t := newTable(s.Table("Segment", with(namesOf(segments), "Diversification", "Combined"),
		[]string{"Unpaid, discounted", "Coefficient of variation", "Confidence", "Risk adjustment", "Correlation"}), w.amount)
	shares := t.as(layout.Percent)
	for n, segment := range segments {
		mean := t.repeat(n, meanColumn, reserves.get(n, discountedColumn))
		variation, level := shares.set(n, variationColumn, segment.Variation), shares.set(n, levelColumn, w.Pack.Confidence)
		if mean.value > 0 && variation.value > 0 {
			t.derive(n, marginColumn, segment.RiskAdjustment, lognormalMargin, mean, variation, level)
		} else { // no lognormal fits, and a warning says what stands in
			t.set(n, marginColumn, segment.RiskAdjustment)
		}
		cells.bySegment = append(cells.bySegment, t.get(n, marginColumn))
	}
	row, all := len(segments)+1, t.span(0, marginColumn, len(segments), 1)
	combined := t.derive(row, marginColumn, w.Pack.RiskAdjustment, "SQRT((1-{1})*SUMSQ({0})+{1}*SUM({0})^2)",
		all, shares.set(row, correlationColumn, w.Pack.Correlation))
	cells.diversification = t.derive(row-1, marginColumn, combined.value-all.value, "{0}-SUM({1})", combined, all)
	t.rule(row)
	return cells
}
