package engine

import (
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
)

// Benchmarks works out the averages that a reviewer can choose from. The triangle must have a Development.
func (r *TriangleResult) Benchmarks() []claims.Benchmark {
	return development.Benchmarks(r.Triangle, r.Development)
}

// FittedTails fits each tail curve, for a reviewer to compare. The triangle must have a Development.
func (r *TriangleResult) FittedTails() []claims.FittedTail {
	return development.FittedTails(r.Triangle, r.Development)
}
