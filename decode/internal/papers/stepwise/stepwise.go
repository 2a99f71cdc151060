package stepwise

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Model scores an epoch: above 0 if the flash looks like one of the watched target.
type Model struct {
	Features []Feature `json:"features"`
	Offset   float64   `json:"offset"`
	// Scale turns scores into nats. It sets a decision's confidence, never its target.
	Scale float64 `json:"scale"`
	// Wave is the mean epoch of the watched target's flashes less that of the others, in µV, at the
	// channel with the largest share.
	Wave []float64 `json:"wave"`
}

// Feature is the weight on one channel, in µV, so many samples after the flash.
type Feature struct {
	Channel int     `json:"channel"`
	Sample  int     `json:"sample"`
	Weight  float64 `json:"weight"`
}

// Definition returns the method.
func Definition() method.Definition {
	return method.Definition{Band: band(), New: func() method.Model { return new(Model) }}
}

// Check implements [method.Model].
func (m *Model) Check(h *method.Header) error {
	isOutside := func(f Feature) bool {
		return f.Channel < 0 || f.Channel >= len(h.Channels) || f.Sample < 0 || f.Sample >= EpochSamples
	}
	switch {
	case len(m.Features) == 0 || slices.ContainsFunc(m.Features, isOutside):
		return errors.New("its features do not fit its channels and its epoch")
	case m.Scale <= 0 || len(m.Wave) != EpochSamples:
		return errors.New("its scale or its mean response is missing")
	}
	return nil
}

// Shares returns each channel's importance: the magnitudes of its weights, times its usual size.
func (m *Model) Shares(h *method.Header) []float64 {
	shares := make([]float64, len(h.Channels))
	for _, f := range m.Features {
		shares[f.Channel] += math.Abs(f.Weight) * h.Sizes[f.Channel]
	}
	return shares
}

// Response returns the difference wave.
func (m *Model) Response(*method.Header) ([]float64, time.Duration) {
	return slices.Clone(m.Wave), epochLength / EpochSamples
}

// NewScoring implements [method.Model].
func (m *Model) NewScoring(h *method.Header, layout *paradigm.Layout, _ stopping.Config,
) (method.Scoring, error) {
	s := &scorer{
		model: m, features: m.Features, channels: len(h.Channels),
		signal: ring.NewHistory(EpochSamples+1, len(h.Channels)),
		latest: stopping.Evidence{Scores: make([]float64, len(layout.Targets))},
	}
	spec := stopping.Spec{Kind: stopping.AdditiveScores, Scale: m.Scale, Linger: epochLength}
	return method.Scoring{Scorer: s, Spec: spec}, nil
}

// scorer scores each flash once its epoch is complete, for every target that it lit.
type scorer struct {
	model    *Model
	features []Feature // those on good channels
	channels int

	signal           ring.History
	samples, present int // how many there have been, and how many since the last gap
	waiting          ring.Queue[dataset.Flash]
	latest           stopping.Evidence
}

func (m *scorer) Start(time.Duration) { m.waiting.Clear() }

func (m *scorer) Step(in method.Input) *stopping.Evidence {
	m.signal.Push(in.Values...)
	m.samples, m.present = m.samples+1, m.present+1
	if !in.IsPresent {
		m.present = 0
	}
	if !in.View.Flickering {
		return nil
	}
	if slices.Contains(in.View.Lit, true) {
		slot := m.waiting.Push()
		slot.Sample, slot.Ago, slot.Lit = m.samples, in.View.LitAgo, append(slot.Lit[:0], in.View.Lit...)
	}
	if m.waiting.Len() == 0 || m.samples != m.waiting.At(0).Sample+EpochSamples-1 {
		return nil
	}
	clear(m.latest.Scores)
	m.score(m.waiting.Pop())
	return &m.latest
}

func (m *scorer) score(f *dataset.Flash) {
	if m.present <= EpochSamples || len(m.features) == 0 {
		return
	}
	score, recent := m.model.Offset, m.signal.Values()
	for _, feature := range m.features {
		at := (EpochSamples-1-feature.Sample)*m.channels + feature.Channel
		score += feature.Weight * f.Between(recent[at+m.channels], recent[at])
	}
	for k, isLit := range f.Lit {
		if isLit && math.Abs(score) < artefactScore {
			m.latest.Scores[k] = score
		}
	}
}

func (m *scorer) LeaveOut(faults []preprocess.Fault) {
	isBad := func(f Feature) bool { return faults[f.Channel] != preprocess.Healthy }
	m.features = slices.DeleteFunc(slices.Clone(m.model.Features), isBad)
}

// Epoch is a flash whose 500 ms of signal are fit for training.
type Epoch struct {
	dataset.Flash
	run *dataset.Run
}

func (e *Epoch) isTarget() bool { return e.Lit[0] }

func (e *Epoch) value(channel, sample int) float64 {
	signal := e.run.Signal[channel]
	return e.Between(signal[e.Sample+sample-1], signal[e.Sample+sample])
}

func (e *Epoch) overlaps(other *Epoch) bool {
	return e.run == other.run && max(e.Sample-other.Sample, other.Sample-e.Sample) <= EpochSamples
}

// FindEpochs returns those of all runs, in order.
func FindEpochs(runs []*dataset.Run) (epochs []Epoch) {
	isUnfit := func(label dataset.Label) bool { return label != dataset.Watching }
	for _, t := range runs {
		for _, f := range t.Flashes {
			end := f.Sample + EpochSamples
			if f.Sample > 0 && end <= len(t.Labels) && !slices.ContainsFunc(t.Labels[f.Sample:end], isUnfit) {
				epochs = append(epochs, Epoch{f, t})
			}
		}
	}
	return epochs
}

// Train implements [method.Model].
func (m *Model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	epochs, layout := FindEpochs(runs), runs[0].Layout
	if needed := dataset.FoldCount * layout.CycleBits(); len(epochs) < needed {
		return fmt.Errorf("there are %d usable flashes with a known target, and the method stepwise "+
			"needs %d: calibrate with more letters or sequences", len(epochs), needed)
	}
	scores := heldOutScores(epochs, options.Progress)
	*m = *FitEpochs(epochs)
	targets, others := byClass(epochs, func(i int) float64 { return scores[i] })
	target, other := stat.Mean(targets, nil), stat.Mean(others, nil)
	if len(m.Features) == 0 || !(target > other) {
		return method.ErrNoResponse
	}
	// From midway between the classes, a flash more within a window favours no target.
	floats.AddConst(-(target+other)/2, scores)
	m.Offset -= (target + other) / 2
	m.Scale = dataset.LetterShare(runs) * (target - other) / stat.Variance(others, nil)
	m.Wave = MeanDifference(epochs, floats.MaxIdx(m.Shares(h)))

	sequences := min(dataset.FigureSequences, len(epochs)/layout.CycleBits()/4)
	leads := flashLeads(epochs, scores, sequences*layout.CycleBits(), dataset.RivalCount(runs))
	h.Figures = method.Measure(leads, len(layout.Targets))
	h.Figures.Seconds = dataset.WatchedSeconds(runs, band())
	h.Figures.WindowSeconds = float64(sequences) * dataset.SequenceSeconds(runs, band())
	return nil
}

// FitEpochs regresses 1 for the watched target's flashes, and 0 for the others, on the epochs.
func FitEpochs(epochs []Epoch) *Model {
	if len(epochs) == 0 {
		return &Model{}
	}
	chosen, weights, intercept := stepwiseFit(designMatrix(epochs))
	model := &Model{Offset: intercept}
	for i, j := range chosen {
		model.Features = append(model.Features, Feature{j / EpochSamples, j % EpochSamples, weights[i]})
	}
	return model
}

// designMatrix returns a column for each channel and sample, and the labels.
func designMatrix(epochs []Epoch) (columns [][]float64, labels []float64) {
	columns = make([][]float64, len(epochs[0].run.Signal)*EpochSamples)
	for j := range columns {
		columns[j] = make([]float64, len(epochs))
		for i := range epochs {
			columns[j][i] = epochs[i].value(j/EpochSamples, j%EpochSamples)
		}
	}
	labels = make([]float64, len(epochs))
	for i := range epochs {
		if epochs[i].isTarget() {
			labels[i] = 1
		}
	}
	return columns, labels
}

// heldOutScores scores each consecutive part of the epochs by a fit to those that do not overlap it.
func heldOutScores(epochs []Epoch, progress func(float64)) (scores []float64) {
	for fold := range dataset.FoldCount {
		from, to := fold*len(epochs)/dataset.FoldCount, (fold+1)*len(epochs)/dataset.FoldCount
		isNear := func(e Epoch) bool { return e.overlaps(&epochs[from]) || e.overlaps(&epochs[to-1]) }
		model := FitEpochs(slices.DeleteFunc(slices.Concat(epochs[:from], epochs[to:]), isNear))
		for _, e := range epochs[from:to] {
			score := model.Offset
			for _, f := range model.Features {
				score += f.Weight * e.value(f.Channel, f.Sample)
			}
			scores = append(scores, score)
		}
		progress(float64(fold+1) / (dataset.FoldCount + 1))
	}
	return scores
}

// byClass returns a value for each of the watched target's flashes, and for each other one.
func byClass(epochs []Epoch, value func(i int) float64) (targets, others []float64) {
	for i := range epochs {
		if epochs[i].isTarget() {
			targets = append(targets, value(i))
		} else {
			others = append(others, value(i))
		}
	}
	return targets, others
}

// MeanDifference returns a channel's mean epoch for the watched target, less that for the others.
func MeanDifference(epochs []Epoch, channel int) []float64 {
	return linalg.Tabulate(EpochSamples, func(sample int) float64 {
		targets, others := byClass(epochs, func(i int) float64 { return epochs[i].value(channel, sample) })
		return stat.Mean(targets, nil) - stat.Mean(others, nil)
	})
}

// flashLeads returns, for windows of so many flashes, the watched target's lead over each rival.
func flashLeads(epochs []Epoch, scores []float64, window, rivals int) (windows [][]float64) {
	for from := 0; from+window <= len(epochs); from += window {
		sums := make([]float64, 1+rivals)
		for i := from; i < from+window; i++ {
			for k := range sums {
				if epochs[i].Lit[k] {
					sums[k] += scores[i]
				}
			}
		}
		windows = append(windows, linalg.Map(sums[1:], func(sum float64) float64 { return sums[0] - sum }))
	}
	return windows
}
