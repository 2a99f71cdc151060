package output

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"fovea/paradigm"
)

const (
	// paperCmPerS is the e-puck's speed in Kapeller et al. 2013.
	paperCmPerS = 2.5
	// arenaDegreesPerS is how fast the arena's robot turns at that speed.
	arenaDegreesPerS = 17.5
	maxDegreesPerS   = 90
)

// option is a setting that may follow a robot's place, after a comma.
type option struct {
	name string
	need string // what the value must be, as a message says it
	set  func(value string) (isValid bool)
}

func number(name string, into *float64, least, most float64, unit string) option {
	need := strings.TrimSpace(fmt.Sprintf("a number from %g to the limit of %g %s", least, most, unit))
	return option{name, need, func(value string) bool {
		var err error
		*into, err = strconv.ParseFloat(value, 64)
		return err == nil && least <= *into && *into <= most
	}}
}

func readOptions(kind string, written []string, options ...option) error {
	var names []string
	unused := map[string]option{}
	for _, o := range options {
		names, unused[o.name] = append(names, o.name), o
	}
	for _, text := range written {
		name, value, _ := strings.Cut(text, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		o, isKnown := unused[name]
		if !isKnown {
			return specErrorf("the output %s cannot take %.40q: it takes each of %s once, and decimals "+
				"have a point", kind, text, strings.Join(names, ", "))
		}
		if !o.set(strings.TrimSpace(value)) {
			return specErrorf("the output %s cannot take %.40q: %s needs %s", kind, text, name, o.need)
		}
		delete(unused, name)
	}
	return nil
}

// speeds is how fast a robot drives, and turns on the spot.
type speeds struct{ cmPerS, degreesPerS float64 }

// readSpeeds reads the options that all robots have, and a robot's own.
func readSpeeds(kind string, written []string, maxCmPerS float64, own ...option) (speeds, error) {
	s := speeds{paperCmPerS, arenaDegreesPerS}
	err := readOptions(kind, written, append([]option{
		number("speed", &s.cmPerS, 0.1, maxCmPerS, "cm/s"),
		number("turn", &s.degreesPerS, 1, maxDegreesPerS, "degrees a second"),
	}, own...)...)
	return s, err
}

// during returns the speeds forward and to the left. An action that is not known stands still.
func (s speeds) during(action paradigm.Action) (cmPerS, radiansPerS float64) {
	switch turn := s.degreesPerS * math.Pi / 180; action {
	case paradigm.Forward:
		return s.cmPerS, 0
	case paradigm.Backward:
		return -s.cmPerS, 0
	case paradigm.TurnLeft:
		return 0, turn
	case paradigm.TurnRight:
		return 0, -turn
	}
	return 0, 0
}
