package output

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"fovea/internal/guardian"
	"fovea/internal/serialport"
)

const (
	epuckRole = "epuck"
	// heartbeatLimit is two missed repeats, and leaves 50 ms to stop within 300 ms.
	heartbeatLimit = 250 * time.Millisecond
	// partingTime lets a last stop leave before the port closes, and a Bluetooth link with it.
	partingTime = 250 * time.Millisecond

	beatMoving, beatStill = 'm', 's'
)

// epuckGuardian is a child process that shares an e-puck's port, and stops the robot when this process
// dies or freezes. Its standard input is the heartbeat, and its first extra file the port.
type epuckGuardian struct{ process *guardian.Process }

func startGuardian(port *serialport.Port) (*epuckGuardian, error) {
	process, err := guardian.Start(epuckRole, port.File())
	if err != nil {
		return nil, fmt.Errorf("starting the process that stops the robot if Fovea fails: %w", err)
	}
	return &epuckGuardian{process}, nil
}

func (g *epuckGuardian) beat(isMoving bool) error {
	beat := []byte{beatStill}
	if isMoving {
		beat[0] = beatMoving
	}
	_ = g.process.Input.SetWriteDeadline(time.Now().Add(writeLimit)) // a pipe always takes one
	if _, err := g.process.Input.Write(beat); err != nil {
		return fmt.Errorf("the process that stops the robot if Fovea fails has ended: %w", err)
	}
	return nil
}

// dismiss returns when the guardian has let go of the port.
func (g *epuckGuardian) dismiss() { g.process.Dismiss() }

func guardEPuckIfAsked() {
	if !guardian.IsAsked(epuckRole) {
		return
	}
	const port = 3
	// A port that takes no data must not hold the guardian.
	if syscall.SetNonblock(port, true) == nil {
		guardian.Ready()
		// The first stop may be swallowed by half a command.
		guard(os.Stdin, func() { _, _ = syscall.Write(port, []byte(epuckStop+epuckStop)) })
	}
	syscall.Exit(0) // os.Exit would keep the port for another second under the race detector
}

// guard calls stop whenever the heartbeat of a moving robot is late, and when it ends.
func guard(heartbeat io.Reader, stop func()) {
	isMoving := func(beat byte) bool { return beat == beatMoving }
	if guardian.Watch(bufio.NewReader(heartbeat).ReadByte, heartbeatLimit, isMoving, stop) {
		time.Sleep(partingTime)
	}
}
