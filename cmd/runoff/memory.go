package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	freeMemory, largeHeap    = 170 << 20, 300 << 20 // bytes
	laterGrowth, largeGrowth = 20, 10               // per cent
)

// tuneCollector spares an ordinary run any garbage collection, and keeps a large one's heap close to its data.
// docs/speed.md says what that saves.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	askForHugePages(freeMemory)
	debug.SetMemoryLimit(freeMemory)
	watchLiveData(false)
}

// watchLiveData lifts the limit after the first collection that leaves too little room under it, and from then on sets the growth.
func watchLiveData(lifted bool) {
	runtime.AddCleanup(new([64]byte), func(lifted bool) {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/goal:bytes"}}
		metrics.Read(heap)
		live, goal, growth := heap[0].Value.Uint64(), heap[1].Value.Uint64(), laterGrowth
		if live > largeHeap {
			growth = largeGrowth
		}
		if lifted = lifted || live*(100+laterGrowth)/100 >= goal; lifted {
			debug.SetGCPercent(growth)
			debug.SetMemoryLimit(math.MaxInt64)
		}
		watchLiveData(lifted)
	}, lifted)
}
