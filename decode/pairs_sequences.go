package decode

import (
	"slices"
	"time"

	"fovea/paradigm"
)

// fan decodes each trial of a matrix once for each number of sequences. Each runner is shown only its
// own flashes, and the signal until the response to the last of them is over.
type fan struct {
	Onsets  []time.Duration
	Targets [][]string // for each trial, and each number of sequences

	source   *aligner
	monitor  *channelWatch
	runners  []*runner
	lastLit  []time.Duration // each runner's last flash
	perCycle int
	flashes  int // in this trial
	seen     view
	dark     view
}

// longestTrial is a window that holds any trial, and is first due when a [fan] asks for it.
const longestTrial = 10 * time.Minute

// newFan starts a model on a source, for up to so many sequences.
func newFan(m stored, file *modelFile, b band, source *aligner, layout *paradigm.Layout, most int,
) (*fan, error) {
	source.Linger(flashResponse)
	n := len(layout.Targets)
	f := &fan{
		source: source, monitor: newChannelWatch(b, file.Sizes, file.AverageReference),
		lastLit: make([]time.Duration, most), perCycle: layout.CycleBits(),
		dark: view{edges: make([][edgeKinds]float64, n), lit: make([]bool, n)},
	}
	config := stopConfig{Mode: windowMode, Window: longestTrial, Step: longestTrial}
	for i := range most {
		r, err := newRunner(m, file, layout, config, func(_ time.Duration, target int, _ float64) {
			f.Targets[len(f.Targets)-1][i] = layout.Targets[target].ID
		})
		if err != nil {
			return nil, err
		}
		f.runners = append(f.runners, r)
	}
	return f, nil
}

// runFans decodes a recording, which it reads once.
func runFans(fans []*fan, r recording) error {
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

func (f *fan) step(s *sample, shown *view) {
	if f.monitor.step(s) {
		for _, r := range f.runners {
			r.Scorer.LeaveOut(f.monitor.verdicts())
		}
	}
	if shown.ended {
		f.stop(f.runners...)
	}
	if shown.began {
		f.flashes, f.Onsets = 0, append(f.Onsets, shown.onset)
		f.Targets = append(f.Targets, make([]string, len(f.runners)))
	}
	if shown.flickering && slices.Contains(shown.lit, true) {
		f.flashes++
	}
	for i, r := range f.runners {
		f.seen = *shown
		if f.flashes <= (i+1)*f.perCycle {
			f.lastLit[i] = shown.lastLit
		} else {
			f.seen.edges, f.seen.lit = f.dark.edges, f.dark.lit
			if s.at >= f.lastLit[i]+flashResponse {
				f.stop(r)
			}
		}
		f.seen.flickering = r.InTrial || shown.began
		r.Step(s, &f.seen)
	}
}

func (f *fan) stop(runners ...*runner) {
	for _, r := range runners {
		if r.InTrial {
			r.Stop(f.Onsets[len(f.Onsets)-1] + longestTrial)
		}
	}
}
