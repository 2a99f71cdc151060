package decode

import (
	"errors"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

// Choices are those of one trial of a matrix, had it ended after one sequence, two, and so on. Beyond
// the trial's own length they rest on all of it.
type Choices struct {
	Onset   time.Duration
	Targets []string
}

// BySequences returns each P300 model's choices in every trial of a run, for up to so many sequences.
// The targets that were watched are not used.
func BySequences(models []*Model, run Calibration, most int) ([][]Choices, error) {
	if run.Layout.Paradigm != paradigm.P300 {
		return nil, errors.New("only a P300 matrix has sequences")
	}
	decoders, fans := make([]*Decoder, len(models)), make([]*fan, len(models))
	for i, m := range models {
		var err error
		if decoders[i], fans[i], err = newFan(m, run.Info, run.Layout, most); err != nil {
			return nil, err
		}
	}
	frames := run.Frames
	for block, err := range run.Blocks {
		if err != nil {
			return nil, err
		}
		for ; len(frames) > 0 && frames[0].Time <= block.Times[len(block.Times)-1]; frames = frames[1:] {
			for _, d := range decoders {
				d.AddFrame(frames[0])
			}
		}
		for _, d := range decoders {
			d.AddBlock(block)
		}
	}
	all := make([][]Choices, len(models))
	for i, d := range decoders {
		d.Flush()
		all[i] = fans[i].trials
	}
	return all, nil
}

// fan passes one conditioned signal to a method for each number of sequences. Each is shown only its
// own flashes, and the signal until the response to the last of them is over.
type fan struct {
	branches   []branch
	perCycle   int
	flashes    int // in this trial
	trials     []Choices
	out        outbox
	view, dark screen
}

type branch struct {
	method
	lastLit time.Duration
	isOpen  bool
}

func newFan(m *Model, info acquisition.Info, layout *paradigm.Layout, most int,
) (*Decoder, *fan, error) {
	// A window that holds any trial, and is first due when the fan asks for it.
	rule := Rule{Mode: Window, Window: maxWindow, Step: maxWindow}
	f := &fan{
		perCycle: layout.CycleBits(), out: outbox{ids: layout.IDs()},
		dark: *newScreen(m.file.band(), len(layout.Targets)),
	}
	d, err := NewDecoder(m, info, layout, rule)
	if err != nil {
		return nil, nil, err
	}
	weights, _ := m.file.weights() // NewDecoder has found them
	for range most {
		own, err := weights.start(&m.file, layout, rule)
		if err != nil {
			return nil, nil, err
		}
		f.branches = append(f.branches, branch{method: own})
	}
	d.method = f
	return d, f, nil
}

func (f *fan) step(s *sample, shown *screen, _ *outbox) {
	if shown.linger = flashResponse; shown.began {
		f.flashes, f.trials = 0, append(f.trials, Choices{shown.onset, make([]string, len(f.branches))})
	}
	if shown.flickering && slices.Contains(shown.lit, true) {
		f.flashes++
	}
	for i := range f.branches {
		b := &f.branches[i]
		b.isOpen, f.view = b.isOpen || shown.began, *shown
		if f.flashes <= (i+1)*f.perCycle {
			b.lastLit = shown.lastLit
		} else if f.view.edges, f.view.lit = f.dark.edges, f.dark.lit; s.at >= b.lastLit+flashResponse {
			f.close(i)
		}
		f.view.flickering = b.isOpen
		b.step(s, &f.view, &f.out)
	}
}

func (f *fan) close(i int) {
	b := &f.branches[i]
	if !b.isOpen {
		return
	}
	trial := f.trials[len(f.trials)-1]
	b.isOpen, f.out.made = false, f.out.made[:0]
	if b.stop(trial.Onset+maxWindow, &f.out); len(f.out.made) > 0 {
		trial.Targets[i] = f.out.made[0].Target
	}
}

func (f *fan) stop(time.Duration, *outbox) {
	for i := range f.branches {
		f.close(i)
	}
}

func (f *fan) leaveOut(faults []fault) {
	for _, b := range f.branches {
		b.leaveOut(faults)
	}
}
