package emulator

import (
	"sync"
	"testing"
	"time"
)

// WallClock returns a clock of real time, on which the boards run.
func WallClock() func() time.Duration {
	start := time.Now()
	return func() time.Duration { return time.Since(start) }
}

// Repeat calls a function once a period until the test ends.
func Repeat(t testing.TB, period time.Duration, each func()) {
	var running sync.WaitGroup
	running.Go(func() {
		for t.Context().Err() == nil {
			each()
			time.Sleep(period)
		}
	})
	t.Cleanup(running.Wait)
}
