package correlation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/template"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Model is the stored form of the method correlation.
type Model struct {
	template.Average
	// Chance is the standard deviation of one cycle's correlation with a shift that was not watched.
	Chance float64 `json:"chance"`
}

// Definition returns the method.
func Definition() method.Definition {
	blank := func() method.Model { return new(Model) }
	return method.Definition{Band: band(), New: blank, Suits: template.Suits}
}

// Train implements [method.Model].
func (m *Model) Train(h *method.Header, runs []*dataset.Run, _ method.Options) error {
	average, unmatched, err := template.FitAverage(h, runs)
	if err == nil {
		*m = Model{*average, stat.StdDev(slices.Concat(unmatched...), nil)}
	}
	return err
}

// Check implements [method.Model].
func (m *Model) Check(h *method.Header) error {
	if !(m.Chance > 0) {
		return errors.New("its level of chance is missing")
	}
	return m.Average.Check(h)
}

// NewScoring implements [method.Model].
func (m *Model) NewScoring(_ *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	if code, _ := layout.SharedCode(); code.String() != m.Code {
		return method.Scoring{}, fmt.Errorf("a correlation model serves only shifts of the code that it "+
			"was trained on (%d bits), and this layout has another: train it with this layout, or use "+
			"the method whitened", len(m.Code))
	}
	longest, n := commandCycles*m.Cycle(), float64(len(layout.Targets))
	c := &scorer{model: m, shifts: template.Shifts(layout), scores: make([]float64, len(layout.Targets))}
	switch config.Mode {
	case stopping.Window:
		longest, c.length = max(longest, config.Window), band().Samples(config.Window)
	case stopping.Select:
		longest, c.length = maxSelectCycles*m.Cycle(), math.MaxInt
	case stopping.Continuous:
		c.length = commandCycles * len(m.Template)
	}
	c.Projection, c.mode = m.NewProjection(longest), config.Mode
	level := math.Pow(1-falseShare/n, n) // which noise passes falseShare of the time
	spec := stopping.Spec{Kind: stopping.Classifications, Level: level, Best: c.best}
	return method.Scoring{Scorer: c, Spec: spec}, nil
}

// scorer classifies at the end of each cycle of the code.
type scorer struct {
	template.Projection
	model  *Model
	mode   stopping.Mode
	length int // of the signal that is correlated, in samples
	shifts []int
	scores []float64
	latest stopping.Evidence

	samples, cycle int // in this trial
	bit, bitRate   float64
}

func (c *scorer) Start(time.Duration) { c.samples, c.cycle = 0, 0 }

func (c *scorer) Step(in method.Input) *stopping.Evidence {
	if !in.View.Flickering {
		return nil
	}
	c.Add(in.Sample)
	c.samples++
	c.bit, c.bitRate = in.View.Bit(in.At, c.model.BitRate)
	last := c.cycle
	c.cycle = max(last, int((c.bit-in.View.OnsetBit)/float64(len(c.model.Code))))
	switch {
	case c.mode == stopping.Continuous && c.Missing > band().Samples(preprocess.MaxBridge):
		c.latest = stopping.Evidence{}
	case c.cycle > last && c.mode != stopping.Window:
		c.latest.Trusted = true
		c.latest.Target, c.latest.Confidence = c.match()
	default:
		return nil
	}
	return &c.latest
}

// best serves a window, or the end of a trial. After that no command stands, whatever the buffer holds.
func (c *scorer) best(time.Duration) (target int, confidence float64, ok bool) {
	if c.mode == stopping.Continuous {
		return 0, 0, false
	}
	target, confidence = c.match()
	return target, confidence, true
}

// match returns the target with the largest correlation r. Its confidence is the probability that
// noise would give none of K targets as much in so many cycles: Φ(r √cycles / Chance)^K.
func (c *scorer) match() (target int, confidence float64) {
	buffer := c.Buffer.Values()[:max(1, min(c.length, c.samples, len(c.Buffer.Values())))]
	for k, shift := range c.shifts {
		c.scores[k] = c.model.Correlate(buffer, c.bit-float64(shift), c.bitRate/band().RateHz)
	}
	cycles := float64(len(buffer)) / float64(len(c.model.Template))
	target = floats.MaxIdx(c.scores)
	sigmas := c.scores[target] / c.model.Chance * math.Sqrt(cycles)
	return target, math.Pow(distuv.UnitNormal.CDF(sigmas), float64(len(c.shifts)))
}
