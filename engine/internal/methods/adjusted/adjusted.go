// Package adjusted holds the methods that restate a triangle and then run the chain ladder on it.
package adjusted

import (
	"context"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "berquist-sherman-case", Name: "Berquist-Sherman, case reserves",
	Summary:  "The chain ladder on incurred, with past case reserves restated at their latest strength",
	Projects: []claims.Measure{claims.Incurred}, Needs: []claims.Measure{claims.Paid, claims.Count, claims.ClosedCount},
	UsesTail: true, Adjust: restateCaseReserves, Fit: chainLadder,
}, {
	ID: "berquist-sherman-paid", Name: "Berquist-Sherman, settlement speed",
	Summary:  "The chain ladder on paid, with past payments restated at the latest speed of settlement",
	Projects: []claims.Measure{claims.Paid}, Needs: []claims.Measure{claims.Count, claims.ClosedCount},
	UsesTail: true, Adjust: restatePayments, Fit: chainLadder,
}, {
	ID: "inflation-adjusted", Name: "Inflation-adjusted chain ladder",
	Summary:  "The chain ladder on payments in the latest period's money, with future inflation added back",
	Projects: []claims.Measure{claims.Paid, claims.Amount},
	UsesTail: true, Adjust: restateInflation, Fit: chainLadder,
}}

// chainLadder has no range: Mack's errors would take the restated figures for observed ones.
func chainLadder(_ context.Context, in model.Input) (*claims.Estimate, error) {
	t := in.Triangle
	d, notes, err := development.SelectFor(in)
	if err != nil {
		return nil, err
	}
	e := development.ChainLadder(t, d)
	e.Notes, e.Restated = notes, &claims.Restated{Triangle: t, Development: d}
	e.Parameters = []claims.Parameter{model.List("factors", "Factors", d.Selected), model.Scalar("tail", "Tail factor", d.Tail)}
	if in.Holdout == 0 {
		e.Parameters = append(e.Parameters, model.Table("restated", "Restated triangle", t))
	}
	return e, nil
}

// restore puts the data back into the past of an estimate, and compares its factors with those of the data.
func restore(in model.Input, e *claims.Estimate) error {
	t := in.Triangle
	for i, row := range t.Cumulative {
		copy(e.Filled[i], row[:t.LatestIndex(i)+1])
	}
	if in.Holdout == 0 && len(t.Ages) > 1 {
		plain, _, _ := development.Select(t, in.Options, claims.Selections{}) // its tail is not shown
		e.Exhibits = slices.Insert(e.Exhibits, 0, claims.Exhibit{
			Topic: claims.AboutMethod, Title: "Development factors before and after restating",
			RowHeading: "Months", Rows: development.StepNames(t),
			Columns: []claims.Column{
				{Name: "As given", Unit: claims.InFactor, Values: plain.Average},
				{Name: "Restated", Unit: claims.InFactor, Values: e.Restated.Development.Selected},
			},
		})
	}
	return development.NeverWithheld.Check(t, e)
}
