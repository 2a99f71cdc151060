package lsl

import (
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

type handle = syscall.Handle

// systemTime reads a clock that starts with the computer, as liblsl's does.
func systemTime() time.Duration { return windows.DurationSinceBoot() }
