package operator

import (
	"math"

	"fovea/internal/quality"
)

type channelQuality struct {
	Name    string  `json:"name"`
	Size    float64 `json:"size"`
	Mains   float64 `json:"mains"`
	Problem string  `json:"problem"`
	Remedy  string  `json:"remedy"`
}

type signalQuality struct {
	Channels []channelQuality `json:"channels"`
	MainsHz  int              `json:"mainsHz"`
	Spectrum struct {
		StepHz float64   `json:"stepHz"`
		Median []float64 `json:"median"`
		Chosen []float64 `json:"chosen"`
	} `json:"spectrum"`
}

// assess says nothing of channels that have not yet run for a second.
func assess(stretch *quality.Stretch, chosen string) (q signalQuality) {
	spectra, medians, stepHz := stretch.Spectra(quality.BrainVoltages(stretch.Info))
	q.Channels, q.Spectrum.Median, q.Spectrum.StepHz = []channelQuality{}, tenths(medians), stepHz
	if spectra == nil {
		return q
	}
	assessment := stretch.Assess()
	q.MainsHz = assessment.MainsHz
	for i, c := range assessment.Channels {
		sizes := tenths([]float64{c.Size, c.Mains})
		q.Channels = append(q.Channels,
			channelQuality{c.Name, sizes[0], sizes[1], string(c.Problem), c.Problem.Remedy()})
		if c.Name == chosen {
			q.Spectrum.Chosen = tenths(spectra[i])
		}
	}
	return q
}

func tenths(values []float64) []float64 {
	rounded := make([]float64, len(values))
	for i, value := range values {
		rounded[i] = math.Round(10*value) / 10
	}
	return rounded
}
