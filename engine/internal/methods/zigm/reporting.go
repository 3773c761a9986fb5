package zigm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/delay"
	"github.com/runoff/runoff/engine/internal/model"
)

// mostComponents is the most that zigm-components=auto tries.
const mostComponents = 3

// reporting is the fitted delay to report, and the unreported claims that it implies.
type reporting struct {
	*delay.Reserve
	counts *delay.Counts
	sample *delay.Sample
	tried  []*delay.Fit // with 1, 2, ... gammas
	chosen *delay.Fit
	notes  []claims.Note
}

// tryGammas fits the delay with each number of gammas that is worth a try.
func tryGammas(ctx context.Context, in model.Input, t *claims.Triangle) (r reporting, err error) {
	if r.counts, err = delay.SharedCount(in, t, in.Options.Likelihood); err != nil {
		return r, err
	}
	if err := r.counts.Fittable(); err != nil {
		return r, err
	}
	r.sample = r.counts.Banded()
	err = r.try(ctx, in.Options.ZIGMComponents)
	return r, err
}

func fitReporting(ctx context.Context, in model.Input, t *claims.Triangle, holdout int) (*reporting, error) {
	tried, err := model.Shared(in, "gammas", t, func() (reporting, error) { return tryGammas(ctx, in, t) })
	if err != nil {
		return nil, err
	}
	r := &tried
	r.notes = slices.Clone(r.notes)
	candidates := r.tried[len(r.tried)-1:]
	if in.Options.ZIGMComponents == 0 {
		candidates = slices.SortedStableFunc(slices.Values(r.tried), func(a, b *delay.Fit) int { return cmp.Compare(r.bic(a), r.bic(b)) })
	}
	return r, r.choose(candidates, holdout)
}

// family has the zero last, since the weights are measured against the first and the zero's may vanish.
func family(gammas int) delay.Family {
	return append(slices.Repeat(delay.Family{delay.GammaKind}, gammas), delay.ZeroKind)
}

func gammas(f *delay.Fit) int { return len(f.Family) - 1 }

func (r *reporting) bic(f *delay.Fit) float64 {
	return r.counts.BIC(f.LogLikelihood, float64(len(f.X)))
}

// try adds one gamma at a time, up to the number wanted or, for 0, while another could lower the BIC.
func (r *reporting) try(ctx context.Context, wanted int) error {
	ceiling := r.sample.Saturated()
	for n := 1; n <= cmp.Or(wanted, mostComponents); n++ {
		starts := firstStarts(r.sample)
		if n > 1 {
			last := r.tried[n-2]
			if wanted == 0 && (r.counts.BIC(ceiling, float64(family(n).Size())) > r.bic(last) || n > 2 && r.bic(last) > r.bic(r.tried[n-3])) {
				break
			}
			starts = nextStarts(last.Mixture(), r.sample)
		}
		fit, err := r.maximise(ctx, family(n), starts)
		switch {
		case err == nil:
			r.tried = append(r.tried, fit)
		case n == 1 || wanted > 0 || ctx.Err() != nil:
			return err
		default:
			r.notes = append(r.notes, model.Inform("gammas-not-fitted", "No fit with %d gammas could be found: %v.", n, err))
			return nil
		}
	}
	return nil
}

var errSpike = errors.New("under likelihood=midpoint a gamma narrows to a spike on one lag; use likelihood=interval")

// maximise finds the fixed point of the paper's EM by Newton's method, in tens of steps where EM takes thousands.
// Every start is followed roughly, and the best to the end.
func (r *reporting) maximise(ctx context.Context, f delay.Family, starts [][]float64) (*delay.Fit, error) {
	const rough = 0.02
	search, likelihood := r.counts.Search(f, rough), delay.NewLikelihood(r.sample, f)
	if r.counts.Midpoint { // a density above 1 a period would count as a probability
		search.Flaw = func(x []float64) error {
			for _, c := range f.Mixture(x) {
				if g, ok := c.Distribution.(delay.Gamma); ok && g.Shape > 2 && math.Sqrt(g.Shape)/g.Rate < 0.4*r.counts.Period {
					return errSpike
				}
			}
			return nil
		}
	}
	fit, err := search.Best(ctx, likelihood, f, starts...)
	if err != nil {
		return nil, err
	}
	search.Tolerance = min(1e-3, max(1e-5, 1e-8*math.Abs(fit.LogLikelihood)))
	return search.Best(ctx, likelihood, f, fit.X)
}

// choose takes the first fit whose reserve the data determines, and falls back only on fewer gammas.
func (r *reporting) choose(candidates []*delay.Fit, holdout int) error {
	best := candidates[0]
	var failure error
	for _, fit := range candidates {
		if gammas(fit) > gammas(best) {
			continue
		}
		reserve, err := r.counts.Reserve(fit, holdout)
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		if r.Reserve, r.chosen = reserve, fit; failure != nil {
			r.notes = append(r.notes, model.Warn("fewer-gammas",
				"%d gammas fit best, but with them %v. The reserve is that of %d, and may miss a longer tail.", gammas(best), failure, gammas(fit)))
		}
		return nil
	}
	return failure
}

func (r *reporting) choiceExhibit() claims.Exhibit {
	var rows, used []string
	var logLikelihoods, criteria, means []float64
	for _, fit := range r.tried {
		rows, used = append(rows, fmt.Sprint(gammas(fit))), append(used, "")
		logLikelihoods, criteria = append(logLikelihoods, fit.LogLikelihood), append(criteria, r.bic(fit))
		means = append(means, fit.Mixture().Mean())
	}
	used[gammas(r.chosen)-1] = "Used"
	caption := "The lowest BIC is best. More gammas are tried only while they could lower it."
	if r.counts.IsBanded() {
		caption += " These figures take the longer lags in bands, so they compare only with one another."
	}
	return claims.Exhibit{Topic: claims.AboutDelay, Title: "Number of gammas", Caption: caption, RowHeading: "Gammas", Rows: rows,
		Columns: []claims.Column{
			{Name: "Log-likelihood", Unit: claims.InNumber, Values: logLikelihoods},
			{Name: "BIC", Unit: claims.InNumber, Values: criteria},
			{Name: "Mean delay (months)", Unit: claims.InNumber, Values: means},
			{Name: "Choice", Texts: used},
		}}
}
