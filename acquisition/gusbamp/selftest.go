package gusbamp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"time"

	"fovea/acquisition"
	"fovea/internal/usb"
)

const (
	// tolerance is the share by which an amplitude may differ from the expected one.
	tolerance = 0.1
	// The sine is measured over a second, which is whole cycles, once the inputs have settled.
	settleSeconds = 0.5
)

// TestResult holds the peak amplitudes of the calibration sine.
type TestResult struct {
	ExpectedMicrovolts float64
	// Microvolts is what each channel measured, starting with Ch1.
	Microvolts []float64
}

// Failed returns the indices in Microvolts that are more than 10 % from the expected amplitude.
func (r TestResult) Failed() []int {
	var failed []int
	for c, measured := range r.Microvolts {
		if !(math.Abs(measured/r.ExpectedMicrovolts-1) <= tolerance) {
			failed = append(failed, c)
		}
	}
	return failed
}

// SelfTest switches the units' own generator onto all inputs, and measures it on each channel. It takes
// about two seconds. That mode could drive current outwards, so nothing is sent unless the electrodes
// allow it. However the test ends, it returns the units to normal mode, or says that it could not.
func SelfTest(ctx context.Context, options Options, electrodes acquisition.Electrodes,
	now func() time.Duration) (TestResult, error) {
	return selfTest(ctx, usb.System{}, options, electrodes, now)
}

func selfTest(ctx context.Context, host usb.Host, options Options, electrodes acquisition.Electrodes,
	now func() time.Duration) (result TestResult, err error) {
	if err := electrodes.CheckCurrent(); err != nil {
		return TestResult{}, fmt.Errorf("the g.USBamp's self-test is refused: %w", err)
	}
	s, err := open(ctx, host, options, now)
	if err != nil {
		return TestResult{}, err
	}
	defer func() { err = errors.Join(err, s.stop(), s.leaveCalibration(), s.Close()) }()
	for _, a := range s.amplifiers {
		if err := a.send(calibrationMode...); err != nil {
			return TestResult{}, err
		}
	}
	samples, err := s.settledSecond(ctx)
	if err != nil {
		return TestResult{}, err
	}
	result.ExpectedMicrovolts = sineMicrovolts
	for c := range len(s.amplifiers) * inputs {
		result.Microvolts = append(result.Microvolts, amplitude(samples, c))
	}
	return result, nil
}

func (s *source) leaveCalibration() (err error) {
	for _, a := range s.amplifiers {
		if failure := a.send(normalMode...); failure != nil {
			err = errors.Join(err, fmt.Errorf("a unit may still be in calibration mode, so switch it "+
				"off before connecting anyone: %w", failure))
		}
	}
	return err
}

// settledSecond returns a second of samples without a gap.
func (s *source) settledSecond(ctx context.Context) ([][]float32, error) {
	settling := int(settleSeconds * float64(s.rateHz))
	var samples [][]float32
	for len(samples) < settling+s.rateHz {
		starts := s.starts
		block, err := s.Read(ctx)
		if err != nil {
			return nil, err
		}
		if s.starts > starts {
			samples = samples[:0]
			if s.starts > startLimit {
				return nil, errors.New("the g.USBamp loses samples too often for its self-test: " +
					"try a lower rate and a port with no hub")
			}
		}
		for i := range block.Times {
			samples = append(samples, block.Sample(i))
		}
	}
	return samples[settling : settling+s.rateHz], nil
}

// amplitude returns a channel's Fourier amplitude at the generator's frequency, over one second.
// Neither an offset nor mains counts towards it.
func amplitude(second [][]float32, channel int) float64 {
	var sum complex128
	n := float64(len(second))
	for i, sample := range second {
		sum += cmplx.Rect(float64(sample[channel]), 2*math.Pi*sineHz*float64(i)/n)
	}
	return 2 * cmplx.Abs(sum) / n
}
