package decode

import (
	"slices"
	"time"

	"fovea/paradigm"
)

// learntChannels are the most that a learnt model has. Its few lessons would not support more, and the
// fit must not hold up the stream.
const learntChannels = 16

// take returns the labelled lessons as a calibration run.
func (t *tape) take(layout *paradigm.Layout, labels []int) *take {
	run := emptyTake(layout, len(t.signal))
	s := &sample{values: make([]float64, len(t.signal)), faults: make([]fault, len(t.signal))}
	s.isAverage = t.isAverage
	for i := range len(labels) * lessonSamples {
		for c := range t.signal {
			s.values[c], s.faults[c] = t.signal[c][i], t.faults[c][i]
		}
		run.addSignal(s)
		label, doing := labels[i/lessonSamples], unknown
		// The gaze moved within a look's first and last lessons, and a response outlasts its cause.
		before := labels[max(0, i-lessonSamples*3/4)/lessonSamples]
		after := labels[min((i+lessonSamples/4)/lessonSamples, len(labels)-1)]
		switch {
		case !t.usable[i] || before != label || after != label:
		case label == idleLabel:
			doing = resting
		case label >= 0:
			doing = watching
		}
		for kind := range run.edges {
			if run.edges[kind] = append(run.edges[kind], 0); label >= 0 {
				run.edges[kind][i] = t.edges[label][kind][i]
			}
		}
		run.tasks, run.watched = append(run.tasks, doing), append(run.watched, int16(max(-1, label)))
		run.flickering = append(run.flickering, true)
	}
	return run
}

// fitLabelled returns nil if the labels give no model, as more of them may yet do.
func fitLabelled(file modelFile, run *take) *graduate {
	names, takes := file.Channels, []*take{run}
	file.AverageReference = run.averaged > 0
	if file.dropBadChannels(whitenedBand(), takes, make([]fault, len(names)), len(names)) != nil {
		return nil
	}
	if len(file.Channels) > learntChannels {
		scaled := *run
		scaled.signal, scaled.tasks = nil, slices.Clone(run.tasks)
		for _, values := range run.signal {
			scaled.signal = append(scaled.signal, slices.Clone(values))
		}
		ranked, err := screenChannels([]*take{&scaled}, file.Sizes, codeDesign(), learntChannels)
		if err != nil {
			return nil
		}
		run.keep(ranked, whitenedBand())
		file.narrow(ranked)
	}
	g := &graduate{Header: file, Model: new(whitenedModel)}
	if fitModel(g.Model, &g.Header, takes, trainOptions{Progress: func(float64) {}}) != nil {
		return nil
	}
	g.Header.Figures.SelfTaught = true
	for _, name := range g.Header.Channels {
		g.columns = append(g.columns, slices.Index(names, name))
	}
	return g
}

// graduate is an ordinary model, which takes over in mid-stream and uses some of the channels.
type graduate struct {
	Header modelFile
	Model  stored

	columns  []int
	hasBegun bool
	since    time.Duration
	narrowed sample
	seen     view
}

// Narrow returns a sample as the model is to see it: with its own channels, and as if the trial in
// which it took over had begun then.
func (g *graduate) Narrow(s *sample, shown *view) (*sample, *view) {
	values, faults := g.narrowed.values[:0], g.narrowed.faults[:0]
	for _, c := range g.columns {
		values, faults = append(values, s.values[c]), append(faults, s.faults[c])
	}
	g.narrowed, g.seen = *s, *shown
	g.narrowed.values, g.narrowed.faults = values, faults
	if !g.hasBegun {
		g.hasBegun, g.since, g.seen.began = true, s.at, shown.flickering
	}
	g.seen.onset = max(shown.onset, g.since)
	return &g.narrowed, &g.seen
}
