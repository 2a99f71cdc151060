package cyton

import (
	"encoding/binary"
	"time"

	"fovea/internal/serialport/stream"
)

// The packet, from OpenBCI's "Cyton Data Format".
const (
	packetSize = 33
	header     = 0xA0
	footer     = 0xC1 // says that the pins are sent, and no time stamp

	counterAt  = 1
	channelsAt = 2
	auxAt      = 26

	chipChannels = 8
	auxChannels  = 3

	packetHz     = 250
	packetPeriod = time.Second / packetHz

	fullScaleCounts     = 1<<23 - 1
	fullScaleMicrovolts = 4_500_000.0 // at a gain of 1
)

func newFramer() stream.Framer {
	return stream.Framer{Format: stream.Format{Size: packetSize, WellFormed: wellFormed, Step: step}}
}

// wellFormed also checks the pins, whose words have ten bits at most, since there is no checksum.
func wellFormed(p []byte) bool {
	return p[0] == header && p[packetSize-1] == footer && p[auxAt]|p[auxAt+2]|p[auxAt+4] < 4
}

func step(from, to []byte) uint32 { return uint32(to[counterAt] - from[counterAt]) }

// microvolts returns one of a packet's eight channels.
func microvolts(p []byte, channel, gain int) float64 {
	counts := stream.Int24(p[channelsAt+3*channel:])
	return float64(counts) * fullScaleMicrovolts / float64(gain) / fullScaleCounts
}

// pin returns D11, D12 or D13.
func pin(p []byte, number int, aux Aux) float32 {
	if aux == Digital {
		return float32(p[auxAt+number])
	}
	return float32(binary.BigEndian.Uint16(p[auxAt+2*number:]))
}
