// Package remote controls the overlay in another program, the host, in place of Fovea's own window.
// The host keeps the vertical-blank clock and plays the code. This side says what to show, and receives
// what was shown, on its own clock.
//
// The protocol is in package wire, and the host's side in package stage.
package remote
