package decode

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// learntChannels are the most that a learnt model has. Its few lessons would not support more, and the
// fit must not hold up the stream.
const learntChannels = 16

// take returns the labelled lessons as a calibration run.
func (t *tape) take(layout *paradigm.Layout, labels []int) *take {
	run := &take{
		layout: layout, signal: make([][]float64, len(t.signal)),
		faulty: make([][]int32, len(t.signal)), faults: make([]fault, len(t.signal)),
	}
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

// fitLabelled trains a model that names all of the run's channels, and returns which ones it has kept.
func fitLabelled(file *modelFile, run *take) (columns []int, _ error) {
	names, takes, d := file.Channels, []*take{run}, codeDesign()
	faults := make([]fault, len(names))
	sizes := assessChannels(takes, d.band, faults)
	good := healthyOnes(faults)
	if file.AverageReference = run.averaged > 0; file.AverageReference && len(good) == len(names) {
		faults[good[len(good)-1]], good = redundant, good[:len(good)-1]
	}
	if len(good) == 0 {
		return nil, errDegenerate
	}
	run.keep(good, d.band)
	if err := checkEnough(takes, d.band); err != nil {
		return nil, err
	}
	if len(good) > learntChannels {
		scaled := *run
		scaled.signal, scaled.tasks = nil, slices.Clone(run.tasks)
		for c, values := range run.signal {
			scaled.signal = append(scaled.signal,
				floats.ScaleTo(make([]float64, len(values)), 1/sizes[good[c]], values))
		}
		discardArtefacts([]*take{&scaled}, d)
		ranked, err := rankChannels([]*take{&scaled}, d, learntChannels)
		if err != nil {
			return nil, err
		}
		run.keep(ranked, d.band)
		good = pick(good, ranked)
	}
	file.Channels, file.Sizes = pick(names, good), pick(sizes, good)
	file.LeftOut = leftOut(names, faults)
	if err := trainWhitened(file, takes, d, func(float64) {}); err != nil {
		return nil, err
	}
	if !(file.Figures.Significance >= minSignificance) {
		return nil, ErrNoResponse
	}
	file.Figures.SelfTaught = true
	for _, name := range file.Channels {
		columns = append(columns, slices.Index(names, name))
	}
	return columns, nil
}

// graduate is an ordinary method, begun in mid-trial and fed some of the decoder's channels.
type graduate struct {
	*whitenedMethod
	decoder *Decoder
	columns []int
	watch   *channelWatch

	hasBegun bool
	since    time.Duration
	narrowed sample
	seen     screen
}

func newGraduate(d *Decoder, file *modelFile, columns []int, method *whitenedMethod) *graduate {
	d.channels = file.Channels
	return &graduate{whitenedMethod: method, decoder: d, columns: columns, watch: newChannelWatch(file)}
}

func (g *graduate) step(s *sample, shown *screen, out *outbox) {
	values, faults := g.narrowed.values[:0], g.narrowed.faults[:0]
	for _, c := range g.columns {
		values, faults = append(values, s.values[c]), append(faults, s.faults[c])
	}
	g.narrowed = *s
	g.narrowed.values, g.narrowed.faults = values, faults
	if g.watch.step(&g.narrowed) {
		verdicts := g.watch.verdicts()
		g.decoder.leftOut = leftOut(g.decoder.channels, verdicts)
		g.leaveOut(verdicts)
	}
	// To the method, the trial in which it takes over begins then.
	if g.seen = *shown; !g.hasBegun {
		g.hasBegun, g.since, g.seen.began = true, s.at, shown.flickering
	}
	g.seen.onset = max(shown.onset, g.since)
	g.whitenedMethod.step(&g.narrowed, &g.seen, out)
}
