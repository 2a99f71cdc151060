// Package freeuse is what a participant's choices do in a free run: they turn pages, write, speak, call
// and change settings. It also rests by itself, and tells the participant of faults.
//
// All of it runs on the decoder's goroutine, and takes its time from the shown frames. What it changes
// in the decoder goes into the recording, so that the run decodes again to the same decisions.
package freeuse
