// Package decode turns samples and the log of shown frames into decisions. It does no I/O, starts
// no goroutine and reads no clock, so a live run, a replay and an offline pass decide alike.
//
// [Train] fits a [Model] to calibration runs, and a [Decoder] applies it under a [Rule].
// [Methods] lists the ways to model the response.
package decode
