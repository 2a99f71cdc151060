package preprocess

import (
	"math"
	"slices"

	"fovea/internal/quality"
)

// Monitor finds the channels that go bad, or recover, after calibration.
type Monitor struct {
	usual              []float64 // each channel's root mean square in calibration
	wasAverage         bool      // the reference in calibration
	isChanged, hasNews bool      // the reference since then, and anything in this step
	faults             []Fault

	checkSamples, count int
	squares, ratios     []float64
	loud, clean         []int // checks in a row
	detector            quality.Detector
	found               []Fault
	pops                *popDetector
}

// NewMonitor takes each channel's size in calibration, and whether the reference was the average.
func NewMonitor(b Band, sizes []float64, wasAverage bool) *Monitor {
	n := len(sizes)
	return &Monitor{
		usual: sizes, wasAverage: wasAverage,
		faults: make([]Fault, n), checkSamples: b.Samples(CheckEvery),
		squares: make([]float64, n), ratios: make([]float64, n),
		loud: make([]int, n), clean: make([]int, n), found: make([]Fault, n),
		pops: newPopDetector(b, n),
		// A rise that all channels share comes from the person, and a fall makes no channel noisy.
		detector: quality.Detector{LeastMedian: 1},
	}
}

// Step reports whether the set of bad channels has changed.
func (m *Monitor) Step(s *Sample) bool {
	m.hasNews = false
	for c, f := range s.Faults {
		m.squares[c] += s.Values[c] * s.Values[c]
		if f != Healthy {
			m.markBad(c, f)
		}
	}
	if c, isRepeated := m.pops.step(s); isRepeated {
		m.markBad(c, Popping)
	}
	m.count++
	if m.count == m.checkSamples {
		m.check()
		m.count = 0
		clear(m.squares)
	}
	if isChanged := s.isReferenceKnown && s.IsAverage != m.wasAverage; isChanged != m.isChanged {
		m.isChanged, m.hasNews = isChanged, true
	}
	return m.hasNews
}

// Faults returns each channel's fault. After a change of reference the last good one is given up.
func (m *Monitor) Faults() []Fault {
	faults := slices.Clone(m.faults)
	if good := GoodChannels(faults); m.isChanged && len(good) > 0 {
		faults[good[len(good)-1]] = NewReference
	}
	return faults
}

func (m *Monitor) check() {
	for c, square := range m.squares {
		m.ratios[c] = math.Sqrt(square/float64(m.count)) / m.usual[c]
	}
	clear(m.found)
	m.detector.Detect(m.ratios, m.found)
	for c, square := range m.squares {
		m.clean[c]++
		m.loud[c]++
		if m.found[c] != quality.Noisy {
			m.loud[c] = 0
		}
		if m.loud[c] >= noisyChecks {
			m.markBad(c, quality.Noisy)
		}
		for other := range c {
			// Nothing tells which of the two is the original.
			if m.ratios[c] > 1e-3 && quality.IsCopy(square, m.squares[other]) {
				m.markBad(c, quality.Copy)
				m.markBad(other, quality.Copy)
			}
		}
	}
	for c, f := range m.faults {
		isCalm := m.loud[c] == 0 && (f != Popping || m.pops.hasCalmed(c))
		if f != Healthy && m.clean[c] > recoveryChecks && isCalm {
			m.faults[c], m.hasNews = Healthy, true
		}
	}
}

func (m *Monitor) markBad(c int, f Fault) {
	m.clean[c] = 0
	if m.faults[c] == Healthy {
		m.faults[c], m.hasNews = f, true
	}
}
