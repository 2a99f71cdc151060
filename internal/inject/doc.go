// Package inject sends keys and clicks to other programs, and makes sure that none stays down.
//
// A [Sender] decides what goes down and when. A guardian process does the sending, through the system's
// backend, and lets go when the Sender falls silent: Wayland's portal would let no other process
// release what one has pressed. The guardian reports what it is about to press, so that the Sender can
// let go if it is the guardian that fails.
package inject
