package serialport

import (
	"strings"

	"go.bug.st/serial/enumerator"
)

// systemPorts asks the device manager. With no filter, the library probes no device.
func systemPorts() ([]Description, error) {
	found, err := enumerator.GetDetailedPortsList()
	var ports []Description
	for _, port := range found {
		ports = append(ports, Description{
			Name: port.Name, Product: port.Product,
			VendorID: strings.ToLower(port.VID), ProductID: strings.ToLower(port.PID),
		})
	}
	return ports, err
}
