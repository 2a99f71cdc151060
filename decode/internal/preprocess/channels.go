package preprocess

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/quality"
)

// BadChannel is a channel that is not used, and why.
type BadChannel struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Fault is why a channel is not used.
type Fault = quality.Problem

// The faults, beside those that a [quality.Detector] finds.
const (
	Healthy      Fault = ""
	Flat         Fault = "flat or railed"
	NotAVoltage  Fault = "not a voltage"
	Excluded     Fault = "left out by request"
	Redundant    Fault = "redundant under the average reference"
	NewReference Fault = "the new reference, as that has changed since calibration"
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
}

// NewMonitor takes each channel's size in calibration, and whether the reference was the average.
func NewMonitor(b Band, sizes []float64, wasAverage bool) *Monitor {
	n := len(sizes)
	return &Monitor{
		usual: sizes, wasAverage: wasAverage,
		faults: make([]Fault, n), checkSamples: b.Samples(CheckEvery),
		squares: make([]float64, n), ratios: make([]float64, n),
		loud: make([]int, n), clean: make([]int, n), found: make([]Fault, n),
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
		if f != Healthy && m.clean[c] > recoveryChecks && m.loud[c] == 0 {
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

// BadChannels names those with a fault.
func BadChannels(names []string, faults []Fault) (out []BadChannel) {
	for c, f := range faults {
		if f != Healthy {
			out = append(out, BadChannel{names[c], string(f)})
		}
	}
	return out
}

// GoodChannels returns the positions of those with no fault.
func GoodChannels(faults []Fault) (good []int) {
	for c, f := range faults {
		if f == Healthy {
			good = append(good, c)
		}
	}
	return good
}

// FindChannels returns where each name is in a signal. A name given twice finds the second of it.
func FindChannels(names []string, info acquisition.Info) ([]int, error) {
	present, columns := info.Names(), make([]int, len(names))
	var missing []string
	for i, name := range names {
		columns[i] = slices.Index(present, name)
		if columns[i] < 0 {
			missing = append(missing, name)
		} else if slices.Contains(present[columns[i]+1:], name) {
			present[columns[i]] = "\x00"
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("the signal lacks %s; it has %s", listed(missing), listed(info.Names()))
	}
	return columns, nil
}

func listed(names []string) string {
	const most = 10
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// UnwantedChannels marks those asked for, and any such as a trigger or a photodiode, which would
// decode the screen and not the person.
func UnwantedChannels(info acquisition.Info, leaveOut []string) ([]Fault, error) {
	columns, err := FindChannels(leaveOut, info)
	if err != nil {
		return nil, fmt.Errorf("cannot leave out channels: %w", err)
	}
	faults, voltages := make([]Fault, len(info.Channels)), quality.Voltages(info)
	for c := range faults {
		if len(voltages) > 0 && !slices.Contains(voltages, c) {
			faults[c] = NotAVoltage
		}
	}
	for _, c := range columns {
		faults[c] = Excluded
	}
	return faults, nil
}
