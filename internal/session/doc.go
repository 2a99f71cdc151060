// Package session wires one set-up into a working system: input, display, gate, outputs and video.
// Package task says what is done with it.
//
// The goroutine that opens a session is its render loop. In real time, acquisition, recording,
// decoding, video and outputs each have their own. In simulated time all run inside the render loop.
package session
