package ablation

import (
	"slices"
	"time"

	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Sweep decodes each trial of a matrix once for each number of sequences. Each runner is shown only its
// own flashes, and the signal until the response to the last of them is over.
type Sweep struct {
	Onsets  []time.Duration
	Targets [][]string // for each trial, and each number of sequences

	source   *stimulus.Source
	monitor  *preprocess.Monitor
	runners  []*method.Runner
	lastLit  []time.Duration // each runner's last flash
	perCycle int
	flashes  int // in this trial
	seen     stimulus.View
	dark     stimulus.View
}

// longestTrial is a window that holds any trial, and is first due when a [Sweep] asks for it.
const longestTrial = 10 * time.Minute

// NewSweep starts a model on a source, for up to so many sequences.
func NewSweep(m method.Model, header *method.Header, b preprocess.Band, source *stimulus.Source, layout *paradigm.Layout, most int,
) (*Sweep, error) {
	source.Linger(stimulus.FlashResponse)
	n := len(layout.Targets)
	f := &Sweep{
		source: source, monitor: preprocess.NewMonitor(b, header.Sizes, header.AverageReference),
		lastLit: make([]time.Duration, most), perCycle: layout.CycleBits(),
		dark: stimulus.View{Edges: make([][stimulus.EdgeKinds]float64, n), Lit: make([]bool, n)},
	}
	config := stopping.Config{Mode: stopping.Window, Window: longestTrial, Step: longestTrial}
	for i := range most {
		r, err := method.NewRunner(m, header, layout, config, func(_ time.Duration, target int, _ float64) {
			f.Targets[len(f.Targets)-1][i] = layout.Targets[target].ID
		})
		if err != nil {
			return nil, err
		}
		f.runners = append(f.runners, r)
	}
	return f, nil
}

// RunSweeps decodes a recording, which it reads once.
func RunSweeps(fans []*Sweep, r stimulus.Recording) error {
	const frameLead = 2 * time.Second // beyond any delay, so that no sample waits for a frame
	frames := r.Frames
	for block, err := range r.Blocks {
		if err != nil {
			return err
		}
		added := 0
		for added < len(frames) && frames[added].Time <= block.Times[len(block.Times)-1]+frameLead {
			added++
		}
		for _, f := range fans {
			for _, frame := range frames[:added] {
				f.source.AddFrame(frame)
			}
			f.source.AddBlock(block)
			for s := f.source.Next(-time.Second); s != nil; s = f.source.Next(-time.Second) {
				f.step(s, f.source.View())
			}
		}
		frames = frames[added:]
	}
	for _, f := range fans {
		f.stop(f.runners...)
	}
	return nil
}

func (f *Sweep) step(s *preprocess.Sample, view *stimulus.View) {
	if f.monitor.Step(s) {
		for _, r := range f.runners {
			r.Scorer.LeaveOut(f.monitor.Faults())
		}
	}
	if view.Ended {
		f.stop(f.runners...)
	}
	if view.Began {
		f.flashes, f.Onsets = 0, append(f.Onsets, view.Onset)
		f.Targets = append(f.Targets, make([]string, len(f.runners)))
	}
	if view.Flickering && slices.Contains(view.Lit, true) {
		f.flashes++
	}
	for i, r := range f.runners {
		f.seen = *view
		if f.flashes <= (i+1)*f.perCycle {
			f.lastLit[i] = view.LastLit
		} else {
			f.seen.Edges, f.seen.Lit = f.dark.Edges, f.dark.Lit
			if s.At >= f.lastLit[i]+stimulus.FlashResponse {
				f.stop(r)
			}
		}
		f.seen.Flickering = r.InTrial || view.Began
		r.Step(s, &f.seen)
	}
}

func (f *Sweep) stop(runners ...*method.Runner) {
	for _, r := range runners {
		if r.InTrial {
			r.Stop(f.Onsets[len(f.Onsets)-1] + longestTrial)
		}
	}
}
