package intake

import (
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/guess"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/notes"
	"github.com/runoff/runoff/workbook/internal/intake/table"
)

// Plan is what becomes of every table of a book.
type Plan struct {
	Tables   []*Decision // in the order in which they were found
	Premiums []*table.Premium
}

// Decision is what is chosen about a table, and on whose word.
type Decision struct {
	Table    *guess.Proposal
	Use      table.Choice[table.Use]
	Segment  table.Choice[string]
	Measure  measureChoice
	Basis    basisChoice
	Scale    table.Choice[float64]
	Currency table.Choice[string]
	Premium  *table.Premium
	Notes    notes.List // they count only if it is data, and an error among them leaves it out

	alone bool // it is the book's only triangle, or they all come from its column
}

// Decide ranks what answers, settings, titles and figures say of each table.
func Decide(proposals []*guess.Proposal, premiums []*table.Premium) (*Plan, notes.List) {
	plan := &Plan{Premiums: premiums}
	var said notes.List
	units := map[*table.Column]claims.MoneyUnit{} // a long table's column has the same words for all its segments
	for _, p := range proposals {
		unit, known := units[p.Column]
		if !known || p.Column == nil {
			unit = statedUnit(p)
			units[p.Column] = unit
		}
		d := newDecision(p, unit)
		if plan.Tables = append(plan.Tables, d); p.Remark.Text != "" && d.Use.Source != table.FromAnswer {
			said = append(said, p.Remark)
		}
	}
	triangles := plan.triangles()
	for _, d := range triangles {
		d.alone = len(triangles) == 1 || triangles[0].Table.Column != nil && triangles[0].Table.Column == triangles[len(triangles)-1].Table.Column
	}
	decideBySegment(triangles)
	said = append(said, ignoreCopies(plan)...)
	triangles = plan.triangles()
	for n, d := range triangles {
		d.decideOpenMeasure()
		standsWithTitled := func(e *Decision) bool { return d.Table.StandsWithTitled(e.Table) }
		untitled := d.Table.Column == nil && len(d.Table.Title.Lines) == 0 && d.Table.Answer == table.Answer{}
		if untitled && slices.ContainsFunc(guess.Around(triangles, n), standsWithTitled) {
			d.Notes.Add("untitled-block", claims.Warning, d.Table.Source, "The block has no title, and was read as one more triangle. "+
				"If it is worked out from the others, ignore it on the Tables sheet.")
		}
	}
	return plan, said
}

func answered[T comparable](value T) table.Choice[T] {
	return table.Choice[T]{Value: value, Source: table.FromAnswer, Reason: "it was answered so"}
}

func titled[T comparable](value T) table.Choice[T] {
	return table.Choice[T]{Value: value, Source: table.FromTitle, Reason: "its words say so"}
}

// newDecision makes the choices that depend on no other table.
func newDecision(p *guess.Proposal, stated claims.MoneyUnit) *Decision {
	d := &Decision{Table: p, Premium: p.Premium, Notes: slices.Clip(p.Notes),
		Use:     strongest(answered(p.Answer.Use), p.Use),
		Segment: strongest(answered(p.Answer.Segment), titled(p.Segment)),
		Measure: strongest(answered(p.Answer.Measure), titled(p.Measure))}
	d.Scale = strongest(answered(p.Answer.Unit.Scale), titled(stated.Scale))
	d.Currency = strongest(answered(p.Answer.Unit.Currency), titled(stated.Currency))
	return d
}

func statedUnit(p *guess.Proposal) claims.MoneyUnit {
	lines := p.Title.Lines
	if p.Column != nil {
		lines = append([]string{p.Column.Heading}, lines...)
	}
	return labels.Title{Lines: append(slices.Clip(lines), p.Sheet.Name)}.Unit()
}

func (d *Decision) hasFaults() bool { return d.Notes.Failed() }

// advice says how to correct one choice. A setting holds for every table, so it is named only where there is one.
func (d *Decision) advice(setting, heading string) string {
	if d.alone {
		return "set " + setting
	}
	return "say so under " + heading + " on the Tables sheet"
}

// triangles returns the blocks and long tables that are meant as data and have figures.
func (p *Plan) triangles() []*Decision {
	return slices.DeleteFunc(slices.Clone(p.Tables), func(d *Decision) bool { return d.Use.Value != table.AsData || d.Table.Figures == nil })
}

// strongest returns the choice with the highest source, the first among equals.
func strongest[T comparable](choices ...table.Choice[T]) (best table.Choice[T]) {
	var open T
	for _, c := range choices {
		if c.Value != open && (best.Value == open || c.Source > best.Source) {
			best = c
		}
	}
	return best
}

func (d *Decision) reading() engine.Reading { return d.Table.Sheet.File.Reading(d.Segment.Value) }

func (d *Decision) name() string {
	return strings.TrimSpace(d.Segment.Value + " " + string(d.Measure.Value))
}

// decideBySegment chooses measures and bases, which depend on what else a segment has.
func decideBySegment(triangles []*Decision) {
	bySegment, twinOf := map[string][]*Decision{}, twins(triangles)
	for _, d := range triangles {
		bySegment[d.Segment.Value] = append(bySegment[d.Segment.Value], d)
	}
	for _, d := range triangles {
		alone := len(bySegment[d.Segment.Value]) == 1
		if set := d.reading().Measure; set != "" && (d.Measure.Value == "" || alone) {
			d.Measure = strongest(d.Measure, measureChoice{Value: set, Source: table.FromSetting, Reason: "the setting measure says so"})
		} else if d.Measure.Source != table.FromAnswer {
			d.doubtReserves(bySegment[d.Segment.Value], twinOf[d])
		}
		if d.heedFileName(); !d.Measure.Value.IsBalance() {
			d.decideBasis(twinOf[d])
		}
	}
	for _, d := range triangles {
		switch {
		case d.Measure.Value.IsBalance():
			d.decideCaseBasis(bySegment[d.Segment.Value])
		case d.Basis.Value == "":
			d.decideOpenBasis(bySegment[d.Segment.Value])
		default:
			d.reconsiderIncrements(bySegment[d.Segment.Value])
		}
	}
}
