// Package chainladder holds the chain ladder, Gerthofer's modification of it, and its form with borrowed factors.
package chainladder

import (
	"context"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/methods/mack"
	"github.com/runoff/runoff/engine/internal/model"
)

// Methods are this package's entries in the list of methods.
var Methods = []model.Method{{
	ID: "chain-ladder", Name: "Chain ladder", Summary: "Averaged development factors, with Mack's standard errors",
	FollowsSelections: true, UsesTail: true, Response: model.ByFactors, Fit: fit, Live: live,
}, {
	ID: "modified-chain-ladder", Name: "Modified chain ladder",
	Summary: "The chain ladder, following a trend in the factors from origin to origin", UsesTail: true, Fit: fitModified,
}, {
	ID: "benchmark", Name: "Benchmark pattern", Summary: "The latest figures over the share developed of a market or a sister line",
	Fit: fitBenchmark,
}}

func fit(_ context.Context, in model.Input) (*claims.Estimate, error) {
	t := in.Triangle
	d, notes, err := development.SelectFor(in)
	if err != nil {
		return nil, err
	}
	e := project(t, d.Selected, d, notes)
	if err := development.NeverWithheld.Check(t, e); err != nil {
		return nil, err
	}
	m := mack.Fit(t, d)
	if in.Holdout == 0 {
		m.AddTail(in.Options)
	}
	m.AddRange(e)
	if in.Holdout == 0 {
		m.AddDiagnostics(e, !in.NoExhibits)
	} else if e.Range != nil {
		e.Range.Periods = m.Intervals(e.Filled, in.Holdout)
	}
	return e, nil
}

func live(in model.Input, d *claims.Development, _ *claims.Priors) *claims.Estimate {
	return development.ChainLadder(in.Triangle, d)
}

func project(t *claims.Triangle, factors []float64, d *claims.Development, notes []claims.Note) *claims.Estimate {
	e := development.Project(t, factors, d.Tail)
	e.Notes, e.TailPattern = notes, d.TailPattern
	e.Parameters = []claims.Parameter{model.List("factors", "Factors", factors), model.Scalar("tail", "Tail factor", d.Tail)}
	return e
}
