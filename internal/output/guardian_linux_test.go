package output

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/testutil/emulator"
)

func TestTheGuardianStopsOnlyAMovingRobotWhoseHeartbeatIsLate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		heard, heart := io.Pipe()
		go func() {
			for _, beat := range "smm.m..s....m" { // one every 100 ms
				if beat != '.' {
					_, _ = heart.Write([]byte{byte(beat)})
				}
				time.Sleep(100 * time.Millisecond)
			}
			heart.Close()
		}()
		start, stops := time.Now(), []int64{}
		guard(heard, func() { stops = append(stops, time.Since(start).Milliseconds()) })
		if !slices.Equal(stops, []int64{650, 1300}) {
			t.Errorf("it stopped the robot at %v ms", stops)
		}
	})
}

// driver is a process that drives a robot forward.
type driver struct {
	*exec.Cmd
	input io.Closer
	robot *emulator.EPuck
}

func startDriver(t testing.TB) driver {
	d := driver{Cmd: exec.Command(os.Args[0]), robot: emulator.NewEPuck(t)}
	d.Env = append(os.Environ(), driverVariable+"=epuck:"+d.robot.Port())
	d.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	d.input, _ = d.StdinPipe()
	must(t, d.Start())
	t.Cleanup(func() { _, _ = d.Process.Kill(), d.Wait() })
	eventually(t, "it drives", func() bool { return hasWheels(d.robot, 194, 194) })
	return d
}

func (d driver) guardian(t testing.TB) int {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", d.Process.Pid))
	if len(lists) == 0 {
		t.Skip("this kernel does not list a process's children")
	}
	for _, list := range lists {
		var pid int
		children, _ := os.ReadFile(list)
		if _, err := fmt.Sscan(string(children), &pid); err == nil {
			return pid
		}
	}
	t.Fatal("the driver has no child")
	return 0
}

func (d driver) signalGroup(t testing.TB, s syscall.Signal) { must(t, syscall.Kill(-d.Process.Pid, s)) }

func (d driver) awaitStop(t testing.TB) {
	eventually(t, "it stops", func() bool { return hasWheels(d.robot, 0, 0) })
}

func TestTheRobotStopsHoweverTheProgramDies(t *testing.T) {
	t.Parallel()
	for name, kill := range map[string]func(*testing.T, driver){
		"panic":   func(_ *testing.T, d driver) { d.input.Close() },
		"kill -9": func(t *testing.T, d driver) { d.signalGroup(t, syscall.SIGKILL) },
		"signals to both": func(t *testing.T, d driver) {
			for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
				must(t, syscall.Kill(d.guardian(t), s))
			}
			must(t, d.Process.Signal(syscall.SIGTERM))
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := startDriver(t)
			status := fmt.Sprintf("/proc/%d/status", d.guardian(t))
			kill(t, d)
			d.awaitStop(t)
			eventually(t, "the guardian exits", func() bool {
				text, err := os.ReadFile(status)
				return err != nil || strings.Contains(string(text), "zombie")
			})
		})
	}
}

func TestTheRobotStandsWhileTheProgramIsFrozen(t *testing.T) {
	t.Parallel()
	d := startDriver(t)
	d.signalGroup(t, syscall.SIGSTOP)
	d.awaitStop(t)
	d.signalGroup(t, syscall.SIGCONT)
	eventually(t, "it drives on", func() bool { return hasWheels(d.robot, 194, 194) })
}

func TestAGuardianThatDiesIsReplacedAfterAStop(t *testing.T) {
	t.Parallel()
	d := startDriver(t)
	must(t, syscall.Kill(d.guardian(t), syscall.SIGKILL))
	eventually(t, "it stops and drives on", func() bool {
		return slices.Equal(leftWheel(d.robot), []int{194, 0, 194})
	})
	must(t, d.Process.Kill())
	d.awaitStop(t)
}

func BenchmarkGuardian(b *testing.B) {
	for _, s := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP} {
		b.Run(strings.Fields(s.String())[0], func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				d := startDriver(b)
				start := time.Now()
				d.signalGroup(b, s)
				d.awaitStop(b)
				worst = max(worst, d.robot.Changes()[1].At.Sub(start))
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
		})
	}
}
