package gusbamp

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/usb"
)

// capturedPeak is the calibration sine's peak in the captures, in µV.
const capturedPeak = 9944

// selfTest tests all units at 256 Hz, and checks that those still there are back in normal mode.
func (r *rack) selfTest(ctx context.Context) (TestResult, error) {
	for _, u := range r.units {
		if u.generator == nil {
			u.generator = sine(capturedPeak)
		}
	}
	result, err := selfTest(ctx, r, Options{Serials: r.serials()}, acquisition.Scalp, r.now)
	for _, u := range r.units {
		last := u.requests[len(u.requests)-2:]
		if u.failure == nil && !slices.Equal(last, transcript{"C0(0)", "C2(1)"}) {
			r.t.Errorf("%s was not returned to normal mode, but last sent %q", u.serial, last)
		}
	}
	return result, err
}

func TestSelfTestMeasures(t *testing.T) {
	withRack(t, "the right scale, also after a gap", 2, func(t *testing.T, r *rack) {
		r.units[1].damage = atTransfer(30, overflow)
		result, err := r.selfTest(t.Context())
		if err != nil || len(result.Microvolts) != 32 || result.Failed() != nil {
			t.Fatal(result, err)
		}
		for c, measured := range result.Microvolts {
			if math.Abs(measured-capturedPeak) > 0.1 {
				t.Errorf("Ch%d measures %v", c+1, measured)
			}
		}
	})
	for name, gain := range map[string]float64{"too much": 8.15, "too little": 1 / 8.15} {
		withRack(t, name, 2, func(t *testing.T, r *rack) {
			r.units[1].generator = sine(gain * capturedPeak)
			result, err := r.selfTest(t.Context())
			if failed := result.Failed(); err != nil || len(failed) != 16 || failed[0] != 16 {
				t.Errorf("failed %v, %v; want the slave's channels", failed, err)
			}
		})
	}
	withRack(t, "a channel that has only mains", 1, func(t *testing.T, r *rack) {
		r.units[0].generator = func(scan, input int) float32 {
			if input == 4 {
				return sine(0)(scan, input) * capturedPeak / 700
			}
			return sine(capturedPeak)(scan, input)
		}
		if result, err := r.selfTest(t.Context()); err != nil || !slices.Equal(result.Failed(), []int{4}) {
			t.Error(result, err)
		}
	})
}

func TestSelfTestLeavesCalibration(t *testing.T) {
	withRack(t, "when interrupted", 2, func(t *testing.T, r *rack) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := r.selfTest(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Error(err)
		}
	})
	withRack(t, "when it is only half entered", 2, func(t *testing.T, r *rack) {
		r.units[1].refused = "C2(2)"
		_, err := r.selfTest(t.Context())
		mustSay(t, err, "did not answer")
	})
	withRack(t, "when samples are lost all the time", 1, func(t *testing.T, r *rack) {
		transfers := 0
		r.units[0].damage = func(data []byte) ([]byte, error) {
			if transfers++; transfers%20 == 0 {
				return overflow(data)
			}
			return data, nil
		}
		_, err := r.selfTest(t.Context())
		mustSay(t, err, "too often")
	})
	withRack(t, "or says that it could not", 2, func(t *testing.T, r *rack) {
		r.units[0].damage = atTransfer(9, func([]byte) ([]byte, error) {
			r.units[0].failure = usb.ErrUnplugged
			return nil, usb.ErrUnplugged
		})
		_, err := r.selfTest(t.Context())
		mustSay(t, err, "may still be in calibration mode", "UB-2009.10.01")
	})
}

func TestSelfTestIsRefusedBeforeUSBIsTouched(t *testing.T) {
	for _, electrodes := range []acquisition.Electrodes{acquisition.Implanted, acquisition.Undeclared} {
		var untouchable usb.Host // any call panics
		_, err := selfTest(t.Context(), untouchable, Options{}, electrodes, nil)
		mustSay(t, err, "refused", "implanted")
	}
}
