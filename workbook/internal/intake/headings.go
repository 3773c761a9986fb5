package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// role is what a column holds. The setting column-ROLE names its heading.
type role string

const (
	idRole         role = "id"
	accidentRole   role = "accident"
	reportRole     role = "report"
	delayRole      role = "delay"
	settlementRole role = "settlement"
	paymentRole    role = "payment"
	paidRole       role = "paid"
	incurredRole   role = "incurred"
	countRole      role = "count"
	segmentRole    role = "segment"
	originRole     role = "origin"
	ageRole        role = "age"
	valuationRole  role = "valuation"
	premiumRole    role = "premium"
)

// A pattern fits a heading that has one of each group of senses, and nothing else but what it allows.
type pattern struct {
	groups []spelling.Sense
	allows spelling.Sense
}

func needs(groups ...spelling.Sense) pattern { return pattern{groups: groups} }

func (p pattern) and(allows spelling.Sense) pattern { return pattern{p.groups, allows} }

func (p pattern) fits(sense spelling.Sense) bool {
	allowed := p.allows | spelling.Claim | spelling.Claims
	for _, group := range p.groups {
		if !sense.Has(group) {
			return false
		}
		allowed |= group
	}
	return sense.Only(allowed)
}

const (
	day      = spelling.Day
	when     = spelling.Day | spelling.Unit
	reported = spelling.Report | spelling.Reported
	paid     = spelling.Paid | spelling.Payment
	money    = spelling.Amount | spelling.Total | spelling.Qualifier | spelling.Basis
	other    = spelling.Unknown
)

// patterns lists each role's headings, the surest first.
var patterns = map[role][]pattern{
	idRole: {needs(spelling.Number, spelling.Claim), needs(spelling.Number, spelling.Accident), needs(spelling.Number), needs(spelling.Claim)},
	accidentRole: {needs(spelling.Accident, day), needs(spelling.Origin|spelling.Incurred, day), needs(spelling.Claim, day),
		needs(spelling.Accident, day).and(other), needs(spelling.Accident), needs(spelling.Accident, spelling.Month)},
	reportRole:     {needs(reported, day), needs(reported, day).and(other), needs(reported), needs(reported, spelling.Month)},
	delayRole:      {needs(spelling.Delay|spelling.Age, reported).and(spelling.Days | spelling.Month), needs(spelling.Delay).and(spelling.Days | spelling.Month), needs(spelling.Age, spelling.Days), needs(reported, spelling.Days)},
	settlementRole: {needs(spelling.Settlement, day), needs(spelling.Settlement, day).and(other), needs(spelling.Settlement), needs(spelling.Settlement, spelling.Month)},
	paymentRole:    {needs(paid, day), needs(paid, day).and(other)},
	paidRole: {needs(paid, spelling.Total).and(money), needs(paid).and(money), needs(spelling.Settlement, spelling.Amount).and(money),
		needs(paid).and(money | other), needs(spelling.Amount).and(money)},
	incurredRole: {needs(spelling.Incurred, spelling.Total).and(money), needs(spelling.Incurred).and(money), needs(spelling.Incurred).and(money | other)},
	countRole:    {needs(spelling.Count).and(reported)},
	segmentRole:  {needs(spelling.Segment), needs(spelling.Segment).and(spelling.Number | other)},
	originRole: {needs(spelling.Accident|spelling.Origin, spelling.Unit), needs(spelling.Claim|spelling.Claims, spelling.Unit),
		needs(spelling.Accident | spelling.Origin).and(day), needs(reported, spelling.Unit), needs(spelling.Unit)},
	ageRole:       {needs(spelling.Age | spelling.Delay).and(when | reported), needs(spelling.Month)},
	valuationRole: {needs(spelling.Valuation).and(when), needs(paid|reported, spelling.Unit)},
	premiumRole:   {needs(spelling.Premium, spelling.Earned).and(money | other), needs(spelling.Premium).and(money | other)},
}

// column is a heading and its place.
type column struct {
	col     int
	heading string
	sense   spelling.Sense
}

// header is a row of headings, with the role of those that have one.
type header struct {
	row     int
	columns []column
	roles   map[role]column
	rivals  map[role][]string // headings that fit a role as well as the chosen one
}

func (h *header) has(roles ...role) bool {
	return slices.ContainsFunc(roles, func(r role) bool { _, found := h.roles[r]; return found })
}

func (h *header) left() int  { return h.columns[0].col }
func (h *header) right() int { return h.columns[len(h.columns)-1].col }

// spare returns the columns without a role.
func (h *header) spare() []column {
	return slices.DeleteFunc(slices.Clone(h.columns), func(c column) bool {
		for _, used := range h.roles {
			if used.col == c.col {
				return true
			}
		}
		return false
	})
}

func (h *header) quoted() string { return quoteHeadings(h.columns) }

func quoteHeadings(columns []column) string {
	const most = 30
	var quoted []string
	for _, c := range columns[:min(most, len(columns))] {
		quoted = append(quoted, fmt.Sprintf("%.60q", c.heading))
	}
	return strings.Join(quoted, ", ")
}

// explain says which column was taken for what.
func (h *header) explain(n *notes, where, table string, roles []role) {
	var taken []string
	for _, r := range roles {
		if c, found := h.roles[r]; found {
			taken = append(taken, fmt.Sprintf("%s from %q", r, c.heading))
			if rivals := h.rivals[r]; rivals != nil {
				n.add(claims.Warning, where, "The column %q was used, and not %s. To use another, set column-%s.", c.heading, few(rivals), r)
			}
		}
	}
	n.add(claims.Info, where, "Read as a %s: %s.", table, strings.Join(taken, ", "))
}

// headings gives roles to columns.
type headings struct {
	named  map[role]string
	senses map[string]spelling.Sense
}

func newHeadings(settings engine.Settings) headings {
	h := headings{named: map[role]string{}, senses: map[string]spelling.Sense{}}
	for r := range patterns {
		if heading := settings.Value("column-"+string(r), ""); heading != "" {
			h.named[r] = heading
		}
	}
	return h
}

func (h headings) senseOf(text string) spelling.Sense {
	const mostKept, longest = 10_000, 80
	if len(text) > longest {
		return spelling.Unknown
	}
	sense, known := h.senses[text]
	if !known {
		if sense = spelling.SenseOf(text); len(h.senses) < mostKept {
			h.senses[text] = sense
		}
	}
	return sense
}

// isNamed reports whether a setting gives the heading that role.
func (h headings) isNamed(r role, heading string) bool {
	return h.named[r] != "" && (spelling.Same(h.named[r], heading) ||
		r == segmentRole && slices.ContainsFunc(strings.Split(h.named[r], ","), func(one string) bool { return spelling.Same(one, heading) }))
}

func (h headings) assign(row int, columns []column, roles []role) *header {
	found := &header{row: row, columns: columns, roles: map[role]column{}, rivals: map[role][]string{}}
	for _, r := range roles {
		if at := slices.IndexFunc(columns, func(c column) bool { return h.isNamed(r, c.heading) }); at >= 0 {
			found.roles[r] = columns[at]
		}
	}
	for _, r := range roles {
		spare := found.spare()
		for _, p := range patterns[r] {
			if found.has(r) || h.named[r] != "" {
				break
			}
			for _, c := range spare {
				switch fits := p.fits(c.sense); {
				case fits && found.has(r):
					found.rivals[r] = append(found.rivals[r], fmt.Sprintf("%q", c.heading))
				case fits:
					found.roles[r] = c
				}
			}
		}
	}
	return found
}

// find returns the headers in a row: one, or several where empty columns part whole tables.
func (h headings) find(row int, cs []cell, roles []role, whole func(*header) bool) []*header {
	// A row of headings has few figures beside its words, which spares most rows the look at their words.
	balance := 0
	for i := range cs {
		if cs[i].Kind == cells.Text && !cs[i].taken {
			balance += 2
		} else if !cs[i].taken {
			balance--
		}
	}
	if balance <= 0 {
		return nil
	}
	var columns []column
	var all spelling.Sense
	for i := range cs {
		if c := &cs[i]; !c.taken && c.isWords() {
			columns = append(columns, column{int(c.Col), c.shown(), h.senseOf(c.Text)})
			all |= columns[len(columns)-1].sense
		}
	}
	if len(columns) == 0 || !all.Has(when|reported|spelling.Accident|spelling.Origin) && len(h.named) == 0 {
		return nil
	}
	var parts []*header
	for from, to := 0, 1; to <= len(columns); to++ {
		if to == len(columns) || columns[to].col > columns[to-1].col+1 {
			if part := h.assign(row, columns[from:to], roles); whole(part) {
				parts = append(parts, part)
			}
			from = to
		}
	}
	// A part stands alone only if the rest of the row adds nothing to it.
	if joined := h.assign(row, columns, roles); len(parts) < 2 && whole(joined) && (parts == nil || len(joined.roles) > len(parts[0].roles)) {
		return []*header{joined}
	}
	return parts
}

// segmentColumns returns every column that names segments.
func (h headings) segmentColumns(found *header) []column {
	first, has := found.roles[segmentRole]
	if !has {
		return nil
	}
	return append([]column{first}, slices.DeleteFunc(found.spare(), func(c column) bool {
		if h.named[segmentRole] != "" {
			return !h.isNamed(segmentRole, c.heading)
		}
		return !patterns[segmentRole][0].fits(c.sense)
	})...)
}

// headingsFound quotes the row that looks most like the headings of a table.
func (s *sheet) headingsFound() string {
	const rowsTried = 30
	var best []column
	for _, row := range s.order[:min(rowsTried, len(s.order))] {
		var columns []column
		for _, c := range s.row(row) {
			if c.isWords() && !spelling.ParseDate(c.Text).Valid() {
				columns = append(columns, column{heading: c.shown()})
			}
		}
		if len(columns) > max(1, len(best)) {
			best = columns
		}
	}
	if best == nil {
		return ""
	}
	return fmt.Sprintf("Sheet %q has the headings %s. If it is a listing, set column-accident and column-report to the headings of those dates; "+
		"if a long table, column-origin, column-age and column-paid.", s.name, quoteHeadings(best))
}

// noteUnread remembers a sheet without data, and warns if it looks as if it had some.
func (r *reader) noteUnread(s *sheet) {
	const manyRows = 20
	found := s.headingsFound()
	if found != "" {
		r.unread = append(r.unread, found)
	}
	dated, figures := 0, 0
	for _, row := range s.order[:min(2*manyRows, len(s.order))] {
		for _, c := range s.row(row) {
			figures += btoi(c.isNumber())
		}
		if slices.ContainsFunc(s.row(row), func(c cell) bool { return c.label().Date.Valid() }) {
			dated++
		}
	}
	switch {
	case dated >= manyRows:
		r.add(claims.Warning, s.name, "The sheet has rows with dates, but was not read. %s", found)
	case figures > manyRows:
		r.add(claims.Info, s.name, "No triangle or listing was found on this sheet.")
	}
}
