package packsheets

import (
	"math"
	"strconv"

	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

const (
	schedulePVersion = "The layout follows secondary sources, and its line and column numbers are not verified."
	schedulePYears   = 10
	thousands        = 1000
)

// schedulePart is a table of incurred years by year end.
type schedulePart struct {
	title       string
	figure      pack.Figure
	priorLess   *pack.Figure // the Prior row leaves out what this stood at on the first year end
	isCount     bool         // not in thousands, and shown only for a segment that has it
	development int          // columns that compare the last year end with those before
}

var (
	incurredPart = &schedulePart{title: "Part 2: incurred, as booked", figure: pack.Ultimate, priorLess: &pack.Paid, development: 2}
	paidPart     = &schedulePart{title: "Part 3: cumulative paid", figure: pack.Paid, priorLess: &pack.Paid}

	scheduleParts = []*schedulePart{
		incurredPart,
		paidPart,
		{title: "Part 4: bulk and IBNR reserves", figure: pack.IBNR},
		{title: "Part 5: claims closed", figure: pack.Closed, priorLess: &pack.Closed, isCount: true},
		{title: "Part 5: claims open", figure: pack.Open, isCount: true},
		{title: "Part 5: claims reported", figure: pack.Reported, priorLess: &pack.Reported, isCount: true},
	}
	developmentHeadings = []string{"One-year development", "Two-year development"}
)

// impossible marks a cell that cannot exist.
var impossible = layout.Text("XXX", layout.Muted|layout.Right)

func (w *writer) writeScheduleP() {
	s := w.annualSheet("Schedule P", "Schedule P, parts 2 to 5", "Incurred, paid, IBNR and claim counts by year end")
	s.Caption("Amounts are in thousands, gross of reinsurance and without expenses; a filing is net. The Prior row counts payments, closures and reports " +
		"only after the first year end. " + backCastLegend + " " + schedulePVersion)
	s.Portrait()
	segments := w.Pack.Segments
	summary := w.writeScheduleParts(s, "Summary", segments, len(segments) == 1)
	if len(segments) > 1 {
		for n, segment := range segments {
			w.writeScheduleParts(s, segment.Name, segments[n:n+1], true)
		}
	}
	s.Freeze(0, 1)

	latest := func(part *schedulePart) figure { return summary[part].span(0, schedulePYears-1, schedulePYears+1, 1) }
	if math.IsNaN(summary[paidPart].get(0, 0).value) { // the data does not reach back to where the Prior row starts
		return
	}
	incurred, paid := latest(incurredPart), latest(paidPart)
	w.addCheck(check{name: "Schedule P, part 2 less part 3, against the reserves", against: w.reserves.unpaid,
		parts: []figure{incurred, paid}, formula: strconv.Itoa(thousands) + "*(SUM({0})-SUM({1}))", value: thousands * (incurred.value - paid.value)})
}

func (w *writer) writeScheduleParts(s *layout.Sheet, name string, segments []*pack.Segment, withCounts bool) map[*schedulePart]table {
	ledger, tables := w.Pack.Ledger(segments...), map[*schedulePart]table{}
	for _, part := range scheduleParts {
		if !part.isCount || withCounts && w.hasAny(ledger, part.figure) {
			s.Heading(name + ", " + part.title)
			tables[part] = w.writeSchedulePart(s, ledger, part)
		}
	}
	return tables
}

func (w *writer) hasAny(ledger pack.Ledger, f pack.Figure) bool {
	for year := range w.Pack.Years {
		if a := ledger.Of(f, year, w.last); a.Present && !math.IsNaN(a.Value) {
			return true
		}
	}
	return false
}

func (w *writer) writeSchedulePart(s *layout.Sheet, ledger pack.Ledger, part *schedulePart) table {
	first, unit, style := w.last+1-schedulePYears, float64(thousands), amountFormat(w.size/thousands)
	if part.isCount {
		unit, style = 1, layout.Whole
	}
	labels, headings := []string{"Prior"}, []string{}
	for n := range schedulePYears {
		labels, headings = append(labels, w.Pack.Years[first+n].Label), append(headings, w.Pack.YearEnds[first+n].String())
	}
	if part.development > 0 {
		labels = append(labels, "Total")
	}
	t := newTable(s.Table("Incurred year", labels, with(headings, developmentHeadings[:part.development]...)), style)
	put := func(row, col int, a pack.Amount) {
		a.Value /= unit
		t.setAmount(row, col, a)
	}
	for col := range schedulePYears {
		prior := ledger.Before(part.figure, first, first+col)
		if part.priorLess != nil {
			prior.Value -= ledger.Before(*part.priorLess, first, first).Value
		}
		put(0, col, prior)
		for n := range schedulePYears {
			if n > col {
				t.At(n+1, col).Set(impossible)
			} else {
				put(n+1, col, ledger.Of(part.figure, first+n, first+col))
			}
		}
	}
	for back := 1; back <= part.development; back++ {
		writeDevelopment(t, back)
	}
	return t
}

// writeDevelopment compares the last year end with one some years before.
func writeDevelopment(t table, back int) {
	const last, total = schedulePYears - 1, schedulePYears + 1
	for row := range total {
		if row > schedulePYears-back {
			t.At(row, last+back).Set(impossible)
			continue
		}
		now, then := t.get(row, last), t.get(row, last-back)
		t.derive(row, last+back, now.value-then.value, "{0}-{1}", now, then)
	}
	t.sumAbove(total, last+back)
	t.rule(total)
}
