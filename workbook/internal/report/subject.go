package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
)

// blendID is the method that the booked figure is held against.
const blendID = "blend"

// subject is one triangle's results, and the cells that have been written for them so far.
type subject struct {
	*engine.TriangleResult
	t      *claims.Triangle
	number int // from 1, as in defined names

	origins           []string
	latest, unexpired []float64
	choices           []claims.OriginSelection // by origin
	succeeded         []*engine.MethodResult
	options           []option
	amount, observed  layout.Style // the formats of estimates and of data

	sheets    sheets
	factors   factorCells
	filled    layout.Range // the chain ladder's cumulative triangle
	byMethod  methodCells
	selection selectionCells
	flat      flatRows
}

func newSubject(number int, r *engine.TriangleResult) *subject {
	t := r.Triangle
	s := &subject{TriangleResult: r, t: t, number: number, latest: t.Latest(), unexpired: t.Unexpired(),
		origins: make([]string, len(t.Origins)), choices: make([]claims.OriginSelection, len(t.Origins))}
	for i, origin := range t.Origins {
		s.origins[i] = origin.Label
	}
	for _, chosen := range r.Selections.Origins {
		if i := slices.Index(s.origins, chosen.Origin); i >= 0 {
			s.choices[i] = chosen
		}
	}
	for _, m := range r.Methods {
		if m.Status == engine.OK {
			s.succeeded = append(s.succeeded, m)
		}
	}
	s.amount = amountFormat(floats.Norm(s.latest, math.Inf(1)), t.Measure)
	if s.observed = s.amount; t.Measure.IsCount() {
		s.observed = layout.Whole
	}
	s.options = s.listOptions()
	return s
}

// reserve is the word for what remains to come.
func (s *subject) reserve() string { return reserveWord(s.t.Measure) }

func (s *subject) name(part review.Part, cells layout.Range) { cells.Name(part.Name(s.number)) }

func (s *subject) steps() int { return len(s.t.Ages) - 1 }

func (s *subject) ageLabels() []string {
	labels := make([]string, len(s.t.Ages))
	for k, age := range s.t.Ages {
		labels[k] = months(age)
	}
	return labels
}

func (s *subject) stepLabels() []string {
	ages := s.ageLabels()
	for k := range s.steps() {
		ages[k] += "-" + ages[k+1]
	}
	return ages[:s.steps()]
}

// periodLabel names a calendar period, numbered as by [claims.Diagonals.Of], by its last day.
func (s *subject) periodLabel(d claims.Diagonals, period int) string {
	if end := d.End(period); end != 0 {
		return end.String()
	}
	if period == 0 {
		return "Latest"
	}
	return "Latest " + signed(period)
}

// known returns a cell of the data, or NaN.
func (s *subject) known(origin, age int) float64 {
	if row := s.t.Cumulative[origin]; age < len(row) {
		return row[age]
	}
	return math.NaN()
}

func (s *subject) hasPair(origin, step int) bool {
	return !math.IsNaN(s.known(origin, step) + s.known(origin, step+1))
}

func (s *subject) hasUnexpired() bool { return floats.Max(s.unexpired) > 0 }

// ibnr is the engine's rule: the ultimate, less what has not occurred yet, less the latest.
func (s *subject) ibnr(origin int, ultimate float64) float64 {
	return ultimate*(1-s.unexpired[origin]) - s.latest[origin]
}

// lossRatioFormat is a percentage, unless the premium is rather an exposure, such as vehicle years.
func (s *subject) lossRatioFormat() layout.Style {
	var latest, premium float64
	for i, p := range s.t.Premium {
		if !math.IsNaN(p) {
			latest, premium = latest+s.latest[i], premium+p
		}
	}
	if latest > 5*premium {
		return layout.Cents
	}
	return layout.Percent
}

// best returns the method with the smallest back-test error, the default among equals, or nil.
func (s *subject) best() *engine.MethodResult {
	var best *engine.MethodResult
	for _, m := range s.succeeded {
		if m.Rank == 1 && (best == nil || s.Selected != nil && m.ID == s.Selected.Default) {
			best = m
		}
	}
	return best
}

// ranged returns the method whose range stands beside the booked figure: the blend, else the default, else any.
func (s *subject) ranged() *engine.MethodResult {
	if s.Selected == nil {
		return nil
	}
	for _, m := range append([]*engine.MethodResult{s.Method(blendID), s.Method(s.Selected.Default)}, s.succeeded...) {
		if quantiles(m) != nil {
			return m
		}
	}
	return nil
}

func quantiles(m *engine.MethodResult) *claims.Quantiles {
	if m == nil || m.Estimate.Range == nil {
		return nil
	}
	return m.Estimate.Range.Quantiles
}

// interval returns a method's 90% range, or NaN.
func interval(m *engine.MethodResult) claims.Interval {
	if q := quantiles(m); q != nil {
		return q.Interval()
	}
	return claims.Interval{Low: math.NaN(), High: math.NaN()}
}

func (s *subject) methodsWhere(keep func(*engine.MethodResult) bool) []*engine.MethodResult {
	return slices.DeleteFunc(slices.Clone(s.succeeded), func(m *engine.MethodResult) bool { return !keep(m) })
}

func idsOf(methods []*engine.MethodResult) []string {
	ids := make([]string, len(methods))
	for n, m := range methods {
		ids[n] = m.ID
	}
	return ids
}
