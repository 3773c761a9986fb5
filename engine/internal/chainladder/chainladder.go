// Package chainladder holds the chain ladder and Gerthofer's modification of it.
package chainladder

import (
	"context"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "chain-ladder", Name: "Chain ladder", Summary: "Averaged development factors, with Mack's standard errors",
	FollowsSelections: true, Fit: fit,
}}

func fit(_ context.Context, in model.Input) (*claims.Estimate, error) {
	d, notes, err := development.Select(in.Triangle, in.Options, in.Selections)
	if err != nil {
		return nil, err
	}
	e := development.Project(in.Triangle, d.Selected, d.Tail)
	e.Notes = notes
	e.Parameters = []claims.Parameter{model.List("factors", "Factors", d.Selected), model.Scalar("tail", "Tail factor", d.Tail)}
	return e, nil
}
