package gusbamp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fovea/internal/usb"
)

const lslRoute = "use the vendor's Lab Streaming Layer connector, and an LSL source"

// Unit is an amplifier that is plugged in.
type Unit struct {
	// Position is its bus and chain of ports, such as "1-4.2".
	Position string
	// Serial is its serial number, such as "UB-2009.10.06", or empty if that could not be read.
	Serial string
	// Err is why the unit cannot be used now, with the remedy. It is nil if the unit can.
	Err error
}

// String names the unit by its serial number and position.
func (u Unit) String() string {
	return strings.TrimSpace("g.USBamp "+u.Serial) + " at USB " + u.Position
}

// explain names the unit in an error, and adds the remedy.
func (u Unit) explain(err error) error {
	remedy := "check its USB cable, and switch it off and on"
	switch {
	case errors.Is(err, usb.ErrPermission):
		remedy = "as root, copy Fovea's 70-fovea.rules to /etc/udev/rules.d/ and run " +
			`"udevadm control --reload", then plug the unit in again`
	case errors.Is(err, usb.ErrBusy):
		remedy = "close the program that has it open"
	case errors.Is(err, usb.ErrUnplugged):
		remedy = "check its USB cable and its power"
	}
	return fmt.Errorf("%v: %w: %s", u, err, remedy)
}

// List returns the units that are plugged in. It asks each for its serial number and changes nothing.
// A unit that is in use is sent nothing at all.
func List() ([]Unit, error) { return list(usb.System{}) }

func list(host usb.Host) ([]Unit, error) {
	amplifiers, err := claimAll(host)
	var units []Unit
	for _, a := range amplifiers {
		units = append(units, a.Unit)
		a.release()
	}
	return units, err
}

// claimAll returns every unit, claimed unless it has an Err.
func claimAll(host usb.Host) ([]*amplifier, error) {
	positions, err := host.Find(kinds...)
	if err != nil {
		return nil, fmt.Errorf("looking for a g.USBamp: %w: %s", err, lslRoute)
	}
	var amplifiers []*amplifier
	for _, at := range positions {
		amplifiers = append(amplifiers, claim(host, at))
	}
	return amplifiers, nil
}

// claimNamed returns the units with these serial numbers, or the only unit if none is named.
func claimNamed(host usb.Host, serials []string) ([]*amplifier, error) {
	attached, err := claimAll(host)
	if err != nil {
		return nil, err
	}
	chosen, err := choose(attached, serials)
	for _, a := range attached {
		if !slices.Contains(chosen, a) {
			a.release()
		}
	}
	return chosen, err
}

func choose(attached []*amplifier, serials []string) ([]*amplifier, error) {
	switch {
	case len(attached) == 0:
		return nil, errors.New("no g.USBamp was found: is it plugged in and switched on?")
	case len(attached) == 1 && attached[0].Err != nil:
		return nil, attached[0].Err
	case len(serials) == 0 && len(attached) == 1:
		return attached, nil
	case len(serials) == 0:
		return nil, fmt.Errorf("%d g.USBamps are plugged in: name those to use by serial number, "+
			"the master first%s", len(attached), roster(attached))
	}
	var chosen []*amplifier
	for _, serial := range serials {
		named := func(a *amplifier) bool { return strings.EqualFold(a.Serial, serial) }
		i := slices.IndexFunc(attached, named)
		if i < 0 {
			return nil, fmt.Errorf("no g.USBamp answers to the serial number %q: check it, and that the "+
				"unit is switched on. These are plugged in:%s", serial, roster(attached))
		}
		chosen = append(chosen, attached[i])
	}
	return chosen, nil
}

func roster(attached []*amplifier) string {
	var lines strings.Builder
	for _, a := range attached {
		line := a.String()
		if a.Err != nil {
			line = a.Err.Error()
		}
		lines.WriteString("\n  " + line)
	}
	return lines.String()
}
