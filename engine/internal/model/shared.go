package model

import (
	"slices"
	"sync"

	"github.com/runoff/runoff/engine/claims"
)

// Fits keeps the work on a listing that several methods of one segment need. Its zero value is ready.
type Fits struct{ byKey sync.Map }

type fitKey struct {
	id       string
	triangle *claims.Triangle
}

// Shared does costly work on a triangle's listing once, however many methods ask for it. Nobody may change the result.
// The id names the work, with any option that differs between those who ask.
func Shared[T any](in Input, id string, t *claims.Triangle, work func() (T, error)) (T, error) {
	if in.Fits == nil || t.Listing == nil { // work on the cells alone is not worth the memory
		return work()
	}
	once, _ := in.Fits.byKey.LoadOrStore(fitKey{id, t}, sync.OnceValues(work))
	return once.(func() (T, error))()
}

// Once is [Shared] for an estimate. A caller may add notes to its copy, and must change nothing else.
func (in Input) Once(id string, fit func(Input) (*claims.Estimate, error)) (*claims.Estimate, error) {
	e, err := Shared(in, id, in.Triangle, func() (*claims.Estimate, error) { return fit(in) })
	if err != nil {
		return nil, err
	}
	own := *e
	own.Notes = slices.Clone(e.Notes)
	return &own, nil
}
