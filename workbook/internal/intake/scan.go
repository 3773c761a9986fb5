package intake

import (
	"context"
	"slices"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cells"
)

// scan reads a sheet once. Listings take their rows as they pass, and the other cells are kept.
func (r *reader) scan(ctx context.Context, s *sheet) error {
	var open []*listing
	var inside, rest []cells.Cell
	err := r.book.Scan(ctx, s.index, func(row cells.Row) error {
		if row.Index < s.window.top || row.Index > s.window.bottom {
			if row.Index < s.window.top {
				return s.keep(row)
			}
			return nil
		}
		for _, l := range open {
			from := slices.IndexFunc(row.Cells, func(c cells.Cell) bool { return int(c.Col) >= l.area.left })
			if from < 0 {
				continue
			}
			to := len(row.Cells)
			for to > from && int(row.Cells[to-1].Col) > l.area.right {
				to--
			}
			if inside = row.Cells[from:to]; len(inside) == 0 || !l.take(row.Index, inside) {
				continue
			}
			if len(inside) == len(row.Cells) {
				return nil
			}
			rest = append(append(rest[:0], row.Cells[:from]...), row.Cells[to:]...)
			row.Cells = rest
		}
		if err := s.keep(row); err != nil {
			return err
		}
		open = slices.DeleteFunc(open, func(l *listing) bool { return l.abandoned(row.Index) })
		for _, h := range r.headings.find(row.Index, s.span(row.Index, s.window.left, s.window.right), listingRoles, r.isListing) {
			same := func(l *listing) bool { return l.area.left <= h.right() && h.left() <= l.area.right }
			at := slices.IndexFunc(open, same)
			if at >= 0 && open[at].rows() > 0 {
				s.take(open[at].area) // its headings are no title
			}
			l := r.newListing(s, h)
			if at >= 0 && open[at].rows() > 0 && slices.Equal(open[at].columns, h.columns) && len(l.title.lines) == 0 {
				open[at].resume(row.Index) // the headings again, as on a new page
				continue
			}
			open, r.listings = append(slices.DeleteFunc(open, same), l), append(r.listings, l)
		}
		return nil
	})
	r.listings = slices.DeleteFunc(r.listings, func(l *listing) bool { return l.rows() == 0 && !l.failed() })
	for _, l := range r.listings {
		if l.sheet == s {
			s.take(l.area)
		}
	}
	return err
}

// isListing tells a listing's headings from a long table's, which has ages or valuations and no report dates.
func (r *reader) isListing(h *header) bool {
	dated := func(role role) bool {
		c, has := h.roles[role]
		return has && (c.sense.Has(day) || r.headings.named[role] != "" || !strings.Contains(c.heading, " ") || h.has(idRole))
	}
	if !h.has(accidentRole) {
		return h.has(reportRole) && (h.roles[reportRole].sense.Has(day) || r.headings.named[reportRole] != "")
	}
	long := r.headings.assign(h.row, h.columns, longRoles)
	if isLong(long) && !h.has(idRole) && !h.roles[reportRole].sense.Has(day) && !h.has(paymentRole) && (!h.has(delayRole) || !dated(accidentRole)) {
		return false
	}
	return h.has(reportRole, settlementRole, paymentRole) || h.has(delayRole) && dated(accidentRole)
}
