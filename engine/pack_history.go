package engine

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/rollforward"
	"github.com/runoff/runoff/internal/pack"
)

// mergeHistory starts from the prior pack's history and adds the estimates that were entered.
func (b *packBuilder) mergeHistory(context.Context) {
	history := map[positionKey]pack.Position{}
	if b.prior != nil {
		for _, stored := range b.prior.History {
			p := positionOf(stored)
			history[keyOf(p)] = p
		}
	}
	entered := map[positionKey]bool{}
	for _, given := range b.study.History {
		p, ok := b.enter(given)
		if !ok {
			continue
		}
		where := historyPlace(p)
		was, known := history[keyOf(p)]
		switch {
		case entered[keyOf(p)]:
			b.note(claims.Error, where, "It stands twice.")
		case !known:
			history[keyOf(p)] = p
		case differs(was.Ultimate, p.Ultimate) || differs(was.Unpaid, p.Unpaid):
			b.note(claims.Warning, where, "The entered ultimate of %.0f replaces the prior pack's %.0f.", p.Ultimate, was.Ultimate)
			p.ExpenseLoad, p.CededShare = was.ExpenseLoad, was.CededShare
			history[keyOf(p)] = p
		}
		entered[keyOf(p)] = true
	}
	for _, p := range history {
		b.pack.History = append(b.pack.History, p)
	}
	slices.SortFunc(b.pack.History, func(p, q pack.Position) int {
		return cmp.Or(cmp.Compare(p.Valuation, q.Valuation), cmp.Compare(p.Segment, q.Segment), cmp.Compare(p.Year.Start, q.Year.Start))
	})
}

// differs allows for figures that were typed in whole units.
func differs(a, b float64) bool { return math.Abs(a-b) > 0.5 }

func historyPlace(p pack.Position) string {
	return "History, " + p.Segment + " " + p.Year.Label + " at " + p.Valuation.String()
}

// enter completes an estimate from the paid amounts.
func (b *packBuilder) enter(given pack.Position) (pack.Position, bool) {
	where := historyPlace(given)
	year, isYear := b.yearLabelled(given.Year.Label)
	at := slices.IndexFunc(b.segments, func(s *packSegment) bool { return strings.EqualFold(s.Name, given.Segment) })
	switch {
	case !isYear:
		b.note(claims.Error, where, "Give the origin as a year, like %s.", b.calendar.Period(b.pack.Valuation).Label)
	case given.Valuation < year.Start || given.Valuation >= b.pack.Valuation:
		b.note(claims.Error, where, "The date must lie between the start of the origin year and this pack's valuation date, %s.", b.pack.Valuation)
	case !finite(given.Ultimate) && !finite(given.Unpaid):
		b.note(claims.Error, where, "Give the ultimate or the unpaid amount.")
	case at < 0:
		b.note(claims.Warning, where, "Not used, since the pack has no such segment.")
	default:
		s := b.segments[at]
		if from, to := within(s.paid.Triangle, year); from == to {
			b.note(claims.Warning, where, "Not used, since the segment has no such origin year.")
			break
		}
		p := s.observe(year, given.Valuation)
		p.Ultimate, p.Unpaid, p.Entered = given.Ultimate, given.Unpaid, true
		switch {
		case !finite(p.Unpaid):
			p.Unpaid = p.Ultimate - p.Paid
		case !finite(p.Ultimate):
			p.Ultimate = p.Unpaid + p.Paid
		case differs(p.Ultimate-p.Unpaid, p.Paid):
			b.note(claims.Warning, where, "Ultimate less unpaid is %.0f, but the data has paid %.0f.", p.Ultimate-p.Unpaid, p.Paid)
		}
		return p, true
	}
	return pack.Position{}, false
}

// yearLabelled takes only the calendar's own label, since 2015 could mean 2014/15 or 2015/16.
func (b *packBuilder) yearLabelled(label string) (claims.Period, bool) {
	first, _, _ := strings.Cut(label, "/")
	number, err := strconv.Atoi(first)
	if err != nil || number < 1000 || number > 9999 {
		return claims.Period{}, false
	}
	year := b.calendar.Period(claims.NewDate(number, time.December, 31))
	return year, year.Label == label
}

// record leaves what the next pack needs.
func (b *packBuilder) record(context.Context) {
	p := b.pack
	r := rollforward.Record{Format: pack.Format, Valuation: p.Valuation, Entity: p.Entity, Currency: p.Currency}
	for _, s := range b.segments {
		r.Segments = append(r.Segments, s.stored)
	}
	known := func(v float64) *float64 {
		if !finite(v) {
			return nil
		}
		return &v
	}
	for _, h := range p.History {
		r.History = append(r.History, rollforward.Booking{Segment: h.Segment, Valuation: h.Valuation, Year: h.Year.Start,
			Paid: known(h.Paid), Unpaid: known(h.Unpaid), Ultimate: known(h.Ultimate),
			ExpenseLoad: h.ExpenseLoad, CededShare: h.CededShare, Entered: h.Entered})
	}
	var err error
	if p.Record, err = json.Marshal(r); err != nil {
		b.note(claims.Error, "", "A booked figure is not a number (%v). Please report this.", err)
	}
}

func positionOf(stored rollforward.Booking) pack.Position {
	figure := func(v *float64) float64 {
		if v == nil {
			return math.NaN()
		}
		return *v
	}
	calendar := claims.Calendar{Months: 12, YearEnd: (stored.Year - 1).Time().Month()}
	return pack.Position{Segment: stored.Segment, Valuation: stored.Valuation, Year: calendar.Period(stored.Year),
		Paid: figure(stored.Paid), Unpaid: figure(stored.Unpaid), Ultimate: figure(stored.Ultimate),
		ExpenseLoad: stored.ExpenseLoad, CededShare: stored.CededShare, Entered: stored.Entered,
		PaidInYear: math.NaN(), Case: math.NaN(), Discounted: math.NaN(), Reported: math.NaN(), Closed: math.NaN()}
}
