package cli

import (
	"context"
	"fmt"
	"strings"

	"fovea/acquisition/gusbamp"
	"fovea/acquisition/lsl"
	"fovea/internal/serialport"
)

type listCommand struct {
	JSON bool `name:"json" help:"Print JSON."`
	networkFlags
}

func (*listCommand) Help() string {
	return "No serial port is opened, so a port's device is only guessed at.\n\nExample:\n\n\tfovea list"
}

// listed is something that may be an amplifier.
type listed struct {
	Kind string `json:"kind"`
	// Name is a text for --source, but for a serial port only the part after cyton: or unicorn:.
	Name        string `json:"name"`
	Description string `json:"description"`
}

func (c *listCommand) Run(ctx context.Context, out *console) error {
	found := []listed{}
	for _, search := range []struct {
		what string
		list func() ([]listed, error)
	}{
		{"g.USBamp units", listUnits},
		{"serial ports", listPorts},
		{"LSL streams", func() ([]listed, error) { return listStreams(ctx, c.network()) }},
	} {
		more, err := search.list()
		if found = append(found, more...); err != nil {
			out.say("Cannot list %s: %v.", search.what, err)
		} else if len(more) == 0 {
			out.say("No %s were found.", search.what)
		}
	}
	if c.JSON {
		return out.printJSON(found)
	}
	if len(found) == 0 {
		return nil
	}
	rows := make([]string, len(found))
	for i, item := range found {
		rows[i] = fmt.Sprintf("%s\t%s\t%s", item.Kind, item.Name, item.Description)
	}
	return out.print("%s", strings.TrimSuffix(table(rows), "\n"))
}

func listUnits() (found []listed, _ error) {
	units, err := gusbamp.List()
	for _, unit := range units {
		item := listed{"usb", "gusbamp", "g.USBamp at " + unit.Position}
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

func listPorts() (found []listed, _ error) {
	ports, err := serialport.List()
	for _, port := range ports {
		found = append(found, listed{"serial", port.Name, strings.Trim(port.Product+", "+port.Hint, ", ")})
	}
	return found, err
}

func listStreams(ctx context.Context, network lsl.Network) (found []listed, _ error) {
	streams, err := lsl.List(ctx, network)
	for _, s := range streams {
		rate := "at an irregular rate"
		if s.RateHz > 0 {
			rate = fmt.Sprintf("at %g Hz", s.RateHz)
		}
		found = append(found, listed{"lsl", "lsl:" + s.Name,
			fmt.Sprintf("%s, %d channels of %s %s, on %s", s.Type, s.Channels, s.Format, rate, s.Host)})
	}
	return found, err
}
