package emulator

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// Change is a moment at which an e-puck's wheels took new speeds, in steps a second.
type Change struct {
	At          time.Time
	Left, Right int
}

// EPuck is an emulated e-puck that takes the ASCII commands, as Asercom2.c does. It has no time-out,
// and drives on when it is unplugged. Any goroutine may call its methods.
type EPuck struct {
	board *Board
	robot *epuck
}

// NewEPuck switches on a robot, which greets, and plugs it in until the test ends.
func NewEPuck(t testing.TB) *EPuck {
	t.Helper()
	robot := &epuck{}
	board := newBoard(t, robot)
	board.Inject([]byte("\f\aWELCOME to the SerCom protocol on e-Puck\r\ntype \"H\" for help\r\n"))
	return &EPuck{board, robot}
}

// Port returns the path to open, which is the same after Unplug and Plug.
func (e *EPuck) Port() string { return e.board.Port() }

// Unplug takes the port away.
func (e *EPuck) Unplug() { e.board.Unplug() }

// Plug brings the port back.
func (e *EPuck) Plug() { e.board.Plug() }

// Mute makes the robot neither hear nor answer, or ends that. What is sent meanwhile is lost.
func (e *EPuck) Mute(muted bool) { e.board.Mute(muted) }

// Stall holds back what is sent, as a radio link does while it retries, or delivers it all.
func (e *EPuck) Stall(stalled bool) {
	e.board.do(func() {
		held := e.robot.held
		e.robot.isStalled, e.robot.held = stalled, nil
		for _, b := range held {
			e.board.emit(e.robot.obey(b))
		}
	})
}

// LeaveInBinaryMode has the robot drive on, amid a list of binary commands that no zero has ended.
func (e *EPuck) LeaveInBinaryMode(left, right int) {
	e.board.do(func() {
		e.robot.isBinary = true
		e.robot.drive([2]int{left, right})
	})
}

// Received returns every byte that the host has written.
func (e *EPuck) Received() []byte { return e.board.Received() }

// Speeds returns the wheels' speeds in steps a second, positive forward.
func (e *EPuck) Speeds() (left, right int) {
	e.board.do(func() { left, right = e.robot.wheels[0], e.robot.wheels[1] })
	return left, right
}

// Changes returns each change of the speeds so far. The robot starts at rest.
func (e *EPuck) Changes() (changes []Change) {
	e.board.do(func() { changes = slices.Clone(e.robot.changes) })
	return changes
}

type epuck struct {
	line, held []byte
	isStalled  bool
	isBinary   bool   // until a zero; the commands themselves are not emulated
	isASCII    bool   // from a line's first byte, or a spare terminator, to its end
	asked      [2]int // by the last D, which S does not clear
	wheels     [2]int
	changes    []Change
}

func (*epuck) sample([]float32, []int) []byte { return nil }
func (*epuck) isStreaming() bool              { return false }
func (*epuck) isDriving() bool                { return false }

func (e *epuck) obey(b byte) []byte {
	switch {
	case e.isStalled:
		e.held = append(e.held, b)
	case e.isBinary:
		e.isBinary = b != 0
	case !e.isASCII && (b == 0 || b >= 0x80):
		e.isBinary = b != 0
	case b != '\r' && b != '\n':
		e.line, e.isASCII = append(e.line, b), true
	case len(e.line) > 0:
		line := strings.ToUpper(string(e.line))
		e.line, e.isASCII = nil, false
		return []byte(e.execute(line) + "\r\n")
	default:
		e.isASCII = true
	}
	return nil
}

func (e *epuck) execute(line string) (reply string) {
	switch line[0] {
	case 'D':
		// The firmware does not check either: a speed that cannot be read stays as it was.
		_, _ = fmt.Sscanf(line, "D,%d,%d", &e.asked[0], &e.asked[1])
		e.drive(e.asked)
		return "d"
	case 'S':
		e.drive([2]int{})
		return "s"
	case 'E':
		return fmt.Sprintf("e,%d,%d", e.asked[0], e.asked[1])
	}
	return "z,Command not found"
}

func (e *epuck) drive(wheels [2]int) {
	const fastest = 1000
	for i, speed := range wheels {
		wheels[i] = min(max(speed, -fastest), fastest)
	}
	if wheels != e.wheels {
		e.wheels = wheels
		e.changes = append(e.changes, Change{time.Now(), wheels[0], wheels[1]})
	}
}
