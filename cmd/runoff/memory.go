package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// tuneCollector spares an ordinary run any garbage collection, and keeps a large one's heap close to its data.
func tuneCollector() {
	const firstCollection, laterGrowth = 170 << 20, 20 // bytes, and per cent
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	askForHugePages(firstCollection)
	debug.SetMemoryLimit(firstCollection)
	runtime.AddCleanup(new([64]byte), func(growth int) {
		debug.SetGCPercent(growth)
		debug.SetMemoryLimit(math.MaxInt64)
	}, laterGrowth)
}
