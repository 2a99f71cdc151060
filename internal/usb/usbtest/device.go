package usbtest

import (
	"encoding/binary"
	"fmt"
	"syscall"

	"fovea/internal/usb"
)

// Kind is a type of endpoint, numbered as usbmon does.
type Kind uint8

// The types of endpoint.
const (
	Interrupt Kind = 1
	control   Kind = 2
	Bulk      Kind = 3
)

// Device has one interface, whose alternate setting 1 has one endpoint with packets of 512 bytes.
// Its methods add to the traffic that it expects, in order.
type Device struct {
	ID       usb.ID
	Endpoint uint8
	Kind     Kind

	events []event
}

// Send expects a vendor request that writes.
func (d *Device) Send(request uint8, value uint16, payload []byte) {
	d.control(0x40, request, value, len(payload), payload, nil, 0)
}

// Receive expects a vendor request that reads size bytes, and answers it.
func (d *Device) Receive(request uint8, value uint16, size int, reply []byte) {
	d.control(0xC0, request, value, size, nil, reply, 0)
}

// FailSend expects a vendor request without payload, and fails it with the kernel's error.
func (d *Device) FailSend(request uint8, value uint16, status syscall.Errno) {
	d.control(0x40, request, value, 0, nil, nil, status)
}

// SetAlternate expects an alternate setting to be selected.
func (d *Device) SetAlternate(setting uint16) { d.control(0x01, 0x0B, setting, 0, nil, nil, 0) }

// Deliver completes a queued read of size bytes with the data.
func (d *Device) Deliver(size int, data []byte) { d.read(size, data, 0) }

// FailRead fails a queued read of size bytes with the kernel's error.
func (d *Device) FailRead(size int, status syscall.Errno) { d.read(size, nil, status) }

func (d *Device) read(size int, data []byte, status syscall.Errno) {
	d.transfer(header{Kind: d.Kind, Endpoint: d.Endpoint, NoSetup: '-', Length: uint32(size)},
		nil, data, status)
}

func (d *Device) control(requestType, request uint8, value uint16, size int, out, in []byte,
	status syscall.Errno) {
	h := header{Kind: control, Endpoint: requestType & 0x80, Length: uint32(size)}
	h.Setup[0], h.Setup[1] = requestType, request
	binary.LittleEndian.PutUint16(h.Setup[2:], value)
	binary.LittleEndian.PutUint16(h.Setup[6:], uint16(size))
	d.transfer(h, out, in, status)
}

func (d *Device) transfer(h header, out, in []byte, status syscall.Errno) {
	h.ID, h.Type = uint64(len(d.events)+1), 'S'
	d.events = append(d.events, event{h, out})
	h.Type, h.NoSetup, h.Status, h.Length = 'C', '-', -int32(status), uint32(len(out)+len(in))
	d.events = append(d.events, event{h, in})
}

// description returns the device's place in sysfs and udev, in umockdev's format.
func (d *Device) description(port, address int) string {
	attributes := map[Kind]byte{Bulk: 2, Interrupt: 3}[d.Kind]
	descriptors := []byte{
		18, 1, 0x00, 0x02, 0xFF, 0, 0, 64, // device: USB 2.00, vendor's class
		byte(d.ID.Vendor), byte(d.ID.Vendor >> 8), byte(d.ID.Product), byte(d.ID.Product >> 8),
		0, 0, 0, 0, 0, 1,
		9, 2, 34, 0, 1, 1, 0, 0xC0, 0, // configuration
		9, 4, 0, 0, 0, 0xFF, 0, 0, 0, // alternate setting 0
		9, 4, 0, 1, 1, 0xFF, 0, 0, 0, // alternate setting 1
		7, 5, d.Endpoint, attributes, 0x00, 0x02, 1,
	}
	return fmt.Sprintf(`P: /devices/usb1/1-%[1]d
N: bus/usb/001/%03[2]d=%[3]X
E: DEVNAME=/dev/bus/usb/001/%03[2]d
E: DEVTYPE=usb_device
E: SUBSYSTEM=usb
E: BUSNUM=001
E: DEVNUM=%03[2]d
A: busnum=1\n
A: devnum=%[2]d\n
A: speed=480\n
A: bConfigurationValue=1\n
H: descriptors=%[3]X

`, port, address, descriptors)
}
