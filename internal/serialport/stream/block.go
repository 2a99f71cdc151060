package stream

import (
	"time"

	"fovea/acquisition"
)

// Sample is one value of each channel.
type Sample struct {
	Counter int64 // unwrapped
	Arrival time.Duration
	Values  []float32
}

// Stamp makes a block, complete at a time, of samples that may have gaps between them.
func Stamp(clock *acquisition.Clock, samples []Sample, now time.Duration) acquisition.Block {
	block := acquisition.Block{Arrival: now}
	for len(samples) > 0 {
		first, n := samples[0], 1
		for n < len(samples) && samples[n].Counter == first.Counter+int64(n) &&
			samples[n].Arrival == first.Arrival {
			n++
		}
		times, lost := clock.Stamp(first.Counter, n, first.Arrival)
		block.Times, block.Lost = append(block.Times, times...), block.Lost+lost
		for _, sample := range samples[:n] {
			block.Samples = append(block.Samples, sample.Values...)
		}
		samples = samples[n:]
	}
	return block
}
