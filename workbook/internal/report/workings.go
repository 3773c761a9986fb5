package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// The columns of the Workings sheet, which has a row for every step and origin of every triangle.
const (
	workTriangle = iota
	workPlace
	workCount // of the selections down to this row, by which the Summary finds the n-th
	workText
	workWorth
	workReason
	workStep        // the first step that an origin has yet to pass
	workChainLadder // the part of the reserve that moves in proportion to a later factor
	workPrior       // the part that moves in inverse proportion
	workTail        // the part that falls after the last age
)

// workings finds a reviewer's selections and values each, in formulas, for the Summary to list.
type workings struct {
	sheet  *layout.Sheet
	table  layout.Range
	inUse  []selectionInUse
	places int
	totals map[*subject]workTotals
}

// selectionInUse is a departure from the settings. It is worth what the total would lose without it alone.
type selectionInUse struct {
	triangle, place, text, reason string
	worth                         float64
}

type workTotals struct {
	worth, tail           layout.Range // of all the triangle's selections, and its reserve after the last age
	worthValue, tailValue float64
}

func newWorkings(sheet, summary *layout.Sheet) *workings {
	writeHeader(sheet, "Workings", []sheetLink{{"Summary", summary}})
	sheet.Caption("Formulas that find the selections and value them for the Summary. There is nothing to type here.")
	w := &workings{sheet: sheet, totals: map[*subject]workTotals{}}
	w.table = sheet.List(0, "Triangle", "Step or origin", "Selections so far", "Selection", "Worth", "Reason",
		"Next step", "On the chain ladder", "Prior developed", "After the last age")
	for _, text := range []int{workTriangle, workPlace, workText, workReason} {
		w.table.At(-1, text).Add(layout.Left)
	}
	w.table.At(0, workText).MinWidth(40)
	w.table.At(0, workReason).MinWidth(30)
	w.table.Row(-1).RepeatInPrint()
	sheet.Freeze(sheet.Next(), 1)
	return w
}

func (w *workings) column(col int) layout.Range { return w.table.Part(0, col, w.places, 1).Fixed() }

func (w *workings) add(s *subject) {
	if s.Selected == nil {
		return
	}
	steps := 0
	if s.Development != nil {
		steps = s.steps() + 1
	}
	before := len(w.inUse)
	block := w.sheet.Block(steps+len(s.origins)+1, w.table.Cols())
	origins, total := block.Part(steps, 0, len(s.origins), block.Cols()), block.Row(block.Rows()-1)
	block.Col(workTriangle).Fill(layout.Text(title(s.t), layout.Left))
	w.places += block.Rows()
	if steps > 0 {
		w.addSteps(s, block, origins)
	}
	for i := range s.origins {
		w.addOrigin(s, origins.Row(i), i)
	}

	t := workTotals{worth: total.At(0, workWorth), tail: total.At(0, workTail)}
	if len(w.inUse) > before {
		t.worthValue = s.Selected.Total - s.Selected.Unreviewed
	}
	total.At(0, workPlace).Set(layout.Text("All together", layout.Left))
	total.At(0, workCount).SetFormula(layout.Number(float64(len(w.inUse)), layout.Digits), "{0}", total.At(-1, workCount))
	unreviewed := `""`
	if isFinite(s.Selected.Unreviewed) {
		unreviewed = "N({2})-(" + literal(s.Selected.Unreviewed) + ")"
	}
	t.worth.SetFormula(layout.Number(t.worthValue, s.amount), "IF({0}=N({1}),0,"+unreviewed+")",
		total.At(0, workCount), block.At(-1, workCount), totalOf(s.selection.ibnr))
	if m := s.ranged(); m != nil && m.ID == blendID && !m.HasTail {
		t.tailValue = s.addTails(origins.Col(workTail))
		t.tail.SetFormula(layout.Number(t.tailValue, s.amount), "SUM({0})", origins.Col(workTail))
	} else {
		t.tail = layout.Range{}
	}
	total.Add(layout.Total)
	w.totals[s] = t
}

// describe completes a row whose text and worth have their formulas.
func (w *workings) describe(row layout.Range, s selectionInUse, reason layout.Range) {
	if s.text != "" {
		w.inUse = append(w.inUse, s)
	}
	row.At(0, workPlace).Set(layout.Text(s.place, layout.Left))
	row.At(0, workCount).SetFormula(layout.Number(float64(len(w.inUse)), layout.Digits), `N({0})+IF({1}="",0,1)`, row.At(-1, workCount), row.At(0, workText))
	row.At(0, workReason).SetFormula(layout.Text(s.reason, layout.Left), `{0}&""`, reason)
}

// addSteps values each changed factor. Putting the settings' factor back scales the ultimate of an origin that
// has yet to pass the step if it is on the chain ladder, and its share developed if it is on Bornhuetter-Ferguson.
func (w *workings) addSteps(s *subject, block, origins layout.Range) {
	onChainLadder, onPrior := s.addExposures(origins)
	f, values, labels := s.factors, s.selectedFactors(), with(s.stepLabels(), "Tail")
	var proportional, inverse float64
	for k, selected := range values.selected {
		proportional, inverse = proportional+onChainLadder[k], inverse+onPrior[k]
		row, standard := block.Row(k), values.standard[k]
		use := selectionInUse{triangle: title(s.t), place: labels[k], reason: values.reasons[k], worth: math.NaN()}
		if k < s.steps() {
			use.place += " months"
		}
		if overridden := !math.IsNaN(values.override[k]); overridden || math.Abs(selected-standard) > 1e-9*math.Abs(standard) {
			if use.text = "Weights give "; overridden {
				use.text = "Factor "
			}
			use.text += fixed(selected, 4) + " in place of " + fixed(standard, 4)
			if use.worth = proportional * (1 - standard/selected); s.hasLiveBornhuetterFerguson() {
				use.worth += inverse * (selected/standard - 1)
			}
		}
		row.At(0, workText).SetFormula(layout.Text(use.text, layout.Left),
			`IF(OR(ISNUMBER({0}),ABS({1}-{2})>0.000000001*ABS({2})),IF(ISNUMBER({0}),"Factor ","Weights give ")&FIXED({1},4)&" in place of "&FIXED({2},4),"")`,
			f.override.At(0, k), f.selected.At(0, k), f.standard.At(0, k))
		earlier := `SUMIF({3},"<=` + strconv.Itoa(k+1) + `",`
		worth := earlier + "{4})*(1-{2}/{1})"
		if s.hasLiveBornhuetterFerguson() {
			worth += "+" + earlier + "{5})*({1}/{2}-1)"
		}
		row.At(0, workWorth).SetFormula(layout.Number(use.worth, s.amount), `IF({0}="","",IFERROR(`+worth+`,""))`, row.At(0, workText),
			f.selected.At(0, k), f.standard.At(0, k), origins.Col(workStep).Fixed(), origins.Col(workChainLadder).Fixed(), origins.Col(workPrior).Fixed())
		w.describe(row, use, f.reason.At(0, k))
	}
}

// addExposures writes what moves with the factors in each origin, and returns its sums by the origins' next step.
func (s *subject) addExposures(origins layout.Range) (onChainLadder, onPrior []float64) {
	c := s.selection
	onChainLadder, onPrior = make([]float64, len(s.t.Ages)), make([]float64, len(s.t.Ages))
	for i := range s.origins {
		k := s.t.LatestIndex(i)
		origins.At(i, workStep).Set(layout.Number(float64(k+1), layout.Digits))
		set := func(col int, id string, value float64, amount string, ranges ...layout.Range) float64 {
			if value *= 1 - s.unexpired[i]; s.Selected.Methods[i] != id || s.choices[i].Ultimate != nil || !isFinite(value) {
				value = 0
			}
			origins.At(i, col).SetFormula(layout.Number(value, s.amount), `IF(AND({0}="`+id+`",NOT(ISNUMBER({1}))),`+amount+s.expiredShare(i)+",0)",
				append([]layout.Range{c.used.At(i, 0), c.ultimate.Row(i)}, ranges...)...)
			return value
		}
		onChainLadder[k] += set(workChainLadder, engine.ChainLadder, s.Selected.Ultimate[i], "N({2})", c.booked.Row(i))
		if s.hasLiveBornhuetterFerguson() {
			onPrior[k] += set(workPrior, engine.BornhuetterFerguson, s.t.Premium[i]*s.lossRatio(i)/s.Development.ToUltimate[k],
				"N({2})*N({3})", s.byMethod.prior.Row(i), s.byMethod.share.Row(i))
		}
	}
	return onChainLadder, onPrior
}

// expiredShare is the factor, in a formula, that leaves out an origin's unexpired part.
func (s *subject) expiredShare(origin int) string {
	if s.unexpired[origin] == 0 {
		return ""
	}
	return "*" + literal(1-s.unexpired[origin])
}

// addOrigin values an origin's method, loss ratio and ultimate together, against the default method without them.
func (w *workings) addOrigin(s *subject, row layout.Range, i int) {
	c, chosen := s.selection, s.choices[i]
	use := selectionInUse{triangle: title(s.t), place: s.origins[i], reason: chosen.Reason, worth: math.NaN()}
	var parts []string
	if chosen.Method != "" {
		if parts = append(parts, "Method "+chosen.Method); chosen.Method != s.Selected.Methods[i] {
			parts[0] += " has no figure"
		}
	}
	text := `IF({0}="","","; Method "&{0}&IF({0}={1},""," has no figure"))`
	if !c.lossRatio.IsZero() {
		scale, unit := 100.0, "%"
		if s.lossRatioFormat() != layout.Percent {
			scale, unit = 1, ""
		}
		text += `&IF(ISNUMBER({3}),"; Loss ratio "&FIXED({3}*` + literal(scale) + `,1)&"` + unit + `","")`
		if chosen.LossRatio != nil {
			parts = append(parts, "Loss ratio "+fixed(*chosen.LossRatio*scale, 1)+unit)
		}
	}
	text += `&IF(ISNUMBER({2}),"; Ultimate "&FIXED({2},` + strconv.Itoa(places(s.amount)) + `),"")`
	if chosen.Ultimate != nil {
		parts = append(parts, "Ultimate "+fixed(*chosen.Ultimate, places(s.amount)))
	}
	use.text = strings.Join(parts, "; ")
	row.At(0, workText).SetFormula(layout.Text(use.text, layout.Left), "MID("+text+",3,200)", c.method.At(i, 0), c.used.At(i, 0), c.ultimate.Row(i), c.lossRatio.Row(i))

	plain, without := s.options[optionAt(s.options, s.Selected.Default)].ultimate[i], "INDEX({2},MATCH({3},{4},0))"
	if s.hasLiveBornhuetterFerguson() && isFinite(s.LossRatio*s.t.Premium[i]) { // the default may rest on this loss ratio
		prior := s.LossRatio * s.t.Premium[i]
		without = `IF({3}="` + engine.BornhuetterFerguson + `",{5}+(` + literal(prior) + ")*(1-{6})," + without + ")"
		if s.Selected.Default == engine.BornhuetterFerguson {
			plain = s.latest[i] + prior*(1-1/s.toUltimate(i))
		}
	}
	if use.text != "" {
		use.worth = (s.Selected.Ultimate[i] - plain) * (1 - s.unexpired[i])
	}
	row.At(0, workWorth).SetFormula(layout.Number(use.worth, s.amount), `IF({0}="","",IFERROR(({1}-`+without+")"+s.expiredShare(i)+`,""))`,
		row.At(0, workText), c.booked.Row(i), s.byMethod.ultimate.Row(i), c.defaultMethod.At(0, 0).Fixed(), s.byMethod.ultimate.Row(-1).Fixed(),
		c.latest.Row(i), s.byMethod.share.Row(i))
	w.describe(row, use, c.reason.At(i, 0))
}

// addTails writes each origin's reserve after the last age and returns their sum. As in the engine,
// the reserve is spread like what the method in use has still to come.
func (s *subject) addTails(column layout.Range) (sum float64) {
	c, last := s.selection, s.steps()
	for i, latest := range s.latest {
		formulas, values := make([]string, len(s.options)), make([]float64, len(s.options))
		for n, o := range s.options {
			switch {
			case !o.live:
				values[n] = o.ultimate[i] - o.result.Estimate.Filled[i][last]
				formulas[n] = literal(values[n])
			case o.id == engine.ChainLadder:
				values[n], formulas[n] = o.ultimate[i]*(1-1/s.Development.Tail), "{5}*(1-1/{6})"
			default:
				values[n], formulas[n] = s.t.Premium[i]*s.lossRatio(i)*(1-1/s.Development.Tail), "{7}*(1-1/{6})"
			}
		}
		n := slices.Index(s.optionIDs(), s.Selected.Methods[i])
		value := s.Selected.IBNR[i] * values[n] / (s.options[n].ultimate[i] - latest)
		if !isFinite(value) {
			value = 0
		}
		sum += value
		column.Row(i).SetFormula(layout.Number(value, s.amount),
			"IFERROR({0}*CHOOSE(MATCH({1},{2},0),"+strings.Join(formulas, ",")+")/(INDEX({3},MATCH({1},{2},0))-{4}),0)",
			c.ibnr.Row(i), c.used.At(i, 0), s.byMethod.ultimate.Row(-1).Fixed(), s.byMethod.ultimate.Row(i), c.latest.Row(i),
			s.byMethod.ultimate.At(i, 0), s.factors.selected.At(0, last).Fixed(), s.byMethod.prior.Row(i))
	}
	return sum
}
