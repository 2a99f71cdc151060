package output

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"

	"fovea/internal/serialport"
)

const (
	guardianVariable = "FOVEA_EPUCK_GUARDIAN"
	// heartbeatLimit is two missed repeats, and leaves 50 ms to stop within 300 ms.
	heartbeatLimit = 250 * time.Millisecond
	// partingTime lets a last stop leave before the port closes, and a Bluetooth link with it.
	partingTime = 250 * time.Millisecond

	beatMoving, beatStill, guardianReady = 'm', 's', 'r'
)

// guardian is a child process that shares an e-puck's port, and stops the robot when this process dies
// or freezes. Its standard input is the heartbeat, and its first extra file the port.
type guardian struct {
	process *exec.Cmd
	beats   *os.File
}

func startGuardian(port *serialport.Port) (*guardian, error) {
	g := &guardian{}
	if err := g.start(port.File()); err != nil {
		return nil, fmt.Errorf("starting the process that stops the robot if Fovea fails: %w", err)
	}
	return g, nil
}

func (g *guardian) start(port *os.File) error {
	heard, beats, err := os.Pipe()
	if err != nil {
		return err
	}
	defer heard.Close()
	g.beats = beats
	g.process = &exec.Cmd{
		Path: "/proc/self/exe", // still this program after its file has been replaced
		// A program that has not called RunGuardianIfAsked refuses the flag, and does not run twice.
		Args:       []string{os.Args[0], "--epuck-guardian"},
		Env:        append(os.Environ(), guardianVariable+"=1"),
		Stdin:      heard,
		ExtraFiles: []*os.File{port},
		// Ctrl+Z, and whatever else is sent to the group, must not reach it.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	replies, err := g.process.StdoutPipe()
	if err == nil {
		err = g.process.Start()
	}
	if err != nil {
		beats.Close()
		return err
	}
	defer g.killAfter(dialLimit).Stop()
	var reply [1]byte
	if _, err := io.ReadFull(replies, reply[:]); err != nil || reply[0] != guardianReady {
		g.dismiss()
		return fmt.Errorf("it never became ready (%v)", g.process.ProcessState)
	}
	return nil
}

func (g *guardian) killAfter(limit time.Duration) *time.Timer {
	return time.AfterFunc(limit, func() { _ = g.process.Process.Kill() })
}

func (g *guardian) beat(isMoving bool) error {
	beat := []byte{beatStill}
	if isMoving {
		beat[0] = beatMoving
	}
	_ = g.beats.SetWriteDeadline(time.Now().Add(writeLimit)) // a pipe always takes one
	if _, err := g.beats.Write(beat); err != nil {
		return fmt.Errorf("the process that stops the robot if Fovea fails has ended: %w", err)
	}
	return nil
}

// dismiss returns when the guardian has let go of the port.
func (g *guardian) dismiss() {
	g.beats.Close()
	defer g.killAfter(closeLimit).Stop()
	_ = g.process.Wait()
}

// RunGuardianIfAsked returns at once, unless this process was started to guard an e-puck: then it does
// that and exits. Call it first in main, and in the TestMain of tests that open an e-puck.
func RunGuardianIfAsked() {
	if os.Getenv(guardianVariable) == "" {
		return
	}
	// A service manager signals every process, and the guardian must be the last to go.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE)
	const port = 3
	// A port that takes no data must not hold the guardian.
	if syscall.SetNonblock(port, true) == nil {
		_, _ = os.Stdout.Write([]byte{guardianReady})
		// The first stop may be swallowed by half a command.
		guard(os.Stdin, func() { _, _ = syscall.Write(port, []byte(epuckStop+epuckStop)) })
	}
	syscall.Exit(0) // os.Exit would keep the port for another second under the race detector
}

// guard calls stop whenever the heartbeat of a moving robot is late, and when it ends.
func guard(heartbeat io.Reader, stop func()) {
	beats := make(chan byte)
	go func() {
		defer close(beats)
		for beat := make([]byte, 1); ; beats <- beat[0] {
			if _, err := io.ReadFull(heartbeat, beat); err != nil {
				return
			}
		}
	}()
	var late <-chan time.Time // nil while the robot was last told to stand still
	for {
		select {
		case <-late:
			// Again and again, for the process may have frozen just before it wrote a command.
			late = time.After(heartbeatLimit)
			stop()
		case beat, isAlive := <-beats:
			if !isAlive {
				stop()
				if late != nil {
					time.Sleep(partingTime)
				}
				return
			}
			late = nil
			if beat == beatMoving {
				late = time.After(heartbeatLimit)
			}
		}
	}
}
