package decode

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"fovea/internal/quality"
	"fovea/paradigm"
)

// definition is one method for one paradigm.
type definition struct {
	Band band
	// New returns a model to be trained, or to be read from JSON.
	New func() stored
	// Suits returns an error if it cannot serve a layout with these options. It may be nil.
	Suits func(trainOptions, *paradigm.Layout) error
	// HighPass returns a cut-off for a layout in place of the band's own, or 0. It may be nil.
	HighPass func(*paradigm.Layout) float64
	// These say which settings it follows: a window as its buffer in every mode, a rate of false
	// commands, and adaptation.
	HasBuffer, HasFalseCommandRate, Adapts bool
}

// trainOptions are the choices of a training.
type trainOptions struct {
	Method   string
	Buffer   time.Duration
	Progress func(share float64)
}

// stored is a method's own part of a model, stored as JSON. It never changes once it is trained.
type stored interface {
	// Train fits it. It fills in the header's figures, and may narrow its channels.
	Train(*modelFile, []*take, trainOptions) error
	// Check returns an error unless what was read fits itself and the header.
	Check(*modelFile) error
	// NewScoring starts a stream, or says why the model cannot serve this one.
	NewScoring(*modelFile, *paradigm.Layout, stopConfig) (scoring, error)
	// Shares returns each channel's importance, on any scale.
	Shares(*modelFile) []float64
	// Response returns the response to one flash at every step, or nil if it has none.
	Response(*modelFile) (values []float64, step time.Duration)
}

// scoring is a model at work on one stream.
type scoring struct {
	Scorer  anyScorer
	Spec    evidenceSpec
	Adapter anyAdapter // nil if it does not adapt
}

// input is all that a scorer sees at one sample. It is read-only.
type input struct {
	*sample
	shown *view
	ruleState
}

// anyScorer turns samples into evidence, and decides nothing.
type anyScorer interface {
	// Start comes before a trial's first sample.
	Start(onset time.Duration)
	// Step takes every sample, between trials too. It returns new evidence, which holds until the next
	// call, or nil. Between trials there is none.
	Step(input) *evidence
	// LeaveOut says which of the model's channels are bad from now on.
	LeaveOut([]fault)
}

// anyAdapter changes a scorer's model as it is used. It starts switched off.
type anyAdapter interface {
	// Enable switches it on, or off and back to the given model.
	Enable(on bool)
	// Observe follows each Step, once the rule has seen the evidence.
	Observe(input, *continuousRule)
	// Undo says that the latest command takes back the one before it.
	Undo()
	// Counts says how often the model was changed, and how often it was put back.
	Counts() (updates, fallbacks int)
	// Model returns the one that is worth starting from next time.
	Model() stored
}

// runner passes a scorer's evidence to a stopping rule.
type runner struct {
	scoring
	Stopper stopper
	CUSUM   *continuousRule // the stopper again, or nil for another
	InTrial bool
}

// newRunner starts a model on a stream, whose decisions go to a sink.
func newRunner(m stored, file *modelFile, layout *paradigm.Layout, config stopConfig, decide sink,
) (r *runner, err error) {
	r = &runner{}
	if r.scoring, err = m.NewScoring(file, layout, config); err != nil {
		return nil, err
	}
	r.Stopper, r.CUSUM = newStopper(config, r.Spec, len(layout.Targets), decide)
	if r.Stopper == nil {
		return nil, fmt.Errorf("the method %s cannot tell when no target is watched, so it has no "+
			"continuous mode: use the mode select or window, or train with the method whitened", file.Method)
	}
	return r, nil
}

// Step decodes one sample.
func (r *runner) Step(s *sample, shown *view) {
	if shown.began {
		r.InTrial = true
		r.Scorer.Start(shown.onset)
		r.Stopper.Start(shown.onset)
	}
	if shown.flickering {
		r.Stopper.Advance(s.known - 1)
	}
	in := input{s, shown, r.CUSUM.State()}
	if e := r.Scorer.Step(in); e != nil {
		r.Stopper.Add(s.known, e)
	}
	if r.Adapter != nil {
		r.Adapter.Observe(in, r.CUSUM)
	}
}

// Stop ends the present trial, if there is one.
func (r *runner) Stop(at time.Duration) {
	if r.InTrial {
		r.InTrial = false
		r.Stopper.Stop(at)
	}
}

// modelFile is the part of a model that every method has.
type modelFile struct {
	Method           string           `json:"method"`
	Paradigm         string           `json:"paradigm"`
	Simulated        bool             `json:"simulated"`
	RateHz           float64          `json:"rate"`
	Channels         []string         `json:"channels"`
	Sizes            []float64        `json:"channel_sizes"` // each one's usual root mean square
	LeftOut          []badChannel     `json:"left_out,omitempty"`
	AverageReference bool             `json:"average_reference,omitempty"`
	Delay            *calibratedDelay `json:"screen_delay,omitempty"`
	LowHz            float64          `json:"high_pass,omitempty"` // in place of the method's own
	Figures          heldOutFigures   `json:"figures"`
}

// heldOutFigures are cross-validated. Package decode explains them.
type heldOutFigures struct {
	Seconds       float64 `json:"seconds"`
	Accuracy      float64 `json:"accuracy"`
	WindowSeconds float64 `json:"window_seconds"`
	Targets       int     `json:"targets"`
	Significance  float64 `json:"significance"`
	SelfTaught    bool    `json:"self_taught,omitempty"`
}

// errNoResponse is the error of a calibration in which the signal does not follow the flicker.
var errNoResponse = errors.New("no response to the flicker was found, so there is no model: " +
	"check that the participant could see the target and looked at it, that electrodes lie over " +
	"the visual cortex and make contact, and that the layout is the one shown; then calibrate again")

// fitModel trains a model, and returns [errNoResponse] if it is no better than chance.
func fitModel(m stored, file *modelFile, takes []*take, options trainOptions) error {
	// In standard errors, set by hand. It is high because the settings are chosen on the very held-out
	// data that it is measured on.
	const minSignificance = 5
	err := m.Train(file, takes, options)
	if err == nil && !(file.Figures.Significance >= minSignificance) {
		return errNoResponse
	}
	return err
}

// band returns a method's band as this model uses it.
func (file *modelFile) band(d definition) band {
	d.Band.lowHz = cmp.Or(file.LowHz, d.Band.lowHz)
	return d.Band
}

// narrow keeps only these channels.
func (file *modelFile) narrow(channels []int) {
	file.Channels, file.Sizes = pick(file.Channels, channels), pick(file.Sizes, channels)
}

// prepare conditions the recordings, and notes their delay and their good channels.
func (file *modelFile) prepare(b band, recordings []recording, leaveOut []string) ([]*take, error) {
	info := recordings[0].Info
	faults, err := unwantedChannels(info, leaveOut)
	if err != nil {
		return nil, err
	}
	if file.Delay, err = measureDelay(recordings); err != nil {
		return nil, err
	}
	takes := make([]*take, len(recordings))
	for i, r := range recordings {
		if takes[i], err = newTake(r, b, info.Names(), file.Delay); err != nil {
			return nil, err
		}
	}
	if err := checkDistinct(takes); err != nil {
		return nil, err
	}
	file.Channels, file.AverageReference = info.Names(), 2*takes[0].averaged > len(takes[0].tasks)
	return takes, file.dropBadChannels(b, takes, faults, len(quality.Voltages(info)))
}

// dropBadChannels takes them out of the header and the takes, and adds them to faults. Under an
// average reference, one channel is redundant if all of so many voltages are good.
func (file *modelFile) dropBadChannels(b band, takes []*take, faults []fault, voltages int) error {
	file.Sizes = assessChannels(takes, b, faults)
	good := healthyOnes(faults)
	if file.AverageReference && len(good) == voltages {
		faults[good[len(good)-1]], good = redundant, good[:len(good)-1]
	}
	if len(good) == 0 {
		return errors.New("every channel is flat, railed or left out: check the electrodes, " +
			"the reference and the ground")
	}
	file.LeftOut = leftOut(file.Channels, faults)
	file.narrow(good)
	for _, t := range takes {
		t.keep(good, b)
	}
	return checkEnough(takes, b)
}
