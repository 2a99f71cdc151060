package session

import (
	"time"

	"fovea/internal/monotonic"
)

// Clock is the one monotonic clock that stamps frames, samples and events.
type Clock interface {
	Now() time.Duration
	SleepUntil(at time.Duration)
}

// RealTime returns a clock that starts now, at 0.
func RealTime() Clock { return realClock{monotonic.Start()} }

type realClock struct{ watch monotonic.Stopwatch }

func (c realClock) Now() time.Duration          { return c.watch.Elapsed() }
func (c realClock) SleepUntil(at time.Duration) { time.Sleep(at - c.Now()) }

// SimulatedTime returns a clock that moves only by being slept on. It serves the virtual
// participant, and one goroutine uses it.
func SimulatedTime() Clock { return new(simulatedClock) }

type simulatedClock time.Duration

func (c *simulatedClock) Now() time.Duration          { return time.Duration(*c) }
func (c *simulatedClock) SleepUntil(at time.Duration) { *c = max(*c, simulatedClock(at)) }
