// Package cyton reads an OpenBCI Cyton, with or without a Daisy, through its USB dongle's serial port.
//
// [Open] starts the signal, and [Impedances] measures scalp electrodes. The board needs firmware 3.
// The driver follows the vendor's documents and firmware, and has been tried only against emulation.
package cyton
