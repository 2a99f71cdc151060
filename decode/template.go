package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// The values of Kapeller et al. 2014.
const (
	templateUpdate  = 200 * time.Millisecond
	averagedUpdates = 5 // a moving average of 1 s
	zeroClassLevel  = 0.97
	maxBufferCycles = 3
)

// maxTemplateCycle bounds the memory that a template and its buffers take.
const maxTemplateCycle = time.Minute

func templateBand() band { return band{lowHz: 1, highHz: 30, rateHz: 256} }

// averaged is the average of a code's cycles, with its spatial filter.
type averaged struct {
	Code    string  `json:"code"`
	BitRate float64 `json:"bit_rate"` // as it was shown
	// Spatial is the CCA filter for the signal. Template is the averaged cycle through the other one.
	Spatial  []float64 `json:"spatial"`
	Template []float64 `json:"template"`
}

func (m *averaged) check(channels int) error {
	// A monitor may show the code more slowly than the layout asks, though never by half.
	cycle, points := float64(len(m.Code))/m.BitRate, float64(len(m.Template))
	if len(m.Spatial) != channels || points < 2 || cycle > 2*maxTemplateCycle.Seconds() ||
		!(math.Abs(cycle*templateBand().rateHz-points) <= 1) {
		return errors.New("its filter, template or code does not fit its settings")
	}
	return nil
}

// filterWithout sets bad channels' weights to zero, as the papers did. It reports whether any is left.
func (m *averaged) filterWithout(faults []fault, spatial []float64) (hasChannels bool) {
	for c, f := range faults {
		if spatial[c] = m.Spatial[c]; f != healthy {
			spatial[c] = 0
		}
	}
	if reference := slices.Index(faults, newReference); reference >= 0 {
		spatial[reference] = -floats.Sum(spatial)
	}
	return slices.Contains(faults, healthy)
}

// templateModel is the stored form of the method [Template].
type templateModel struct {
	averaged
	Shifts []int `json:"shifts"`
	// Classifiers has one for a buffer of each number of cycles, and Cycles is the default.
	Classifiers [maxBufferCycles]discriminant `json:"classifiers"`
	Cycles      int                           `json:"cycles"`
}

func (m *templateModel) check(channels int) error {
	n := len(m.Shifts)
	if n < 2 || m.Cycles < 1 || m.Cycles > maxBufferCycles {
		return errors.New("its shifts or its buffer are out of range")
	}
	for _, d := range m.Classifiers {
		if !d.fits(n) {
			return errors.New("a classifier does not fit its shifts")
		}
	}
	return m.averaged.check(channels)
}

func (m *averaged) cycle() time.Duration {
	return seconds(float64(len(m.Code)) / m.BitRate)
}

func (m *templateModel) nearestCycles(buffer time.Duration) int {
	return max(1, min(maxBufferCycles, int(math.Round(float64(buffer)/float64(m.cycle())))))
}

// at returns the template at a place in the code, between its points too.
func (m *averaged) at(bit float64) float64 {
	cycles := bit / float64(len(m.Code))
	point := (cycles - math.Floor(cycles)) * float64(len(m.Template))
	i := int(point)
	before, after := m.Template[i%len(m.Template)], m.Template[(i+1)%len(m.Template)]
	return before + (point-float64(i))*(after-before)
}

// correlate compares a buffer, newest sample first and at this bit, with the template.
func (m *averaged) correlate(buffer []float64, bit, bitsASample float64) float64 {
	var x, y, xx, yy, xy float64
	for age, value := range buffer {
		expected := m.at(bit - float64(age)*bitsASample)
		x, y = x+value, y+expected
		xx, yy, xy = xx+value*value, yy+expected*expected, xy+value*expected
	}
	n := float64(len(buffer))
	return (xy - x*y/n) / math.Sqrt(max((xx-x*x/n)*(yy-y*y/n), 1e-30))
}

func shifts(layout *paradigm.Layout) []int {
	all := make([]int, len(layout.Targets))
	for k := range all {
		all[k] = layout.Targets[k].Shift
	}
	return all
}

// templateMatcher applies a [Template] model to a stream.
type templateMatcher struct {
	model       *templateModel
	classifier  *discriminant
	rule        Rule
	spatial     []float64
	buffer      history
	hasChannels bool
	missing     int // samples in a row

	nextUpdate, due  time.Duration
	recent           history // of the correlations, update by update
	features, scores []float64
	class            int
	confidence       float64
	active           int
	isActive, chosen bool
}

func (m *templateModel) start(_ *modelFile, layout *paradigm.Layout, rule Rule) (method, error) {
	code, _ := layout.SharedCode()
	if code.String() != m.Code || !slices.Equal(shifts(layout), m.Shifts) {
		return nil, fmt.Errorf("a template model serves only the code and shifts that it was trained "+
			"for (%d bits, shifts %v), and this layout has others: train it with this layout, or use "+
			"the method whitened", len(m.Code), m.Shifts)
	}
	buffer := rule.Window
	if buffer == 0 {
		buffer = time.Duration(m.Cycles) * m.cycle()
	}
	n := len(m.Shifts)
	return &templateMatcher{
		model: m, classifier: &m.Classifiers[m.nearestCycles(buffer)-1], rule: rule,
		spatial: slices.Clone(m.Spatial), hasChannels: true,
		buffer: newHistory(templateBand().samples(buffer), 1),
		recent: newHistory(averagedUpdates, n), features: make([]float64, n), scores: make([]float64, n),
	}, nil
}

func (t *templateMatcher) step(s *sample, shown *screen, out *outbox) {
	value := 0.0
	if t.missing++; s.real && t.hasChannels {
		value, t.missing = floats.Dot(t.spatial, s.values), 0
	}
	t.buffer.push(value)
	if !shown.flickering {
		return
	}
	if shown.began {
		t.start(shown.onset)
	}
	t.report(s.known-1, out)
	// An update falls on the last sample before it is due, so that a row at that time has it.
	if s.at+2*shown.period >= t.nextUpdate {
		t.nextUpdate = max(t.nextUpdate+templateUpdate, s.at)
		t.update(shown.bit(s.at, t.model.BitRate))
		t.decide(s.known, out)
	}
}

func (t *templateMatcher) start(onset time.Duration) {
	t.due, t.nextUpdate, t.chosen = t.rule.firstDue(onset), onset+templateUpdate, false
	t.class, t.confidence = 0, 1/float64(len(t.scores))
	clear(t.recent.twice)
}

func (t *templateMatcher) update(bit, bitRate float64) {
	for k, shift := range t.model.Shifts {
		t.features[k] = t.model.correlate(
			t.buffer.values(), bit-float64(shift), bitRate/templateBand().rateHz)
	}
	t.recent.push(t.features...)
	clear(t.features)
	for correlations := range slices.Chunk(t.recent.values(), len(t.features)) {
		floats.AddScaled(t.features, 1.0/averagedUpdates, correlations)
	}
	t.class, t.confidence = t.classifier.classify(t.features, t.scores)
}

// decide applies the zero class.
func (t *templateMatcher) decide(at time.Duration, out *outbox) {
	isSure := t.confidence >= zeroClassLevel && t.missing < templateBand().samples(maxBridge)
	switch {
	case t.rule.Mode == Select && isSure, t.rule.Mode == Continuous && !isSure:
		t.stop(at, out)
	case t.rule.Mode == Continuous && (!t.isActive || t.active != t.class):
		t.active, t.isActive = t.class, true
		out.choose(at, t.class, t.confidence)
	}
}

func (t *templateMatcher) report(until time.Duration, out *outbox) {
	for ; t.rule.Mode == Window && t.due <= until; t.due += t.rule.Step {
		out.choose(t.due, t.class, t.confidence)
	}
}

func (t *templateMatcher) stop(at time.Duration, out *outbox) {
	t.report(at, out)
	if t.rule.Mode == Select && !t.chosen {
		t.chosen = true
		out.choose(at, t.class, t.confidence)
	}
	if t.isActive {
		t.isActive = false
		out.idle(at, 1-t.confidence)
	}
}

func (t *templateMatcher) leaveOut(faults []fault) {
	t.hasChannels = t.model.filterWithout(faults, t.spatial)
}
