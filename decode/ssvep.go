package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fovea/paradigm"
)

// steadyDefinition returns the default method for SSVEP.
func steadyDefinition() definition {
	blank := func() stored { return new(steadyModel) }
	return definition{Band: steadyBand(), New: blank, Suits: suitsSSVEP, HasFalseCommandRate: true}
}

const (
	lowestFlickerHz, highestFlickerHz = 3, 56
	// sameHz is how far apart two frequencies may be written and still be one, as 8.57 and 8.571 are.
	sameHz = 0.01
)

func isDecodable(hz float64) bool { return hz >= lowestFlickerHz && hz <= highestFlickerHz }

func suitsSSVEP(_ trainOptions, layout *paradigm.Layout) error {
	if len(layout.Targets) < 2 {
		return errors.New("an SSVEP calibration needs two or more targets: add one to the layout")
	}
	for k := range layout.Targets {
		if t := &layout.Targets[k]; !isDecodable(t.Frequency) {
			return fmt.Errorf("the target %q flickers at %g Hz: give it a frequency from %d to %d Hz",
				t.ID, t.Frequency, lowestFlickerHz, highestFlickerHz)
		}
	}
	return nil
}

func findFrequency(frequencies []float64, hz float64) int {
	return slices.IndexFunc(frequencies, func(other float64) bool { return math.Abs(other-hz) < sameHz })
}

// matchFrequencies returns, for each target, the position of its frequency among the calibrated ones.
func matchFrequencies(calibrated []float64, layout *paradigm.Layout) ([]int, error) {
	classes := make([]int, len(layout.Targets))
	for k := range classes {
		t := &layout.Targets[k]
		if classes[k] = findFrequency(calibrated, t.Frequency); classes[k] < 0 {
			return nil, fmt.Errorf("the target %q flickers at %g Hz, and the model was calibrated at %v Hz: "+
				"calibrate with this layout", t.ID, t.Frequency, calibrated)
		}
	}
	return classes, nil
}

func checkFrequencies(frequencies []float64) error {
	if len(frequencies) < 2 || !isDecodable(slices.Min(frequencies)) ||
		!isDecodable(slices.Max(frequencies)) {
		return errors.New("its frequencies are missing or out of range")
	}
	return nil
}

// harmonicsOf returns the first multiples of a frequency, as far as they are in the band.
func harmonicsOf(hz float64, most int) (harmonics []float64) {
	for h := 1; h <= most && float64(h)*hz <= highestFlickerHz; h++ {
		harmonics = append(harmonics, float64(h)*hz)
	}
	return harmonics
}

// levinson returns the prediction-error filter for an autocorrelation, its first tap 1, and the
// variance that it leaves (Levinson 1947, Durbin 1960).
func levinson(autocorrelation []float64) (taps []float64, variance float64) {
	taps, variance = make([]float64, len(autocorrelation)), autocorrelation[0]
	taps[0] = 1
	for order := 1; order < len(taps) && variance > 0; order++ {
		reflection := 0.0
		for lag, tap := range taps[:order] {
			reflection -= tap * autocorrelation[order-lag] / variance
		}
		for i, j := 0, order; i <= j; i, j = i+1, j-1 {
			taps[i], taps[j] = taps[i]+reflection*taps[j], taps[j]+reflection*taps[i]
		}
		variance *= 1 - reflection*reflection
	}
	return taps, variance
}
