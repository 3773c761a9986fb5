package diagnostics

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// The least changes that are worth a sentence, in logarithms.
const (
	leastSpeedChange = 0.06
	leastCaseChange  = 0.15
	leastCaseGrowth  = 0.13 // a year
	leastMixChange   = 0.25 // of case reserves beside payments, which has two causes
)

// settlementSpeed compares the cumulative hazard of closing, which rises in step with the speed of settlement.
func settlementSpeed(in model.Input) *claims.Note {
	t, shares, counts := in.Triangle, closedToReported.of(in), reported.of(in)
	if shares == nil {
		return nil
	}
	size, found := latestShift(t, func(i, k int) (float64, float64) {
		stillOpen := 1 - cell(shares, i, k)
		hazard := -math.Log(stillOpen)
		return math.Log(hazard), cell(counts, i, k) * stillOpen * hazard * hazard / (1 - stillOpen) // by the binomial's variance
	}, leastSpeedChange)
	if !found {
		return nil
	}
	way, effect := "faster", "overstate"
	if size < 0 {
		way, effect = "more slowly", "understate"
	}
	i, k, usual := plainestCell(t, shares, size)
	if gap := math.Abs(shares[i][k] - usual); gap < 0.025 && gap < 0.3*(1-usual) { // so many claims make the least change certain
		return nil
	}
	return say(SettlementSpeed, claims.Info, "Claims close %s than they did: %s has closed %.0f%% of them at %s months, against %.0f%% "+
		"for older origins. Paid factors then %s the reserve; compare berquist-sherman-paid.",
		way, t.Origins[i].Label, 100*shares[i][k], development.AgeName(t, k), 100*usual, effect)
}

// plainestCell returns the cell of the latest diagonal that shows a shift most plainly, with the mean of the older ones at its age.
func plainestCell(t *claims.Triangle, cells [][]float64, shift float64) (origin, age int, usual float64) {
	largest := math.Inf(-1)
	for i := range t.Origins {
		k, sum, n := t.LatestIndex(i), 0.0, 0.0
		for j := range i {
			if older := cell(cells, j, k); !math.IsNaN(older) {
				sum, n = sum+older, n+1
			}
		}
		if gap := (cells[i][k] - sum/n) * shift; gap > largest {
			origin, age, usual, largest = i, k, sum/n, gap
		}
	}
	return origin, age, usual
}

// caseStrength holds the case reserve of an open claim against the payments for each claim that closed in the same
// cell, so that inflation cancels. Without counts it can only hold case reserves against payments.
func caseStrength(in model.Input) *claims.Note {
	perOpen := averageCase.of(in)
	if perOpen == nil {
		return caseBesidePaid(in)
	}
	payments := paid.of(in)
	openCounts, closedCounts, back := open.of(in), closed.of(in), int(math.Ceil(12/in.Triangle.Diagonals().Step))
	inLastYear := func(rows [][]float64, i, k int) float64 {
		if k < back {
			return cell(rows, i, k)
		}
		return cell(rows, i, k) - cell(rows, i, k-back)
	}
	size, found := latestShift(in.Triangle, func(i, k int) (float64, float64) {
		closings := inLastYear(closedCounts, i, k)
		if closings <= 0 {
			return 0, 0
		}
		return math.Log(cell(perOpen, i, k) * closings / inLastYear(payments, i, k)), 1 / (1/cell(openCounts, i, k) + 1/closings)
	}, leastCaseChange)
	if !found {
		return nil
	}
	way, effect := higherOrLower(size)
	return say(CaseStrength, claims.Info, "Case reserves per open claim stand %.0f%% %s than at the same ages before, after allowing for the "+
		"growth of payments. Incurred factors then %s the reserve; compare berquist-sherman-case.",
		percent(size), way, effect)
}

// caseGrowth is for a segment whose incurred ultimate lies far above the paid one. It
// names a growth of the case reserve of an open claim that inflation will seldom explain.
func caseGrowth(in model.Input) *claims.Note {
	perOpen, openCounts := averageCase.of(in), open.of(in)
	if perOpen == nil {
		return nil
	}
	read := func(i, k int) (float64, float64) { return math.Log(cell(perOpen, i, k)), cell(openCounts, i, k) }
	s := measureShift(in.Triangle, columnsBack(in.Triangle, read), 1)
	if !s.stands(leastCaseChange) || s.size/s.years < leastCaseGrowth {
		return nil
	}
	return say(CaseStrength, claims.Info, "Case reserves per open claim have grown by %.0f%% a year at the same ages. If claims have not, "+
		"incurred factors overstate the reserve; compare berquist-sherman-case with the true trend.", percent(s.size/s.years))
}

func caseBesidePaid(in model.Input) *claims.Note {
	shares := paidToIncurred.of(in)
	if shares == nil {
		return nil
	}
	size, found := latestShift(in.Triangle, func(i, k int) (float64, float64) {
		share := cell(shares, i, k)
		return math.Log((1 - share) / share), share * (1 - share)
	}, leastMixChange)
	if !found {
		return nil
	}
	way, effect := higherOrLower(size)
	return say(CaseStrength, claims.Info, "Beside payments, case reserves stand %.0f%% %s than at the same ages before. Unless the speed of "+
		"payment has changed, incurred factors %s the reserve. Counts of reported and closed claims would tell, and allow berquist-sherman-case.",
		percent(size), way, effect)
}

func higherOrLower(shift float64) (way, effect string) {
	if shift < 0 {
		return "lower", "understate"
	}
	return "higher", "overstate"
}

func percent(logRatio float64) float64 { return 100 * math.Abs(math.Expm1(logRatio)) }
