package usbtest

import (
	"bytes"
	"encoding/binary"
)

// linkTypeUsbmon is pcap's LINKTYPE_USB_LINUX_MMAPPED.
const linkTypeUsbmon = 220

// header is the kernel's struct usbmon_packet. The replay ignores the blank fields.
type header struct {
	ID                uint64
	Type              byte // 'S' for a submission, 'C' for its completion
	Kind              Kind
	Endpoint, Address uint8
	Bus               uint16
	NoSetup           byte
	_                 [13]byte
	Status            int32
	Length, Captured  uint32
	Setup             [8]byte
	_                 [16]byte
}

type event struct {
	header
	data []byte
}

// capture returns the events as a pcap file.
func capture(events []event, address int) ([]byte, error) {
	const magic, snapLength = 0xA1B2C3D4, 1 << 18
	fields := []any{uint32(magic), []uint16{2, 4}, []uint32{0, 0, snapLength, linkTypeUsbmon}}
	for _, e := range events {
		e.Bus, e.Address, e.Captured = 1, uint8(address), uint32(len(e.data))
		size := uint32(binary.Size(e.header)) + e.Captured
		fields = append(fields, []uint32{0, 0, size, size}, e.header, e.data)
	}
	var file bytes.Buffer
	for _, field := range fields {
		if err := binary.Write(&file, binary.NativeEndian, field); err != nil {
			return nil, err
		}
	}
	return file.Bytes(), nil
}
