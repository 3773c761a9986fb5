package ledger

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/table"
)

// segment is one segment's claims as they are gathered, and what is doubtful about them.
type segment struct {
	claims.Listing
	reading engine.Reading

	undated, undatedLate sum // paid without a date: put at the valuation date, or left out because that is earlier than the listing's
	undatedClosings      int
	closedReserves       sum
	unbalanced           sum // incurred less paid and case reserves
}

// sum is a number of claims and their amount.
type sum struct {
	claims int
	amount float64
}

func (s *sum) add(amount float64) {
	if !equal(amount, 0) {
		s.claims, s.amount = s.claims+1, s.amount+amount
	}
}

// position is a claim's amounts at some time.
type position struct{ paid, reserve, recovered float64 }

func (p *position) add(q position) {
	p.paid, p.reserve, p.recovered = p.paid+q.paid, p.reserve+q.reserve, p.recovered+q.recovered
}

// gather puts each usable claim into its segment, and accounts for the rows and the amounts.
func (l *ledger) gather(segments []*segment, rows *table.RowCount) table.Reconciliation {
	attributes := l.readAttributes()
	l.prepare(segments, attributes)
	var read, usable, used position
	var steps []step
	var spells []spell
	for _, c := range l.claims {
		if c.used < c.all {
			read.add(l.asRead(c))
		}
		if c.used == 0 {
			continue
		}
		steps = l.history(steps[:0], c, l.usable(c))
		final := l.positionAfter(steps, l.usable(c))
		if usable.add(final); c.used == c.all {
			read.add(final)
		}
		s := segments[l.Segment.At(l.order[c.first])]
		if !s.holds(c) {
			rows.Outside += int(c.used)
			continue
		}
		rows.Used += int(c.used)
		if !l.open(s, c) {
			continue
		}
		known, late := l.addAmounts(s, c, steps)
		used.add(known)
		rows.Used, rows.Outside = rows.Used-late, rows.Outside+late
		if spells = spells[:0]; l.statuses.tells {
			spells = l.closings(spells, c, steps)
			s.close(spells, l.copies(c), known.reserve)
			s.undatedClosings += grid.OneIf(lastClosing(spells) != 0 && l.dated == nil && steps[0].day == 0)
		}
		l.describe(s, attributes, c, steps, lastClosing(spells))
	}
	return l.reconcile(read, usable, used)
}

func (s *segment) holds(c claim) bool {
	occurred := c.accident == 0 || c.accident >= s.From && (s.To == 0 || c.accident <= s.To)
	return occurred && s.From <= c.reported && c.reported <= s.Valuation
}

// positionAfter returns a claim's amounts after its last step.
func (l *ledger) positionAfter(steps []step, rows []int32) position {
	last := steps[len(steps)-1]
	p := position{last.paid, last.reserve, last.recovered}
	if l.hasOutstanding() {
		_, p.reserve = l.standing(rows)
	}
	return p
}

// asRead returns a claim's amounts with the rows that were set aside, as far as those can be read.
func (l *ledger) asRead(c claim) position {
	rows := slices.Sorted(slices.Values(l.order[c.first : c.first+c.all]))
	if !slices.ContainsFunc(rows, func(row int32) bool { return l.dayOf(row) == 0 }) {
		slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(l.dayOf(a), l.dayOf(b)) })
	}
	return l.positionAfter(l.history(nil, c, rows), rows)
}

func (l *ledger) reconcile(read, usable, used position) (r table.Reconciliation) {
	totals := func(read, usable, used float64) *table.Totals {
		t := &table.Totals{Read: read, Used: used}
		if !equal(read, usable) {
			t.SetAside = read - usable
		}
		if !equal(usable, used) {
			t.Outside = usable - used
		}
		return t
	}
	if l.Paid != nil {
		r.Paid = totals(read.paid, usable.paid, used.paid)
	}
	if l.hasOutstanding() || l.amounts.reserve.Numbers != nil && l.Paid != nil {
		r.CaseReserves = totals(read.reserve, usable.reserve, used.reserve)
	}
	if l.amounts.recovery.Numbers != nil {
		r.Recoveries = totals(read.recovered, usable.recovered, used.recovered)
	}
	return r
}

// copies is the number of claims that a row stands for.
func (l *ledger) copies(c claim) int {
	if l.Count == nil {
		return 1
	}
	return int(l.Count.At(l.order[c.first]))
}

// prepare gives each segment its columns, with room for what they will hold.
func (l *ledger) prepare(segments []*segment, attributes []attribute) {
	type room struct{ claims, payments, rows int }
	rooms := make([]room, len(segments))
	for _, c := range l.claims {
		if n := l.Segment.At(l.order[c.first]); c.used > 0 && segments[n].holds(c) {
			rooms[n].claims, rooms[n].rows = rooms[n].claims+l.copies(c), rooms[n].rows+int(c.used)
			for _, row := range l.usable(c) {
				if l.Paid.At(row) != 0 || l.Recovery.At(row) != 0 {
					rooms[n].payments++
				}
			}
		}
	}
	a, ids := &l.amounts, ""
	if l.IDs != nil {
		ids = l.IDs.Text()
	}
	for n, s := range segments {
		r := rooms[n]
		s.IDText, s.IDSpans = ids, roomIf[claims.TextSpan](l.IDs != nil, r.claims)
		s.Reported = roomIf[claims.Date](true, r.claims)
		s.Occurred = roomIf[claims.Date](l.Accident != nil, r.claims)
		s.Settled = roomIf[claims.Date](l.statuses.tells, r.claims)
		s.Amounts = roomIf[float64](a.byReport != nil, r.claims)
		s.Outstanding = roomIf[float64](l.hasOutstanding() && s.Valuation >= l.standsAt, r.claims)
		s.Payments = roomIf[claims.Payment](a.paidIsDated, r.payments)
		s.CaseChanges = roomIf[claims.Payment](a.reserve.Numbers != nil, r.rows)
		s.Recoveries = roomIf[claims.Payment](a.paidIsDated && a.recovery.Numbers != nil, 0)
		s.Snapshots = slices.DeleteFunc(slices.Clone(a.snapshots), func(day claims.Date) bool { return day > s.Valuation })
		for _, attribute := range attributes {
			values := make([]claims.AttributeValue, 0, r.claims)
			name := strings.Clone(attribute.Heading()) // or it would keep the whole of a text file in memory
			s.Attributes = append(s.Attributes, claims.Attribute{Name: name, Levels: attribute.Names, Values: values})
		}
	}
}

// roomIf returns an empty column, or nil if it is not wanted.
func roomIf[T any](wanted bool, n int) []T {
	if !wanted {
		return nil
	}
	return make([]T, 0, n)
}

// extend adds a value to a column that is wanted.
func extend[T any](column []T, value T) []T {
	if column == nil {
		return nil
	}
	return append(column, value)
}

// open adds a claim, or as many as its row counts, and reports whether there is any.
func (l *ledger) open(s *segment, c claim) bool {
	var id claims.TextSpan
	if l.IDs != nil {
		id = l.IDs.Span(l.order[c.first])
	}
	for range l.copies(c) {
		s.Reported, s.Occurred, s.IDSpans = append(s.Reported, c.reported), extend(s.Occurred, c.accident), extend(s.IDSpans, id)
		s.Settled, s.Amounts, s.Outstanding = extend(s.Settled, 0), extend(s.Amounts, 0), extend(s.Outstanding, 0)
	}
	return l.copies(c) > 0
}

// addAmounts gives the last claim its movements up to the valuation date. It returns where they end, and counts the later rows.
func (l *ledger) addAmounts(s *segment, c claim, steps []step) (known position, late int) {
	index := int32(len(s.Reported) - 1)
	move := func(movements []claims.Payment, day claims.Date, amount float64) []claims.Payment {
		if amount == 0 {
			return movements
		}
		return extend(movements, claims.Payment{Claim: index, Date: day, Amount: amount})
	}
	for _, step := range steps {
		day := step.day
		if day == 0 && l.amounts.paidIsDated && s.Valuation < l.standsAt {
			s.undatedLate.add(step.paid - known.paid)
			break
		} else if day == 0 {
			day = s.Valuation
			s.undated.add(step.paid - known.paid)
		}
		if day > s.Valuation {
			late += len(step.rows)
			continue
		}
		recovered := step.recovered - known.recovered
		if paid := step.paid - known.paid + recovered; recovered == 0 || !equal(paid, 0) {
			s.Payments = move(s.Payments, day, paid)
		}
		s.Payments, s.Recoveries = move(s.Payments, day, -recovered), move(s.Recoveries, day, recovered)
		s.CaseChanges = move(s.CaseChanges, day, step.reserve-known.reserve)
		known = position{step.paid, step.reserve, step.recovered}
	}
	if s.Amounts != nil || s.Outstanding != nil {
		amount, reserve := l.standing(l.usable(c))
		if s.Amounts != nil {
			s.Amounts[index] = amount
		}
		if s.Outstanding != nil {
			s.Outstanding[index], known.reserve = reserve, reserve
		}
	}
	if l.Incurred != nil && l.Reserve != nil && l.Paid != nil && late == 0 && s.Valuation >= l.standsAt {
		s.unbalanced.add(l.imbalance(l.usable(c), known))
	}
	return known, min(late, int(c.used)-1) // one row gives the claim's report
}

// close gives the last claims their closings up to the valuation date.
func (s *segment) close(spells []spell, copies int, reserve float64) {
	for index := len(s.Reported) - copies; index < len(s.Reported); index++ {
		for _, spell := range spells {
			switch {
			case spell.closed > s.Valuation:
			case spell.reopened == 0 || spell.reopened > s.Valuation:
				s.Settled[index] = spell.closed
			default:
				s.Reopenings = append(s.Reopenings, claims.Reopening{Claim: int32(index), Closed: spell.closed, Reopened: spell.reopened})
			}
		}
	}
	if s.Settled[len(s.Settled)-1] != 0 {
		s.closedReserves.add(reserve)
	}
}
