package decode

import (
	"math"
	"slices"
	"testing"
)

func TestOnlyTheSignalNearKnownFlickerIsHeld(t *testing.T) {
	trials := slices.Repeat([][]string{look("")}, 50) // of 20 s each, with the rest
	trials[10], trials[35] = look("forward"), look("left")
	w := newWorld(3, 19, trials...)
	m, takes, err := prepare([]Calibration{w.calibration()}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	b := m.band()
	if held := float64(len(takes[0].signal[0])) / b.rateHz; math.Abs(held-2*(120+19+120)) > 1 {
		t.Errorf("%.1f s of the 1001 are held", held)
	}
	if watched := watchedSeconds(takes, b); math.Abs(watched-2*18.75) > 0.2 {
		t.Errorf("%.1f s are watched", watched)
	}
	splice := b.samples(seconds(120 + 19 + 120))
	if slices.Max(takes[0].tasks[splice+2:][:b.samples(spliceTime)-4]) != unknown {
		t.Error("the samples after the part that was left out are trained on")
	}
	if test := fourTrials(); test.accuracy(test.decode(must(w.train(Options{})), windows())) < 0.9 {
		t.Error("the model does not decode")
	}
}
