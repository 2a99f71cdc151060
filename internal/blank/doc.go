// Package blank counts a monitor's vertical blanks from the times at which buffer swaps return. It
// needs no window, so the stimulus window and the overlay in another program keep the same time.
package blank
