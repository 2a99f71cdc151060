// Package stage is the host's side of a remote-controlled overlay, without the drawing: it listens for
// a controller, decides what each frame shows, and reports what was shown.
//
// The network has its own goroutines. The host's render thread meets them only at a mutex that is held
// to copy, and at a queue that it never waits for.
package stage
