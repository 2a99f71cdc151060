// Package foreign is what the readers of other programs' recordings have in common: each turns its
// format into a [File], and leaves units, channel names and blocks to package record.
package foreign
