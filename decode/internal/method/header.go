package method

import (
	"cmp"
	"errors"
	"fmt"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/montage"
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
	// Band is the one that training chose. Latency is how many seconds later than usual the response
	// comes.
	Band    *preprocess.Band `json:"band,omitempty"`
	Latency float64          `json:"latency,omitempty"`
	// Leak is how much of the screen's light is in each channel, and LeakSize its root mean square.
	Leak     []float64 `json:"leak,omitempty"`
	LeakSize float64   `json:"leak_size,omitempty"`
	Figures  Figures   `json:"figures"`
}

// ErrNoResponse is the error of a calibration in which the signal does not follow the flicker.
var ErrNoResponse = errors.New("no response to the flicker was found, so there is no model: " +
	"check that the participant could see the target and looked at it, that electrodes lie over " +
	"the visual cortex and make contact, and that the layout is the one shown; then calibrate again")

// LeakError is that of a signal in which the screen's light cannot be told from a response.
type LeakError struct {
	Size float64 // in µV
	// IsAlone is true if the leak was taken out, and no response was left.
	IsAlone bool
}

// ErrLeak marks every [LeakError].
var ErrLeak = errors.New("the leads pick up the screen")

// Unwrap also gives [ErrNoResponse], for none can be vouched for.
func (LeakError) Unwrap() []error { return []error{ErrLeak, ErrNoResponse} }

func (e LeakError) Error() string {
	const remedy = "move the leads and the amplifier away from the screen and its cables"
	if e.IsAlone {
		return fmt.Sprintf("the leads pick up %.2g µV from the screen, and beside that leak no response "+
			"to the flicker was found, so there is no model: %s, check that the participant sees the "+
			"target, and calibrate again", e.Size, remedy)
	}
	return fmt.Sprintf("the leads pick up %.2g µV from the screen, which could be taken for a response: "+
		"%s, or calibrate again with the method whitened, which takes a leak out", e.Size, remedy)
}

// Fit trains a model, and returns [ErrNoResponse] if it is no better than chance.
func Fit(m Model, h *Header, runs []*dataset.Run, options Options) error {
	// In standard errors, set by hand. It is high because the settings are chosen on the very held-out
	// data that it is measured on.
	const minSignificance = 5
	err := m.Train(h, runs, options)
	if err == nil && !(h.Figures.Significance >= minSignificance) {
		if h.Leak != nil {
			return LeakError{h.LeakSize, true}
		}
		return ErrNoResponse
	}
	return err
}

// Narrow keeps only these channels.
func (h *Header) Narrow(channels []int) {
	h.Channels, h.Sizes = linalg.Pick(h.Channels, channels), linalg.Pick(h.Sizes, channels)
	if h.Leak != nil {
		h.Leak = linalg.Pick(h.Leak, channels)
	}
}

// Load conditions recordings as the header says, in a band.
func (h *Header) Load(
	b preprocess.Band, recordings []stimulus.Recording,
) (runs []*dataset.Run, _ error) {
	for _, r := range recordings {
		run, err := dataset.Load(r, b, h.Channels, h.Delay, preprocess.Seconds(h.Latency))
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	return runs, nil
}

// Prepare conditions the recordings, and notes their delay and their good channels.
func (h *Header) Prepare(b preprocess.Band, recordings []stimulus.Recording, leaveOut []string,
) ([]*dataset.Run, error) {
	info := recordings[0].Info
	faults, err := preprocess.UnwantedChannels(info, leaveOut)
	if err != nil {
		return nil, err
	}
	for _, r := range recordings[1:] {
		theirs, err := preprocess.UnwantedChannels(r.Info, nil)
		if err != nil {
			return nil, err
		}
		for c, column := range montage.Find(r.Info.Names(), info.Names()) {
			if column >= 0 {
				faults[c] = cmp.Or(faults[c], theirs[column])
			}
		}
	}
	if h.Delay, err = stimulus.MeasureDelay(recordings); err != nil {
		return nil, err
	}
	h.Channels = info.Names()
	runs, err := h.Load(b, recordings)
	if err != nil {
		return nil, err
	}
	if err := dataset.CheckDistinct(runs); err != nil {
		return nil, err
	}
	h.AverageReference = 2*runs[0].Averaged > len(runs[0].Labels)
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

// MaxMagnitude is beyond any weight for a signal in any unit, and keeps products of weights finite.
const MaxMagnitude = 1e20
