package monotonic

import (
	"sync"
	"sync/atomic"
	"time"
)

// Clock is the one monotonic clock that stamps frames, samples and events.
type Clock interface {
	Now() time.Duration
	SleepUntil(at time.Duration)
	// Go does work beside the caller. Simulated time would run on meanwhile, so there it is done first.
	Go(group *sync.WaitGroup, work func())
	IsSimulated() bool
}

// RealTime returns a clock that starts now, at 0.
func RealTime() Clock { return realClock{Start()} }

type realClock struct{ watch Stopwatch }

func (c realClock) Now() time.Duration                  { return c.watch.Elapsed() }
func (c realClock) SleepUntil(at time.Duration)         { time.Sleep(at - c.Now()) }
func (realClock) Go(group *sync.WaitGroup, work func()) { group.Go(work) }
func (realClock) IsSimulated() bool                     { return false }

// SimulatedTime returns a clock that moves only by being slept on. It serves the virtual
// participant, and only one goroutine sleeps on it.
func SimulatedTime() Clock { return new(simulatedClock) }

type simulatedClock struct{ now atomic.Int64 }

func (c *simulatedClock) Now() time.Duration              { return time.Duration(c.now.Load()) }
func (c *simulatedClock) SleepUntil(at time.Duration)     { c.now.Store(int64(max(c.Now(), at))) }
func (*simulatedClock) Go(_ *sync.WaitGroup, work func()) { work() }
func (*simulatedClock) IsSimulated() bool                 { return true }
