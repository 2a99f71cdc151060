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

	minEnergyBuffer, maxEnergyBuffer = 250 * time.Millisecond, 30 * time.Second
)

func energyBand() band { return band{lowHz: 0.5, highHz: 60, rateHz: 256} }

// energyModel is the stored form of the method [MinimumEnergy]. Its spatial filters are found afresh
// in every buffer, and Usage is how much they used each channel in calibration.
type energyModel struct {
	Frequencies []float64    `json:"frequencies"`
	Classifier  discriminant `json:"classifier"`
	Usage       []float64    `json:"shares"`
}

func (m *energyModel) Check(file *modelFile) error {
	channels := len(file.Channels)
	if !m.Classifier.fits(len(m.Frequencies)) {
		return errors.New("its classifier does not fit its frequencies")
	}
	if len(m.Usage) != channels || floats.Min(m.Usage) < 0 {
		return errors.New("it does not have one share for each channel")
	}
	return checkFrequencies(m.Frequencies)
}

func (m *energyModel) Shares(*modelFile) []float64 { return slices.Clone(m.Usage) }

func (*energyModel) Response(*modelFile) ([]float64, time.Duration) { return nil, 0 }

// energyDefinition returns the method.
func energyDefinition() definition {
	blank := func() stored { return new(energyModel) }
	return definition{Band: energyBand(), New: blank, Suits: suitsSSVEP, HasBuffer: true}
}

// energyMethod classifies the signal-to-noise ratios of a buffer.
type energyMethod struct {
	updater
	meter   *energyMeter
	good    []int
	buffer  history
	length  int // of the buffer, in samples
	filled  int // samples since the last trial or gap
	missing int // samples in a row
}

func (m *energyModel) NewScoring(file *modelFile, layout *paradigm.Layout, config stopConfig,
) (scoring, error) {
	classes, err := matchFrequencies(m.Frequencies, layout)
	if err != nil {
		return scoring{}, err
	}
	buffer := cmp.Or(config.Window, energyBuffer)
	if buffer < minEnergyBuffer || buffer > maxEnergyBuffer {
		return scoring{}, fmt.Errorf("the window is %v: for the method %s give one from %v to %v",
			buffer, file.Method, minEnergyBuffer, maxEnergyBuffer)
	}
	d, length := m.Classifier, energyBand().samples(buffer)
	d.Weights, d.Offsets = pick(d.Weights, classes), pick(d.Offsets, classes)
	e := &energyMethod{
		updater: updater{discriminant: d}, meter: newEnergyMeter(m.Frequencies, length),
		good: upTo(len(file.Sizes)), buffer: newHistory(length, len(file.Sizes)), length: length,
	}
	return scoring{Scorer: e, Spec: e.Spec()}, nil
}

func (e *energyMethod) Step(in input) *evidence {
	if in.shown.ended { // or after a short pause, one trial's response would decide the next
		e.filled = 0
	}
	e.buffer.push(in.values...)
	e.filled, e.missing = min(e.filled+1, e.length), e.missing+1
	if in.real {
		e.missing = 0
	} else if e.missing >= energyBand().samples(maxBridge) {
		e.filled = 0
	}
	if !e.IsDue(in) {
		return nil
	}
	if len(e.good) == 0 || e.filled < energyBand().samples(minEnergyBuffer) {
		return e.Update(nil, false)
	}
	// The newest sample comes first, which changes no power and no autocorrelation.
	y, values := mat.NewDense(len(e.good), e.filled, nil), e.buffer.values()
	y.Apply(func(row, age int, _ float64) float64 { return values[age*len(in.values)+e.good[row]] }, y)
	return e.Update(e.meter.ratios(y), e.filled == e.length)
}

func (e *energyMethod) LeaveOut(faults []fault) {
	e.good = healthyOnes(faults)
}
