// Package stream holds what the serial amplifiers share: finding packets of a fixed size in a stream of
// bytes that has no checksum, and making stamped blocks of their samples.
package stream
