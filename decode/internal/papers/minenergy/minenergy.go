package minenergy

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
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

// model is the stored form of the method minimum-energy. Its spatial filters are found afresh
// in every buffer, and Usage is how much they used each channel in calibration.
type model struct {
	Frequencies []float64        `json:"frequencies"`
	Classifier  lda.Discriminant `json:"classifier"`
	Usage       []float64        `json:"shares"`
}

func (m *model) Check(h *method.Header) error {
	if !m.Classifier.Fits(len(m.Frequencies)) {
		return errors.New("its classifier does not fit its frequencies")
	}
	if len(m.Usage) != len(h.Channels) || floats.Min(m.Usage) < 0 {
		return errors.New("it does not have one share for each channel")
	}
	return ssvep.CheckFrequencies(m.Frequencies, 2)
}

func (m *model) Shares(*method.Header) []float64 { return slices.Clone(m.Usage) }

func (*model) Response(*method.Header) ([]float64, time.Duration) { return nil, 0 }

// Definition returns the method.
func Definition() method.Definition {
	blank := func() method.Model { return new(model) }
	return method.Definition{Band: band(), New: blank, Suits: suits, HasBuffer: true}
}

func suits(options method.Options, layout *paradigm.Layout) error {
	return cmp.Or(ssvep.Suits(options, layout), ssvep.CheckUnshared(layout))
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

func (m *model) NewScoring(h *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	classes, err := ssvep.MatchFrequencies(m.Frequencies, layout)
	if err != nil {
		return method.Scoring{}, err
	}
	buffer := cmp.Or(config.Window, defaultBuffer)
	if buffer < minBuffer || buffer > maxBuffer {
		return method.Scoring{}, fmt.Errorf("the window is %v: for the method %s give one from %v to %v",
			buffer, h.Method, minBuffer, maxBuffer)
	}
	d, length := m.Classifier, band().Samples(buffer)
	d.Weights, d.Offsets = linalg.Pick(d.Weights, classes), linalg.Pick(d.Offsets, classes)
	e := &scorer{
		Classifier: lda.Classifier{Discriminant: d}, meter: newSNRMeter(m.Frequencies, length),
		good: linalg.Indices(len(h.Sizes)), buffer: ring.NewHistory(length, len(h.Sizes)), length: length,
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

func (e *scorer) LeaveOut(faults []preprocess.Fault) { e.good = preprocess.GoodChannels(faults) }

func (m *model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	for _, run := range runs {
		if err := suits(options, run.Layout); err != nil {
			return err
		}
	}
	b := band()
	frequencies, trials, err := ssvep.FindTrials(runs, b, defaultBuffer)
	if err != nil {
		return err
	}
	ssvep.KeepBestChannels(h, b, runs, frequencies, trials)
	meter := newSNRMeter(frequencies, b.Samples(defaultBuffer))
	meter.shares = make([]float64, len(h.Sizes))
	features := make([][][]float64, len(trials)) // for each trial, and each update in it
	y := mat.NewDense(len(h.Sizes), b.Samples(defaultBuffer), nil)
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
	classifier, err := lda.Fit(classes)
	if err != nil {
		return err
	}
	classifier.FitTemperature(rest)
	floats.Scale(1/floats.Sum(meter.shares), meter.shares)
	*m = model{Frequencies: frequencies, Classifier: classifier, Usage: meter.shares}
	h.Figures = ssvep.Measure(held, len(frequencies))
	h.Figures.Seconds, h.Figures.WindowSeconds = dataset.WatchedSeconds(runs, b), defaultBuffer.Seconds()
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

func crossValidate(trials []ssvep.Trial, features [][][]float64, count int,
) (held []ssvep.HeldOutTrial, _ error) {
	for fold := range dataset.FoldCount {
		classes, _ := examplesWithout(fold, trials, features, count)
		classifier, err := lda.Fit(classes)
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

// sinusoids returns a sine and a cosine, as rows, for each harmonic.
func sinusoids(harmonics []float64, samples int) *mat.Dense {
	x := mat.NewDense(2*len(harmonics), samples, nil)
	for h, hz := range harmonics {
		for i := range samples {
			sin, cos := math.Sincos(2 * math.Pi * hz * float64(i) / band().RateHz)
			x.Set(2*h, i, sin)
			x.Set(2*h+1, i, cos)
		}
	}
	return x
}

// snrMeter gives the signal-to-noise ratios of Friman et al. 2007 at some frequencies.
type snrMeter struct {
	frequencies []float64
	waves       []*mat.Dense
	// shares, if set, adds up how much each channel is used.
	shares []float64
}

func newSNRMeter(frequencies []float64, mostSamples int) *snrMeter {
	m := &snrMeter{frequencies: frequencies}
	for _, hz := range frequencies {
		m.waves = append(m.waves, sinusoids(ssvep.Harmonics(hz, energyHarmonics), mostSamples))
	}
	return m
}

// ratios takes Y, channels × samples. With X a frequency's sinusoids, the nuisance is
// Y - YX'(XX')⁻¹X. A ratio is about 1 in noise, and 0 if the signal does not vary.
func (m *snrMeter) ratios(y *mat.Dense) []float64 {
	_, samples := y.Dims()
	ratios := make([]float64, len(m.frequencies))
	for k, hz := range m.frequencies {
		x := m.waves[k].Slice(0, m.waves[k].RawMatrix().Rows, 0, samples)
		sums := linalg.Mul(x, y.T())
		amplitudes, err := linalg.Solve(linalg.Ridged(linalg.Mul(x, x.T()), 0), sums)
		if err != nil {
			continue
		}
		nuisance := linalg.Mul(amplitudes.T(), x)
		nuisance.Sub(y, nuisance)
		if filters := leastEnergy(nuisance); filters != nil {
			ratios[k] = meanRatio(linalg.Mul(sums, filters), linalg.Mul(filters.T(), nuisance), hz)
			for c := range m.shares {
				m.shares[c] += floats.Norm(filters.RawRowView(c), 2) * floats.Norm(y.RawRowView(c), 2)
			}
		}
	}
	return ratios
}

// leastEnergy returns, as columns, the combinations of channels with the least nuisance energy: as
// many as it takes to pass keptEnergy of it. It returns nil if there is none.
func leastEnergy(nuisance *mat.Dense) *mat.Dense {
	var energy mat.SymDense
	energy.SymOuterK(1, nuisance)
	total := energy.Trace()
	values, vectors, err := linalg.Eigen(&energy)
	if err != nil || total <= 0 {
		return nil
	}
	// A combination with nothing in it at all comes of a channel that repeats others.
	first := floats.Count(func(value float64) bool { return value < 1e-10*total }, values)
	end := first
	for kept := 0.0; kept <= keptEnergy*total; end++ {
		kept += values[end]
	}
	filters := mat.DenseCopyOf(vectors.Slice(0, len(values), first, end))
	filters.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(values[first+j]) }, filters)
	return filters
}

// meanRatio averages, over harmonics and combinations, the power against what an autoregressive
// model of the nuisance expects there. sums has a column for each combination, and nuisance a row.
func meanRatio(sums, nuisance *mat.Dense, hz float64) (mean float64) {
	rows, combinations := sums.Dims()
	for l := range combinations {
		s, autocorrelation := nuisance.RawRowView(l), make([]float64, arOrder+1)
		for lag := range autocorrelation {
			autocorrelation[lag] = floats.Dot(s[lag:], s[:len(s)-lag])
		}
		taps, energy := linalg.Levinson(autocorrelation)
		for h := range rows / 2 {
			var gain complex128
			for lag, tap := range taps {
				gain += cmplx.Rect(tap, -2*math.Pi*hz*float64((h+1)*lag)/band().RateHz)
			}
			size := math.Hypot(sums.At(2*h, l), sums.At(2*h+1, l)) * cmplx.Abs(gain)
			mean += size * size / max(energy, 1e-30) / float64(rows/2*combinations)
		}
	}
	return mean
}
