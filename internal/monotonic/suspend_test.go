//go:build !windows

package monotonic

import (
	"testing"
	"time"
)

func TestSuspensionsCountAndAResetWallClockDoesNot(t *testing.T) {
	total := time.Hour
	s := &suspensions{total: func() time.Duration { return total }, atStart: total}
	for _, c := range []struct{ total, skew, want time.Duration }{
		{time.Hour + 3, 0, 0},
		{time.Hour + 5, time.Minute, 0},
		{2 * time.Hour, time.Hour + time.Minute, time.Hour},
		{2*time.Hour - 7, -time.Minute, time.Hour},
		{3 * time.Hour, time.Hour - time.Minute, 2 * time.Hour},
	} {
		total = c.total
		if got := s.since(c.skew); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
	if got := (Stopwatch{time.Now(), s}).Elapsed(); got < 2*time.Hour {
		t.Errorf("after two hours asleep the stopwatch reads %v", got)
	}
}
