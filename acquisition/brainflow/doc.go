// Package brainflow reads any EEG board that BrainFlow knows, through BrainFlow's own library.
//
// The library is loaded at run time, so a program builds and runs without it. [Boards] lists what it
// offers, and [Open] starts a board. Only its synthetic and playback boards have been tried.
package brainflow
