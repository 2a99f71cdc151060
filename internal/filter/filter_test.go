package filter

import (
	"math"
	"testing"
)

// The expected values are from scipy.signal's butter, iirnotch and sosfilt.
func TestImpulseResponsesMatchSciPy(t *testing.T) {
	for name, c := range map[string]struct {
		sections []Section
		want     []float64
	}{
		"low-pass":  {LowPass(4, 50, 256), []float64{0.043217558, 0.209849189, 0.407818107, 0.379892565}},
		"high-pass": {HighPass(2, 2, 256), []float64{0.965885290, -0.067026231, -0.064623917, -0.06223225}},
		"notch": {
			[]Section{notch(50, 4, 256)}, []float64{0.953173585, -0.030073283, 0.069953470, 0.072182983},
		},
	} {
		bank, in, out := NewBank(c.sections, 2), []float64{1, -2}, make([]float64, 2)
		for i, want := range c.want {
			if bank.Step(out, in); math.Abs(out[0]-want) > 1e-8 || math.Abs(out[1]+2*want) > 1e-8 {
				t.Errorf("%s, sample %d: got %v, want %v and twice its negative", name, i, out, want)
			}
			clear(in)
		}
	}
}

func TestRestartKeepsAnOffsetFromRinging(t *testing.T) {
	bank, in, out := NewBank(HighPass(2, 2, 256), 2), []float64{2e5, 2e5}, make([]float64, 2)
	bank.Restart(0, in[0])
	if bank.Step(out, in); math.Abs(out[0]) > 1e-9 || out[1] < 1e5 {
		t.Errorf("got %v, want only the channel that was not restarted to ring", out)
	}
}
