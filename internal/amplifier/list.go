package amplifier

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition/gusbamp"
	"fovea/acquisition/lsl"
	"fovea/internal/serialport"
)

// Found is something that may be an amplifier.
type Found struct {
	Kind string `json:"kind"` // usb, serial, lsl or brainflow
	// Name is a whole source, but for a serial port only the part after cyton: or unicorn:.
	Name        string `json:"name"`
	Description string `json:"description"`
}

// search is a way to find devices, which kinds of amplifier may share.
type search struct {
	what string
	list func(context.Context, lsl.Network) ([]Found, error)
}

var (
	usbUnits    = &search{"g.USBamp units", listUnits}
	serialPorts = &search{"serial ports", listPorts}
	lslStreams  = &search{"LSL streams", listStreams}
)

// List returns what is there, without opening any serial port, and a remark on each kind of which it
// found none.
func List(ctx context.Context, network lsl.Network) (found []Found, remarks []string) {
	found = []Found{}
	for k, kind := range Kinds {
		search := kind.search
		sharesIt := func(earlier Kind) bool { return earlier.search == search }
		if search == nil || slices.ContainsFunc(Kinds[:k], sharesIt) {
			continue
		}
		more, err := search.list(ctx, network)
		found = append(found, more...)
		if err != nil {
			remarks = append(remarks, fmt.Sprintf("Cannot list %s: %v.", search.what, err))
		} else if len(more) == 0 {
			remarks = append(remarks, fmt.Sprintf("No %s were found.", search.what))
		}
	}
	return found, remarks
}

func listUnits(context.Context, lsl.Network) (found []Found, _ error) {
	units, err := gusbamp.List()
	for _, unit := range units {
		item := Found{"usb", "gusbamp", "g.USBamp at " + unit.Position}
		if unit.Serial != "" {
			item.Name += ":serial=" + unit.Serial
		}
		if unit.Err != nil {
			item.Description += ": " + unit.Err.Error()
		}
		found = append(found, item)
	}
	return found, err
}

func listPorts(context.Context, lsl.Network) (found []Found, _ error) {
	ports, err := serialport.List()
	for _, port := range ports {
		found = append(found, Found{"serial", port.Name, strings.Trim(port.Product+", "+port.Hint, ", ")})
	}
	return found, err
}

func listStreams(ctx context.Context, network lsl.Network) (found []Found, _ error) {
	streams, err := lsl.List(ctx, network)
	for _, s := range streams {
		rate := "at an irregular rate"
		if s.RateHz > 0 {
			rate = fmt.Sprintf("at %g Hz", s.RateHz)
		}
		found = append(found, Found{"lsl", "lsl:" + s.Name,
			fmt.Sprintf("%s, %d channels of %s %s, on %s", s.Type, s.Channels, s.Format, rate, s.Host)})
	}
	return found, err
}
