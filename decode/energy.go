package decode

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/paradigm"
)

const (
	// The values of Kapeller et al. 2013.
	energyBuffer = 2 * time.Second
	energyUpdate = 200 * time.Millisecond

	minEnergyBuffer, maxEnergyBuffer = 250 * time.Millisecond, 30 * time.Second
)

func energyBand() band { return band{lowHz: 0.5, highHz: 60, rateHz: 256} }

// energyModel is the stored form of the method [MinimumEnergy]. Its spatial filters are found afresh
// in every buffer, and Shares is how much they used each channel in calibration.
type energyModel struct {
	Frequencies []float64    `json:"frequencies"`
	Classifier  discriminant `json:"classifier"`
	Shares      []float64    `json:"shares"`
}

func (m *energyModel) check(channels int) error {
	if !m.Classifier.fits(len(m.Frequencies)) {
		return errors.New("its classifier does not fit its frequencies")
	}
	if len(m.Shares) != channels || floats.Min(m.Shares) < 0 {
		return errors.New("it does not have one share for each channel")
	}
	return checkFrequencies(m.Frequencies)
}

func (m *energyModel) shares(*modelFile) []float64 { return slices.Clone(m.Shares) }

func (*energyModel) wave(*modelFile) ([]float64, time.Duration) { return nil, 0 }

// energyMethod applies a [MinimumEnergy] model to a stream.
type energyMethod struct {
	rule       Rule
	meter      *energyMeter
	classifier discriminant // for the layout's targets
	good       []int
	buffer     history
	length     int // of the buffer, in samples
	filled     int // samples since the last trial or gap
	missing    int // samples in a row

	nextUpdate, due          time.Duration
	scores                   []float64
	class, active            int
	confidence               float64
	isSure, isActive, chosen bool
}

func (m *energyModel) start(file *modelFile, layout *paradigm.Layout, rule Rule) (method, error) {
	classes, err := matchFrequencies(m.Frequencies, layout)
	if err != nil {
		return nil, err
	}
	buffer := cmp.Or(rule.Window, energyBuffer)
	if buffer < minEnergyBuffer || buffer > maxEnergyBuffer {
		return nil, fmt.Errorf("the window is %v: for the method %s give one from %v to %v",
			buffer, MinimumEnergy, minEnergyBuffer, maxEnergyBuffer)
	}
	d, length := m.Classifier, energyBand().samples(buffer)
	d.Weights, d.Offsets = pick(d.Weights, classes), pick(d.Offsets, classes)
	return &energyMethod{
		rule:       rule,
		meter:      newEnergyMeter(m.Frequencies, length),
		classifier: d,
		good:       upTo(len(file.Sizes)),
		buffer:     newHistory(length, len(file.Sizes)),
		length:     length,
		scores:     make([]float64, len(classes)),
	}, nil
}

func (e *energyMethod) step(s *sample, shown *screen, out *outbox) {
	if shown.began {
		e.due, e.nextUpdate, e.chosen = e.rule.firstDue(shown.onset), shown.onset+energyUpdate, false
		e.forget()
	}
	if shown.flickering {
		e.report(s.known-1, out)
	}
	e.buffer.push(s.values...)
	e.filled = min(e.filled+1, e.length)
	if e.missing++; s.real {
		e.missing = 0
	} else if e.missing >= energyBand().samples(maxBridge) {
		e.filled = 0
	}
	// An update falls on the last sample before it is due, so that a row at that time has it.
	if shown.flickering && s.at+2*shown.period >= e.nextUpdate {
		e.nextUpdate = max(e.nextUpdate+energyUpdate, s.at)
		e.update(len(s.values))
		e.decide(s.known, out)
	}
}

func (e *energyMethod) forget() {
	e.class, e.confidence, e.isSure = 0, 1/float64(len(e.scores)), false
}

func (e *energyMethod) update(channels int) {
	if e.forget(); len(e.good) == 0 || e.filled < energyBand().samples(minEnergyBuffer) {
		return
	}
	// The newest sample comes first, which changes no power and no autocorrelation.
	y, values := mat.NewDense(len(e.good), e.filled, nil), e.buffer.values()
	y.Apply(func(row, age int, _ float64) float64 { return values[age*channels+e.good[row]] }, y)
	e.class, e.confidence = e.classifier.classify(e.meter.ratios(y), e.scores)
	e.isSure = e.confidence >= zeroClassLevel && e.filled == e.length
}

// decide applies the zero class.
func (e *energyMethod) decide(at time.Duration, out *outbox) {
	switch {
	case e.rule.Mode == Select && e.isSure, e.rule.Mode == Continuous && !e.isSure:
		e.conclude(at, out)
	case e.rule.Mode == Continuous && (!e.isActive || e.active != e.class):
		e.active, e.isActive = e.class, true
		out.choose(at, e.class, e.confidence)
	}
}

func (e *energyMethod) report(until time.Duration, out *outbox) {
	for ; e.rule.Mode == Window && e.due <= until; e.due += e.rule.Step {
		out.choose(e.due, e.class, e.confidence)
	}
}

func (e *energyMethod) conclude(at time.Duration, out *outbox) {
	if e.rule.Mode == Select && !e.chosen {
		e.chosen = true
		out.choose(at, e.class, e.confidence)
	}
	if e.isActive {
		e.isActive = false
		out.idle(at, 1-e.confidence)
	}
}

// stop empties the buffer, or after a short pause this trial's response would decide the next.
func (e *energyMethod) stop(at time.Duration, out *outbox) {
	e.report(at, out)
	e.conclude(at, out)
	e.filled = 0
}

func (e *energyMethod) leaveOut(faults []fault) {
	e.good = healthyOnes(faults)
}
