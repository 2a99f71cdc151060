package minenergy

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/lda"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/ssvep"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// model is the stored form of the method [MinimumEnergy]. Its spatial filters are found afresh
// in every buffer, and Usage is how much they used each channel in calibration.
type model struct {
	Frequencies []float64        `json:"frequencies"`
	Classifier  lda.Discriminant `json:"classifier"`
	Usage       []float64        `json:"shares"`
}

func (m *model) Check(header *method.Header) error {
	channels := len(header.Channels)
	if !m.Classifier.Fits(len(m.Frequencies)) {
		return errors.New("its classifier does not fit its frequencies")
	}
	if len(m.Usage) != channels || floats.Min(m.Usage) < 0 {
		return errors.New("it does not have one share for each channel")
	}
	return ssvep.CheckFrequencies(m.Frequencies)
}

func (m *model) Shares(*method.Header) []float64 { return slices.Clone(m.Usage) }

func (*model) Response(*method.Header) ([]float64, time.Duration) { return nil, 0 }

// Definition returns the method.
func Definition() method.Definition {
	blank := func() method.Model { return new(model) }
	return method.Definition{Band: band(), New: blank, Suits: ssvep.Suits, HasBuffer: true}
}

// scorer classifies the signal-to-noise ratios of a buffer.
type scorer struct {
	lda.Classifier
	meter   *snrMeter
	good    []int
	buffer  ring.History
	length  int // of the buffer, in samples
	filled  int // samples since the last trial or gap
	missing int // samples in a row
}

func (m *model) NewScoring(header *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	classes, err := ssvep.MatchFrequencies(m.Frequencies, layout)
	if err != nil {
		return method.Scoring{}, err
	}
	buffer := cmp.Or(config.Window, defaultBuffer)
	if buffer < minBuffer || buffer > maxBuffer {
		return method.Scoring{}, fmt.Errorf("the window is %v: for the method %s give one from %v to %v",
			buffer, header.Method, minBuffer, maxBuffer)
	}
	d, length := m.Classifier, band().Samples(buffer)
	d.Weights, d.Offsets = linalg.Pick(d.Weights, classes), linalg.Pick(d.Offsets, classes)
	e := &scorer{
		Classifier: lda.Classifier{Discriminant: d}, meter: newSNRMeter(m.Frequencies, length),
		good: linalg.Indices(len(header.Sizes)), buffer: ring.NewHistory(length, len(header.Sizes)), length: length,
	}
	return method.Scoring{Scorer: e, Spec: e.Spec()}, nil
}

func (e *scorer) Step(in method.Input) *stopping.Evidence {
	if in.View.Ended { // or after a short pause, one trial's response would decide the next
		e.filled = 0
	}
	e.buffer.Push(in.Values...)
	e.filled, e.missing = min(e.filled+1, e.length), e.missing+1
	if in.IsPresent {
		e.missing = 0
	} else if e.missing >= band().Samples(preprocess.MaxBridge) {
		e.filled = 0
	}
	if !e.IsDue(in) {
		return nil
	}
	if len(e.good) == 0 || e.filled < band().Samples(minBuffer) {
		return e.Update(nil, false)
	}
	// The newest sample comes first, which changes no power and no autocorrelation.
	y, values := mat.NewDense(len(e.good), e.filled, nil), e.buffer.Values()
	y.Apply(func(row, age int, _ float64) float64 { return values[age*len(in.Values)+e.good[row]] }, y)
	return e.Update(e.meter.ratios(y), e.filled == e.length)
}

func (e *scorer) LeaveOut(faults []preprocess.Fault) {
	e.good = preprocess.GoodChannels(faults)
}

func (m *model) Train(header *method.Header, runs []*dataset.Run, options method.Options) error {
	b := band()
	frequencies, trials, err := ssvep.FindTrials(runs, b, defaultBuffer)
	if err != nil {
		return err
	}
	ssvep.KeepBestChannels(header, b, runs, frequencies, trials)
	meter := newSNRMeter(frequencies, b.Samples(defaultBuffer))
	meter.shares = make([]float64, len(header.Sizes))
	features := make([][][]float64, len(trials)) // for each trial, and each update in it
	y := mat.NewDense(len(header.Sizes), b.Samples(defaultBuffer), nil)
	for i, tr := range trials {
		options.Progress(float64(i) / float64(len(trials)))
		for _, w := range tr.Windows(b.Samples(defaultBuffer), b.Samples(lda.UpdateInterval)) {
			for c, channel := range runs[tr.Run].Signal {
				y.SetRow(c, channel[w.From:w.To])
			}
			features[i] = append(features[i], meter.ratios(y))
		}
	}
	held, err := crossValidate(trials, features, len(frequencies))
	if err != nil {
		return err
	}
	classes, rest := examplesWithout(dataset.FoldCount, trials, features, len(frequencies))
	classifier, err := lda.FitDiscriminant(classes)
	if err != nil {
		return err
	}
	classifier.FitTemperature(rest)
	floats.Scale(1/floats.Sum(meter.shares), meter.shares)
	*m = model{Frequencies: frequencies, Classifier: classifier, Usage: meter.shares}
	header.Figures = ssvep.Measure(held, len(frequencies))
	header.Figures.Seconds, header.Figures.WindowSeconds = dataset.WatchedSeconds(runs, b), defaultBuffer.Seconds()
	return nil
}

// examplesWithout sorts the features of all folds but one, or of all for dataset.FoldCount.
func examplesWithout(fold int, trials []ssvep.Trial, features [][][]float64, count int,
) (classes [][][]float64, rest [][]float64) {
	classes = make([][][]float64, count)
	for i, tr := range trials {
		if tr.Class == ssvep.NoFrequency {
			rest = append(rest, features[i]...)
		} else if tr.Fold != fold {
			classes[tr.Class] = append(classes[tr.Class], features[i]...)
		}
	}
	return classes, rest
}

func crossValidate(trials []ssvep.Trial, features [][][]float64, count int) (held []ssvep.HeldOutTrial, _ error) {
	for fold := range dataset.FoldCount {
		classes, _ := examplesWithout(fold, trials, features, count)
		classifier, err := lda.FitDiscriminant(classes)
		if err != nil {
			return nil, err
		}
		scores := make([]float64, count)
		for i, tr := range trials {
			if tr.Fold != fold || tr.Class == ssvep.NoFrequency {
				continue
			}
			h := ssvep.HeldOutTrial{Class: tr.Class}
			for _, example := range features[i] {
				classifier.Classify(example, scores)
				h.Scores = append(h.Scores, slices.Clone(scores))
			}
			held = append(held, h)
		}
	}
	return held, nil
}
