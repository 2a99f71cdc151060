// Package wire is the protocol between an overlay in another program, the host, and its controller:
// one JSON object a line over TCP. docs/overlay.md describes it.
package wire
