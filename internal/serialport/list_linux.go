package serialport

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const ttyClass = "/sys/class/tty"

// systemPorts reads sysfs, because the serial library's listing opens every built-in port.
func systemPorts() ([]Description, error) { return portsIn(ttyClass, "/dev") }

func portsIn(class, dev string) ([]Description, error) {
	entries, err := os.ReadDir(class)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var ports []Description
	for _, entry := range entries {
		if port, ok := describe(filepath.Join(class, entry.Name())); ok {
			port.Name = filepath.Join(dev, entry.Name())
			ports = append(ports, port)
		}
	}
	return ports, nil
}

// describe returns false for a console, and for a built-in port with no chip behind it.
func describe(tty string) (Description, bool) {
	var port Description
	if strings.HasPrefix(filepath.Base(tty), "rfcomm") {
		port.Product = strings.TrimSpace("Bluetooth " + strings.ToUpper(attribute(tty, "address")))
		return port, true
	}
	device, err := filepath.EvalSymlinks(filepath.Join(tty, "device"))
	if err != nil || attribute(tty, "type") == "0" {
		return port, false
	}
	// The USB device is one level above a modem's interface, and two above an adapter's port.
	for range 2 {
		device = filepath.Dir(device)
		port.VendorID = attribute(device, "idVendor")
		if port.VendorID != "" {
			port.ProductID, port.Product = attribute(device, "idProduct"), attribute(device, "product")
			break
		}
	}
	return port, true
}

// attribute returns the text of a sysfs file, or nothing if there is none.
func attribute(path ...string) string {
	text, _ := os.ReadFile(filepath.Join(path...))
	return strings.TrimSpace(string(text))
}
