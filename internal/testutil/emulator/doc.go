// Package emulator plays serial amplifiers and an e-puck on a pseudo-terminal, and a rosbridge server
// on loopback, for tests. It follows the makers' firmware and sources, and shares no code with the
// drivers.
//
// A board answers commands by itself, but has no clock: it sends a sample when the test calls
// [Board.Send]. Where there is no pseudo-terminal, the test is skipped.
package emulator
