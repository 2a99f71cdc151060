package serialport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Description is what the system knows of a port.
type Description struct {
	Name    string
	Product string
	// VendorID and ProductID are four lower-case hexadecimal digits, or empty if the port is not on USB.
	VendorID, ProductID string
	// Hint guesses at what is connected, and may be empty.
	Hint string
}

// List describes the serial ports, in order of name. It opens none: even that resets some devices.
func List() ([]Description, error) {
	ports, err := systemPorts()
	if err != nil {
		return nil, fmt.Errorf("listing the serial ports: %w", err)
	}
	return annotate(ports), nil
}

func annotate(ports []Description) []Description {
	for i, port := range ports {
		switch {
		case port.VendorID == "0403" && port.ProductID == "6015": // as is every FT-X chip
			ports[i].Hint = "may be an OpenBCI dongle"
		case strings.Contains(port.Product, "Bluetooth") || strings.Contains(port.Name, ".UN-"):
			ports[i].Hint = "may be a Unicorn"
		}
	}
	slices.SortFunc(ports, func(a, b Description) int { return cmp.Compare(a.Name, b.Name) })
	return ports
}
