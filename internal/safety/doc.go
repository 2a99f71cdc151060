// Package safety decides what may flicker and what may move: the STOP latch, arming, and the gate
// that withholds a command whose evidence is old.
package safety
