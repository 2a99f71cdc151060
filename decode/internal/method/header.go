package method

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/quality"
)

// Header is the part of a model that every method has.
type Header struct {
	Method           string                  `json:"method"`
	Paradigm         string                  `json:"paradigm"`
	Simulated        bool                    `json:"simulated"`
	RateHz           float64                 `json:"rate"`
	Channels         []string                `json:"channels"`
	Sizes            []float64               `json:"channel_sizes"` // each one's usual root mean square
	LeftOut          []preprocess.BadChannel `json:"left_out,omitempty"`
	AverageReference bool                    `json:"average_reference,omitempty"`
	Delay            *stimulus.Delay         `json:"screen_delay,omitempty"`
	LowHz            float64                 `json:"high_pass,omitempty"` // in place of the method's own
	Figures          Figures                 `json:"figures"`
}

// Figures are cross-validated. Package decode explains them.
type Figures struct {
	Seconds       float64 `json:"seconds"`
	Accuracy      float64 `json:"accuracy"`
	WindowSeconds float64 `json:"window_seconds"`
	Targets       int     `json:"targets"`
	Significance  float64 `json:"significance"`
	SelfTaught    bool    `json:"self_taught,omitempty"`
}

// ErrNoResponse is the error of a calibration in which the signal does not follow the flicker.
var ErrNoResponse = errors.New("no response to the flicker was found, so there is no model: " +
	"check that the participant could see the target and looked at it, that electrodes lie over " +
	"the visual cortex and make contact, and that the layout is the one shown; then calibrate again")

// Fit trains a model, and returns [ErrNoResponse] if it is no better than chance.
func Fit(m Model, h *Header, runs []*dataset.Run, options Options) error {
	// In standard errors, set by hand. It is high because the settings are chosen on the very held-out
	// data that it is measured on.
	const minSignificance = 5
	err := m.Train(h, runs, options)
	if err == nil && !(h.Figures.Significance >= minSignificance) {
		return ErrNoResponse
	}
	return err
}

// Narrow keeps only these channels.
func (h *Header) Narrow(channels []int) {
	h.Channels, h.Sizes = linalg.Pick(h.Channels, channels), linalg.Pick(h.Sizes, channels)
}

// Prepare conditions the recordings, and notes their delay and their good channels.
func (h *Header) Prepare(b preprocess.Band, recordings []stimulus.Recording, leaveOut []string,
) ([]*dataset.Run, error) {
	info := recordings[0].Info
	faults, err := preprocess.UnwantedChannels(info, leaveOut)
	if err != nil {
		return nil, err
	}
	if h.Delay, err = stimulus.MeasureDelay(recordings); err != nil {
		return nil, err
	}
	runs := make([]*dataset.Run, len(recordings))
	for i, r := range recordings {
		if runs[i], err = dataset.Load(r, b, info.Names(), h.Delay); err != nil {
			return nil, err
		}
	}
	if err := dataset.CheckDistinct(runs); err != nil {
		return nil, err
	}
	h.Channels, h.AverageReference = info.Names(), 2*runs[0].Averaged > len(runs[0].Labels)
	return runs, h.DropBadChannels(b, runs, faults, len(quality.Voltages(info)))
}

// DropBadChannels takes them out of the header and the runs, and adds them to faults. Under an
// average reference, one channel is redundant if all of so many voltages are good.
func (h *Header) DropBadChannels(b preprocess.Band, runs []*dataset.Run, faults []preprocess.Fault,
	voltages int,
) error {
	h.Sizes = dataset.AssessChannels(runs, b, faults)
	good := preprocess.GoodChannels(faults)
	if h.AverageReference && len(good) == voltages {
		faults[good[len(good)-1]], good = preprocess.Redundant, good[:len(good)-1]
	}
	if len(good) == 0 {
		return errors.New("every channel is flat, railed or left out: check the electrodes, " +
			"the reference and the ground")
	}
	h.LeftOut = preprocess.BadChannels(h.Channels, faults)
	h.Narrow(good)
	for _, t := range runs {
		t.Keep(good, b)
	}
	return dataset.CheckEnough(runs, b)
}

// Measure turns the watched code's lead over each surrogate, in held-out windows that do not overlap,
// into the figures for a layout with so many targets.
func Measure(leads [][]float64, targets int) Figures {
	if len(leads) < 2 || len(leads[0]) == 0 {
		return Figures{}
	}
	surrogates := len(leads[0])
	figures := Figures{Targets: min(max(2, targets), surrogates+1)}
	means := make([]float64, len(leads))
	var spread float64
	for i, window := range leads {
		beaten := floats.Count(func(lead float64) bool { return lead > 0 }, window)
		// The chance that the rivals, drawn from the surrogates, are all among the beaten ones.
		chance := 1.0
		for drawn := range figures.Targets - 1 {
			chance *= float64(max(0, beaten-drawn)) / float64(surrogates-drawn)
		}
		figures.Accuracy = min(1, figures.Accuracy+chance/float64(len(leads)))
		means[i] = stat.Mean(window, nil)
		spread += stat.PopVariance(window, nil)
	}
	// By chance the watched code would scatter as the surrogates do. They are many, so this holds for a
	// short calibration too.
	total := stat.Mean(means, nil) * float64(len(leads))
	spread = max(spread, stat.Variance(means, nil)*float64(len(leads))/2)
	if spread > 0 {
		figures.Significance = total / math.Sqrt(spread)
	}
	return figures
}

// MaxMagnitude is beyond any weight for a signal in any unit, and keeps products of weights finite.
const MaxMagnitude = 1e20
