//go:build !windows

package monotonic

import "time"

// Stopwatch counts from its start. Any goroutine may read it, and that allocates nothing.
type Stopwatch struct{ start time.Time }

// Start returns a stopwatch at 0.
func Start() Stopwatch { return Stopwatch{time.Now()} }

// Elapsed returns the time since the start.
func (s Stopwatch) Elapsed() time.Duration { return time.Since(s.start) }
