// Package engine runs reserving methods on triangles, back-tests them and applies a
// reviewer's selections. It knows nothing of files or sheets.
package engine

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/runoff/runoff/engine/claims"
)

// Study is the data to reserve, with the choices made about it.
type Study struct {
	Triangles  []*claims.Triangle // those of one segment are siblings
	Settings   Settings
	Selections []claims.Selections
	Notes      []claims.Note // from reading; they are passed on to the results

	// Progress, if set, is told of each finished piece of work, by one goroutine at a time.
	Progress func(done, total int)
}

// Run fits and back-tests the chosen methods on every triangle, on all cores. A method that
// fails does not stop the others. The error is the context's, or a [*claims.Refusal] for
// triangles that are not valid.
func Run(ctx context.Context, study Study) (*Results, error) {
	if err := validate(study); err != nil {
		return nil, err
	}
	jobs := plan(study)
	if err := fitAll(ctx, jobs, study.Progress); err != nil {
		return nil, err
	}
	results := &Results{Settings: study.Settings, Notes: slices.Concat(study.Notes, strayChoices(study))}
	for _, j := range jobs {
		j.finish()
		results.Triangles = append(results.Triangles, j.result)
		results.Notes = append(results.Notes, j.result.Notes...)
	}
	return results, nil
}

func validate(study Study) error {
	var problems []claims.Note
	for _, t := range study.Triangles {
		if err := t.Validate(); err != nil {
			problems = append(problems, claims.Notef(claims.Error, t.Name(), "Cannot be used: %v.", err))
		}
	}
	if problems != nil {
		return &claims.Refusal{Notes: slices.Concat(study.Notes, problems)}
	}
	return nil
}

func fitAll(ctx context.Context, jobs []*job, progress func(done, total int)) error {
	total := 0
	for _, j := range jobs {
		total += len(j.methods)
	}
	var (
		workers errgroup.Group
		mu      sync.Mutex
		done    int
	)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for _, j := range jobs {
		for at, method := range j.methods {
			workers.Go(func() error {
				if err := ctx.Err(); err != nil {
					return err
				}
				j.result.Methods[at] = j.run(ctx, method)
				if progress != nil {
					mu.Lock()
					defer mu.Unlock()
					done++
					progress(done, total)
				}
				return ctx.Err()
			})
		}
	}
	return workers.Wait()
}
