package lsl

import (
	"syscall"
	"time"

	"fovea/internal/monotonic"
)

type handle = syscall.Handle

// systemTime reads the clock that liblsl stamps with on Windows.
func systemTime() time.Duration { return monotonic.Counter() }
