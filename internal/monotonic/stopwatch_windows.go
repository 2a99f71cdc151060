package monotonic

import (
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Go's own clock moves only at the system's timer interrupt, which may be 15.6 ms apart: a whole frame.
var (
	kernel         = windows.NewLazySystemDLL("kernel32.dll")
	counter        = kernel.NewProc("QueryPerformanceCounter")
	ticksPerSecond = query(kernel.NewProc("QueryPerformanceFrequency"))
)

func query(function *windows.LazyProc) (value time.Duration) {
	_, _, _ = syscall.SyscallN(function.Addr(), uintptr(unsafe.Pointer(&value))) // neither can fail
	return value
}

// Counter reads the performance counter, which starts with the computer.
func Counter() time.Duration {
	ticks := query(counter)
	return ticks/ticksPerSecond*time.Second + ticks%ticksPerSecond*time.Second/ticksPerSecond
}

// Stopwatch counts from its start. Any goroutine may read it, and that allocates nothing.
type Stopwatch struct{ start time.Duration }

// Start returns a stopwatch at 0.
func Start() Stopwatch { return Stopwatch{Counter()} }

// Elapsed returns the time since the start.
func (s Stopwatch) Elapsed() time.Duration { return Counter() - s.start }
