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
	rivals  map[role][]column // headings that fit a role as well as the chosen one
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
			if rivals := h.rivals[r]; len(rivals) > 0 {
				n.add(claims.Warning, where, "The column %q was used, and not %s. To use another, set column-%s.", c.heading, quoteHeadings(rivals), r)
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
	found := &header{row: row, columns: columns, roles: map[role]column{}, rivals: map[role][]column{}}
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
					found.rivals[r] = append(found.rivals[r], c)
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
	if !mayBeHeadings(cs) {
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

// mayBeHeadings spares most rows the look at their words: headings stand together, or beside few figures.
func mayBeHeadings(cs []cell) bool {
	balance, together := 0, 0
	for i := range cs {
		switch {
		case cs[i].taken:
		case cs[i].Kind == cells.Text:
			if balance, together = balance+2, together+1; together > 1 {
				return true
			}
		default:
			balance, together = balance-1, 0
		}
	}
	return balance > 0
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
