package render

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
	"golang.org/x/sys/unix"

	"fovea/internal/testutil/xvfbtest"
)

func monotonicNow() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now)
	return time.Duration(now.Nano())
}

func TestSwapWaitsForTheDriversBlank(t *testing.T) {
	if strings.HasSuffix(os.Getenv("LD_PRELOAD"), "queued_swaps.so") {
		withWindow(t, Options{Width: 320, Height: 180}, func(w *Window) { wantStamps(t, w) })
		return
	}
	xvfbtest.Do(t, func() {}) // skips without Xvfb
	library := filepath.Join(t.TempDir(), "queued_swaps.so")
	build := exec.Command("cc", "-shared", "-fPIC", "-o", library, "testdata/queued_swaps.c", "-ldl")
	again := exec.Command(os.Args[0], "-test.run", "^"+t.Name()+"$")
	again.Env = append(os.Environ(), "LD_PRELOAD="+library)
	for _, command := range []*exec.Cmd{build, again} {
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
}

func wantStamps(t *testing.T, w *Window) {
	const period = 20 * time.Millisecond
	for range 5 {
		began := monotonicNow()
		w.Swap()
		returned := monotonicNow()
		stamp := w.Stamp()
		appeared := time.Duration(stamp.Count) * period
		if stamp.Source != "GLX_OML_sync_control" || appeared < began+period || appeared > returned ||
			stamp.Age < returned-appeared || stamp.Age > monotonicNow()-appeared {
			t.Errorf("a swap from %v to %v gave %+v", began, returned, stamp)
		}
	}
	if n := testing.AllocsPerRun(3, func() { w.Swap(); w.Stamp() }); n > 0 {
		t.Errorf("%g allocations a frame", n)
	}
}

// A crash leaves the settings as they are at this moment.
func TestFullScreenLeavesTheSaversSettingsAlone(t *testing.T) {
	withWindow(t, Options{Fullscreen: true}, func(*Window) {
		server, err := xgb.NewConn()
		if err != nil {
			t.Fatal(err)
		}
		defer server.Close()
		if saver, err := xproto.GetScreenSaver(server).Reply(); err != nil || saver.Timeout != 600 {
			t.Errorf("got %+v, %v", saver, err)
		}
	})
}
