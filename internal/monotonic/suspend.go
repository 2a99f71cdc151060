//go:build !windows

package monotonic

import (
	"sync/atomic"
	"time"
)

// suspensions counts the time for which the computer was suspended, which Go's clock leaves out. A
// command from before a night's sleep would otherwise seem fresh.
type suspensions struct {
	total   func() time.Duration // since the computer started
	atStart time.Duration

	counted, skew atomic.Int64
}

// minSuspension is far above the noise in reading two clocks.
const minSuspension = 100 * time.Millisecond

// since returns the time suspended so far. skew is how far the wall clock has run ahead of Go's. That
// costs nothing to read and moves with every suspension, so the system is asked only then.
func (s *suspensions) since(skew time.Duration) time.Duration {
	if (skew - time.Duration(s.skew.Load())).Abs() > minSuspension {
		counted := s.counted.Load()
		if now := s.total() - s.atStart; now-time.Duration(counted) > minSuspension {
			s.counted.CompareAndSwap(counted, int64(now))
		}
		s.skew.Store(int64(skew))
	}
	return time.Duration(s.counted.Load())
}
