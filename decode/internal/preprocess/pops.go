package preprocess

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

const (
	// A pop is a change within one sample of popRatio times the channel's usual, over popMemory, and of
	// popLead times that of nearly every other channel. All are set by hand.
	popRatio, popLead, popMemory = 15, 5, 2 * time.Second
	// One pop lasts popLength, and alone costs less than the loss of its channel. After two within
	// popsApart the channel stays out, until it has had none for popRecovery.
	popLength, popsApart, popRecovery = time.Second, 8 * time.Second, 30 * time.Second
)

// popDetector finds an electrode whose contact keeps jumping.
type popDetector struct {
	memory, seen int
	now          time.Duration
	last, usual  []float64 // each channel's value, and the mean size of its changes
	ratios       []float64
	pops         []time.Duration // the last of each
}

func newPopDetector(b Band, channels int) *popDetector {
	const never = math.MinInt64 / 2
	return &popDetector{
		memory: b.Samples(popMemory), last: make([]float64, channels), usual: make([]float64, channels),
		ratios: make([]float64, channels), pops: slices.Repeat([]time.Duration{never}, channels),
	}
}

func (p *popDetector) step(s *Sample) (channel int, isRepeated bool) {
	p.now = s.At
	if !s.IsPresent {
		copy(p.last, s.Values)
		return 0, false
	}
	p.seen = min(p.seen+1, p.memory)
	isSettled := p.seen > p.memory/8
	for c, value := range s.Values {
		change := math.Abs(value - p.last[c])
		p.last[c], p.ratios[c] = value, 0
		if s.Faults[c] != Healthy {
			continue
		}
		if isSettled && p.usual[c] > 0 {
			p.ratios[c] = change / p.usual[c]
			change = min(change, popLead*p.usual[c])
		}
		p.usual[c] += (change - p.usual[c]) / float64(p.seen)
	}
	channel = floats.MaxIdx(p.ratios)
	top, alike := p.ratios[channel], 0
	for _, ratio := range p.ratios {
		if ratio > top/popLead {
			alike++
		}
	}
	if top < popRatio || alike > 1+len(p.ratios)/8 || len(p.ratios) < 2 {
		return 0, false
	}
	since := p.now - p.pops[channel]
	if since <= popLength {
		return 0, false
	}
	p.pops[channel] = p.now
	return channel, since < popsApart
}

func (p *popDetector) hasCalmed(channel int) bool { return p.now-p.pops[channel] > popRecovery }
