package decode

import (
	"math"
	"slices"
	"testing"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/preprocess"
	"fovea/internal/testutil/slow"
)

func TestOnlyTheSignalNearKnownFlickerIsHeld(t *testing.T) {
	slow.Test(t)
	trials := slices.Repeat([][]string{look("")}, 50) // of 20 s each, with the rest
	trials[10], trials[35] = look("forward"), look("left")
	w := newWorld(3, 19, trials...)
	m, data, err := prepare([]Calibration{w.calibration()}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	b := m.band()
	if held := float64(len(data[0].Signal[0])) / b.RateHz; math.Abs(held-2*(120+19+120)) > 1 {
		t.Errorf("%.1f s of the 1001 are held", held)
	}
	if watched := dataset.WatchedSeconds(data, b); math.Abs(watched-2*18.75) > 0.2 {
		t.Errorf("%.1f s are watched", watched)
	}
	splice := b.Samples(preprocess.Seconds(120 + 19 + 120))
	if slices.Max(data[0].Labels[splice+2:][:b.Samples(dataset.SpliceTime)-4]) != dataset.Unlabelled {
		t.Error("the samples after the part that was left out are trained on")
	}
	if test := fourTrials(); test.accuracy(test.decode(must(w.train(Options{})), windows())) < 0.9 {
		t.Error("the model does not decode")
	}
}
