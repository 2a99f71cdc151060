package awake

import (
	"runtime"

	"golang.org/x/sys/windows"
)

// The flags of SetThreadExecutionState, from winnt.h.
const (
	systemRequired  = 0x00000001
	displayRequired = 0x00000002
	continuous      = 0x80000000
)

// Inhibit asks for the computer to stay awake, and perhaps the screen too.
func Inhibit(screenToo bool) *Inhibitor {
	const name = "SetThreadExecutionState"
	setState := windows.NewLazySystemDLL("kernel32.dll").NewProc(name)
	flags := uintptr(continuous | systemRequired)
	if screenToo {
		flags |= displayRequired
	}
	granted, done := make(chan bool), make(chan struct{})
	// The state belongs to a thread, and GLFW resets the main thread's.
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		previous, _, _ := setState.Call(flags)
		granted <- previous != 0
		<-done
		_, _, _ = setState.Call(continuous)
	}()
	i := &Inhibitor{releases: []func(){func() { close(done) }}}
	if <-granted {
		i.Computer = []string{name}
		if screenToo {
			i.Screen = []string{name}
		}
	}
	return i
}
