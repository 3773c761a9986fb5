// Package zigm holds Atatalab and Payandeh's zero-inflated gamma mixture models.
package zigm

import (
	"cmp"
	"context"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "zigm", Name: "Zero-inflated gamma mixture", CountsOnly: true, Fit: fitCounts,
	Summary: "Claims reported at once or after one of several gamma delays, fitted allowing for truncation",
}, {
	ID: "zigm-payments", Name: "Zero-inflated gamma mixture, payments", Fit: fitPayments,
	Summary: "Future payments on unreported and open claims, from the delays to report and to settle and the cost of a claim",
}}

func fitCounts(ctx context.Context, in model.Input) (*claims.Estimate, error) {
	r, err := fitReporting(ctx, in, in.Triangle, in.Holdout)
	if err != nil {
		return nil, err
	}
	e := r.Estimate(describe)
	if in.Holdout == 0 {
		e.Notes = slices.Concat(e.Notes, r.notes, driftNotes(e.Parameters))
		e.Exhibits = []claims.Exhibit{r.choiceExhibit(), testsExhibit(r.sample, r.chosen, r.counts.HasGaps(), in.Options.Seed)}
	}
	return e, nil
}

// describe gives the parameters of equation 1, the shortest delay first.
func describe(m delay.Mixture) []claims.Parameter {
	gammas, delayed := slices.Clone(m[:len(m)-1]), 0.0
	slices.SortStableFunc(gammas, func(a, b delay.Component) int { return cmp.Compare(a.Mean(), b.Mean()) })
	for _, c := range gammas {
		delayed += c.Weight
	}
	var weights, shapes, rates []float64
	for _, c := range gammas {
		g := c.Distribution.(delay.Gamma)
		weights, shapes, rates = append(weights, c.Weight/delayed), append(shapes, g.Shape), append(rates, g.Rate)
	}
	return []claims.Parameter{
		delay.MeanParameter(m),
		model.Scalar("zero", "Share reported at once", m[len(m)-1].Weight),
		model.List("weights", "Weight of each gamma among the delayed claims", weights),
		model.List("shapes", "Shape of each gamma", shapes),
		model.List("rates", "Rate of each gamma (a month)", rates),
	}
}

// driftNotes tell of gammas that the data cannot pin down. The reserve has been judged apart.
func driftNotes(parameters []claims.Parameter) []claims.Note {
	for _, p := range parameters {
		for j, value := range p.Values {
			if p.IsList && p.Stderr[j] > value {
				return []claims.Note{model.Inform("parameters-drift",
					"Quite different gammas fit about as well and give much the same reserve, so read little into their weights, shapes and rates.")}
			}
		}
	}
	return nil
}
