//go:build unix

package cli

import (
	"os/exec"
	"syscall"
	"testing"
	"time"

	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/slow"
)

func TestASignalStopsTheRobots(t *testing.T) {
	slow.Test(t)
	folder := t.TempDir()
	fovea(t.Context(), t, folder, "simulate", "--source=sim:strong", "--protocol=calibrate",
		"--out=c.xdf")
	fovea(t.Context(), t, folder, "train", "c.xdf", "--out=model.json")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			puck, bridge := emulator.NewEPuck(t), emulator.NewRosbridge(t)
			run := exec.CommandContext(t.Context(), "fovea", "run", "--source=sim:strong", "--headless",
				"--model=model.json", "--protocol=free", "--data="+t.TempDir(),
				"--output=epuck:"+puck.Port(), "--output=ros:"+bridge.URL())
			run.Dir = folder
			if err := run.Start(); err != nil {
				t.Fatal(err)
			}
			await := func(wantMoving bool) time.Duration {
				for began := time.Now(); time.Since(began) < 30*time.Second; time.Sleep(time.Millisecond) {
					left, _ := puck.Speeds()
					if linear, _ := bridge.Twist(); (left != 0) == wantMoving && (linear != 0) == wantMoving {
						return time.Since(began)
					}
				}
				t.Fatalf("the robots never came to moving = %t", wantMoving)
				return 0
			}
			await(true)
			if err := run.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			taken := await(false)
			t.Logf("both stood after %v", taken.Round(time.Millisecond))
			if err := run.Wait(); err != nil || taken > 300*time.Millisecond {
				t.Errorf("%v, %v", taken, err)
			}
		})
	}
}
