// Package recordtest writes a signal as other programs would, for tests. It follows each format's
// description, shares no code with the readers, and holds no signal in memory.
package recordtest
