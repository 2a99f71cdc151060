package output

import (
	"fmt"
	"time"

	"fovea/acquisition/lsl"
	"fovea/paradigm"
)

// Command is what the participant wants at one moment.
type Command struct {
	Time       time.Duration
	Target     string // an id, or idle
	Confidence float64
	Action     paradigm.Action // what a robot is to do; empty for standing still
}

// Output takes the present command, at each change and at a steady pace between changes. One
// goroutine uses it.
type Output interface {
	Send(Command) error
	Close() error
	String() string
}

// Surroundings is what outputs and triggers need of the session.
type Surroundings struct {
	Now     func() time.Duration
	Network lsl.Network
}

// SpecError is an output or trigger that is not written as any is.
type SpecError struct{ error }

// Open opens an output.
func Open(spec string, around Surroundings) (Output, error) {
	if spec != "lsl" {
		return nil, SpecError{fmt.Errorf("there is no output %.60q: choose lsl", spec)}
	}
	return newLSLDecisions(around)
}
