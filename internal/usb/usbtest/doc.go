// Package usbtest runs a test against replayed USB devices, through the real libusb.
//
// The test writes down the traffic that it expects, as a usbmon capture, and umockdev stands in for the
// kernel. A request that differs from the capture in any byte is never answered.
package usbtest
