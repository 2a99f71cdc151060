// Package render owns the stimulus window, the video behind its targets, and the clock that counts
// the monitor's vertical blanks.
//
// A [Window] may be used only from the main goroutine, which importing this package ties to the main
// thread. A [Clock] is pure: it is fed with swap times and reads no time itself.
package render
