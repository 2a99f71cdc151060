package decode

import (
	"math"
	"slices"
	"time"
)

// LeftOut is a channel that is not used, and why.
type LeftOut struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

type fault uint8

const (
	healthy fault = iota
	flat
	notANumber
	noisy
	duplicate
	notAVoltage
	excluded
	redundant
	newReference
)

func (f fault) String() string {
	return [...]string{
		"healthy", "flat or railed", "gives no numbers", "very noisy", "a copy of another channel",
		"not a voltage", "left out by request", "redundant under the average reference",
		"the new reference, as that has changed since calibration",
	}[f]
}

const (
	// noisyRatio is how many times its usual size makes a channel noisy.
	noisyRatio = 5
	// sameRatio is how closely two channels' sizes agree only when one is a copy of the other.
	sameRatio = 1e-9
	// A fault counts at once, noise after noisyChecks, so that a blink is not taken for a loose
	// electrode. A channel is used again after recoveryChecks without either.
	checkEvery     = 500 * time.Millisecond
	noisyChecks    = 4
	recoveryChecks = 6
)

func isCopy(a, b float64) bool {
	return a > 0 && math.Abs(a-b) <= sameRatio*a
}

// channelWatch finds the channels that go bad, or recover, after calibration.
type channelWatch struct {
	usual      []float64 // each channel's root mean square in calibration
	wasAverage bool      // the reference in calibration
	isChanged  bool
	faults     []fault

	checkSamples, count int
	squares, ratios     []float64
	loud, clean         []int // checks in a row
}

func newChannelWatch(file *modelFile) *channelWatch {
	n, b := len(file.Sizes), file.band()
	return &channelWatch{
		usual: file.Sizes, wasAverage: file.AverageReference,
		faults: make([]fault, n), checkSamples: b.samples(checkEvery),
		squares: make([]float64, n), ratios: make([]float64, n),
		loud: make([]int, n), clean: make([]int, n),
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
	ratio := func(c int) float64 { return math.Sqrt(w.squares[c]/float64(w.count)) / w.usual[c] }
	for c := range w.ratios {
		w.ratios[c] = ratio(c)
	}
	slices.Sort(w.ratios)
	// What all channels share is the person, not an electrode.
	limit := noisyRatio * max(1, w.ratios[(len(w.ratios)-1)/2])
	for c, square := range w.squares {
		w.clean[c]++
		if w.loud[c]++; ratio(c) <= limit {
			w.loud[c] = 0
		}
		if w.loud[c] >= noisyChecks {
			changed = w.condemn(c, noisy) || changed
		}
		for other := range c {
			// Nothing tells which of the two is the original.
			if ratio(c) > 1e-3 && isCopy(square, w.squares[other]) {
				changed = w.condemn(c, duplicate) || changed
				changed = w.condemn(other, duplicate) || changed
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

func leftOut(names []string, faults []fault) []LeftOut {
	var out []LeftOut
	for c, f := range faults {
		if f != healthy {
			out = append(out, LeftOut{names[c], f.String()})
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

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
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
