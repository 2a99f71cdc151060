package amplifier

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/acquisition/brainflow"
	"fovea/acquisition/cyton"
	"fovea/acquisition/gusbamp"
	"fovea/acquisition/lsl"
	"fovea/acquisition/unicorn"
)

// Kind is a kind of amplifier, as the help text and the page offer it.
type Kind struct {
	Name  string `json:"name"`
	Usage string `json:"usage"`
	// Board is set for one on a serial port, which does not say what is on it.
	Board  string  `json:"board"`
	search *search // nil for one that cannot be looked for
	parse  func(rest string) (Spec, error)
}

// Kinds is the table of amplifiers.
var Kinds = []Kind{
	{"gusbamp", "gusbamp", "", usbUnits, driver(parseGUSBamp, gusbamp.Open)},
	{"cyton", "cyton:PORT", "Cyton", serialPorts, driver(parseCyton, cyton.Open)},
	{"unicorn", "unicorn:PORT", "Unicorn", serialPorts, driver(parsePort, unicorn.Open)},
	{"lsl", "lsl:NAME", "", lslStreams, parseLSL},
	{"brainflow", "brainflow:BOARD", "", nil, driver(parseBrainFlow, brainflow.Open)},
}

// Usage lists how each live source is written, the virtual participant too.
func Usage() string {
	var all []string
	for _, kind := range Kinds {
		all = append(all, kind.Usage)
	}
	return strings.Join(all, ", ") + " or sim"
}

// Spec is an amplifier as the operator names it.
type Spec struct {
	Options any // its driver's
	open    func(context.Context, lsl.Network, clock) (acquisition.Source, error)
}

type clock = func() time.Duration

// Parse reads a text such as "cyton:/dev/ttyUSB0,gain=12".
func Parse(text string) (Spec, error) {
	name, rest, _ := strings.Cut(text, ":")
	k := slices.IndexFunc(Kinds, func(kind Kind) bool { return kind.Name == name })
	switch {
	case k < 0:
		return Spec{}, fmt.Errorf("there is no source %.60q: choose %s, or for a run replay:FILE",
			text, Usage())
	case Kinds[k].Board != "" && (rest == "" || rest[0] == ','):
		return Spec{}, fmt.Errorf("%s needs its serial port, as in %[1]s:/dev/ttyUSB0 or %[1]s:COM3; "+
			"fovea list shows the ports", name)
	}
	return Kinds[k].parse(rest)
}

// Opener returns the way to connect to the amplifier.
func (s Spec) Opener(network lsl.Network, now clock) Opener {
	return func(ctx context.Context) (acquisition.Source, error) { return s.open(ctx, network, now) }
}

// driver joins a reader of options to the function that opens a device with them.
func driver[O any](
	parse func(string) (O, error), open func(context.Context, O, clock) (acquisition.Source, error),
) func(string) (Spec, error) {
	return func(text string) (Spec, error) {
		options, err := parse(text)
		return Spec{options, func(
			ctx context.Context, _ lsl.Network, now clock,
		) (acquisition.Source, error) {
			return open(ctx, options, now)
		}}, err
	}
}

func parsePort(text string) (string, error) { return text, nil }

func parseLSL(name string) (Spec, error) {
	return Spec{name, func(ctx context.Context, net lsl.Network, now clock) (acquisition.Source, error) {
		return lsl.Open(ctx, name, net, now)
	}}, nil
}

func parseGUSBamp(text string) (o gusbamp.Options, _ error) {
	if err := checkOnce(strings.Split(text, ",")); err != nil {
		return o, err
	}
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
			return o, err
		}
	}
	return o, nil
}

func parseCyton(text string) (o cyton.Options, _ error) {
	parts := strings.Split(text, ",")
	if err := checkOnce(parts[1:]); err != nil {
		return o, err
	}
	o.Port = parts[0]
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
			return o, err
		}
	}
	return o, nil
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
