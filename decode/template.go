package decode

import (
	"cmp"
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
	averagedUpdates = 5 // a moving average of 1 s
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

func (m *averaged) Check(file *modelFile) error {
	channels := len(file.Channels)
	// A monitor may show the code more slowly than the layout asks, though never by half.
	cycle, points := float64(len(m.Code))/m.BitRate, float64(len(m.Template))
	if len(m.Spatial) != channels || points < 2 || cycle > 2*maxTemplateCycle.Seconds() ||
		!(math.Abs(cycle*templateBand().rateHz-points) <= 1) {
		return errors.New("its filter, template or code does not fit its settings")
	}
	return nil
}

// templateModel is the stored form of the method [Template].
type templateModel struct {
	averaged
	Shifts []int `json:"shifts"`
	// Classifiers has one for a buffer of each number of cycles, and Cycles is the default.
	Classifiers [maxBufferCycles]discriminant `json:"classifiers"`
	Cycles      int                           `json:"cycles"`
}

func (m *templateModel) Check(file *modelFile) error {
	n := len(m.Shifts)
	if n < 2 || m.Cycles < 1 || m.Cycles > maxBufferCycles {
		return errors.New("its shifts or its buffer are out of range")
	}
	for _, d := range m.Classifiers {
		if !d.fits(n) {
			return errors.New("a classifier does not fit its shifts")
		}
	}
	return m.averaged.Check(file)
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

// projection keeps the latest signal through a model's spatial filter, with 0 where it is missing.
type projection struct {
	Buffer  history
	Missing int // samples in a row

	model       *averaged
	spatial     []float64
	hasChannels bool
}

// newProjection returns one with a buffer of this length.
func (m *averaged) newProjection(buffer time.Duration) projection {
	return projection{newHistory(templateBand().samples(buffer), 1), 0, m, slices.Clone(m.Spatial), true}
}

// Add takes a sample.
func (p *projection) Add(s *sample) {
	value := 0.0
	p.Missing++
	if s.real && p.hasChannels {
		value, p.Missing = floats.Dot(p.spatial, s.values), 0
	}
	p.Buffer.push(value)
}

// LeaveOut sets bad channels' weights to zero, as the papers did.
func (p *projection) LeaveOut(faults []fault) {
	clear(p.spatial)
	for _, c := range healthyOnes(faults) {
		p.spatial[c] = p.model.Spatial[c]
	}
	if reference := slices.Index(faults, newReference); reference >= 0 {
		p.spatial[reference] = -floats.Sum(p.spatial)
	}
	p.hasChannels = slices.Contains(faults, healthy)
}

// templateMatcher classifies the moving average of each shift's correlation with a buffer.
type templateMatcher struct {
	projection
	updater
	shifts   []int
	recent   history // of the correlations, update by update
	features []float64
}

func (m *templateModel) NewScoring(_ *modelFile, layout *paradigm.Layout, config stopConfig,
) (scoring, error) {
	code, _ := layout.SharedCode()
	if code.String() != m.Code || !slices.Equal(shifts(layout), m.Shifts) {
		return scoring{}, fmt.Errorf("a template model serves only the code and shifts that it was trained "+
			"for (%d bits, shifts %v), and this layout has others: train it with this layout, or use "+
			"the method whitened", len(m.Code), m.Shifts)
	}
	buffer, n := cmp.Or(config.Window, time.Duration(m.Cycles)*m.cycle()), len(m.Shifts)
	t := &templateMatcher{
		m.newProjection(buffer), updater{discriminant: m.Classifiers[m.nearestCycles(buffer)-1]},
		m.Shifts, newHistory(averagedUpdates, n), make([]float64, n),
	}
	return scoring{Scorer: t, Spec: t.Spec()}, nil
}

func (t *templateMatcher) Step(in input) *evidence {
	t.Add(in.sample)
	if in.shown.began {
		t.recent.Clear()
	}
	if !t.IsDue(in) {
		return nil
	}
	b := templateBand()
	bit, bitRate := in.shown.bit(in.at, t.model.BitRate)
	for k, shift := range t.shifts {
		t.features[k] = t.model.correlate(t.Buffer.values(), bit-float64(shift), bitRate/b.rateHz)
	}
	t.recent.push(t.features...)
	clear(t.features)
	for correlations := range slices.Chunk(t.recent.values(), len(t.features)) {
		floats.AddScaled(t.features, 1.0/averagedUpdates, correlations)
	}
	return t.Update(t.features, t.Missing < b.samples(maxBridge))
}
