// Package methods is the one list of reserving methods. Each family has a package below it.
package methods

import (
	"slices"

	"github.com/runoff/runoff/engine/internal/methods/adjusted"
	"github.com/runoff/runoff/engine/internal/methods/blend"
	"github.com/runoff/runoff/engine/internal/methods/bootstrap"
	"github.com/runoff/runoff/engine/internal/methods/bornhuetter"
	"github.com/runoff/runoff/engine/internal/methods/chainladder"
	"github.com/runoff/runoff/engine/internal/methods/claimlevel"
	"github.com/runoff/runoff/engine/internal/methods/clark"
	"github.com/runoff/runoff/engine/internal/methods/frequency"
	"github.com/runoff/runoff/engine/internal/methods/glm"
	"github.com/runoff/runoff/engine/internal/methods/jewell"
	"github.com/runoff/runoff/engine/internal/methods/micro"
	"github.com/runoff/runoff/engine/internal/methods/munich"
	"github.com/runoff/runoff/engine/internal/methods/paidincurred"
	"github.com/runoff/runoff/engine/internal/methods/poisson"
	"github.com/runoff/runoff/engine/internal/methods/weissner"
	"github.com/runoff/runoff/engine/internal/methods/zigm"
	"github.com/runoff/runoff/engine/internal/model"
)

// All lists the methods in the order of the results.
var All = slices.Concat(
	chainladder.Methods,
	blend.Methods,
	bootstrap.Methods,
	poisson.Methods,
	micro.Methods,
	weissner.Methods,
	jewell.Methods,
	zigm.Methods,
	bornhuetter.Methods,
	adjusted.Methods,
	frequency.Methods,
	claimlevel.Methods,
	munich.Methods,
	paidincurred.Methods,
	clark.Methods,
	glm.Methods,
)

// ChainLadder is the id of the method that stands in where no other is chosen.
const ChainLadder = "chain-ladder"

// IDs lists the ids of All.
func IDs() []string {
	ids := make([]string, len(All))
	for i, m := range All {
		ids[i] = m.ID
	}
	return ids
}

// WithID returns the method with an id, or the zero Method.
func WithID(id string) model.Method {
	if at := slices.IndexFunc(All, func(m model.Method) bool { return m.ID == id }); at >= 0 {
		return All[at]
	}
	return model.Method{}
}
