package report

import (
	"math"
	"slices"

	"github.com/runoff/runoff/engine"
)

// option is a method that a reviewer can book.
type option struct {
	id       string
	result   *engine.MethodResult // nil for a live method that was not run, or not for every origin
	live     bool                 // its ultimates are formulas
	ultimate []float64            // NaN for an origin without a figure
}

// listOptions returns the live methods, which can be chosen whether or not they were run, then the others that succeeded.
func (s *subject) listOptions() []option {
	if s.Selected == nil {
		return nil
	}
	var options []option
	addLive := func(id string, ultimate func(origin int) float64) {
		o := option{id: id, result: s.Method(id), live: true}
		if o.result != nil {
			o.ultimate = o.result.Ultimate
		}
		for i := len(o.ultimate); i < len(s.origins); i++ {
			o.ultimate = append(o.ultimate, ultimate(i))
		}
		options = append(options, o)
	}
	if s.Development != nil {
		addLive(engine.ChainLadder, s.chainLadder)
		if s.t.Premium != nil {
			addLive(engine.BornhuetterFerguson, s.bornhuetterFerguson)
		}
	}
	for _, m := range s.succeeded {
		if optionAt(options, m.ID) < 0 {
			options = append(options, option{id: m.ID, result: m, ultimate: m.Ultimate})
		}
	}
	return options
}

func optionAt(options []option, id string) int {
	return slices.IndexFunc(options, func(o option) bool { return o.id == id })
}

func (s *subject) optionIDs() []string {
	ids := make([]string, len(s.options))
	for n, o := range s.options {
		ids[n] = o.id
	}
	return ids
}

func (s *subject) hasLiveBornhuetterFerguson() bool {
	return s.Development != nil && s.t.Premium != nil
}

// toUltimate returns an origin's cumulative factor, or NaN while there is no tail to project with.
func (s *subject) toUltimate(origin int) float64 {
	if s.Development.TailFailed && s.Selections.Tail == nil {
		return math.NaN()
	}
	return s.Development.ToUltimate[s.t.LatestIndex(origin)]
}

func (s *subject) chainLadder(origin int) float64 { return s.latest[origin] * s.toUltimate(origin) }

func (s *subject) lossRatio(origin int) float64 {
	if chosen := s.choices[origin].LossRatio; chosen != nil {
		return *chosen
	}
	return s.LossRatio
}

func (s *subject) bornhuetterFerguson(origin int) float64 {
	f := s.toUltimate(origin)
	if f == 1 && s.t.LatestIndex(origin) == s.steps() { // nothing is left to spread, so no prior is needed
		return s.latest[origin]
	}
	return s.latest[origin] + s.t.Premium[origin]*s.lossRatio(origin)*(1-1/f)
}

// defaultOrder lists the options that can become the default as the review goes on, in the engine's order of
// preference. A live method is the default only while it has a figure for every origin; the last is the fallback.
func (s *subject) defaultOrder(selected string) []int {
	ids := []string{selected}
	for _, m := range s.Methods {
		ids = append(ids, m.ID)
	}
	var order []int
	reached := false
	for _, id := range ids {
		n := optionAt(s.options, id)
		if n < 0 || slices.Contains(order, n) || !slices.ContainsFunc(s.Methods, func(m *engine.MethodResult) bool { return m.ID == id }) {
			continue
		}
		o := s.options[n]
		if reached = reached || id == s.Selected.Default; !reached && allFinite(o.ultimate) {
			continue // it was run only because the reviewer chose it
		}
		if order = append(order, n); !s.canLackFigures(o) {
			break
		}
	}
	return order
}

// canLackFigures reports whether a selection can leave an option without a figure.
func (s *subject) canLackFigures(o option) bool {
	return o.live && (o.id == engine.BornhuetterFerguson || s.Development.TailFailed)
}
