//go:build cgo && !windows

package usb

// #include <libusb.h>
import "C"

import (
	"errors"
	"fmt"
	"unsafe"
)

const (
	controlTimeoutMilliseconds = 1000

	// The higher bits of wMaxPacketSize count the packets in a microframe.
	packetSizeMask = 0x7FF
)

type device struct {
	library *C.libusb_context
	handle  *C.libusb_device_handle
	config  *C.struct_libusb_config_descriptor
	claimed bool
	setting int
}

// settings returns the first interface's alternate settings.
func (d *device) settings() []C.struct_libusb_interface_descriptor {
	return unsafe.Slice(d.config._interface.altsetting, d.config._interface.num_altsetting)
}

func (d *device) interfaceNumber() C.int { return C.int(d.settings()[0].bInterfaceNumber) }

func (d *device) claim() error {
	var config *C.struct_libusb_config_descriptor
	result := C.libusb_get_config_descriptor(C.libusb_get_device(d.handle), 0, &config)
	if err := failure(result); err != nil {
		return err
	}
	d.config = config
	if config.bNumInterfaces == 0 || len(d.settings()) == 0 {
		return errors.New("the device has no interface")
	}

	// Setting the configuration resets a device, so leave alone one that the system has configured.
	var active C.int
	if err := failure(C.libusb_get_configuration(d.handle, &active)); err != nil {
		return err
	}
	if wanted := C.int(config.bConfigurationValue); active != wanted {
		if err := failure(C.libusb_set_configuration(d.handle, wanted)); err != nil {
			return err
		}
	}
	err := failure(C.libusb_claim_interface(d.handle, d.interfaceNumber()))
	d.claimed = err == nil
	return err
}

func (d *device) control(direction, request uint8, value uint16, data []byte) (int, error) {
	result := C.libusb_control_transfer(d.handle, C.uint8_t(direction|C.LIBUSB_REQUEST_TYPE_VENDOR),
		C.uint8_t(request), C.uint16_t(value), 0, (*C.uchar)(unsafe.SliceData(data)),
		C.uint16_t(len(data)), controlTimeoutMilliseconds)
	if err := failure(result); err != nil {
		return 0, fmt.Errorf("request 0x%02X: %w", request, err)
	}
	return int(result), nil
}

func (d *device) Send(request uint8, value uint16, payload []byte) error {
	sent, err := d.control(C.LIBUSB_ENDPOINT_OUT, request, value, payload)
	if err == nil && sent < len(payload) {
		return fmt.Errorf("request 0x%02X: the device took %d of %d bytes", request, sent, len(payload))
	}
	return err
}

func (d *device) Receive(request uint8, value uint16, size int) ([]byte, error) {
	reply := make([]byte, size)
	received, err := d.control(C.LIBUSB_ENDPOINT_IN, request, value, reply)
	return reply[:received], err
}

func (d *device) SetAlternate(setting int) error {
	result := C.libusb_set_interface_alt_setting(d.handle, d.interfaceNumber(), C.int(setting))
	if err := failure(result); err != nil {
		return fmt.Errorf("selecting alternate setting %d: %w", setting, err)
	}
	d.setting = setting
	return nil
}

func (d *device) Listen(endpoint uint8, size, depth int) (Stream, error) {
	for _, setting := range d.settings() {
		if int(setting.bAlternateSetting) != d.setting {
			continue
		}
		for _, e := range unsafe.Slice(setting.endpoint, setting.bNumEndpoints) {
			kind := e.bmAttributes & C.LIBUSB_TRANSFER_TYPE_MASK
			readable := kind == C.LIBUSB_TRANSFER_TYPE_BULK || kind == C.LIBUSB_TRANSFER_TYPE_INTERRUPT
			packet := int(e.wMaxPacketSize & packetSizeMask)
			if uint8(e.bEndpointAddress) == endpoint && readable && packet > 0 {
				// A read that ends inside a packet overflows.
				return newStream(d, endpoint, uint8(kind), (size+packet-1)/packet*packet, depth)
			}
		}
	}
	return nil, fmt.Errorf("alternate setting %d has no bulk or interrupt endpoint 0x%02X",
		d.setting, endpoint)
}

func (d *device) Close() {
	if d.claimed {
		C.libusb_release_interface(d.handle, d.interfaceNumber())
	}
	C.libusb_free_config_descriptor(d.config)
	C.libusb_close(d.handle)
	C.libusb_exit(d.library)
}
