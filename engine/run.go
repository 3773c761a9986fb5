// Package engine runs reserving methods on triangles, back-tests them and applies a
// reviewer's selections. It knows nothing of files or sheets.
package engine

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/runoff/runoff/engine/claims"
)

// Study is the data to reserve, with the choices made about it.
type Study struct {
	Triangles  []*claims.Triangle // those of one segment are siblings
	Settings   Settings
	Selections []claims.Selections
	Notes      []claims.Note // from reading; they are passed on to the results

	SegmentSelections []claims.SegmentSelections

	// Priors are the valuations that segments are compared with, and Reviewed those on which selections
	// were made or through which they came, so that they can be carried on. Both come from [Results.AsPriors].
	// Among Reviewed, one of today's date lets a held IBNR follow data that has been corrected since.
	Priors, Reviewed []claims.Prior

	// Former has the selected totals that an older version gave for the same data, settings and selections.
	// One that a correction has moved draws a warning.
	Former []FormerTotal

	// NoExhibits leaves out every estimate's Exhibits, which take much of a large portfolio's time and memory.
	NoExhibits bool

	// Progress, if set, is told of each finished piece of work, by one goroutine at a time.
	Progress func(done, total int)
}

// FormerTotal is the Total of a triangle's [Selected] reserve in earlier results.
type FormerTotal struct {
	Segment string
	Measure claims.Measure
	Total   float64
}

// Run fits and back-tests the chosen methods on every triangle, on all cores. A method that
// fails does not stop the others. The error is the context's, or a [*claims.Refusal] for
// triangles that are not valid.
func Run(ctx context.Context, study Study) (*Results, error) {
	if err := validate(study); err != nil {
		return nil, err
	}
	priors, damaged := readValuations(study.Priors)
	reviewed, _ := readValuations(study.Reviewed) // without one, each selection that does not fit has its own warning
	jobs := plan(ctx, study, priors, reviewed)
	if err := fitAll(ctx, jobs, study.Progress); err != nil {
		return nil, err
	}
	results := &Results{Settings: study.Settings, priors: priors, reviewed: reviewed,
		Notes: slices.Concat(study.Notes, damaged, strayChoices(study))}
	for _, j := range jobs {
		results.Triangles = append(results.Triangles, j.result)
	}
	if err := results.selectBySegment(ctx, study, jobs); err != nil {
		return nil, err
	}
	for _, s := range results.Segments {
		results.Notes = append(results.Notes, checkYoungest(s)...)
	}
	results.compareWithFormer(study.Former)
	return results, nil
}

func validate(study Study) error {
	var problems []claims.Note
	for _, t := range study.Triangles {
		if err := t.Validate(); err != nil {
			problems = append(problems, invalidTriangle.Notef(claims.Error, t.Name(), "Cannot be used: %v.", err))
		}
	}
	if problems != nil {
		return &claims.Refusal{Notes: slices.Concat(study.Notes, problems)}
	}
	return nil
}

// fitAll runs every method of every job. The last to end on a triangle finishes it.
func fitAll(ctx context.Context, jobs []*job, progress func(done, total int)) error {
	type task struct {
		*job
		method int
	}
	var first, rest []task
	for _, j := range jobs {
		j.left.Store(int32(len(j.methods)))
		for at := range j.methods {
			if j.methods[at].StartsFirst && j.input.Triangle.Listing != nil {
				first = append(first, task{j, at})
			} else {
				rest = append(rest, task{j, at})
			}
		}
	}
	tasks := slices.Concat(first, rest)
	var (
		mu   sync.Mutex
		done int
	)
	return onAllCores(ctx, len(tasks), func(n int) {
		t := tasks[n]
		if t.result.Methods[t.method] = t.run(ctx, t.methods[t.method]); t.left.Add(-1) == 0 && ctx.Err() == nil {
			t.finish()
		}
		if progress != nil {
			mu.Lock()
			defer mu.Unlock()
			done++
			progress(done, len(tasks))
		}
	})
}

// onAllCores hands so many pieces of work out in order, to one worker a core.
func onAllCores(ctx context.Context, pieces int, work func(n int)) error {
	var (
		workers sync.WaitGroup
		taken   atomic.Int64
		fault   atomic.Pointer[error]
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			defer func() { // on this goroutine nobody could recover from it
				if p := recover(); p != nil {
					fault.Store(new(fmt.Errorf("a fault in runoff stopped it (%v); please report this", p)))
				}
			}()
			for n := int(taken.Add(1)); n <= pieces && ctx.Err() == nil; n = int(taken.Add(1)) {
				work(n - 1)
			}
		})
	}
	if workers.Wait(); fault.Load() != nil {
		return *fault.Load()
	}
	return ctx.Err()
}
