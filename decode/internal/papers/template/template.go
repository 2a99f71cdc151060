package template

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/lda"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// model is the stored form of the method template.
type model struct {
	Average
	Shifts []int `json:"shifts"`
	// Classifiers has one for a buffer of each number of cycles, and Cycles is the default.
	Classifiers [maxBufferCycles]lda.Discriminant `json:"classifiers"`
	Cycles      int                               `json:"cycles"`
}

func (m *model) Check(h *method.Header) error {
	n := len(m.Shifts)
	if n < 2 || m.Cycles < 1 || m.Cycles > maxBufferCycles {
		return errors.New("its shifts or its buffer are out of range")
	}
	for _, d := range m.Classifiers {
		if !d.Fits(n) {
			return errors.New("a classifier does not fit its shifts")
		}
	}
	return m.Average.Check(h)
}

func (m *model) nearestCycles(buffer time.Duration) int {
	return max(1, min(maxBufferCycles, int(math.Round(float64(buffer)/float64(m.Cycle())))))
}

// scorer classifies the moving average of each shift's correlation with a buffer.
type scorer struct {
	Projection
	lda.Classifier
	shifts   []int
	recent   ring.History // of the correlations, update by update
	features []float64
}

func (m *model) NewScoring(_ *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	code, _ := layout.SharedCode()
	if code.String() != m.Code || !slices.Equal(Shifts(layout), m.Shifts) {
		return method.Scoring{}, fmt.Errorf("a template model serves only the code and shifts that it was "+
			"trained for (%d bits, shifts %v), and this layout has others: train it with this layout, or "+
			"use the method whitened", len(m.Code), m.Shifts)
	}
	buffer, n := cmp.Or(config.Window, time.Duration(m.Cycles)*m.Cycle()), len(m.Shifts)
	t := &scorer{
		m.NewProjection(buffer), lda.Classifier{Discriminant: m.Classifiers[m.nearestCycles(buffer)-1]},
		m.Shifts, ring.NewHistory(averagedUpdates, n), make([]float64, n),
	}
	return method.Scoring{Scorer: t, Spec: t.Spec()}, nil
}

func (t *scorer) Step(in method.Input) *stopping.Evidence {
	t.Add(in.Sample)
	if in.View.Began {
		t.recent.Clear()
	}
	if !t.IsDue(in) {
		return nil
	}
	b := Band()
	bit, bitRate := in.View.Bit(in.At, t.model.BitRate)
	for k, shift := range t.shifts {
		t.features[k] = t.model.Correlate(t.Buffer.Values(), bit-float64(shift), bitRate/b.RateHz)
	}
	t.recent.Push(t.features...)
	clear(t.features)
	for correlations := range slices.Chunk(t.recent.Values(), len(t.features)) {
		floats.AddScaled(t.features, 1.0/averagedUpdates, correlations)
	}
	return t.Update(t.features, t.Missing < b.Samples(preprocess.MaxBridge))
}

func (m *model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	average, _, err := FitAverage(h, runs)
	if err != nil {
		return err
	}
	*m = model{Average: *average, Shifts: Shifts(runs[0].Layout), Cycles: 2}
	if options.Buffer > 0 {
		m.Cycles = m.nearestCycles(options.Buffer)
	}
	for i := range m.Classifiers {
		options.Progress(float64(i+1) / (maxBufferCycles + 2))
		if m.Classifiers[i], err = m.trainClassifier(runs, i+1); err != nil {
			return err
		}
	}
	return nil
}

// trainClassifier makes examples of every class from the one that was watched, by shifting the data
// against the trigger.
func (m *model) trainClassifier(runs []*dataset.Run, bufferCycles int) (lda.Discriminant, error) {
	// Played backwards, the template keeps its spectrum and matches no target.
	reversed := *m
	reversed.Template = slices.Clone(m.Template)
	slices.Reverse(reversed.Template)
	var classes [][][]float64
	var unmatched [][]float64
	matching, other := m.correlator(runs, bufferCycles), reversed.correlator(runs, bufferCycles)
	for _, shift := range m.Shifts {
		examples := m.examples(matching, shift)
		if len(examples) < 2 {
			return lda.Discriminant{}, errors.New("the method template needs trials of more than a " +
				"second: calibrate with longer ones")
		}
		classes, unmatched = append(classes, examples), append(unmatched, m.examples(other, shift)...)
	}
	d, err := lda.Fit(classes)
	if err == nil {
		d.FitTemperature(unmatched)
	}
	return d, err
}

// examples returns the features as they would be had the target with this shift been watched.
func (m *model) examples(correlations func(delay int) []float64, watched int) (examples [][]float64) {
	for k, shift := range m.Shifts {
		for i, value := range correlations(shift - watched) {
			if k == 0 {
				examples = append(examples, make([]float64, len(m.Shifts)))
			}
			examples[i][k] = value
		}
	}
	return examples
}

// correlator returns a function that gives, update by update, the averaged correlation of the
// calibration with the template delayed by some bits.
func (m *model) correlator(runs []*dataset.Run, bufferCycles int) func(delay int) []float64 {
	b := Band()
	length, step := bufferCycles*b.Samples(m.Cycle()), b.Samples(lda.UpdateInterval)
	newestFirst := make([][]float64, len(runs))
	for i, t := range runs {
		newestFirst[i] = linalg.AppendFiltered(nil, m.Spatial, t.Signal, linalg.Over(0, len(t.Labels)))
		slices.Reverse(newestFirst[i])
	}
	known := map[int][]float64{}
	return func(delay int) []float64 {
		delay = (delay%len(m.Code) + len(m.Code)) % len(m.Code)
		if averaged, isKnown := known[delay]; isKnown {
			return averaged
		}
		for i, t := range runs {
			for _, s := range t.Spans(dataset.Watching, 0) {
				var each []float64
				// A short trial fills only a part of the buffer.
				filled := min(length, max(s.Length()-averagedUpdates*step, step))
				for end := s.From + filled; end <= s.To; end += step {
					buffer := newestFirst[i][len(t.Labels)-end:][:filled]
					each = append(each, m.Correlate(buffer, t.Bits[end-1]-float64(delay), m.BitRate/b.RateHz))
					if first := len(each) - averagedUpdates; first >= 0 {
						known[delay] = append(known[delay], floats.Sum(each[first:])/averagedUpdates)
					}
				}
			}
		}
		return known[delay]
	}
}

// Definition returns the method.
func Definition() method.Definition {
	highPass := func(layout *paradigm.Layout) float64 {
		if layout.Study == paradigm.Kapeller2013 {
			return highPass2013Hz
		}
		return 0
	}
	return method.Definition{
		Band: Band(), New: func() method.Model { return new(model) }, Suits: Suits,
		HighPass: highPass, HasBuffer: true,
	}
}
