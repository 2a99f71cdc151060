//go:build !cgo || windows

package usb

// System is this computer's USB, which this build cannot reach. On Windows libusb would have to
// replace the vendor's driver, and so shut out the vendor's software.
type System struct{}

// Find implements Host.
func (System) Find(...ID) ([]Position, error) { return nil, ErrUnavailable }

// Open implements Host.
func (System) Open(Position) (Device, error) { return nil, ErrUnavailable }
