// Package session joins the other packages into a working system: it shows runs, records them,
// decodes them and hands the commands on. It also takes recordings through the same steps offline.
//
// The goroutine that calls a [Session]'s methods is the render loop, and with a window it must be
// the main thread. It never waits for another. In real time, acquisition, recording, decoding and
// video each have their own goroutine. In simulated time all of them run inside the render loop.
package session
