// Package packsheets lays out the quarterly pack, and reconciles the cells that it has written.
package packsheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/pack"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// Input is a pack and where it came from.
type Input struct {
	Pack     *pack.Pack
	Files    []File
	Settings engine.Settings // of the pack as a whole
	Version  string
	Time     time.Time
}

// File is one of the pack's inputs.
type File struct {
	Path, Role, SHA256       string
	Original, OriginalSHA256 string          // of a results workbook
	Settings                 engine.Settings // with which it was run
	HasClaims                bool            // it is not a template or a prior pack
	Paid                     float64         // the latest diagonals of its paid triangles, totals left out
}

// writer is a pack being laid out.
type writer struct {
	Input
	book     *layout.Book
	size     float64 // the scale of its amounts
	amount   layout.Style
	last     int // the place of the current year, and of the valuation date, in the pack's years
	contents []entry
	reserves reserveTotals
	checks   []check
}

type entry struct {
	sheet *layout.Sheet
	holds string
}

// Write adds the pack's sheets to a new book, and returns how its reconciliations came out.
func Write(book *layout.Book, in Input) []pack.Check {
	w := &writer{Input: in, book: book, size: sizeOf(in.Pack), last: len(in.Pack.Years) - 1}
	w.amount = amountFormat(w.size)
	cover := book.Sheet("", "Cover")
	reserves := w.sheet("Reserves", "Reserves", "What is booked by segment and origin, with overrides and reasons")
	movement := w.sheet("Movement", "Movement since the prior pack", "Actual against expected, and the bridge from the prior ultimate")
	flows := w.writeCashFlows(w.sheet("Cash flows", "Cash flows and discounting", "When the unpaid amount falls due, and its present value"))
	w.writeReserves(reserves, flows)
	w.writeMovement(movement)
	if slices.Contains(in.Pack.Forms, pack.Solvency2) {
		w.writeSolvency2()
	}
	if slices.Contains(in.Pack.Forms, pack.IFRS17) {
		w.writeIFRS17(flows)
	}
	if slices.Contains(in.Pack.Forms, pack.ScheduleP) {
		w.writeScheduleP()
	}
	// Excel keeps the name History for itself.
	w.writeHistory(w.sheet("History of estimates", "History of estimates", "The ultimates booked at each valuation date"))
	w.writeAudit(w.sheet("Audit", "Audit trail", "Each input with its SHA-256, the settings, and every note"))
	w.writeCover(cover)
	writeRecord(book, in.Pack.Record)
	return w.outcomes()
}

func sizeOf(p *pack.Pack) (size float64) {
	for _, s := range slices.Concat(p.Segments, p.Gone) {
		for _, o := range s.Origins {
			size += max(math.Abs(o.Ultimate), math.Abs(o.Paid))
		}
		if m := s.Movement; m != nil { // the bridge's steps may dwarf what is left
			size += math.Abs(m.Experience) + math.Abs(m.Assumptions) + math.Abs(m.Removed)
		}
	}
	return size
}

// amountFormat keeps decimals for data in thousands or millions.
func amountFormat(size float64) layout.Style {
	switch {
	case size >= 1000:
		return layout.Whole
	case size >= 100:
		return layout.Tenths
	}
	return layout.Cents
}

// sheet adds a sheet that says whose figures it holds, since its pages may be printed alone.
func (w *writer) sheet(name, title, holds string) *layout.Sheet {
	s := w.book.Sheet(name, "")
	w.contents = append(w.contents, entry{s, holds})
	s.Title(title)
	about := "Valued at " + w.Pack.Valuation.String()
	if w.Pack.Entity != "" {
		about = w.Pack.Entity + ", valued at " + w.Pack.Valuation.String()
	}
	s.Block(1, 1).Set(layout.Text(about+". Currency: "+w.currency()+".", layout.Muted|layout.Spill))
	s.At(0, 0).Part(0, 0, 2, 1).RepeatInPrint()
	return s
}

func (w *writer) currency() string { return cmp.Or(w.Pack.Currency, "not stated") }

// annualSheet adds a form that is filed only at a year end.
func (w *writer) annualSheet(name, title, holds string) *layout.Sheet {
	p := w.Pack
	if p.Valuation == p.Years[w.last].End() {
		return w.sheet(name, title, holds)
	}
	s := w.sheet(name, title+" (pro forma)", holds+", pro forma")
	years := "The current year runs only to the valuation date."
	if p.YearEnds[0] != p.Years[0].End() {
		years = fmt.Sprintf("Its years are the twelve months to each %s, since the data has no figures at year ends.", p.Valuation.Time().Format("2 January"))
	}
	s.Paragraph("Pro forma: this form is annual, and the valuation date is not a year end. "+years, layout.Warning)
	return s
}

const backCastLegend = "Shaded figures in italics are back-cast, wholly or in part: no estimate was booked at that date, " +
	"so they are made now from the data of that day."

func namesOf(segments []*pack.Segment) []string {
	names := make([]string, len(segments))
	for n, s := range segments {
		names[n] = s.Name
	}
	return names
}

func with(list []string, more ...string) []string { return slices.Concat(list, more) }
