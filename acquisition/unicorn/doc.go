// Package unicorn reads a g.tec Unicorn Hybrid Black through its Bluetooth serial port.
//
// The driver follows the vendor's protocol manual, and has been tried only against emulation.
package unicorn
