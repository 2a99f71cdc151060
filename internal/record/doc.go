// Package record writes Fovea's recordings and reads anyone's.
//
// A [Writer] appends one run to an XDF file as it happens. [Open] reads such a file back exactly, or
// what survives of it, and also other programs' recordings, whose stimulus comes from the file or
// from tables beside it. docs/recordings.md describes the files.
package record
