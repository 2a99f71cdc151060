// Package task is what can be done with a session: calibrate, tune, evaluate, free use with or without
// a speller, and the track. It also has the commands check, show, record and simulate.
package task

import (
	"fmt"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/freeuse"
	"fovea/internal/session"
	"fovea/internal/sim/arena"
	"fovea/paradigm"
)

// Purpose is what a task is for. The page has a step for each.
type Purpose string

// The purposes.
const (
	Calibration Purpose = "calibrate"
	Evaluation  Purpose = "evaluate"
	Use         Purpose = "use"
)

// Need is how a task depends on a model.
type Need int

// The needs. A task that may learn a model needs none, on the layouts that allow it.
const (
	NoModel Need = iota
	MayLearn
	NeedsModel
)

// Task is one row of the table.
type Task struct {
	Name    string // in --protocol, and as an order
	Purpose Purpose
	Model   Need
	Driver  string // on the track: "decoder" or "keyboard"
	Run     func(*session.Session, Request) (Result, error)
}

// All is the table of tasks.
var All = []Task{
	{paradigm.Calibrate, Calibration, NoModel, "", calibrate},
	{paradigm.Evaluate, Evaluation, NeedsModel, "", evaluate},
	{paradigm.Free, Use, MayLearn, "", free},
	{"tune", Calibration, NoModel, "", tune},
	{"track", Use, NeedsModel, "decoder", track},
	{"keyboard", Use, NoModel, "keyboard", track},
}

// Find returns the task of a name.
func Find(name string) (_ Task, found bool) {
	if k := slices.IndexFunc(All, func(t Task) bool { return t.Name == name }); k >= 0 {
		return All[k], true
	}
	return Task{}, false
}

// Commands reports whether the decoder's commands count in it.
func (t Task) Commands() bool { return t.Purpose == Use && t.Model != NoModel }

// Request says how a task is to be done.
type Request struct {
	Timing   paradigm.Timing
	Training decode.Options
	Model    *decode.Model
	// Length is a free run's flicker, or the patience on the track. With 0 there is no limit.
	Length time.Duration
	// Progress is as in [display.Run], for a free run that ends before its length. It may be nil.
	Progress func() float64
	Writing  freeuse.Writing
	Start    freeuse.Start
}

// Result is what a task gave. It holds even with an error, as far as the task got.
type Result struct {
	Recording string // the one that the result rests on, or else the last
	// Model was trained, learnt or adapted, and is saved beside the recording.
	Model         *decode.Model
	Layout        *paradigm.Layout // that it was made on
	Viewing       paradigm.Viewing
	IsCalibration bool // whether it was trained
	Tuned         *paradigm.Layout
	Evaluation    *analysis.Evaluation
	Drive         *arena.Drive
	// Draft and AsksToCalibrate are as in [freeuse.Use].
	Draft           string
	AsksToCalibrate bool
}

// play records a run. What it learns or adapts becomes the participant's last model, if it went well.
func play(s *session.Session, run session.Run) (result Result, err error) {
	p, err := s.Record(run)
	if p == nil {
		return result, err
	}
	result.Recording = p.Path
	if !run.IsFree || p.Decoder == nil || !s.IsLive() {
		return result, err
	}
	model, objection := p.Decoder.Model(), analysis.WhyNotKept(p.Decoder.Health(), p.Decoder.Adaptation())
	isUnchanged := p.Decoder.Adaptation().Updates == 0 && p.Decoder.Health().Fit != decode.Relearnt
	switch {
	case model == nil:
		s.Observer.Notice("The run ended before the response was learnt, so there was no command. " +
			"Let the participant look at several targets in turn, or calibrate.")
	case model == run.Model || run.Model != nil && isUnchanged:
	case model.Simulated() != s.Info.Simulated: // it would be part person and part simulation
	case objection != "":
		s.Observer.Notice("What this run learnt is not kept, because " + objection + ".")
	default:
		if err := result.save(s, model, false); err != nil { // it can be learnt again from the recording
			s.Observer.Alarm(fmt.Sprintf("What this run learnt was not saved: %v.", err))
		}
	}
	return result, err
}

func (r *Result) save(s *session.Session, model *decode.Model, isCalibration bool) error {
	if err := datadir.SaveModel(datadir.ModelOf(r.Recording), model); err != nil {
		return err
	}
	r.Model, r.Layout, r.IsCalibration = model, s.Layout, isCalibration
	r.Viewing = s.Display.Status().Viewing
	s.Observer.Saved(datadir.ModelOf(r.Recording))
	return nil
}

// instruct replaces a run's instruction, if it has one.
func instruct(run *session.Run, text string) {
	if first := &run.Phases[0]; first.Text != "" {
		first.Text = text
	}
}
