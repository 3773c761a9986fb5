package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

const (
	maxClaims   = 50_000_000
	mostOrigins = 40 // of the grain that is chosen without a setting
)

// countListing turns a listing into its segments' triangles, and accounts for its rows.
func (r *reader) countListing(l *listing, data *Data) []entry {
	source := l.sheet.areaName(l.area)
	defer func() { r.notes = append(r.notes, l.notes...) }()
	if r.settle(l, source); l.failed() {
		return nil
	}
	s := l.sift()
	data.Rows = cmp.Or(data.Rows, new(RowCount))
	data.Rows.Read, data.Rows.SetAside = data.Rows.Read+l.rows(), data.Rows.SetAside+len(s.setAside)
	data.SetAside = append(data.SetAside, s.setAside...)
	if s.explainRows(source, r.reading("").MaxSetAside); l.failed() {
		return nil
	}
	books := r.openBooks(s, source)
	if l.failed() {
		return nil
	}
	s.gather(books, data.Rows)
	books = slices.DeleteFunc(books, func(b *book) bool { return len(b.Reported) == 0 })
	if len(books) == 0 {
		l.add(claims.Error, source, "No claim lies within the valuation, origin-from and origin-to dates. Check those settings.")
		return nil
	}
	for _, b := range books {
		b.From = cmp.Or(b.From, b.firstDay.MonthEnd().AddMonths(-1)+1)
	}
	from := slices.MinFunc(books, func(a, b *book) int { return cmp.Compare(a.From, b.From) }).From
	var entries []entry
	for _, b := range books {
		reading := r.reading(b.Segment)
		calendar := claims.Calendar{Months: reading.GrainMonths, YearEnd: reading.YearEnd}
		if calendar.Months == 0 {
			for _, calendar.Months = range slices.Backward(lengths) {
				if len(calendar.Periods(from, b.LastDay())) <= mostOrigins {
					break
				}
			}
			l.add(claims.Info, source, "The claims were counted in %s. For another period, set grain.", periodName(calendar.Months))
		}
		b.explain(&l.notes, reading.Valuation == 0, reading.OriginFrom == 0)
		triangles, err := b.Triangles(calendar)
		if err != nil {
			l.add(claims.Error, source, "The listing cannot be counted: %v.", err)
		}
		for _, t := range triangles {
			entries = append(entries, entry{Triangle: t, sheet: l.sheet, top: l.row})
		}
	}
	return entries
}

// settle decides how the listing's dates and numbers are read, and which of its columns have anything.
func (r *reader) settle(l *listing, source string) {
	order := l.dates.order(&l.notes, source, r.reading("").DateOrder)
	mark := r.decimalMark(&l.notes, source, l.marks)
	for role, c := range map[role]**dateColumn{accidentRole: &l.accident, reportRole: &l.report, settlementRole: &l.settlement,
		paymentRole: &l.payment, valuationRole: &l.valuation} {
		// A heading such as "Closed" may stand over yes and no.
		if *c != nil && ((*c).filled == 0 || !(*c).sense.Has(day) && len((*c).words) == min(wordsKept, (*c).filled)) {
			*c = nil
			delete(l.roles, role)
		} else if *c != nil {
			(*c).settle(order)
		}
	}
	for role, c := range map[role]**numberColumn{paidRole: &l.paid, incurredRole: &l.incurred, delayRole: &l.delay, countRole: &l.count} {
		if *c != nil && (*c).filled == 0 {
			*c = nil
			delete(l.roles, role)
		} else if *c != nil {
			(*c).settle(mark)
		}
	}
	l.explain(&l.notes, source, "listing", []role{idRole, accidentRole, reportRole, delayRole, settlementRole, paymentRole, paidRole, incurredRole, countRole, segmentRole})
	r.checkColumns(l, source)
}

// checkColumns refuses a listing whose columns would be read as something that they may not be.
func (r *reader) checkColumns(l *listing, source string) {
	reading := r.reading("")
	for _, role := range listingRoles {
		if named := r.headings.named[role]; named != "" && !l.has(role) && !spelling.Same(named, "none") {
			l.add(claims.Error, source, "column-%s is %q, but no column with that heading has anything. The headings are %s.", role, named, l.quoted())
		}
	}
	switch reports := l.report != nil || l.delay != nil; {
	case l.failed():
	case l.accident == nil && (l.report == nil || reading.OriginFrom == 0 || reading.OriginTo == 0):
		l.add(claims.Error, source, "No column of accident dates was found among %s. Set column-accident to its heading. "+
			"If there are only report dates, set origin-from and origin-to to the exposure's first and last day.", l.quoted())
	case !reports && (l.stray != nil && r.headings.named[reportRole] == "" || l.payment == nil && l.settlement == nil):
		l.add(claims.Error, source, "No column of report dates was found among %s. Set column-report to its heading, "+
			"or to none to count each claim at its first payment.", l.quoted())
	case !reports:
		l.add(claims.Info, source, "There are no report dates, so each claim counts at its first payment.")
	}
	if v := l.valuation; v != nil && (l.paid != nil || l.incurred != nil) && l.payment == nil && slices.Min(v.days) != slices.Max(v.days) {
		l.paid, l.incurred = nil, nil
		l.add(claims.Warning, source, "The amounts were not read: the rows stand at several dates under %q, so they may be running totals. "+
			"If they are payments, set column-payment to that heading.", v.heading)
	}
	if l.paid != nil && l.payment != nil && l.paid.sense.Has(spelling.Cumulative) && l.ids != nil {
		l.add(claims.Warning, source, "The amounts under %q were added up as single payments. Check that they are not running totals.", l.paid.heading)
	}
	if l.count != nil {
		total := 0.0
		for _, n := range l.count.values {
			if n > 0 {
				total += n
			}
		}
		if total > maxClaims {
			l.add(claims.Error, source, "The rows count more than the limit of 50 million claims. Give them as a triangle.")
		}
	}
	if len(l.segments.names) > maxTriangles {
		l.add(claims.Error, source, "There are %d segments, and the limit is 20,000 triangles. Set column-segment to another heading, or to none.", len(l.segments.names))
	}
	if len(l.pending) > 0 {
		l.add(claims.Info, source, "The rows from %d on have no dates and stand apart, so they were not read as claims.", l.pending[0]+1)
	}
}

func (s *sifted) explainRows(source string, most float64) {
	if n := len(s.setAside); n > 0 {
		var examples []string
		for _, row := range s.setAside[:min(n, 3)] {
			examples = append(examples, fmt.Sprintf("row %d: %s", row.Row, row.Reason))
		}
		if share := float64(n) / float64(s.rows()); share > most || n == s.rows() {
			s.add(claims.Error, source, "%d of %d rows (%.1f%%) cannot be used, which is more than max-set-aside (%.4g%%). Correct them, or raise that setting.",
				n, s.rows(), 100*share, 100*most)
			for _, row := range s.setAside[:min(n, maxErrors-1)] {
				s.add(claims.Error, s.sheet.cellName(row.Row-1, s.area.left), "The row cannot be used: %s.", row.Reason)
			}
		} else {
			s.add(claims.Warning, source, "%d of %d rows cannot be used and were set aside, such as %s.", n, s.rows(), few(examples))
		}
	}
	if s.repeats != nil {
		s.add(claims.Warning, source, "Rows %s are duplicates of an earlier row of their claim. The claim counts once, but every payment counts.", few(s.repeats))
	}
	if s.joined && s.incurred != nil {
		s.add(claims.Info, source, "A claim's incurred amounts were added up, but for those that repeat its first.")
	}
	if s.ids == nil && s.payment != nil {
		s.add(claims.Warning, source, "There are no claim ids, so every payment counts as a claim. If a column has them, set column-id.")
	}
}

// openBooks starts a book for each segment, with its dates.
func (r *reader) openBooks(s *sifted, source string) []*book {
	const longSilence = 2 * 365 // days without a report
	last, before := slices.Max(s.reported), claims.Date(0)
	for _, d := range s.reported {
		if d < last {
			before = max(before, d)
		}
	}
	names, fallback := s.segments.names, r.segmentOf(s.sheet, s.title, false)
	if names == nil {
		names = []string{""}
	}
	books := make([]*book, len(names))
	for n, name := range names {
		if name == "" && len(names) > 1 {
			s.add(claims.Warning, source, "Some rows have no segment. They were reserved together, as \"No segment\".")
			name = "No segment"
		}
		reading := r.reading(cmp.Or(name, fallback))
		books[n] = &book{Listing: claims.Listing{Segment: cmp.Or(name, fallback), Source: source, From: reading.OriginFrom, To: reading.OriginTo,
			Valuation: cmp.Or(reading.Valuation, last.MonthEnd())}}
		switch {
		case reading.Valuation == 0 && last-before > longSilence && s.rows() > 50:
			s.add(claims.Warning, source, "The last report, on %s, comes years after all others, and sets the valuation date. Check it, or set valuation.", last)
		case reading.Valuation == 0:
			s.add(claims.Info, source, "The valuation date is %s, the end of the last report's month. For another, set valuation.", last.MonthEnd())
		case reading.Valuation > last.MonthEnd().AddMonths(1) && s.rows() > 50:
			s.add(claims.Warning, source, "The last report is on %s, well before the valuation date %s. Check that the listing is complete.", last, reading.Valuation)
		}
	}
	for row := range s.rows() {
		books[s.segmentAt(row)].rows++
	}
	return books
}

// explain warns of payments that are in no triangle, and of a listing that misses its first reports.
func (b *book) explain(n *notes, valuationGuessed, startGuessed bool) {
	if b.undatedRows > 0 {
		n.add(claims.Warning, b.Segment, "%d amounts paid, %.0f in all, have no payment or settlement date, and are not in the paid triangle.", b.undatedRows, b.undated)
	}
	if b.lateRows > 0 && valuationGuessed {
		n.add(claims.Warning, b.Segment, "%d payments, %.0f in all, are later than the valuation date %s and were left out. To use them, set valuation.",
			b.lateRows, b.late, b.Valuation)
	}
	if b.Occurred == nil || !startGuessed {
		return
	}
	// Were all reports there, some of the oldest accidents would have been reported within a month, as others are.
	const fewest = 5
	firstReport, early := slices.Min(b.Reported), 0
	for _, occurred := range b.Occurred {
		early += btoi(occurred < firstReport-31)
	}
	quick := 0
	for c, reported := range b.Reported {
		quick += btoi(reported-b.Occurred[c] <= 31)
	}
	if early*quick >= fewest*len(b.Reported) {
		n.add(claims.Warning, b.Segment, "%d accidents lie over a month before the first report, on %s, so the listing seems to start after claims "+
			"were already being reported. That overstates delays; set origin-from to that date.", early, firstReport)
	}
}
