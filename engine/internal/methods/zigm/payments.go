package zigm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/model"
)

// fewestSettled is the least number of settled claims from which a cost is estimated.
const fewestSettled = 20

// book is the claims that are still to be paid, and what they will cost.
type book struct {
	*pricing
	triangle  *claims.Triangle
	step      int // months from one diagonal to the next
	ledger    *ledger
	reporting *reporting

	open, unreported [][]cohort // by origin
	unexpired        []cohort   // the last origin's claims that have yet to occur
	origins          []*tally
	total            *tally
}

func fitPayments(ctx context.Context, in model.Input) (*claims.Estimate, error) {
	t, counts := in.Triangle, in.Sibling(claims.Count)
	if t.Measure != claims.Paid || t.Listing == nil || t.Listing.Settled == nil {
		return nil, model.Skip("it needs the payments of a claim listing with settlement dates")
	}
	if counts == nil || counts.Listing != t.Listing {
		return nil, model.Skip("it needs the count triangle of the same listing")
	}
	b := &book{triangle: t, step: t.Origins[0].Months, ledger: newLedger(t)}
	settled, open := b.ledger.byLag()
	var all costs
	for _, cell := range settled {
		all.add(cell)
	}
	switch {
	case all.claims < fewestSettled:
		return nil, fmt.Errorf("%.0f settled claims are too few to show what a claim costs; it needs %d", all.claims, fewestSettled)
	case all.sum <= 0:
		return nil, model.Skip("the settled claims have cost nothing in all")
	}
	var err error
	if b.reporting, err = fitReporting(ctx, in, counts, 1); err != nil { // no cells of the count triangle are needed
		return nil, err
	}
	severity, trendNotes := fitSeverity(b.ledger, settled, in.Options.SeverityTrend)
	months := max(len(t.Ages), in.Holdout) * b.step
	b.pricing = newPricing(newSettlement(settled, open), severity, months+1)
	b.gather(months)
	doubts, err := b.judge(floats.Sum(open))
	if err != nil {
		return nil, err
	}

	e := b.project()
	if in.Holdout > 0 {
		e.Range = &claims.Range{Periods: b.periodIntervals(in.Holdout)}
		return e, nil
	}
	reserves, stderr := make([]float64, len(b.origins)), make([]float64, len(b.origins))
	for i, origin := range b.origins {
		reserves[i], stderr[i] = origin.ibnr+origin.rbns, b.stderr(origin, b.countError(b.reporting.Forecast.Origins[i]))
	}
	var rangeNotes []claims.Note
	e.Range, rangeNotes = model.LogNormalRange(reserves, stderr, b.stderr(b.total, b.countError(b.reporting.Forecast.Total)))
	e.Notes = slices.Concat(b.reporting.Notes, b.reporting.notes, trendNotes, doubts, rangeNotes)
	e.Parameters, e.Exhibits = b.parameters(floats.Sum(open)), b.exhibits()
	return e, nil
}

// negligible is a number of claims that is not worth pricing.
const negligible = 1e-9

// gather sorts the unpaid claims into cohorts. Those not reported within so many months are reported in the next.
func (b *book) gather(months int) {
	reports := b.reporting.counts.MonthlyHorizon(months).Forecast(b.reporting.Cohorts)
	n := len(b.triangle.Origins)
	b.open, b.unreported, b.origins, b.total = make([][]cohort, n), make([][]cohort, n), make([]*tally, n), b.newTally()
	for i, byMonth := range reports.Cells {
		b.open[i] = b.openCohorts(i)
		b.unreported[i] = futureCohorts(append(byMonth, reports.Origins[i].Mean-floats.Sum(byMonth)))
		b.origins[i] = b.tally(slices.Concat(b.open[i], b.unreported[i]), 1, len(b.index))
		b.total.add(b.origins[i])
	}
	b.gatherUnexpired(months)
}

// openCohorts owe their expected cost, less what has been paid on them.
func (b *book) openCohorts(origin int) []cohort {
	var cohorts []cohort
	for age, n := range b.ledger.open[origin] {
		if n > 0 {
			cohorts = append(cohorts, cohort{month: -age, claims: n, owed: 1})
		}
	}
	if paid := b.ledger.paidOnOpen[origin]; paid != 0 {
		cost := floats.Sum(b.payments(cohorts))
		for at := 0; at < len(cohorts) && cost > 0; at++ {
			cohorts[at].owed = max(0, 1-paid/cost)
		}
	}
	return cohorts
}

func futureCohorts(byMonth []float64) []cohort {
	var cohorts []cohort
	for m, n := range byMonth {
		if n > negligible {
			cohorts = append(cohorts, cohort{month: m + 1, claims: n, owed: 1})
		}
	}
	return cohorts
}

// gatherUnexpired brings the claims that have yet to occur to the cost of the origin's other claims, as the engine counts them.
func (b *book) gatherUnexpired(months int) {
	t, i := b.triangle, len(b.origins)-1
	u := t.Unexpired()[i]
	if u == 0 || u == 1 {
		return
	}
	probabilities, shares, before := delay.CellProbabilities{Period: delay.UnexpiredMonths(t)}, make([]float64, months+1), 1.0
	for m := range months {
		after := probabilities.Unreported(b.reporting.chosen.Mixture(), float64(m+1))
		shares[m], before = before-after, after
	}
	shares[months] = before
	amount := max(0, t.Latest()[i]+b.origins[i].ibnr+b.origins[i].rbns) * u / (1 - u)
	floats.Scale(amount/floats.Sum(b.payments(futureCohorts(shares))), shares)
	b.unexpired = futureCohorts(shares)
}

// cohorts returns all that an origin's projected cells cover.
func (b *book) cohorts(origin int) []cohort {
	cohorts := slices.Concat(b.open[origin], b.unreported[origin])
	if origin == len(b.origins)-1 {
		cohorts = append(cohorts, b.unexpired...)
	}
	return cohorts
}

// inPeriod sums payments by month over a calendar period, counted from 1.
func (b *book) inPeriod(byMonth []float64, period int) float64 {
	return floats.Sum(byMonth[min(len(byMonth), (period-1)*b.step+1):min(len(byMonth), period*b.step+1)])
}

// byPeriod sums payments by month into calendar periods, up to the last that has any.
func (b *book) byPeriod(byMonth []float64) (sums []float64) {
	for len(byMonth) > 0 && byMonth[len(byMonth)-1] == 0 {
		byMonth = byMonth[:len(byMonth)-1]
	}
	for period := 1; (period-1)*b.step+1 < len(byMonth); period++ {
		sums = append(sums, b.inPeriod(byMonth, period))
	}
	return sums
}

func (b *book) project() *claims.Estimate {
	t := b.triangle
	e, byMonth := &claims.Estimate{Tail: make([]float64, len(t.Origins))}, make([][]float64, len(t.Origins))
	for i := range byMonth {
		byMonth[i] = b.payments(b.cohorts(i))
		e.Payments = append(e.Payments, b.byPeriod(b.payments(slices.Concat(b.open[i], b.unreported[i]))))
		e.Tail[i] = floats.Sum(byMonth[i][(len(t.Ages)-1-t.LatestIndex(i))*b.step+1:])
	}
	e.Filled = model.Fill(t, func(i, k int, before float64) float64 { return before + b.inPeriod(byMonth[i], k-t.LatestIndex(i)) })
	return e
}

func (b *book) periodIntervals(holdout int) []claims.Interval {
	t, intervals := b.triangle, make([]claims.Interval, holdout)
	for p := range intervals {
		sum := b.newTally()
		for i := range t.Origins {
			if t.LatestIndex(i)+p+1 < len(t.Ages) {
				sum.add(b.tally(b.cohorts(i), p*b.step+1, (p+1)*b.step))
			}
		}
		intervals[p] = model.LogNormalInterval(sum.ibnr+sum.rbns, b.stderr(sum, b.countError(b.reporting.Forecast.Total)))
	}
	return intervals
}

// countError is the relative error of a number of unreported claims, beyond a Poisson count's.
func (b *book) countError(m delay.Moments) float64 {
	if m.Mean < negligible {
		return 0
	}
	return math.Sqrt(b.reporting.Dispersion*(m.Mean+m.Variance)-m.Mean) / m.Mean
}

// judge returns an error where the claims settled so far cannot show the rest, and warnings where they barely do.
func (b *book) judge(openClaims float64) ([]claims.Note, error) {
	q := b.probabilities()
	unseen := q[len(q)-1]
	if unseen > 0.5 {
		return nil, errors.New("most claims stay open longer than any has been observed, so the data does not determine what they cost")
	}
	var notes []claims.Note
	warn := func(code claims.Code, format string, args ...any) {
		notes = append(notes, model.Warn(code, format, args...))
	}
	if unseen > 0.05 {
		warn("long-open",
			"%.0f%% of claims stay open beyond %d months, the longest observed. "+
				"They are paid in the month after, at the cost of the slowest claims settled so far.",
			100*unseen, len(q)-2)
	}
	if openClaims == 0 && q[0] < 1 {
		warn("no-open-claims", "The listing has no open claims. If it leaves them out, the reserve is far too low.")
	}
	if paid := floats.Sum(b.ledger.paidOnOpen); paid > 0.05*(paid+b.total.rbns) {
		warn("paid-on-open",
			"The model takes each claim to be paid once, when it is settled, but %.0f has been paid on open claims. "+
				"That is taken off their expected cost, origin by origin.", paid)
	}
	return notes, nil
}
