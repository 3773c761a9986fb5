package cores

import (
	"slices"
	"testing"
)

func TestEveryItemIsDoneOnce(t *testing.T) {
	times := make([]int, 1000)
	Each(slices.Repeat([]int{1}, len(times)), func(n, one int) { times[n] += one })
	if slices.Min(times) != 1 || slices.Max(times) != 1 {
		t.Error(times)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if p := recover(); p != "fault" {
			t.Errorf("recovered %v", p)
		}
	}()
	Each([]int{1, 2, 3}, func(int, int) { panic("fault") })
}

func TestStartedWorkIsDoneOnceAndItsPanicReachesWhoeverWaits(t *testing.T) {
	times := 0
	wait := Start(func() int { times++; return 7 })
	if first, second := wait(), wait(); first != 7 || second != 7 || times != 1 {
		t.Errorf("got %d and %d in %d runs", first, second, times)
	}
	defer func() {
		if p := recover(); p != "fault" {
			t.Errorf("recovered %v", p)
		}
	}()
	Start(func() int { panic("fault") })()
}
