// Package usb is the little of libusb-1.0 that an amplifier needs: finding a device, vendor requests,
// and a queue of reads on one endpoint. It starts no goroutine.
//
// Without cgo, and on Windows, [System] returns [ErrUnavailable] from every call.
package usb
