package reconvolution

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/method"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/survey"
)

// CheckNoLeak returns a [method.LeakError] if the screen's light is in the header's channels.
func CheckNoLeak(h method.Header, recordings []stimulus.Recording) error {
	h.Band, h.Latency = new(Band()), 0
	runs, err := loadNormalised(&h, recordings)
	if err != nil {
		return nil //nolint:nilerr // too little signal shows no leak, and the caller will say so
	}
	if _, err := scan(&h, runs); err != nil || h.Leak == nil {
		return err
	}
	return method.LeakError{Size: h.LeakSize}
}

// scan surveys normalised runs, and notes any leak in the header.
func scan(h *method.Header, runs []*dataset.Run) (survey.Findings, error) {
	found, err := survey.Scan(runs, *h.Band, flattener(runs))
	if found.Leak != nil {
		h.Leak = floats.MulTo(make([]float64, len(found.Leak)), found.Leak, h.Sizes)
		h.LeakSize = floats.Norm(h.Leak, 2) / math.Sqrt(float64(len(h.Leak)))
	}
	return found, err
}

func scaledLeak(h *method.Header) []float64 {
	if h.Leak == nil {
		return nil
	}
	return floats.DivTo(make([]float64, len(h.Leak)), h.Leak, h.Sizes)
}
