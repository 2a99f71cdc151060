// Package align measures the delay from a frame's logged time to its trace in the signal, by a
// photodiode on the layout's patch or by a trigger channel. It reads no clock.
package align
