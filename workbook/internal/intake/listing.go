package intake

import (
	"hash/maphash"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// listingRoles is in the order in which the roles get to choose their columns.
var listingRoles = []role{paymentRole, settlementRole, delayRole, reportRole, accidentRole, idRole, incurredRole, paidRole, countRole, segmentRole, valuationRole}

// listing gathers a table of claims or payments into compact columns, a row at a time.
type listing struct {
	*header
	notes
	sheet *sheet
	area  area
	title title

	accident, report, settlement, payment, valuation *dateColumn // nil without such a column
	paid, incurred, delay, count                     *numberColumn

	dates    dateEvidence
	marks    spelling.Marks
	line     []int32  // each row's place on the sheet
	ids      []uint64 // hashed; 0 for none
	segment  []int32
	segments segmentNames

	kind        *column         // says which rows are payments and which move the reserve
	reserves    map[string]bool // by its texts
	reserveRows int

	currencies segmentNames // from a column of them that does not name segments

	idCol    int
	byColumn []*cells.Cell // the row being read
	pending  []int         // rows since the last one taken that may or may not be claims
	checked  bool          // the columns without a role have been looked at
	stray    *column       // one of them that has dates
	from1904 bool
}

var idSeed = maphash.MakeSeed()

func (r *reader) newListing(s *sheet, h *header) *listing {
	l := &listing{header: h, sheet: s, area: area{h.row, h.left(), h.row, h.right()}, idCol: -1, from1904: r.contents.Date1904,
		title: readTitle(s.linesAbove(h.row, h.left(), h.right())...), byColumn: make([]*cells.Cell, h.right()-h.left()+1)}
	if h.has(reportRole) {
		delete(h.roles, delayRole)
	}
	if h.has(idRole) {
		l.idCol = h.roles[idRole].col
		delete(h.roles, countRole)
	}
	for role, column := range map[role]**dateColumn{accidentRole: &l.accident, reportRole: &l.report, settlementRole: &l.settlement,
		paymentRole: &l.payment, valuationRole: &l.valuation} {
		if h.has(role) {
			*column = &dateColumn{column: h.roles[role]}
		}
	}
	for role, column := range map[role]**numberColumn{paidRole: &l.paid, incurredRole: &l.incurred, delayRole: &l.delay, countRole: &l.count} {
		if h.has(role) {
			*column = &numberColumn{column: h.roles[role]}
		}
	}
	for _, c := range h.spare() {
		if c.sense.Has(spelling.Kind) && c.sense.Has(spelling.Payment|spelling.Incremental) && l.paid != nil && !l.paid.sense.Has(spelling.Paid) {
			l.kind, l.reserves = &c, map[string]bool{}
		}
	}
	l.segments.columns = r.headings.segmentColumns(h)
	h.rivals[segmentRole] = nil
	l.currencies.columns = slices.DeleteFunc(h.spare(), func(c column) bool {
		return c.sense != spelling.Currency|spelling.Filler && c.sense != spelling.Currency|spelling.Filler|spelling.Number || slices.Contains(l.segments.columns, c)
	})
	return l
}

func (l *listing) rows() int { return len(l.line) }

func (l *listing) cell(col int) *cells.Cell { return l.byColumn[col-l.area.left] }

func (l *listing) dateColumns() [5]*dateColumn {
	return [5]*dateColumn{l.accident, l.report, l.settlement, l.payment, l.valuation}
}

func (l *listing) numberColumns() [4]*numberColumn {
	return [4]*numberColumn{l.paid, l.incurred, l.delay, l.count}
}

func (l *listing) complain(row int, c *cells.Cell) {
	if len(l.notes) <= maxErrors {
		l.add(claims.Error, l.sheet.cellName(row, int(c.Col)), unsavedFormula)
	}
}

func (l *listing) push(row int, dates [5]spelling.Written, byColumn []*cells.Cell) {
	at := func(col int) *cells.Cell { return byColumn[col-l.area.left] }
	for n, c := range l.dateColumns() {
		if c != nil {
			c.push(dates[n], at(c.col), &l.dates)
		}
	}
	for _, c := range l.numberColumns() {
		if c == nil {
			continue
		}
		if c == l.paid && l.kind != nil && l.movesReserve(at(l.kind.col)) {
			c.push(nil, &l.marks)
			l.reserveRows++
		} else if c.push(at(c.col), &l.marks); at(c.col) != nil && at(c.col).Kind == cells.Unsaved {
			l.complain(row, at(c.col))
		}
	}
	if l.idCol >= 0 {
		l.ids = append(l.ids, hashID(at(l.idCol)))
	}
	if l.segments.columns != nil {
		l.segment = append(l.segment, l.segments.index(at))
	}
	if l.currencies.columns != nil && len(l.currencies.names) < 10 {
		l.currencies.index(at)
	}
	l.line = append(l.line, int32(row))
}

func (l *listing) movesReserve(kind *cells.Cell) bool {
	if kind == nil {
		return false
	}
	moves, seen := l.reserves[kind.Text]
	if !seen {
		if moves = spelling.SenseOf(kind.Text).Has(spelling.Reserve); len(l.reserves) < wordsKept {
			l.reserves[kind.Text] = moves
		}
	}
	return moves
}

// hashID stands for a claim's id: two of 50 million ids share a hash once in 15,000 files.
func hashID(c *cells.Cell) uint64 {
	if c == nil {
		return 0
	}
	if id := (&cell{Cell: *c}).shown(); !spelling.IsNoFigure(id) {
		return maphash.String(idSeed, id) | 1
	}
	return 0
}

// findStrayDates looks, once, for a column that may hold the report dates under a heading that says nothing.
func (l *listing) findStrayDates(accident spelling.Written) {
	l.checked = true
	for _, c := range l.spare() {
		cell := l.cell(c.col)
		if w := writtenIn(cell, false); w.Valid() && cell.Kind != cells.Number && (cell.Kind != cells.Text || len(cell.Text) >= 8) &&
			max(w.DayFirst, w.MonthFirst) >= min(accident.DayFirst, accident.MonthFirst) && l.stray == nil {
			l.stray = &c
		}
	}
}
