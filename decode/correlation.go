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

func trainCorrelation(file *modelFile, takes []*take, _ Options) error {
	average, unmatched, err := averageCycles(file, takes)
	if err == nil {
		file.Correlation = &correlationModel{*average, stat.StdDev(slices.Concat(unmatched...), nil)}
	}
	return err
}

func (m *correlationModel) check(channels int) error {
	if !(m.Chance > 0) {
		return errors.New("its level of chance is missing")
	}
	return m.averaged.check(channels)
}

func (m *correlationModel) start(_ *modelFile, layout *paradigm.Layout, rule Rule) (method, error) {
	if code, _ := layout.SharedCode(); code.String() != m.Code {
		return nil, fmt.Errorf("a correlation model serves only shifts of the code that it was trained on "+
			"(%d bits), and this layout has another: train it with this layout, or use the method whitened",
			len(m.Code))
	}
	longest := map[Mode]time.Duration{Window: rule.Window, Select: maxSelectCycles * m.cycle()}[rule.Mode]
	c := &correlator{
		model: m, rule: rule, shifts: shifts(layout), spatial: slices.Clone(m.Spatial), hasChannels: true,
		buffer: newHistory(correlationBand().samples(max(longest, commandCycles*m.cycle())), 1),
		sigmas: distuv.UnitNormal.Quantile(1 - correlationFalseShare/float64(len(layout.Targets))),
		scores: make([]float64, len(layout.Targets)), active: -1,
	}
	return c, nil
}

// correlator applies a [Correlation] model to a stream.
type correlator struct {
	model       *correlationModel
	rule        Rule
	shifts      []int
	spatial     []float64
	hasChannels bool
	buffer      history
	sigmas      float64 // the threshold
	scores      []float64

	samples, missing int // in this trial, and in a row
	bit, bitRate     float64
	cycle            int
	due              time.Duration
	active           int // -1 for none; in the mode [Select], the choice
}

func (c *correlator) step(s *sample, shown *screen, out *outbox) {
	if shown.began {
		c.samples, c.cycle, c.due, c.active = 0, 0, c.rule.firstDue(shown.onset), -1
	}
	if !shown.flickering {
		return
	}
	c.report(s.known-1, out)
	value := 0.0
	if c.missing++; s.real && c.hasChannels {
		value, c.missing = floats.Dot(c.spatial, s.values), 0
	}
	c.buffer.push(value)
	c.bit, c.bitRate = shown.bit(s.at, c.model.BitRate)
	c.samples++
	cycle := int((c.bit - shown.onsetBit) / float64(len(c.model.Code)))
	if c.rule.Mode == Continuous && c.missing > correlationBand().samples(maxBridge) {
		c.command(s.known, -1, 1, out)
	} else if cycle > c.cycle && c.rule.Mode != Window {
		c.judgeCycles(s.known, out)
	}
	c.cycle = max(c.cycle, cycle)
}

// match returns the best target over the trial's last samples. It is sure if its correlation passes the
// threshold, which falls with the root of their number.
func (c *correlator) match(samples int) (target int, confidence float64, isSure bool) {
	buffer := c.buffer.values()[:max(1, min(samples, c.samples, len(c.buffer.values())))]
	for k, shift := range c.shifts {
		c.scores[k] = c.model.correlate(buffer, c.bit-float64(shift), c.bitRate/correlationBand().rateHz)
	}
	cycles := float64(len(buffer)) / float64(len(c.model.Template))
	target = floats.MaxIdx(c.scores)
	sigmas := c.scores[target] / c.model.Chance * math.Sqrt(cycles)
	// The chance that no target would have come so high on noise.
	return target, math.Pow(distuv.UnitNormal.CDF(sigmas), float64(len(c.shifts))), sigmas >= c.sigmas
}

func (c *correlator) judgeCycles(at time.Duration, out *outbox) {
	if c.rule.Mode == Continuous {
		target, confidence, isSure := c.match(commandCycles * len(c.model.Template))
		if !isSure {
			target, confidence = -1, 1-confidence
		}
		c.command(at, target, confidence, out)
	} else if target, confidence, isSure := c.match(c.samples); isSure && c.active < 0 {
		c.command(at, target, confidence, out)
	}
}

func (c *correlator) command(at time.Duration, target int, confidence float64, out *outbox) {
	switch {
	case target == c.active:
	case target < 0:
		out.idle(at, confidence)
	default:
		out.choose(at, target, confidence)
	}
	c.active = target
}

func (c *correlator) report(until time.Duration, out *outbox) {
	for ; c.rule.Mode == Window && c.due <= until; c.due += c.rule.Step {
		target, confidence, _ := c.match(correlationBand().samples(c.rule.Window))
		out.choose(c.due, target, confidence)
	}
}

func (c *correlator) stop(at time.Duration, out *outbox) {
	if c.report(at, out); c.rule.Mode == Continuous {
		c.command(at, -1, 1, out)
	} else if c.rule.Mode == Select && c.active < 0 {
		target, confidence, _ := c.match(c.samples)
		c.command(at, target, confidence, out)
	}
}

func (c *correlator) leaveOut(faults []fault) {
	c.hasChannels = c.model.filterWithout(faults, c.spatial)
}
