package cyton

import (
	"time"

	"fovea/acquisition"
	"fovea/internal/serialport/stream"
)

// parser turns the board's bytes into blocks.
type parser struct {
	options   Options // with nothing left to default
	framer    stream.Framer
	unwrapper unwrapper
	clock     *acquisition.Clock
	firstHalf numbered // with a Daisy, the latest packet of channels 1 to 8
}

func newParser(o Options) *parser {
	return &parser{options: o, framer: newFramer(), clock: acquisition.NewClock(rateHz(o.Channels))}
}

func rateHz(channels int) float64 { return float64(packetHz * chipChannels / channels) }

// feed takes in bytes, or none as time passes. It returns a block, which may be empty, and whether
// the bytes held any packet.
func (p *parser) feed(data []byte, now time.Duration) (block acquisition.Block, heard bool) {
	packets := p.framer.Feed(data, now)
	var samples []stream.Sample
	for _, packet := range p.unwrapper.feed(packets, now) {
		switch {
		case p.options.Channels == chipChannels:
			samples = append(samples, p.sample(packet.number, packet))
		case packet.number%2 == 1:
			p.firstHalf = packet
		case p.firstHalf.Bytes != nil && packet.number == p.firstHalf.number+1:
			samples = append(samples, p.sample(packet.number/2, p.firstHalf, packet))
		}
	}
	return stream.Stamp(p.clock, samples, now), len(packets) > 0
}

// sample joins one packet for each chip.
func (p *parser) sample(counter int64, packets ...numbered) stream.Sample {
	values := make([]float32, 0, p.options.Channels+auxChannels)
	for _, packet := range packets {
		for channel := range chipChannels {
			values = append(values, float32(microvolts(packet.Bytes, channel, p.options.Gain)))
		}
	}
	first, last := packets[0], packets[len(packets)-1]
	for number := range auxChannels {
		a, b := pin(first.Bytes, number, p.options.Aux), pin(last.Bytes, number, p.options.Aux)
		if p.options.Aux == Digital {
			values = append(values, max(a, b)) // keeps a pulse that only one packet saw
		} else {
			values = append(values, (a+b)/2)
		}
	}
	return stream.Sample{Counter: counter, Arrival: last.Arrival, Values: values}
}
