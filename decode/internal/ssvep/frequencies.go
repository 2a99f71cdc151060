package ssvep

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/method"
	"fovea/decode/internal/phaselock"
	"fovea/paradigm"
)

func isDecodable(hz float64) bool { return hz >= lowestFlickerHz && hz <= highestFlickerHz }

// Suits returns an error unless a layout's frequencies can be decoded.
func Suits(_ method.Options, layout *paradigm.Layout) error {
	if len(layout.Targets) < 2 {
		return errors.New("an SSVEP calibration needs two or more targets: add one to the layout")
	}
	for k := range layout.Targets {
		if t := &layout.Targets[k]; !isDecodable(t.Frequency) {
			return fmt.Errorf("the target %q flickers at %g Hz: give it a frequency from %d to %d Hz",
				t.ID, t.Frequency, lowestFlickerHz, highestFlickerHz)
		}
	}
	return checkUnlike(layout)
}

// findPair returns the first two targets that have one frequency and pass a test, or nil.
func findPair(l *paradigm.Layout, passes func(a, b *paradigm.Target) bool) (a, b *paradigm.Target) {
	for k := range l.Targets {
		for j := range k {
			a, b = &l.Targets[j], &l.Targets[k]
			if math.Abs(a.Frequency-b.Frequency) < sameHz && passes(a, b) {
				return a, b
			}
		}
	}
	return nil, nil
}

func checkUnlike(layout *paradigm.Layout) error {
	a, b := findPair(layout, func(a, b *paradigm.Target) bool {
		return phaselock.Class{Degrees: a.PhaseDegrees}.Is(phaselock.Class{Degrees: b.PhaseDegrees})
	})
	if a == nil {
		return nil
	}
	return fmt.Errorf("the targets %q and %q flicker at %g and %g Hz in one phase, which is too alike "+
		"to decode: change a frequency or a phase", a.ID, b.ID, a.Frequency, b.Frequency)
}

// CheckUnshared returns an error if only their phases tell two targets apart.
func CheckUnshared(layout *paradigm.Layout) error {
	a, b := findPair(layout, func(_, _ *paradigm.Target) bool { return true })
	if a == nil {
		return nil
	}
	return fmt.Errorf("the targets %q and %q both flicker at %g Hz, and a decoder that goes by power "+
		"alone cannot tell phases apart: give each its own frequency, or calibrate on this layout with "+
		"the method whitened", a.ID, b.ID, a.Frequency)
}

func sharesFrequency(run *dataset.Run) bool { return CheckUnshared(run.Layout) != nil }

func findFrequency(frequencies []float64, hz float64) int {
	return slices.IndexFunc(frequencies, func(other float64) bool { return math.Abs(other-hz) < sameHz })
}

// MatchFrequencies returns, for each target, the position of its frequency among the calibrated ones.
// It is for a model that goes by power alone.
func MatchFrequencies(calibrated []float64, layout *paradigm.Layout) ([]int, error) {
	if err := CheckUnshared(layout); err != nil {
		return nil, err
	}
	classes := make([]int, len(layout.Targets))
	for k := range classes {
		t := &layout.Targets[k]
		classes[k] = findFrequency(calibrated, t.Frequency)
		if classes[k] < 0 {
			return nil, uncalibrated(t, calibrated)
		}
	}
	return classes, nil
}

// matchPhases does the same for a phase-locked model. Its shared response serves any phase, and also a
// frequency between two calibrated ones that are close.
func matchPhases(calibrated []float64, layout *paradigm.Layout) ([]phaselock.Class, error) {
	classes := make([]phaselock.Class, len(layout.Targets))
	sorted := slices.Sorted(slices.Values(calibrated))
	for k := range classes {
		t := &layout.Targets[k]
		classes[k].Frequency, classes[k].Degrees = findFrequency(calibrated, t.Frequency), t.PhaseDegrees
		above, _ := slices.BinarySearch(sorted, t.Frequency)
		isBetween := above > 0 && above < len(sorted) && sorted[above]-sorted[above-1] < widestGapHz+sameHz
		if classes[k].Frequency < 0 && !isBetween {
			return nil, uncalibrated(t, calibrated)
		}
	}
	return classes, checkUnlike(layout)
}

func uncalibrated(t *paradigm.Target, calibrated []float64) error {
	return fmt.Errorf("the target %q flickers at %g Hz, and the model was calibrated at %v Hz: "+
		"calibrate with this layout", t.ID, t.Frequency, calibrated)
}

// CheckFrequencies returns an error unless a model has enough of them, and all can be decoded.
func CheckFrequencies(frequencies []float64, fewest int) error {
	if len(frequencies) < fewest || !isDecodable(slices.Min(frequencies)) ||
		!isDecodable(slices.Max(frequencies)) {
		return errors.New("its frequencies are missing or out of range")
	}
	return nil
}

// Harmonics returns the first multiples of a frequency, as far as they are in the band.
func Harmonics(hz float64, most int) (harmonics []float64) {
	for h := 1; h <= most && float64(h)*hz <= highestFlickerHz; h++ {
		harmonics = append(harmonics, float64(h)*hz)
	}
	return harmonics
}
