//go:build !windows

package monotonic

import "time"

// Stopwatch counts from its start, also while the computer sleeps. Any goroutine may read it, and that
// allocates nothing.
type Stopwatch struct {
	start  time.Time
	asleep *suspensions
}

// Start returns a stopwatch at 0.
func Start() Stopwatch {
	return Stopwatch{time.Now(), &suspensions{total: suspended, atStart: suspended()}}
}

// Elapsed returns the time since the start.
func (s Stopwatch) Elapsed() time.Duration {
	now := time.Now()
	awake, byWall := now.Sub(s.start), now.Round(0).Sub(s.start.Round(0))
	return awake + s.asleep.since(byWall-awake)
}
