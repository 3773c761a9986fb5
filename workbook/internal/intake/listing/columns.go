package listing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/listing/column"
	"github.com/runoff/runoff/workbook/internal/intake/listing/ledger"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

const maxClaims = 50_000_000

// Count turns the listing into its segments' triangles, and accounts for its rows.
func (l *listing) Count(segment string, valuation claims.Date) (counted table.Counted) {
	source := l.sheet.AreaName(l.area)
	l.dropEmptyColumns()
	l.doubtSettlement()
	l.explainColumns(source)
	l.checkColumns(source)
	said, extract := l.notes, l.Extract
	in := ledger.Input{Extract: &extract, File: l.sheet.File, Source: source, Fallback: segment}
	in.Titled, in.TitleIsSure = l.titleDate()
	if len(l.Parts) == 1 || l.Valuation == nil { // among several loss runs, an answer dates only its own
		in.Answered = valuation
	}
	*l = listing{} // lets go of each column as soon as the ledger does
	if !said.Failed() {
		counted = ledger.Count(in)
	}
	counted.Notes = append(said, counted.Notes...)
	return counted
}

// titleDate returns the date that a title or the sheet's name gives, or 0, and whether it is called a valuation date.
func (l *listing) titleDate() (day claims.Date, sure bool) {
	if len(l.Parts) > 1 && l.Valuation != nil {
		return 0, false
	}
	day, sure = l.title.Date()
	named, _ := labels.ReadTitle(strings.ReplaceAll(l.sheet.Name, "_", " ")).Date()
	if l.sheet.File.Delimiter != 0 || len(l.Parts) > 1 {
		named = 0 // a file's name outlives its content, and a sheet's dates only its own rows
	}
	return cmp.Or(day, named), sure
}

func (l *listing) dropEmptyColumns() {
	for _, p := range l.DatePlaces() {
		if c := *p.Column; c != nil && (c.Filled == 0 || !c.Sense.Has(spelling.Day) && c.OnlyWords()) {
			drop(l, p)
		}
	}
	for _, p := range l.NumberPlaces() {
		if c := *p.Column; c != nil && c.Filled == 0 {
			drop(l, p)
		}
	}
	for _, p := range []column.Place[column.Texts]{{Role: labels.TypeRole, Column: &l.Type}, {Role: labels.StatusRole, Column: &l.Status}} {
		if c := *p.Column; c != nil && (c.TooMany() || slices.Equal(c.Names, []string{""})) {
			drop(l, p)
		}
	}
	if l.Segment != nil && l.roles.headings.Named(labels.SegmentRole) == "" && l.segmentsAreFigures() {
		drop(l, column.Place[column.Texts]{Role: labels.SegmentRole, Column: &l.Segment})
	}
}

// doubtSettlement takes a column that was guessed to date settlements for one of payments, if no row lacks it.
func (l *listing) doubtSettlement() {
	r := l.roles
	at := slices.Index(r.guessed, labels.SettlementRole)
	if at >= 0 && l.Settlement != nil && l.Settlement.Filled == l.Rows() && l.Paid != nil && r.isOpen(labels.PaymentRole) {
		l.Payment, r.Roles[labels.PaymentRole], r.guessed[at] = l.Settlement, l.Settlement.Column, labels.PaymentRole
		drop(l, column.Place[column.Dates]{Role: labels.SettlementRole, Column: &l.Settlement})
	}
}

func drop[C any](l *listing, p column.Place[C]) {
	*p.Column = nil
	delete(l.roles.Roles, p.Role)
}

// segmentsAreFigures reports whether the names are rather row numbers or amounts, under a heading such as "Line no" or "Cover limit".
func (l *listing) segmentsAreFigures() bool {
	s := l.Segment
	return len(s.Columns) == 1 && (s.Columns[0].Sense.Has(spelling.Unknown) || 2*len(s.Names) > l.Rows() || s.TooMany()) &&
		!slices.ContainsFunc(s.Names, func(name string) bool { return name != "" && !spelling.ParseNumeral(name).Valid() })
}

// explainColumns says what was taken for what, what was guessed, and what was left.
func (l *listing) explainColumns(source string) {
	r := l.roles
	r.Explain(&l.notes, source, "listing", allRoles)
	var guesses []string
	for _, role := range r.guessed {
		if r.Has(role) {
			guesses = append(guesses, fmt.Sprintf("column-%s is %q", role, r.Roles[role].Heading))
		}
	}
	if guesses != nil {
		l.notes.Add("columns-guessed", r.doubt(), source, "The headings do not say what every column holds. By the figures, and by "+
			"the order in which a claim's dates run, %s. If not, set those.", strings.Join(guesses, ", "))
	}
	for _, role := range moneyRoles {
		if parts := r.parts[role]; len(parts) > 0 && r.Has(role) {
			l.notes.Add("columns-added", claims.Info, source, "%s was added to %q.", labels.Quote(parts), r.Roles[role].Heading)
		}
	}
	unused := r.spare(func(p *profile) bool { return l.Segment == nil || !slices.Contains(l.Segment.Columns, p.Column) })
	if len(unused) > 0 {
		l.notes.Add("unused-columns", claims.Info, source, "These columns are in no triangle: %s. To use one, name it in a column- setting.",
			quote(unused))
	}
	l.warnOfUnused(source)
}

// doubt is a warning where the guess had a choice.
func (r *roles) doubt() claims.Level {
	dates := len(slices.DeleteFunc(slices.Clone(r.profiles), func(p *profile) bool { return !p.holdsDates() }))
	if r.bare || dates > 2 && slices.ContainsFunc(r.guessed, func(role labels.Role) bool { return slices.Contains(dateRoles, role) }) {
		return claims.Warning
	}
	return claims.Info
}

func quote(profiles []*profile) string {
	columns := make([]labels.Column, len(profiles))
	for n, p := range profiles {
		columns[n] = p.Column
	}
	return labels.Quote(columns)
}

// warnOfUnused names the spare columns that would change the figures if they are what they seem.
func (l *listing) warnOfUnused(source string) {
	r := l.roles
	if cells := r.countsOfCells(); cells != nil && r.isOpen(labels.CountRole) {
		l.notes.Add("rows-may-be-cells", claims.Warning, source, "Each row was counted as one claim. If %q has numbers of claims, "+
			"set column-count to it, and otherwise to none.", cells.Heading)
	}
	later := r.eventDates(func(p *profile) bool { return l.Accident != nil && r.precedes(r.of(labels.AccidentRole), p) })
	if len(later) > 0 && l.Paid != nil && !r.Has(labels.SettlementRole, labels.ValuationRole) && r.isOpen(labels.PaymentRole) {
		l.notes.Add("paid-by-report-date", claims.Warning, source, "The amounts paid were counted by report date. If %q has the dates "+
			"on which they were paid, set column-payment to it, and otherwise to none.", later[0].Heading)
	}
	money := r.moneyColumns()
	expectsAmounts := len(money) > 1 && r.guessedDates() || len(money) > 0 && r.Has(labels.PaymentRole)
	if expectsAmounts && !r.Has(moneyRoles...) && r.isOpen(labels.PaidRole) {
		l.notes.Add("amounts-unknown", claims.Warning, source, "Only the claims were counted. If %s hold their amounts, "+
			"set column-paid, column-recovery, column-reserve or column-incurred.", quote(money))
	}
	isComponent := func(p *profile) bool {
		named := slices.Contains(r.Rivals[labels.PaidRole], p.Column) // in a warning of its own
		return p.looksLikeMoney() && p.Sense.Has(spelling.Component) && p.Sense.Has(labels.Paid) && !named
	}
	mayBePart := l.Paid != nil && !l.Paid.Sense.Has(spelling.Total) && r.headings.Named(labels.PaidRole) == ""
	if parts := r.spare(isComponent); len(parts) > 0 && mayBePart && !r.addUpTo(parts, labels.PaidRole) {
		l.notes.Add("paid-in-parts", claims.Warning, source, "Paid is %q alone, without %s. To add them, list all the headings in column-paid.",
			l.Paid.Heading, quote(parts))
	}
}

// addUpTo reports whether a role's column is, row by row, the sum of some others.
func (r *roles) addUpTo(parts []*profile, role labels.Role) bool {
	for row, rest := range r.of(role).values {
		for _, p := range parts {
			if !math.IsNaN(p.values[row]) {
				rest -= p.values[row]
			}
		}
		if math.Abs(rest) > 1 {
			return false
		}
	}
	return true
}

// checkColumns refuses a listing whose columns would be read as something that they may not be.
func (l *listing) checkColumns(source string) {
	r, reading := l.roles, l.sheet.File.Reading("")
	for _, role := range allRoles {
		if named := r.headings.Named(role); named != "" && !r.Has(role) && !spelling.Same(named, "none") {
			l.notes.Add("named-column-missing", claims.Error, source,
				"column-%s is %q, but no column with that heading has anything. The headings are %s.", role, named, r.Quoted())
		}
	}
	firstValued, lastValued := l.Valuation.Span()
	switch reports := l.Report != nil || l.Delay != nil; {
	case l.notes.Failed():
	case l.Accident == nil && (l.Report == nil || reading.OriginFrom == 0 || reading.OriginTo == 0):
		l.notes.Add("no-accident-dates", claims.Error, source, "No column of accident dates was found among %s. Set column-accident to "+
			"its heading, or column-valuation if this is a long table. If there are only report dates, set origin-from and origin-to "+
			"to the exposure's first and last day.", r.Quoted())
	case r.byYears && (reading.GrainMonths%12 != 0 || reading.YearEnd%12 != 0):
		l.notes.Add("accident-years-only", claims.Error, source, "The accidents are dated only by calendar year, under %q, so they "+
			"cannot be counted in other periods. Remove the settings grain and year-end, or add a column of accident dates.", l.Accident.Heading)
	case !reports && l.Payment == nil && l.Settlement == nil && firstValued == lastValued:
		l.notes.Add("no-report-dates", claims.Error, source, "No column of report dates was found among %s. Set column-report to its heading, "+
			"or to none to count each claim at its first payment.", r.Quoted())
	case !reports:
		l.notes.Add("counted-at-first-payment", claims.Info, source, "There are no report dates, so each claim counts at its first dated row.")
	}
	if l.Delay != nil && l.Delay.Sense.Months() == 0 && !l.Delay.Sense.Has(spelling.Days) {
		l.notes.Add("delays-in-days", claims.Info, source, "The delays under %q were read as days. If they are months, say so in the heading.",
			l.Delay.Heading)
	}
	if l.countedClaims() > maxClaims {
		l.notes.Add("too-many-claims", claims.Error, source, "The rows count more than the limit of 50 million claims. Give them as a triangle.")
	}
	if l.Segment != nil && l.Segment.TooMany() {
		l.notes.Add("too-many-triangles", claims.Error, source,
			"There are more segments than the limit of 20,000 triangles. Set column-segment to another heading, or to none.")
	}
}

func (l *listing) countedClaims() (total float64) {
	for row := int32(0); l.Extract.Count != nil && int(row) < l.Rows(); row++ {
		total += max(0, l.Extract.Count.At(row))
	}
	return total
}
