package cyton

import (
	"fmt"
	"slices"
)

// Aux is how the pins D11, D12 and D13 are read.
type Aux string

// The ways to read the pins.
const (
	Analog  Aux = "analog"  // from 0 to 1023
	Digital Aux = "digital" // 0 or 1
)

// Options says which board to use, and how.
type Options struct {
	// Port is the dongle's serial port, such as /dev/ttyUSB0 or COM3.
	Port string
	// Channels is 8, at 250 Hz, or 16, at 125 Hz. Zero means 16 if a Daisy answers, and else 8.
	Channels int
	// Gain is 1, 2, 4, 6, 8, 12 or 24. Zero means 24.
	Gain int
	// Aux is Analog if empty.
	Aux Aux
}

// gainCode returns the digit for a gain in a channel's settings, or -1.
func gainCode(gain int) int { return slices.Index([]int{1, 2, 4, 6, 8, 12, 24}, gain) }

// complete checks the options, and fills in the defaults that do not depend on the board.
func (o Options) complete() (Options, error) {
	if o.Gain == 0 {
		o.Gain = 24
	}
	if o.Aux == "" {
		o.Aux = Analog
	}
	switch {
	case o.Channels != 0 && o.Channels != chipChannels && o.Channels != 2*chipChannels:
		return o, fmt.Errorf("a Cyton cannot give %d channels: use 8, or 16 with a Daisy", o.Channels)
	case gainCode(o.Gain) < 0:
		return o, fmt.Errorf("a Cyton has no gain of %d: use 1, 2, 4, 6, 8, 12 or 24", o.Gain)
	case o.Aux != Analog && o.Aux != Digital:
		return o, fmt.Errorf("a Cyton has no aux mode %q: use analog or digital", o.Aux)
	}
	return o, nil
}
