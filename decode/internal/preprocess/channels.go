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
	usual      []float64 // each channel's root mean square in calibration
	wasAverage bool      // the reference in calibration
	isChanged  bool
	faults     []Fault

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
func (w *Monitor) Step(s *Sample) (changed bool) {
	for c, f := range s.Faults {
		w.squares[c] += s.Values[c] * s.Values[c]
		if f != Healthy {
			changed = w.markBad(c, f) || changed
		}
	}
	w.count++
	if w.count == w.checkSamples {
		changed = w.check() || changed
		w.count = 0
		clear(w.squares)
	}
	if isChanged := s.isReferenceKnown && s.IsAverage != w.wasAverage; isChanged != w.isChanged {
		w.isChanged, changed = isChanged, true
	}
	return changed
}

// Faults returns each channel's fault. After a change of reference the last good one is given up.
func (w *Monitor) Faults() []Fault {
	faults := slices.Clone(w.faults)
	if good := GoodChannels(faults); w.isChanged && len(good) > 0 {
		faults[good[len(good)-1]] = NewReference
	}
	return faults
}

func (w *Monitor) check() (changed bool) {
	for c, square := range w.squares {
		w.ratios[c] = math.Sqrt(square/float64(w.count)) / w.usual[c]
	}
	clear(w.found)
	w.detector.Detect(w.ratios, w.found)
	for c, square := range w.squares {
		w.clean[c]++
		w.loud[c]++
		if w.found[c] != quality.Noisy {
			w.loud[c] = 0
		}
		if w.loud[c] >= noisyChecks {
			changed = w.markBad(c, quality.Noisy) || changed
		}
		for other := range c {
			// Nothing tells which of the two is the original.
			if w.ratios[c] > 1e-3 && quality.IsCopy(square, w.squares[other]) {
				changed = w.markBad(c, quality.Copy) || changed
				changed = w.markBad(other, quality.Copy) || changed
			}
		}
	}
	for c, f := range w.faults {
		if f != Healthy && w.clean[c] > recoveryChecks && w.loud[c] == 0 {
			w.faults[c], changed = Healthy, true
		}
	}
	return changed
}

func (w *Monitor) markBad(c int, f Fault) (changed bool) {
	w.clean[c] = 0
	if w.faults[c] != Healthy {
		return false
	}
	w.faults[c] = f
	return true
}

func BadChannels(names []string, faults []Fault) []BadChannel {
	var out []BadChannel
	for c, f := range faults {
		if f != Healthy {
			out = append(out, BadChannel{names[c], string(f)})
		}
	}
	return out
}

func GoodChannels(faults []Fault) []int {
	var good []int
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
	faults := make([]Fault, len(info.Channels))
	isVoltage := func(c acquisition.Channel) bool { return c.Unit == acquisition.Microvolts }
	hasVoltages := slices.ContainsFunc(info.Channels, isVoltage)
	for c, channel := range info.Channels {
		if hasVoltages && !isVoltage(channel) {
			faults[c] = NotAVoltage
		}
	}
	for _, c := range columns {
		faults[c] = Excluded
	}
	return faults, nil
}
