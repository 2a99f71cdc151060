package output

import (
	"fmt"
	"strings"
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
}

// SpecError is an output or trigger that is not written as any is.
type SpecError struct{ error }

func specErrorf(format string, values ...any) error { return SpecError{fmt.Errorf(format, values...)} }

// Open opens udp:HOST:PORT, tcp:HOST:PORT, lsl, epuck:PORT[,OPTION...] or ros:URL[,OPTION...]. All but
// lsl begin with a stop. A program that opens an e-puck must call [RunGuardianIfAsked].
func Open(spec string, around Surroundings) (Output, error) {
	kind, place, _ := strings.Cut(spec, ":")
	switch {
	case spec == "lsl":
		return newLSLDecisions(around)
	case kind == "udp":
		return openUDP(place, around.Now)
	case kind == "tcp":
		return openTCP(place, around.Now)
	case kind == "epuck":
		return openEPuck(place)
	case kind == "ros":
		return openROS(place)
	case strings.Contains(place, "@"):
		spec = kind + ":…" // the rest may hold a password
	}
	return nil, specErrorf("there is no output %.60q: choose udp:HOST:PORT, tcp:HOST:PORT, lsl, "+
		"epuck:PORT or ros:URL", spec)
}
