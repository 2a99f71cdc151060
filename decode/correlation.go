package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fovea/paradigm"
)

const (
	// correlationFalseShare is how often any target's correlation should pass the threshold by chance.
	// Grigoryan et al. 2019 give no threshold.
	correlationFalseShare = 0.01
	// maxSelectCycles bounds what one choice adds up, and commandCycles is what a command is judged on.
	maxSelectCycles, commandCycles = 32, 2
)

func correlationBand() band { return band{lowHz: 2, highHz: 40, rateHz: templateBand().rateHz} }

// correlationModel is the stored form of the method [Correlation].
type correlationModel struct {
	averaged
	// Chance is the standard deviation of one cycle's correlation with a shift that was not watched.
	Chance float64 `json:"chance"`
}

// correlationDefinition returns the method.
func correlationDefinition() definition {
	blank := func() stored { return new(correlationModel) }
	return definition{Band: correlationBand(), New: blank, Suits: suitsTemplate}
}

// Train implements [stored].
func (m *correlationModel) Train(file *modelFile, takes []*take, _ trainOptions) error {
	average, unmatched, err := averageCycles(file, takes)
	if err == nil {
		*m = correlationModel{*average, stat.StdDev(slices.Concat(unmatched...), nil)}
	}
	return err
}

func (m *correlationModel) Check(file *modelFile) error {
	if !(m.Chance > 0) {
		return errors.New("its level of chance is missing")
	}
	return m.averaged.Check(file)
}

func (m *correlationModel) NewScoring(_ *modelFile, layout *paradigm.Layout, config stopConfig,
) (scoring, error) {
	if code, _ := layout.SharedCode(); code.String() != m.Code {
		return scoring{}, fmt.Errorf("a correlation model serves only shifts of the code that it was trained on "+
			"(%d bits), and this layout has another: train it with this layout, or use the method whitened",
			len(m.Code))
	}
	longest, n := commandCycles*m.cycle(), float64(len(layout.Targets))
	c := &correlator{model: m, shifts: shifts(layout), scores: make([]float64, len(layout.Targets))}
	switch config.Mode {
	case windowMode:
		longest, c.length = max(longest, config.Window), correlationBand().samples(config.Window)
	case selectMode:
		longest, c.length = maxSelectCycles*m.cycle(), math.MaxInt
	case continuousMode:
		c.length = commandCycles * len(m.Template)
	}
	c.projection, c.mode = m.newProjection(longest), config.Mode
	level := math.Pow(1-correlationFalseShare/n, n)
	return scoring{Scorer: c, Spec: evidenceSpec{Kind: classifications, Level: level, Best: c.final}}, nil
}

// correlator classifies at the end of each cycle of the code.
type correlator struct {
	projection
	model  *correlationModel
	mode   stopMode
	length int // of the signal that is correlated, in samples
	shifts []int
	scores []float64
	latest evidence

	samples, cycle int // in this trial
	bit, bitRate   float64
}

func (c *correlator) Start(time.Duration) { c.samples, c.cycle = 0, 0 }

func (c *correlator) Step(in input) *evidence {
	if !in.shown.flickering {
		return nil
	}
	c.Add(in.sample)
	c.samples++
	c.bit, c.bitRate = in.shown.bit(in.at, c.model.BitRate)
	last := c.cycle
	c.cycle = max(last, int((c.bit-in.shown.onsetBit)/float64(len(c.model.Code))))
	switch {
	case c.mode == continuousMode && c.Missing > correlationBand().samples(maxBridge):
		c.latest = evidence{}
	case c.cycle > last && c.mode != windowMode:
		c.latest.trusted = true
		c.latest.Target, c.latest.Confidence = c.match()
	default:
		return nil
	}
	return &c.latest
}

// final serves a window, or the end of a trial. After that no command stands, whatever the buffer holds.
func (c *correlator) final(time.Duration) (target int, confidence float64, ok bool) {
	if c.mode == continuousMode {
		return 0, 0, false
	}
	target, confidence = c.match()
	return target, confidence, true
}

// match returns the target with the largest correlation r. Its confidence is the probability that
// noise would give none of K targets as much in so many cycles: Φ(r √cycles / Chance)^K.
func (c *correlator) match() (target int, confidence float64) {
	buffer := c.Buffer.values()[:max(1, min(c.length, c.samples, len(c.Buffer.values())))]
	for k, shift := range c.shifts {
		c.scores[k] = c.model.correlate(buffer, c.bit-float64(shift), c.bitRate/correlationBand().rateHz)
	}
	cycles := float64(len(buffer)) / float64(len(c.model.Template))
	target = floats.MaxIdx(c.scores)
	sigmas := c.scores[target] / c.model.Chance * math.Sqrt(cycles)
	return target, math.Pow(distuv.UnitNormal.CDF(sigmas), float64(len(c.shifts)))
}
