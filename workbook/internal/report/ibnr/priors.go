package ibnr

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/workbook/internal/formula"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/report/view"
	"github.com/runoff/runoff/workbook/internal/review"
)

// priorCells are the columns of the block of priors, by origin. Those that do not apply are zero.
type priorCells struct {
	Premium, onLevel, trend, season, trended, Include layout.Range
	indicated, given, ratio, prior                    layout.Range
	share, implied                                    layout.Range // implied is Cape Cod's prior

	defaultRatios []formula.Expr // the prior without a typed one
}

// priorsAreUsed reports whether any origin has a prior loss ratio.
func priorsAreUsed(t *view.Triangle) bool {
	return t.Priors != nil && view.AnyKnown(t.Priors.LossRatios)
}

// writePriors leads from premium to each origin's prior ultimate (Friedland, chapter 8).
func (c *Cells) writePriors(sheet *layout.Sheet) {
	t, p := c.t, c.t.Priors
	ratio, format := t.RatioWord(), t.LossRatioFormat()
	sheet.Heading("Priors")
	caption := "Trended = chain-ladder ultimate × trend / (" + strings.ToLower(t.PremiumWord()) + " × on-level factor). " +
		"The mean of those with a 1, taken back to each origin's rates and costs, is indicated. "
	switch {
	case p.Auto:
		caption += "It is the prior, unless one is given in the input or typed above."
	case view.AnyKnown(p.Given):
		caption += "It is shown beside the one given, and is not used unless you set loss-ratio=auto."
	default:
		caption += "Set loss-ratio=auto to use it, or type each origin's prior above."
	}
	sheet.Caption(caption)
	var (
		columns layout.GridPlan
		origins layout.Range
	)
	isSeasonal := slices.ContainsFunc(p.Season, func(v float64) bool { return v != 1 })
	columns.Add(&origins, layout.Column{Heading: "Origin", Text: true}, true)
	columns.Add(&c.Premium, layout.Column{Heading: t.PremiumWord()}, true)
	columns.Add(&c.onLevel, layout.Column{Heading: "On-level factor"}, true)
	columns.Add(&c.trend, layout.Column{Heading: "Trend"}, true)
	columns.Add(&c.season, layout.Column{Heading: "Season, divided out"}, isSeasonal)
	columns.Add(&c.trended, layout.Column{Heading: "Trended " + ratio}, true)
	columns.Add(&c.Include, layout.Column{Heading: "Include"}, true)
	columns.Add(&c.indicated, layout.Column{Heading: "Indicated"}, true)
	columns.Add(&c.given, layout.Column{Heading: "Given"}, view.AnyKnown(p.Given))
	columns.Add(&c.ratio, layout.Column{Heading: "Prior " + ratio}, true)
	columns.Add(&c.prior, layout.Column{Heading: "Prior ultimate"}, true)
	columns.Add(&c.share, layout.Column{Heading: "Share developed"}, true)
	mean := columns.Write(sheet, len(t.Labels)).Row(len(t.Labels))

	origins.SetTexts(t.Labels, layout.Left)
	c.Premium.SetNumbers(p.Premium, t.PremiumFormat())
	c.onLevel.SetNumbers(p.OnLevel, layout.Factor)
	c.trend.SetNumbers(p.Trend, layout.Factor)
	if isSeasonal {
		c.season.SetNumbers(p.Season, layout.Factor)
	}
	c.fillExperience()
	mean.At(0, 0).Set(layout.Text("Mean of those included", layout.Left))
	included := formula.AverageIf(c.Include.Ref(), formula.One, c.trended.Ref())
	level := view.TotalOf(c.trended).SetExpr(formula.IfError(included, formula.Nothing), format).Fixed()
	mean.Add(layout.Total)
	for i := range t.Labels {
		standard := c.indicated.Row(i).SetExpr(formula.IfError(c.fromLevel(level, i), formula.Nothing), format)
		if view.IsFinite(p.Given[i]) {
			standard = c.given.Row(i).SetTerm(layout.Number(p.Given[i], format))
		} else if !p.Auto {
			standard = formula.Nothing
		}
		c.defaultRatios = append(c.defaultRatios, standard)
		premium, prior := c.Premium.RefAt(i, 0), c.ratio.Row(i).SetExpr(formula.NumberOr(c.LossRatio.RefAt(i, 0), standard), format|layout.Key)
		c.prior.Row(i).SetExpr(view.IfBoth(premium, prior, premium.Times(prior)), t.Amount)
		c.share.Row(i).SetExpr(c.Factors.Developed.RefAt(0, t.LatestIndex(i)), layout.Percent)
	}
}

func (c *Cells) fillExperience() {
	t, p := c.t, c.t.Priors
	for i, premium := range p.Premium {
		if !(premium > 0) {
			continue
		}
		trended := c.ChainLadder.RefAt(i, 0).Over(c.fromLevel(c.Premium.RefAt(i, 0), i))
		c.trended.Row(i).SetExpr(formula.IfError(trended, formula.Nothing), t.LossRatioFormat())
		c.Include.Row(i).Set(view.Flag(p.Included[i]))
	}
	c.Include.OnlyWholeNumbers(0, 1, "Type 1 to include the origin in the mean, or 0 to leave it out.")
	c.trended.LookWhen(layout.Muted|layout.Static, c.Include.RefAt(0, 0).Differs(formula.One))
	t.Define(review.Experience, c.Include)
}

// fromLevel takes a figure at the latest rates and costs back to those of an origin.
func (c *Cells) fromLevel(figure formula.Expr, origin int) formula.Expr {
	if figure = figure.Times(c.onLevel.RefAt(origin, 0)); !c.season.IsZero() {
		figure = figure.Times(c.season.RefAt(origin, 0))
	}
	return figure.Over(c.trend.RefAt(origin, 0))
}

// writeCapeCod gives each origin the ratio that the whole triangle implies (Gluck, 1997).
func (c *Cells) writeCapeCod(sheet *layout.Sheet) {
	t, p, format := c.t, c.t.Priors, c.t.LossRatioFormat()
	sheet.Heading("Cape Cod")
	caption := "The " + t.RatioWord() + " on level is the sum of the first column over that of the second."
	if p.Decay != 1 {
		caption += fmt.Sprintf(" An origin counts by %.4g to the power of its distance.", p.Decay)
	}
	sheet.Caption(caption)
	headings := []string{"Claims to date, trended", t.PremiumWord() + " used up, on level", "On level", "Of the origin", "Prior ultimate"}
	table := sheet.Table("Origin", t.Labels, headings)
	claimed, usedUp := table.Col(0), table.Col(1)
	for i, premium := range p.Premium {
		if math.IsNaN(premium) {
			table.Part(i, 0, 1, 2).Fill(layout.Number(0, t.Amount))
			continue
		}
		trended := c.Latest.RefAt(i, 0).Times(c.trend.RefAt(i, 0))
		if !c.season.IsZero() {
			trended = trended.Over(c.season.RefAt(i, 0))
		}
		claimed.Row(i).SetExpr(trended, t.Amount)
		used := c.Premium.RefAt(i, 0).Times(c.onLevel.RefAt(i, 0)).Times(c.share.RefAt(i, 0))
		usedUp.Row(i).SetExpr(formula.IfError(used, formula.Nothing), t.PremiumFormat())
	}
	c.implied = table.Col(4)
	isWhole := formula.Count(usedUp.Fixed().Ref()).Equals(formula.Int(len(t.Labels)))
	for i := range t.Labels {
		above, below := formula.DecayedSum(claimed.Fixed().Ref(), i, p.Decay), formula.DecayedSum(usedUp.Fixed().Ref(), i, p.Decay)
		level := table.At(i, 2).SetExpr(formula.If(formula.And(isWhole, below.Above(formula.Zero)), above.Over(below), formula.Nothing), format)
		premium, ratio := c.Premium.RefAt(i, 0), table.At(i, 3).SetExpr(formula.IfError(c.fromLevel(level, i), formula.Nothing), format)
		c.implied.Row(i).SetExpr(view.IfBoth(premium, ratio, premium.Times(ratio)), t.Amount)
	}
}
