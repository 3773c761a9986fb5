package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const freeMemory, laterGrowth = 170 << 20, 20 // bytes, and per cent

// tuneCollector spares an ordinary run any garbage collection, and keeps a large one's heap close to its data.
// That saves from a tenth to a quarter of the processor time.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	askForHugePages(freeMemory)
	debug.SetMemoryLimit(freeMemory)
	watchLiveData()
}

// watchLiveData lifts the limit after the first collection that leaves too little room under it.
func watchLiveData() {
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/goal:bytes"}}
		if metrics.Read(heap); heap[0].Value.Uint64()*(100+laterGrowth)/100 < heap[1].Value.Uint64() {
			watchLiveData()
			return
		}
		debug.SetGCPercent(laterGrowth)
		debug.SetMemoryLimit(math.MaxInt64)
	}, struct{}{})
}
