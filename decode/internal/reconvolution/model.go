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

// Model is the stored form of the method whitened. Its weights apply to channels divided
// by their sizes.
type Model struct {
	Matrix bool `json:"matrix,omitempty"` // for P300, not c-VEP
	// RateHz is the working rate of a code, unless 0, which stands for that of [Band].
	RateHz float64 `json:"rate,omitempty"`
	// Soonness is the mean of exp(-gap / recovery) over the calibration's edges. With 0, the response
	// does not depend on the gap.
	Soonness float64 `json:"soonness,omitempty"`
	// Leak is the screen's pattern over the channels, to which every filter is blind.
	Leak []float64 `json:"leak,omitempty"`
	// Fading is the share of the calibration's response that is expected to be gone in use.
	Fading float64 `json:"fading,omitempty"`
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

// centre turns an edge's soonness into its difference from the usual, so that the first two kinds of
// event carry the usual response.
func (m *Model) centre(soon, edge float64) float64 { return m.Soonness*edge - soon }

func (m *Model) moments(channels int) *linalg.Moments {
	return linalg.UnpackMoments(m.shape(channels), m.Moments)
}

func (m *Model) shape(channels int) linalg.Shape {
	return linalg.Shape{Channels: channels, Past: m.Past, Length: m.Length, Kinds: m.design().kinds}
}

func (m *Model) refit(from *linalg.Moments, channels []int, leak []float64) ([]component, error) {
	in, err := regressOutPast(from, channels, m.noiseSettings, leak)
	if err != nil {
		return nil, err
	}
	components, err := in.fit(m.design(), m.responseSettings, map[int][]float64{})
	return corrected(components, m.Corrections), err
}

// Check implements [method.Model].
func (m *Model) Check(h *method.Header) error {
	const mostLags = 1000
	channels := len(h.Channels)
	if m.Matrix != (h.Paradigm == paradigm.P300) {
		return errors.New("its weights are for another paradigm")
	}
	if h.Band != nil && m.RateHz != h.Band.RateHz || h.Band == nil && m.RateHz != 0 ||
		m.Matrix && h.Band != nil || m.Leak != nil && len(m.Leak) != channels {
		return errors.New("its rate or its leak does not fit its band and channels")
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
		m.IdleNarrow, 1-m.Fading) <= 0 {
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
		return m.refit(from, good, m.Leak)
	}
	// A change of reference adds one signal to every channel, and leaves their differences as they were.
	ratios := linalg.Map(sizes, func(size float64) float64 { return sizes[reference] / size })
	leak := slices.Clone(m.Leak)
	if leak != nil {
		floats.AddScaled(leak, -leak[reference], ratios)
	}
	fit, err := m.refit(from.Rereferenced(reference, good, ratios), good, leak)
	for _, c := range fit { // from filters on the differences to filters on the channels themselves
		for weights := range slices.Chunk(c.Signal, len(ratios)) {
			weights[reference] = -floats.Dot(weights, ratios)
		}
	}
	return fit, err
}
