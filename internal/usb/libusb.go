//go:build cgo && !windows

package usb

// #cgo pkg-config: libusb-1.0
// #include <libusb.h>
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

// System is this computer's USB.
type System struct{}

// Find implements Host.
func (System) Find(kinds ...ID) ([]Position, error) {
	library, err := newContext()
	if err != nil {
		return nil, err
	}
	defer C.libusb_exit(library)

	var found []Position
	err = eachDevice(library, func(d *C.libusb_device) error {
		var descriptor C.struct_libusb_device_descriptor
		if err := failure(C.libusb_get_device_descriptor(d, &descriptor)); err != nil {
			return err
		}
		if slices.Contains(kinds, ID{uint16(descriptor.idVendor), uint16(descriptor.idProduct)}) {
			found = append(found, position(d))
		}
		return nil
	})
	slices.Sort(found)
	return found, err
}

// Open implements Host. Each device has a libusb context of its own, so that a transfer only ever
// completes on the goroutine that uses the device.
func (System) Open(at Position) (Device, error) {
	library, err := newContext()
	if err != nil {
		return nil, err
	}
	var handle *C.libusb_device_handle
	err = eachDevice(library, func(d *C.libusb_device) error {
		if position(d) != at {
			return nil
		}
		return failure(C.libusb_open(d, &handle))
	})
	if err == nil && handle == nil {
		err = ErrUnplugged
	}
	if err != nil {
		C.libusb_exit(library)
		return nil, err
	}
	d := &device{library: library, handle: handle}
	if err := d.claim(); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

func newContext() (*C.libusb_context, error) {
	var library *C.libusb_context
	if err := failure(C.libusb_init(&library)); err != nil {
		return nil, fmt.Errorf("libusb cannot reach this computer's USB: %w", err)
	}
	return library, nil
}

func eachDevice(library *C.libusb_context, visit func(*C.libusb_device) error) error {
	var list **C.libusb_device
	count := C.libusb_get_device_list(library, &list)
	if count < 0 {
		return fmt.Errorf("listing USB devices: %w", failure(C.int(count)))
	}
	defer C.libusb_free_device_list(list, 1)
	for _, d := range unsafe.Slice(list, count) {
		if err := visit(d); err != nil {
			return err
		}
	}
	return nil
}

func position(d *C.libusb_device) Position {
	var ports [7]C.uint8_t // the longest chain that USB allows
	count := C.libusb_get_port_numbers(d, &ports[0], C.int(len(ports)))
	var chain []string
	for _, port := range ports[:max(count, 0)] {
		chain = append(chain, strconv.Itoa(int(port)))
	}
	return Position(fmt.Sprintf("%d-%s", C.libusb_get_bus_number(d), strings.Join(chain, ".")))
}

// failure returns the error that a libusb result stands for, if any.
func failure(result C.int) error {
	if result >= 0 {
		return nil
	}
	switch result {
	case C.LIBUSB_ERROR_ACCESS:
		return ErrPermission
	case C.LIBUSB_ERROR_BUSY:
		return ErrBusy
	case C.LIBUSB_ERROR_NO_DEVICE:
		return ErrUnplugged
	case C.LIBUSB_ERROR_TIMEOUT:
		return ErrTimeout
	case C.LIBUSB_ERROR_OVERFLOW:
		return ErrOverflow
	case C.LIBUSB_ERROR_PIPE:
		return errors.New("the device refused the request")
	}
	return errors.New(C.GoString(C.libusb_error_name(result)))
}
