package usb

import (
	"context"
	"errors"
)

// The failures that a driver can mend or explain.
var (
	ErrUnavailable = errors.New("raw USB is not available in this build")
	ErrPermission  = errors.New("no permission to open the device")
	ErrBusy        = errors.New("the device is in use")
	ErrUnplugged   = errors.New("the device was unplugged or switched off")
	ErrTimeout     = errors.New("the device did not answer in time")
	ErrOverflow    = errors.New("the device sent more than the reads could hold")
)

// ID is a kind of device.
type ID struct{ Vendor, Product uint16 }

// Position is where a device is plugged in, as the bus and the chain of ports: "1-4.2".
type Position string

// Host is a computer's USB.
type Host interface {
	// Find returns the positions of all devices of these kinds, sorted. It sends them nothing.
	Find(kinds ...ID) ([]Position, error)
	// Open claims a device's first interface, or returns ErrBusy and leaves its user undisturbed.
	Open(at Position) (Device, error)
}

// Device is an open device. One goroutine uses it and its Stream.
type Device interface {
	// Send makes a vendor request that writes the payload, which may be empty.
	Send(request uint8, value uint16, payload []byte) error
	// Receive makes a vendor request that reads up to size bytes.
	Receive(request uint8, value uint16, size int) ([]byte, error)
	// SetAlternate selects an alternate setting of the interface.
	SetAlternate(setting int) error
	// Listen keeps depth reads queued on a bulk or interrupt endpoint of the selected setting.
	// Each is of size bytes, rounded up to whole packets.
	Listen(endpoint uint8, size, depth int) (Stream, error)
	// Close releases the device. Its Stream must be closed first.
	Close()
}

// Stream is a queue of reads.
type Stream interface {
	// Read waits for the next transfer, and appends its bytes to dst. If the caller has let every
	// read fill up, the device may have dropped data: Read returns those reads, then ErrOverflow.
	// After any error but the context's, the stream can only be closed.
	Read(ctx context.Context, dst []byte) ([]byte, error)
	// Close cancels the reads and drops what they hold.
	Close()
}
