// Package edf reads EDF and BDF recordings, with the annotations and gaps of EDF+ and BDF+.
//
// A file is a header and then records of one size, each holding a run of samples of every signal.
// The header's patient field is never read.
package edf
