package intake

import (
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/guess"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

type measureChoice = table.Choice[claims.Measure]

// doubtReserves doubts case reserves without paid or incurred beside them: "Loss reserves" is a common title for any triangle.
// They are none if they are never released, if their author has added them up, or if the word only names the exercise.
func (d *Decision) doubtReserves(siblings []*Decision, twin *Decision) {
	const enough = 6 // comparisons
	t := d.Table
	hasClaims := func(e *Decision) bool { return e.Table.Measure == claims.Paid || e.Table.Measure == claims.Incurred }
	if d.Measure.Value != claims.CaseReserve || t.Column != nil {
		return
	}
	rises := func(s guess.Shape) bool { return s.Dips == 0 && s.Compared >= enough }
	lines := append(slices.Clip(t.Title.Lines), t.Sheet.Name)
	ofExercise := !slices.ContainsFunc(lines, func(line string) bool {
		saysReserves := labels.MeasureOf(spelling.SenseOf(line)) == claims.CaseReserve
		return saysReserves && (spelling.SpeaksOfCaseReserves(line) || spelling.WorkingIn(line) == spelling.NoWorking)
	})
	addedUp := twin != nil && rises(twin.Table.Shape)
	if !addedUp && (slices.ContainsFunc(siblings, hasClaims) || !rises(t.Shape) && !ofExercise) {
		return
	}
	if d.Measure = (measureChoice{}); t.Title.Measure != "" || !rises(t.Shape) {
		d.Notes.Add("reserves-doubted", claims.Warning, t.Source,
			"The title speaks of reserves, but the figures seem to be claims, and were projected. If they are case reserves, %s.",
			d.advice("measure", "Measure"))
	}
}

func (d *Decision) measureOfFile() claims.Measure {
	return labels.MeasureOf(d.Table.Sheet.File.Says)
}

// heedFileName keeps balances that only the file's name calls reserves from being added up as payments.
func (d *Decision) heedFileName() {
	t, name := d.Table, d.Table.Sheet.File.Name
	falls := t.Shape.Basis() != engine.Cumulative
	if d.Measure.Value != "" || t.Measure != "" || !falls || d.measureOfFile() != claims.CaseReserve {
		return
	}
	if spelling.SpeaksOfCaseReserves(name) {
		d.Measure = measureChoice{Value: claims.CaseReserve, Source: table.FromTitle, Reason: "the file's name says so"}
		d.Notes.Add("measure-from-file-name", claims.Warning, t.Source,
			"The figures were read as case reserves, from the file's name. If they are not, %s.", d.advice("measure", "Measure"))
	} else if d.statedBasis().Value == "" {
		d.Notes.Add("may-be-reserves", claims.Warning, t.Source, "The file's name speaks of reserves, and the figures fall with age. "+
			"They were added up as payments; if they are case reserves, %s.", d.advice("measure", "Measure"))
	}
}

// decideOpenMeasure gives a measure to a table that nothing near it names.
func (d *Decision) decideOpenMeasure() {
	switch ofFile := d.measureOfFile(); {
	case d.Measure.Value != "":
	case ofFile == claims.Paid || ofFile == claims.Incurred:
		d.Measure = measureChoice{Value: ofFile, Source: table.FromTitle, Reason: "the file's name says so"}
		d.Notes.Add("measure-from-file-name", claims.Info, d.Table.Source,
			"The figures were read as %s, from the file's name. If they are not, %s.", ofFile, d.advice("measure", "Measure"))
	default:
		d.Measure = measureChoice{Value: claims.Amount, Reason: "nothing says what the figures are"}
		d.Notes.Add("measure-unknown", claims.Info, d.Table.Source,
			"Nothing says what the figures are, so they were read as amounts. If they are claim counts, %s.", d.advice("measure", "Measure"))
	}
}
