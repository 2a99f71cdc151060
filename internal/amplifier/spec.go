package amplifier

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/acquisition/cyton"
	"fovea/acquisition/gusbamp"
	"fovea/acquisition/lsl"
	"fovea/acquisition/unicorn"
)

// Spec is an amplifier as the operator names it. One of its fields is set.
type Spec struct {
	GUSBamp *gusbamp.Options
	Cyton   *cyton.Options
	Unicorn *string // the port
	LSL     *string // the stream's name
}

// ErrUnknownKind is the error of a text that names no kind of amplifier.
var ErrUnknownKind = errors.New("no such kind of amplifier")

// Parse reads a text such as "cyton:/dev/ttyUSB0,gain=12".
func Parse(text string) (Spec, error) {
	switch kind, rest, _ := strings.Cut(text, ":"); {
	case kind == "lsl":
		return Spec{LSL: &rest}, nil
	case kind == "gusbamp":
		options, err := parseGUSBamp(rest)
		return Spec{GUSBamp: options}, err
	case (kind == "cyton" || kind == "unicorn") && (rest == "" || rest[0] == ','):
		return Spec{}, fmt.Errorf("%s needs its serial port, as in %[1]s:/dev/ttyUSB0 or %[1]s:COM3; "+
			"fovea list shows the ports", kind)
	case kind == "cyton":
		options, err := parseCyton(rest)
		return Spec{Cyton: options}, err
	case kind == "unicorn":
		return Spec{Unicorn: &rest}, nil
	}
	return Spec{}, ErrUnknownKind
}

// Opener returns the way to connect to the amplifier.
func (s Spec) Opener(network lsl.Network, now func() time.Duration) Opener {
	return func(ctx context.Context) (acquisition.Source, error) {
		switch {
		case s.GUSBamp != nil:
			return gusbamp.Open(ctx, *s.GUSBamp, now)
		case s.Cyton != nil:
			return cyton.Open(ctx, *s.Cyton, now)
		case s.Unicorn != nil:
			return unicorn.Open(ctx, *s.Unicorn, now)
		}
		return lsl.Open(ctx, *s.LSL, network, now)
	}
}

func parseGUSBamp(text string) (*gusbamp.Options, error) {
	if err := checkOnce(strings.Split(text, ",")); err != nil {
		return nil, err
	}
	var o gusbamp.Options
	for option := range strings.SplitSeq(text, ",") {
		var err error
		switch name, value, _ := strings.Cut(strings.TrimSpace(option), "="); {
		case option == "":
		case name == "rate":
			o.RateHz, err = positive(option, value)
		case name == "serial" && value != "":
			o.Serials = append(o.Serials, value)
		case name == "separate-ground" && value == "":
			o.SeparateGround = true
		case name == "separate-reference" && value == "":
			o.SeparateReference = true
		default:
			err = fmt.Errorf("gusbamp has no option %.40q: it has rate=HZ, serial=NUMBER, "+
				"separate-ground and separate-reference", option)
		}
		if err != nil {
			return nil, err
		}
	}
	return &o, nil
}

func parseCyton(text string) (*cyton.Options, error) {
	parts := strings.Split(text, ",")
	if err := checkOnce(parts[1:]); err != nil {
		return nil, err
	}
	o := cyton.Options{Port: parts[0]}
	for _, option := range parts[1:] {
		var err error
		switch name, value, _ := strings.Cut(strings.TrimSpace(option), "="); {
		case name == "channels":
			o.Channels, err = positive(option, value)
		case name == "gain":
			o.Gain, err = positive(option, value)
		case name == "aux" && value == "digital":
			o.Aux = cyton.Digital
		case name == "aux" && value == "analog":
			o.Aux = cyton.Analog
		default:
			err = fmt.Errorf("cyton has no option %.40q: it has channels=8 or 16, gain=N and "+
				"aux=analog or digital", option)
		}
		if err != nil {
			return nil, err
		}
	}
	return &o, nil
}

// checkOnce refuses a second value for a setting, which would silently replace the first.
func checkOnce(options []string) error {
	seen := map[string]bool{}
	for _, option := range options {
		name, _, hasValue := strings.Cut(strings.TrimSpace(option), "=")
		if hasValue && seen[name] && name != "serial" {
			return fmt.Errorf("the option %.40q is given twice: keep one", name)
		}
		seen[name] = true
	}
	return nil
}

func positive(option, value string) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil || n <= 0 {
		return 0, fmt.Errorf("the option %.40q needs a whole number above 0", option)
	}
	return n, nil
}
