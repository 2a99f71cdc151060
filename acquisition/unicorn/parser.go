package unicorn

import (
	"encoding/binary"
	"time"

	"fovea/acquisition"
	"fovea/internal/serialport/stream"
)

// The packet, from g.tec's "Unicorn Bluetooth Protocol", 1.18.00.
const (
	packetSize = 45
	header     = "\xC0\x00"
	footer     = "\r\n"

	batteryAt  = 2
	channelsAt = 3
	counterAt  = 39

	channels           = 8
	rateHz             = 250
	microvoltsPerCount = 4_500_000.0 / 50_331_642
	fullBattery        = 0x0F
)

func wellFormed(p []byte) bool {
	return string(p[:len(header)]) == header && string(p[packetSize-len(footer):]) == footer
}

func counter(p []byte) uint32 { return binary.LittleEndian.Uint32(p[counterAt:]) }

func step(from, to []byte) uint32 { return counter(to) - counter(from) }

// parser turns the headset's bytes into blocks.
type parser struct {
	framer  stream.Framer
	clock   *acquisition.Clock
	counter int64 // of the latest packet, unwrapped
	// batteryPercent is that of the latest packet, and full until there is one.
	batteryPercent int
}

func newParser() *parser {
	return &parser{
		framer: stream.Framer{Format: stream.Format{Size: packetSize, WellFormed: wellFormed, Step: step}},
		clock:  acquisition.NewClock(rateHz),

		batteryPercent: 100,
	}
}

// feed takes in bytes, and returns a block that may be empty.
func (p *parser) feed(data []byte, now time.Duration) acquisition.Block {
	var samples []stream.Sample
	for _, packet := range p.framer.Feed(data, now) {
		p.counter += int64(int32(counter(packet.Bytes) - uint32(p.counter)))
		p.batteryPercent = 100 * int(packet.Bytes[batteryAt]&fullBattery) / fullBattery
		values := make([]float32, channels)
		for c := range values {
			values[c] = float32(float64(stream.Int24(packet.Bytes[channelsAt+3*c:])) * microvoltsPerCount)
		}
		samples = append(samples,
			stream.Sample{Counter: p.counter, Arrival: packet.Arrival, Values: values})
	}
	return stream.Stamp(p.clock, samples, now)
}
