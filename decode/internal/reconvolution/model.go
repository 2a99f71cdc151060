package reconvolution

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Model is the stored form of the method [Whitened]. Its weights apply to channels divided
// by their sizes.
type Model struct {
	Matrix bool `json:"matrix,omitempty"` // for P300, not c-VEP
	noiseSettings
	responseSettings
	Components []component             `json:"components"`
	UsualNoise noiseLevel              `json:"usual_noise"`
	IdleNarrow float64                 `json:"idle_narrow"`
	Scale      float64                 `json:"scale"`
	Idle       stopping.NullStatistics `json:"idle"`
	// Moments and Corrections let the components be fitted again without a channel that goes bad.
	Corrections []correction `json:"corrections"`
	Moments     []byte       `json:"moments"`
	// LearntSeconds is how much watched flicker the moments stand for, once they have been adapted.
	LearntSeconds float64 `json:"learnt_seconds,omitempty"`
}

func (m *Model) moments(channels int) *linalg.Moments {
	return linalg.UnpackMoments(m.shape(channels), m.Moments)
}

func (m *Model) shape(channels int) linalg.Shape {
	return linalg.Shape{Channels: channels, Past: m.Past, Length: m.Length, Kinds: m.design().kinds}
}

func (m *Model) refit(from *linalg.Moments, channels []int) ([]component, error) {
	in, err := regressOutPast(from, channels, m.noiseSettings)
	if err != nil {
		return nil, err
	}
	components, err := in.fit(m.responseSettings)
	return corrected(components, m.Corrections), err
}

func (m *Model) Check(header *method.Header) error {
	channels := len(header.Channels)
	const mostLags = 1000
	if m.Matrix != (header.Paradigm == paradigm.P300) {
		return errors.New("its weights are for another paradigm")
	}
	if m.Past < 1 || m.Past > mostLags || m.Length < 1 || m.Length > mostLags ||
		len(m.Moments) != m.shape(channels).PackedBytes() {
		return errors.New("its moments do not fit its settings")
	}
	if len(m.Components) == 0 || len(m.Components) != len(m.Corrections) {
		return errors.New("it does not have one correction for each component")
	}
	for i, c := range m.Components {
		if len(c.Signal) != (m.Past+1)*channels || len(c.Response) != m.Length*m.design().kinds ||
			m.Corrections[i].Spread < 1/method.MaxMagnitude {
			return errors.New("a component does not fit its settings")
		}
	}
	if min(m.Scale, m.Idle.Exponent, m.Idle.Drift, m.UsualNoise.Broad, m.UsualNoise.Narrow,
		m.IdleNarrow) <= 0 {
		return errors.New("its scale, idle statistics or noise level are missing")
	}
	return nil
}

// without returns the components for the channels that are left, or none if they are too few.
func (m *Model) without(faults []preprocess.Fault, sizes []float64) []component {
	switch len(preprocess.GoodChannels(faults)) {
	case len(faults):
		return m.Components
	case 0:
		return nil
	}
	from := m.moments(len(faults))
	fit, err := m.refitWithout(from, faults, sizes)
	if err != nil || information(from, fit) < minInformationShare*information(from, m.Components) {
		return nil
	}
	return fit
}

func (m *Model) refitWithout(from *linalg.Moments, faults []preprocess.Fault, sizes []float64,
) ([]component, error) {
	good, reference := preprocess.GoodChannels(faults), slices.Index(faults, preprocess.NewReference)
	if reference < 0 {
		return m.refit(from, good)
	}
	ratios := make([]float64, len(sizes))
	for c, size := range sizes {
		ratios[c] = sizes[reference] / size
	}
	fit, err := m.refit(from.Rereferenced(reference, good, ratios), good)
	unreference(fit, reference, ratios)
	return fit, err
}

// unreference turns filters on those differences into filters on the channels themselves.
func unreference(components []component, reference int, ratios []float64) {
	for _, c := range components {
		for weights := range slices.Chunk(c.Signal, len(ratios)) {
			weights[reference] = -floats.Dot(weights, ratios)
		}
	}
}

// CVEP returns the method for c-VEP.
func CVEP() method.Definition {
	d := P300()
	d.Band, d.Adapts = Band(), true
	return d
}

// P300 returns the method for P300.
func P300() method.Definition {
	blank := func() method.Model { return new(Model) }
	return method.Definition{Band: matrixDesign().Band, New: blank, HasFalseCommandRate: true}
}
