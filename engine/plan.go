package engine

import (
	"context"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/booking"
	"github.com/runoff/runoff/engine/internal/methods"
	"github.com/runoff/runoff/engine/internal/model"
	"github.com/runoff/runoff/engine/internal/options"
	"github.com/runoff/runoff/engine/internal/priors"
)

// plan makes a job of each triangle.
func plan(ctx context.Context, study Study, prior, reviewed valuations) []*job {
	segments := map[string]*segment{}
	shared := options.Of(study.Settings, "")
	jobs := make([]*job, len(study.Triangles))
	for n, t := range study.Triangles {
		if segments[t.Segment] == nil {
			o := shared
			if options.HasOwn(study.Settings, t.Segment) {
				o = options.Of(study.Settings, t.Segment)
			}
			segments[t.Segment] = newSegment(o)
		}
		s := segments[t.Segment]
		jobs[n] = &job{options: &s.options, asked: strings.ToLower(study.Settings.Value("methods", t.Segment)),
			priors: prior, reviewed: reviewed, result: &TriangleResult{Triangle: t}}
		jobs[n].takePremium()
		s.triangles = append(s.triangles, jobs[n].input.Triangle)
	}
	for _, j := range jobs {
		j.prepare(ctx, study, segments[j.input.Triangle.Segment])
	}
	return jobs
}

// takePremium gives the methods the triangle with the premium of whole origin periods.
func (j *job) takePremium() {
	r := j.result
	r.Premium, r.Notes = priors.FullPremium(r.Triangle, j.options.PremiumBasis)
	if j.input.Triangle = r.Triangle; !floats.Same(r.Premium, r.Triangle.Premium) {
		full := *r.Triangle
		full.Premium = r.Premium
		j.input.Triangle = &full
	}
}

func (j *job) prepare(ctx context.Context, study Study, s *segment) {
	t, r := j.input.Triangle, j.result
	j.input.Fits, j.input.NoExhibits = &s.fits, study.NoExhibits
	j.input.Siblings, j.input.Options = siblings(t, s.triangles), s.options.Options
	if t.Measure.IsCount() && slices.ContainsFunc(s.triangles, func(other *claims.Triangle) bool { return !other.Measure.IsCount() }) {
		j.leaveOutMoneySettings()
	}
	selections, notes := j.selections(ctx, study.Selections)
	r.Selections, r.Notes = selections, append(r.Notes, notes...)
	if prior := j.priors.before(t); prior != nil {
		r.PriorFactors = prior.stored.FactorsAt(t)
	}
	j.triangle = &booking.Triangle{Input: j.input}
	j.triangle.Selections = selections
	j.methods = methodsToRun(&s.options, selections, study.SegmentSelections)
	j.past = func() []holdout { return s.holdouts()[t] }
	r.Methods = make([]*MethodResult, len(j.methods))
}

// leaveOutMoneySettings serves the counts that stand beside amounts: a loss ratio and a tail say nothing of them.
func (j *job) leaveOutMoneySettings() {
	given := j.input.Options
	if j.input.Options = given.ForCounts(); j.input.Options.Tail != given.Tail {
		j.result.Notes = append(j.result.Notes, tailForAmounts.Notef(claims.Info, "",
			"The tail setting is for the segment's amounts. To give its counts a tail, type one on their Factors sheet."))
	}
}

// siblings returns the other triangles that stand at the same date as t.
func siblings(t *claims.Triangle, all []*claims.Triangle) []*claims.Triangle {
	return slices.DeleteFunc(slices.Clone(all), func(other *claims.Triangle) bool {
		return other == nil || other == t || !booking.SameDate(t, other)
	})
}

// methodsToRun adds the methods that are chosen or weighted, so that a setting cannot undo a review.
func methodsToRun(o *options.Segment, own claims.Selections, segments []claims.SegmentSelections) []model.Method {
	ids := slices.Clone(o.Methods)
	add := func(weights []claims.CandidateWeight) {
		for _, w := range weights {
			if w.Candidate.Measure == own.Measure {
				ids = append(ids, w.Candidate.Method)
			}
		}
	}
	add(o.Weights)
	for _, chosen := range own.Origins {
		ids = append(ids, chosen.Method)
	}
	for _, s := range segments {
		if strings.EqualFold(s.Segment, own.Segment) {
			for _, column := range s.Columns {
				add([]claims.CandidateWeight{{Candidate: column}})
			}
			for _, chosen := range s.Origins {
				add(chosen.Weights)
			}
		}
	}
	var chosen []model.Method
	for n := range methods.All {
		if slices.Contains(ids, methods.All[n].ID) {
			chosen = append(chosen, methods.All[n])
		}
	}
	return chosen
}
