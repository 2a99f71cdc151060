package decode

import (
	"errors"
	"slices"

	"fovea/paradigm"
)

// whitenedModel is the stored form of the method [Whitened]. Its weights apply to channels divided
// by their sizes.
type whitenedModel struct {
	Matrix bool `json:"matrix,omitempty"` // for P300, not c-VEP
	noiseSettings
	responseSettings
	Components []component    `json:"components"`
	UsualNoise noiseLevel     `json:"usual_noise"`
	IdleNarrow float64        `json:"idle_narrow"`
	Scale      float64        `json:"scale"`
	Idle       idleStatistics `json:"idle"`
	// Moments and Corrections let the components be fitted again without a channel that goes bad.
	Corrections []correction `json:"corrections"`
	Moments     []byte       `json:"moments"`
	// LearntSeconds is how much watched flicker the moments stand for, once they have been adapted.
	LearntSeconds float64 `json:"learnt_seconds,omitempty"`
}

func (m *whitenedModel) moments(channels int) *moments {
	return unpackMoments(m.shape(channels), m.Moments)
}

func (m *whitenedModel) shape(channels int) shape {
	return shape{channels, m.Past, m.Length, m.design().kinds}
}

func (m *whitenedModel) refit(from *moments, channels []int) ([]component, error) {
	in, err := regressOutPast(from, channels, m.noiseSettings)
	if err != nil {
		return nil, err
	}
	components, err := in.fit(m.responseSettings)
	return corrected(components, m.Corrections), err
}

func (m *whitenedModel) Check(file *modelFile) error {
	channels := len(file.Channels)
	const mostLags = 1000
	if m.Matrix != (file.Paradigm == paradigm.P300) {
		return errors.New("its weights are for another paradigm")
	}
	if m.Past < 1 || m.Past > mostLags || m.Length < 1 || m.Length > mostLags ||
		len(m.Moments) != m.shape(channels).packedBytes() {
		return errors.New("its moments do not fit its settings")
	}
	if len(m.Components) == 0 || len(m.Components) != len(m.Corrections) {
		return errors.New("it does not have one correction for each component")
	}
	for i, c := range m.Components {
		if len(c.Signal) != (m.Past+1)*channels || len(c.Response) != m.Length*m.design().kinds ||
			m.Corrections[i].Spread < 1/maxMagnitude {
			return errors.New("a component does not fit its settings")
		}
	}
	if min(m.Scale, m.Idle.Exponent, m.Idle.Drift, m.UsualNoise.Broad, m.UsualNoise.Narrow,
		m.IdleNarrow) <= 0 {
		return errors.New("its scale, idle statistics or noise level are missing")
	}
	return nil
}

// minInformationShare is how much of the calibration's evidence the good channels must still carry.
// With less, a command would take too long to let go.
const minInformationShare = 0.25

// without returns the components for the channels that are left, or none if they are too few.
func (m *whitenedModel) without(faults []fault, sizes []float64) []component {
	switch len(healthyOnes(faults)) {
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

func (m *whitenedModel) refitWithout(from *moments, faults []fault, sizes []float64,
) ([]component, error) {
	good, reference := healthyOnes(faults), slices.Index(faults, newReference)
	if reference < 0 {
		return m.refit(from, good)
	}
	ratios := make([]float64, len(sizes))
	for c, size := range sizes {
		ratios[c] = sizes[reference] / size
	}
	fit, err := m.refit(from.referenced(reference, good, ratios), good)
	unreference(fit, reference, ratios)
	return fit, err
}
