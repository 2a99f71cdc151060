// Package openbci reads the text files of the OpenBCI GUI, versions 4 to 6, from a Cyton, a Cyton with
// Daisy or a Ganglion. The file is read twice, and never held in memory.
package openbci
