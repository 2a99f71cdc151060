package xvfbtest

import (
	"errors"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"testing"

	"fovea/internal/testutil/leaktest"
)

// This keeps the main goroutine, which runs TestMain, on the main thread.
func init() { runtime.LockOSThread() }

// A process has one main thread and one DISPLAY, so these are the process's too.
var (
	calls    = make(chan call)
	errStart = errors.New("TestMain does not call xvfbtest.Main")
)

type call struct {
	t        testing.TB
	f        func()
	returned chan bool // false if f ended the test
}

// Main starts the server, points DISPLAY at it, runs the tests, stops the server and exits. A
// goroutine that the tests leave behind fails them.
func Main(m leaktest.Tests) {
	// A run in a window speaks and sounds, and no test may reach a loudspeaker.
	for name, nowhere := range map[string]string{
		"PULSE_SERVER": "unix:" + os.DevNull, "PIPEWIRE_REMOTE": os.DevNull, "ALSA_CONFIG_PATH": os.DevNull,
	} {
		_ = os.Setenv(name, nowhere) // these are well formed
	}
	var stop func()
	stop, errStart = start()
	go func() {
		code := leaktest.Checked(m).Run()
		if errStart == nil {
			stop()
		}
		os.Exit(code)
	}()
	serve()
}

// Do runs f on the main thread and waits for it. It skips the test if Xvfb is not installed. f may end
// the test with t.Fatal, but must not call Do.
func Do(t testing.TB, f func()) {
	t.Helper()
	if errors.Is(errStart, exec.ErrNotFound) {
		t.Skip("Xvfb is not installed; on Debian, install xvfb and libgl1-mesa-dri")
	} else if errStart != nil {
		t.Fatal(errStart)
	}
	c := call{t, f, make(chan bool)}
	calls <- c
	if !<-c.returned {
		if t.Skipped() {
			t.SkipNow()
		}
		t.FailNow()
	}
}

// serve runs calls for ever.
func serve() {
	var current call
	// t.Fatal ends the goroutine that calls it, and no other can have the main thread. So the main
	// goroutine carries on from inside its own ending.
	defer func() {
		if cause := recover(); cause != nil {
			current.t.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		current.returned <- false
		serve()
	}()
	for current = range calls {
		current.f()
		current.returned <- true
	}
}
