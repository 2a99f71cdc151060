//go:build !linux && !windows

package serialport

import "go.bug.st/serial"

// systemPorts gives only the names in /dev, since anything more needs cgo.
func systemPorts() ([]Description, error) {
	names, err := serial.GetPortsList()
	var ports []Description
	for _, name := range names {
		ports = append(ports, Description{Name: name})
	}
	return ports, err
}
