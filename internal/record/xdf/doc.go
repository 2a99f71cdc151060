// Package xdf knows the Extensible Data Format 1.0: its chunks, streams and clocks.
//
// [Open] reads a file from any recorder. [Buffer] and [AppendBatch] write chunks in checksummed
// batches, which other readers take for plain XDF and [Batches] verifies.
package xdf
