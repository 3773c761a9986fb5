package main

import (
	"runtime"
	"syscall"
)

// askForHugePages marks the heap's first bytes for huge pages, which many systems give only on request.
// That spares a short run its faults on small pages. The memory is not touched, so it costs nothing unused.
func askForHugePages(size int) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
