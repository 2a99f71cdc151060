// Package serialport opens serial ports, with errors that say what to mend, and lists them without
// touching any.
package serialport
