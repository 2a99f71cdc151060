package decode

import (
	"math"
	"slices"
	"time"

	"fovea/internal/quality"
)

// badChannel is a channel that is not used, and why.
type badChannel struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// fault is why a channel is not used.
type fault = quality.Problem

// The faults, beside those that a [quality.Detector] finds.
const (
	healthy      fault = ""
	flat         fault = "flat or railed"
	notAVoltage  fault = "not a voltage"
	excluded     fault = "left out by request"
	redundant    fault = "redundant under the average reference"
	newReference fault = "the new reference, as that has changed since calibration"
)

const (
	// A fault counts at once, noise after noisyChecks, so that a blink is not taken for a loose
	// electrode. A channel is used again after recoveryChecks without either.
	checkEvery     = 500 * time.Millisecond
	noisyChecks    = 4
	recoveryChecks = 6
)

// channelWatch finds the channels that go bad, or recover, after calibration.
type channelWatch struct {
	usual      []float64 // each channel's root mean square in calibration
	wasAverage bool      // the reference in calibration
	isChanged  bool
	faults     []fault

	checkSamples, count int
	squares, ratios     []float64
	loud, clean         []int // checks in a row
	detector            quality.Detector
	found               []fault
}

// newChannelWatch takes each channel's size in calibration, and whether the reference was the average.
func newChannelWatch(b band, sizes []float64, wasAverage bool) *channelWatch {
	n := len(sizes)
	return &channelWatch{
		usual: sizes, wasAverage: wasAverage,
		faults: make([]fault, n), checkSamples: b.samples(checkEvery),
		squares: make([]float64, n), ratios: make([]float64, n),
		loud: make([]int, n), clean: make([]int, n), found: make([]fault, n),
		// A rise that all channels share comes from the person, and a fall makes no channel noisy.
		detector: quality.Detector{LeastMedian: 1},
	}
}

// step reports whether the set of bad channels has changed.
func (w *channelWatch) step(s *sample) (changed bool) {
	for c, f := range s.faults {
		w.squares[c] += s.values[c] * s.values[c]
		if f != healthy {
			changed = w.condemn(c, f) || changed
		}
	}
	if w.count++; w.count == w.checkSamples {
		changed = w.check() || changed
		w.count = 0
		clear(w.squares)
	}
	if isChanged := s.isReferenceKnown && s.isAverage != w.wasAverage; isChanged != w.isChanged {
		w.isChanged, changed = isChanged, true
	}
	return changed
}

// verdicts returns each channel's fault. After a change of reference the last good one is given up.
func (w *channelWatch) verdicts() []fault {
	faults := slices.Clone(w.faults)
	if good := healthyOnes(faults); w.isChanged && len(good) > 0 {
		faults[good[len(good)-1]] = newReference
	}
	return faults
}

func (w *channelWatch) check() (changed bool) {
	for c, square := range w.squares {
		w.ratios[c] = math.Sqrt(square/float64(w.count)) / w.usual[c]
	}
	clear(w.found)
	w.detector.Detect(w.ratios, w.found)
	for c, square := range w.squares {
		w.clean[c]++
		if w.loud[c]++; w.found[c] != quality.Noisy {
			w.loud[c] = 0
		}
		if w.loud[c] >= noisyChecks {
			changed = w.condemn(c, quality.Noisy) || changed
		}
		for other := range c {
			// Nothing tells which of the two is the original.
			if w.ratios[c] > 1e-3 && quality.IsCopy(square, w.squares[other]) {
				changed = w.condemn(c, quality.Copy) || changed
				changed = w.condemn(other, quality.Copy) || changed
			}
		}
	}
	for c, f := range w.faults {
		if f != healthy && w.clean[c] > recoveryChecks && w.loud[c] == 0 {
			w.faults[c], changed = healthy, true
		}
	}
	return changed
}

func (w *channelWatch) condemn(c int, f fault) (changed bool) {
	w.clean[c] = 0
	if w.faults[c] != healthy {
		return false
	}
	w.faults[c] = f
	return true
}

func leftOut(names []string, faults []fault) []badChannel {
	var out []badChannel
	for c, f := range faults {
		if f != healthy {
			out = append(out, badChannel{names[c], string(f)})
		}
	}
	return out
}

func healthyOnes(faults []fault) []int {
	var good []int
	for c, f := range faults {
		if f == healthy {
			good = append(good, c)
		}
	}
	return good
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
