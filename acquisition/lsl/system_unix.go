//go:build unix

package lsl

import (
	"time"

	"golang.org/x/sys/unix"
)

type handle = int

// systemTime reads the clock that liblsl stamps with on Linux.
func systemTime() time.Duration {
	var t unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &t) // any origin is valid
	return time.Duration(t.Nano())
}
