// Package cores spreads independent pieces of work over the processor's cores.
package cores

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for every item, and waits. A panic comes out of Each, where the caller can
// recover from it: on a goroutine of its own it would end a watcher that is serving other files.
func Each[T any](items []T, work func(n int, item T)) {
	var (
		workers sync.WaitGroup
		taken   atomic.Int64
		again   atomic.Pointer[func()]
	)
	for range min(len(items), runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					again.Store(new(func() { panic(p) }))
				}
			}()
			for n := int(taken.Add(1)) - 1; n < len(items); n = int(taken.Add(1)) - 1 {
				work(n, items[n])
			}
		})
	}
	if workers.Wait(); again.Load() != nil {
		(*again.Load())()
	}
}

// Start begins work at once, and returns what waits for it. A panic comes out of that, as out of [Each].
func Start[T any](work func() T) (wait func() T) {
	wait = sync.OnceValue(work)
	go func() {
		defer func() { _ = recover() }() // wait repeats it
		wait()
	}()
	return wait
}
