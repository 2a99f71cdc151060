package monotonic

import (
	"time"

	"golang.org/x/sys/unix"
)

// suspended returns for how long the computer has been suspended since it started. A delay between the
// readings can only make it seem less.
func suspended() time.Duration {
	var withSleep, without unix.Timespec
	if unix.ClockGettime(unix.CLOCK_BOOTTIME, &withSleep) != nil ||
		unix.ClockGettime(unix.CLOCK_MONOTONIC, &without) != nil {
		return 0
	}
	return time.Duration(withSleep.Nano() - without.Nano())
}
