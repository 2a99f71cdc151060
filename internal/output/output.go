package output

import (
	"fmt"
	"strings"
	"time"

	"fovea/acquisition/lsl"
	"fovea/internal/inject"
	"fovea/paradigm"
)

// Command is what the participant wants at one moment.
type Command struct {
	Time       time.Duration
	Target     string // an id, or idle
	Confidence float64
	Action     paradigm.Action // what a robot is to do; empty for standing still
	// Hold is a chord to keep down, as [keysym.ParseChord] reads it. With none, Action's arrow key is.
	Hold string
}

// Idle returns the command to stand still.
func Idle(now time.Duration) Command { return Command{Time: now, Target: paradigm.Idle, Confidence: 1} }

// Output takes the present command, at each change and at a steady pace between changes. One
// goroutine uses it. Send does not wait for the other end, and fails for as long as that is gone.
// Close sends a stop, and its error is for the operator to see.
type Output interface {
	Send(Command) error
	Close() error
	String() string
}

// Surroundings is what outputs and triggers need of the session.
type Surroundings struct {
	Now     func() time.Duration
	Network lsl.Network
	// MayStrike reports whether the outputs are armed and the decoder is keeping up. It does not wait.
	MayStrike func() bool
	// Refused is told, from any goroutine, why a key or a click was not sent.
	Refused func(error)
}

// SpecError is an output or trigger that is not written as any is.
type SpecError struct{ error }

func specErrorf(format string, values ...any) error { return SpecError{fmt.Errorf(format, values...)} }

// Kind is a kind of output, as the help text and the page offer it.
type Kind struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Example string `json:"example"` // of its place, if it has one
	place   string
	open    func(place string, around Surroundings) (Output, error)
}

// Kinds is the table of outputs.
var Kinds = []Kind{
	{"udp", "A program, by UDP", "127.0.0.1:5005", ":HOST:PORT", openUDP},
	{"tcp", "A program, by TCP", "127.0.0.1:5005", ":HOST:PORT", openTCP},
	{"lsl", "Lab Streaming Layer", "", "", newLSLDecisions},
	{"epuck", "An e-puck robot", "/dev/rfcomm0", ":PORT", openEPuck},
	{"ros", "A ROS robot", "ws://127.0.0.1:9090", ":URL", openROS},
	{"keys", "Any program, by keys and clicks", "", "", openKeys},
}

// Usage lists how each kind is written.
func Usage() string {
	var all []string
	for _, kind := range Kinds {
		all = append(all, kind.Name+kind.place)
	}
	return strings.Join(all[:len(all)-1], ", ") + " or " + all[len(all)-1]
}

// Open opens an output, such as epuck:PORT,speed=5. All but lsl begin with a stop. A program that
// opens an e-puck or keys must call [RunGuardianIfAsked].
func Open(spec string, around Surroundings) (Output, error) {
	name, place, _ := strings.Cut(spec, ":")
	for _, kind := range Kinds {
		if kind.Name == spec || kind.Name == name && kind.place != "" {
			return kind.open(place, around)
		}
	}
	if strings.Contains(place, "@") {
		spec = name + ":…" // the rest may hold a password
	}
	return nil, specErrorf("there is no output %.60q: choose %s", spec, Usage())
}

// RunGuardianIfAsked returns at once, unless this process was started to guard an e-puck or the keys:
// then it does that and exits. Call it first in main, and in the TestMain of tests that open either.
func RunGuardianIfAsked() {
	guardEPuckIfAsked()
	inject.RunGuardianIfAsked()
}
