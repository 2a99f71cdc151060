package method

import (
	"fmt"
	"time"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Definition is one method for one paradigm.
type Definition struct {
	Band preprocess.Band
	// New returns a model to be trained, or to be read from JSON.
	New func() Model
	// Suits returns an error if it cannot serve a layout with these options. It may be nil.
	Suits func(Options, *paradigm.Layout) error
	// HighPass returns a cut-off for a layout in place of the band's own, or 0. It may be nil.
	HighPass func(*paradigm.Layout) float64
	// Align returns how much later than in its calibration a model finds the response in labelled runs,
	// if it finds it. It is nil for a method that cannot tell.
	Align func(Model, *Header, []*dataset.Run) (delay time.Duration, isFound bool)
	// These say which settings it follows: a window as its buffer in every mode, a rate of false
	// commands, and adaptation.
	HasBuffer, HasFalseCommandRate, Adapts bool
}

// Options are the choices of a training.
type Options struct {
	Method   string
	Buffer   time.Duration
	Progress func(share float64)
	// Recordings are those of the runs, to be loaded again in another band. There may be none.
	Recordings []stimulus.Recording
}

// Model is a method's own part of a model, stored as JSON. It never changes once it is trained.
type Model interface {
	// Train fits it. It fills in the header's figures, and may narrow its channels.
	Train(*Header, []*dataset.Run, Options) error
	// Check returns an error unless what was read fits itself and the header.
	Check(*Header) error
	// NewScoring starts a stream, or says why the model cannot serve this one.
	NewScoring(*Header, *paradigm.Layout, stopping.Config) (Scoring, error)
	// Shares returns each channel's importance, on any scale.
	Shares(*Header) []float64
	// Response returns the response to one flash at every step, or nil if it has none.
	Response(*Header) (values []float64, step time.Duration)
}

// Scoring is a model at work on one stream.
type Scoring struct {
	Scorer  Scorer
	Spec    stopping.Spec
	Adapter Adapter // nil if it does not adapt
	Drift   *Drift  // which the scorer keeps up to date; nil if it follows none
}

// Drift is how the signal has changed since the calibration.
type Drift struct {
	Delay time.Duration // the response comes so much later
	Gain  float64
	// IsMismatched is true while the background is unlike the model's in a way that no gain explains.
	IsMismatched bool
	// LacksChannels is true while too few of the model's are good.
	LacksChannels bool
}

// Input is all that a scorer sees at one sample. It is read-only.
type Input struct {
	*preprocess.Sample
	View *stimulus.View
	stopping.State
	// Open lists the targets that can be chosen, unless it is nil, which stands for all.
	Open []int
}

// Scorer turns samples into evidence, and decides nothing.
type Scorer interface {
	// Start comes before a trial's first sample.
	Start(onset time.Duration)
	// Step takes every sample, between trials too. It returns new evidence, which holds until the next
	// call, or nil. Between trials there is none.
	Step(Input) *stopping.Evidence
	// LeaveOut says which of the model's channels are bad from now on.
	LeaveOut([]preprocess.Fault)
}

// Adapter changes a scorer's model as it is used. It starts switched off.
type Adapter interface {
	// Enable switches it on, or off and back to the given model.
	Enable(on bool)
	// Observe follows each Step, once the rule has seen the evidence. The test is nil for a selection.
	Observe(Input, *stopping.CUSUM)
	// Undo says that the latest command takes back the one before it.
	Undo()
	// Counts says how often the model was changed, and how often it was put back.
	Counts() (updates, fallbacks int)
	// Model returns the one that is worth starting from next time.
	Model() Model
}

// Runner passes a scorer's evidence to a stopping rule.
type Runner struct {
	Scoring
	Stopper stopping.Stopper
	CUSUM   *stopping.CUSUM // the stopper again, or nil for another
	InTrial bool
	Open    []int // as in [Input]
}

// NewRunner starts a model on a stream, whose decisions go to a sink.
func NewRunner(m Model, h *Header, layout *paradigm.Layout, c stopping.Config, decide stopping.Sink,
) (r *Runner, err error) {
	r = &Runner{}
	if r.Scoring, err = m.NewScoring(h, layout, c); err != nil {
		return nil, err
	}
	r.Stopper, r.CUSUM = stopping.New(c, r.Spec, len(layout.Targets), decide)
	if r.Stopper == nil {
		return nil, fmt.Errorf("the method %s cannot tell when no target is watched, so it has no "+
			"continuous mode: use the mode select or window, or train with the method whitened", h.Method)
	}
	return r, nil
}

// Step decodes one sample.
func (r *Runner) Step(s *preprocess.Sample, view *stimulus.View) {
	if view.Began {
		r.InTrial = true
		r.Scorer.Start(view.Onset)
		r.Stopper.Start(view.Onset)
	}
	if view.Flickering {
		r.Stopper.Advance(s.Known - 1)
	}
	in := Input{s, view, r.CUSUM.State(), r.Open}
	if e := r.Scorer.Step(in); e != nil {
		r.Stopper.Add(s.Known, e)
	}
	if r.Adapter != nil {
		r.Adapter.Observe(in, r.CUSUM)
	}
}

// Stop ends the present trial, if there is one.
func (r *Runner) Stop(at time.Duration) {
	if r.InTrial {
		r.InTrial = false
		r.Stopper.Stop(at)
	}
}
