package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

func says(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q is not in %.300q", want, text)
	}
}

// Twice the participant looks at the second target when the first is cued.
func straying(_, cue int) int { return max(1, cue) }

func TestFiguresOfAKnownEvaluation(t *testing.T) {
	calibrated := newWorld(1, "calibrate").calibrate().save(t, "c")
	evaluated := newWorld(2, "evaluate").evaluate(straying).save(t, "e")
	var shares []float64
	progress := func(share float64) { shares = append(shares, share) }
	r, page := build(t, figures.Options{Progress: progress}, evaluated, calibrated)
	e := r.Evaluation
	if e.Basis != "held-out" || e.Trials != 8 || len(r.Warnings) > 0 ||
		strings.Contains(page, `class="badge"`) {
		t.Fatalf("got %q, %d trials and the warnings %q", e.Basis, e.Trials, r.Warnings)
	}
	d := e.Decoders[0]
	for _, buffer := range d.Buffers {
		near(t, "accuracy", buffer.Accuracy, 0.75, 0.01)
		near(t, "false positives", buffer.FalsePositives, 0.25, 0.01)
		if buffer.LatencySeconds != nil {
			t.Errorf("80 %% was reached after %g s", *buffer.LatencySeconds)
		}
	}
	near(t, "accuracy with the zero class", d.ZeroClass.Accuracy, 0.75, 0.03)
	near(t, "commands at the onset", d.ZeroClass.Right[0]+d.ZeroClass.Wrong[0], 0, 0)
	if got := fmt.Sprint(d.Confusion); got != "[[0 2 0 0 0] [0 2 0 0 0] [0 0 2 0 0] [0 0 0 2 0]]" {
		t.Errorf("got the confusion %s", got)
	}
	near(t, "bits", d.Transfer.Bits, 0.7925, 1e-4) // 2 - H(0.75) - log2(3) / 4
	near(t, "the paper's accuracy", e.Decoders[1].Buffers[0].Accuracy, 0.75, 0.05)
	says(t, page, "the right one 75\u00a0% of the time")

	model := trainedOn(t, calibrated, decode.Whitened)
	rule := decode.Rule{Mode: decode.Continuous}
	want := must(analysis.Evaluate(t.Context(), evaluated.Recording, model, rule, false))
	near(t, "the time to a command", *d.Commands.MedianSeconds, *want.Commands.MedianSeconds, 0)

	// The channels have 1, 1/4, 0 and 0 of the response's power.
	near(t, "Oz's weight", *r.Channels[0].Weight, 0.8, 0.08)
	near(t, "Cz's correlation", *r.Channels[2].Correlation, 0, 0.08)
	near(t, "the cycles", float64(r.Cycles.Count), 18, 0) // of 19 in 20 s, the first has the onset
	if !slices.IsSorted(shares) || len(shares) < 3 || shares[len(shares)-1] != 1 {
		t.Errorf("the progress was %v", shares)
	}
}

func TestCuesThatWereNotFollowedFallToChance(t *testing.T) {
	w := newWorld(3, "calibrate,evaluate").calibrate()
	w.evaluate(func(trial, _ int) int { return trial / 2 })
	r, _ := build(t, figures.Options{}, w.save(t, "both"))
	near(t, "accuracy", r.Evaluation.Decoders[0].Buffers[2].Accuracy, 0.25, 0.01)
	near(t, "the transfer rate", r.Evaluation.Decoders[0].Transfer.BitsAMinute, 0, 0)
	near(t, "the flicker trained on", r.Model.HeldOut.Seconds, 19.75, 0.1)
	near(t, "the trials", float64(r.Evaluation.Trials), 8, 0)
}

func TestAModelIsTrustedOnlyOnARunThatItWasUsedIn(t *testing.T) {
	slow.Test(t)
	model := trainedOn(t, newWorld(1, "calibrate").calibrate().save(t, "c"), decode.Template)
	own := newWorld(2, "evaluate").storing(model).evaluate(obedient).save(t, "own")
	r, page := build(t, figures.Options{}, own)
	e := r.Evaluation
	if r.Model.Source != "stored" || e.Basis != "held-out" || e.Decoders[0].Method != decode.Template {
		t.Errorf("got a model that is %s, and the basis %s", r.Model.Source, e.Basis)
	}
	says(t, page, "There is no calibration to train on")

	r, page = build(t, figures.Options{Model: trainedOn(t, own, decode.Whitened)}, own)
	if r.Evaluation.Basis != "unknown" {
		t.Errorf("the basis is %s", r.Evaluation.Basis)
	}
	says(t, page, "If the model was trained on it, the accuracy here is too high")
}

func TestACalibrationOnSeveralTargetsIsCrossValidated(t *testing.T) {
	slow.Test(t)
	r, _ := build(t, figures.Options{}, newWorld(4, "").evaluate(obedient).save(t, "theirs"))
	e := r.Evaluation
	if e.Basis != "cross-validated" || e.Trials != 8 || e.Decoders[0].Transfer.Accuracy != 1 {
		t.Errorf("got %s of %d trials: %s", e.Basis, e.Trials, e.Missing)
	}
}

func TestThePapersMethodFallsBackOnFewerChannels(t *testing.T) {
	slow.Test(t)
	w := newWorld(9, "calibrate,evaluate", numbered("E", 120)...).flicker(10, 0, 0, true)
	w.size = 0.55
	// A trial's accuracy rests on only ten updates, which share their signal, so one trial is too few.
	for range 4 {
		w.flicker(5, 1, 1, false)
	}
	r, page := build(t, figures.Options{}, w.save(t, "wide"))
	says(t, page, "With all channels the method template found no response")
	for _, buffer := range r.Evaluation.Decoders[1].Buffers {
		near(t, "its accuracy", buffer.Accuracy, 1, 0.1)
	}
}

func TestSectionsSayWhyTheyAreMissing(t *testing.T) {
	slow.Test(t)
	r, page := build(t, figures.Options{},
		newWorld(5, "calibrate").flicker(20, 0, -1, true).save(t, "blind"))
	says(t, r.Summary[0], "No response to the flicker was found")
	says(t, page, "There is no model, so no trial could be scored")
	near(t, "Oz's correlation", *r.Channels[0].Correlation, 0, 0.08)

	_, page = build(t, figures.Options{}, newWorld(1, "calibrate").calibrate().save(t, "c"))
	says(t, page, "No evaluation trial has a known target")

	signal := newWorld(6, "").rest()
	signal.Layout = nil
	_, page = build(t, figures.Options{}, signal.save(t, "signal"))
	says(t, page, "Only the signal was recorded")

	model := trainedOn(t, newWorld(1, "calibrate").calibrate().save(t, "c"), decode.Whitened)
	other := newWorld(7, "evaluate", "A", "B").evaluate(obedient)
	r, _ = build(t, figures.Options{Model: model}, other.save(t, "e"))
	says(t, r.Evaluation.Missing, "the model does not fit the signal")
}

func TestFreeRunTimingAndLosses(t *testing.T) {
	model := trainedOn(t, newWorld(1, "calibrate").calibrate().save(t, "c"), decode.Whitened)
	w := newWorld(8, "free").flicker(10, -1, 2, false)
	w.skip(120, 121)
	w.skip(180, 183)
	w.lose = func(block int) bool { return block == 50 || block == 51 || block == 80 }
	w.events = []record.Event{
		{Time: fromSeconds(7), Kind: "alarm", Text: "unplugged"}, {Time: fromSeconds(3), Kind: "wish"},
	}
	r, _ := build(t, figures.Options{Model: model}, w.save(t, "f"))
	got := r.Recordings[0]
	if f := got.Frames; f.Shown != 596 || len(f.Late) != 2 || f.MissedBlanks != 4 || f.Stalls != 0 {
		t.Errorf("got the frames %+v", f)
	}
	near(t, "the longest frame", got.Frames.Longest, 4.0/60, 1e-6)
	near(t, "the refresh rate", got.Frames.RefreshHz, 60, 1e-4)
	if got.Lost != 72 || !slices.Equal(got.Gaps, []float64{5.2, 8.1}) ||
		!slices.Equal(got.Events, []figures.Event{{Time: 7, Kind: "alarm", Text: "unplugged"}}) {
		t.Errorf("got %d lost at %v, and the events %v", got.Lost, got.Gaps, got.Events)
	}
	if got.Free.Live || got.Free.Commands[0].Name != w.Layout.Targets[2].ID {
		t.Errorf("decoded %+v", got.Free)
	}

	// What the run itself commanded outranks what would be decoded now.
	w.decisions = []record.Decision{
		{Time: fromSeconds(2), Target: "left"}, {Time: fromSeconds(3), Target: paradigm.Idle},
		{Time: fromSeconds(9), Target: "right"},
	}
	r, _ = build(t, figures.Options{}, w.storing(model).save(t, "f"))
	free := r.Recordings[0].Free
	if !slices.Equal(free.Commands,
		[]figures.Command{
			{Period: figures.Period{Name: "left", From: 2, To: 3}},
			{Period: figures.Period{Name: "right", From: 9, To: 11}},
		}) {
		t.Errorf("got the commands %v", free.Commands)
	}
	near(t, "the idle share", free.IdleShare, 0.7, 1e-6)
}

func TestRefusals(t *testing.T) {
	w := newWorld(1, "calibrate").calibrate()
	_, err := figures.Build(t.Context(), []figures.Input{w.save(t, "a"), w.save(t, "b")},
		figures.Options{})
	says(t, fmt.Sprint(err), "a and b hold the same trials")

	ctx, cancel := context.WithCancel(t.Context())
	_, err = figures.Build(ctx, []figures.Input{w.save(t, "a")},
		figures.Options{Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOtherPeoplesRecordings(t *testing.T) {
	slow.Test(t)
	const folder = "../../../shared/data/noisy25/"
	data, err := os.ReadFile(folder + "layout.xml")
	if err != nil {
		t.Skipf("the real recordings are not beside the checkout: %v", err)
	}
	var inputs []figures.Input
	for _, name := range []string{"train", "test"} {
		inputs = append(inputs,
			figures.Input{
				Name:      name,
				Recording: must(analysis.Open(folder+"a/"+name+".vhdr", must(paradigm.ParseLayout(data)))),
			})
	}
	r, page := build(t, figures.Options{}, inputs...)
	says(t, page, "no watched target has a code in the layout")
	says(t, page, "there is no log of vertical blanks")
	if r.Model.Source != "trained" || r.Recordings[0].Free != nil || r.Recordings[1].Free == nil {
		t.Errorf("the first is not the calibration: %+v", r.Model)
	}
}

func BenchmarkReportOf98Channels(b *testing.B) {
	names := numbered("E", 98)
	inputs := []figures.Input{
		newWorld(1, "calibrate", names...).flicker(53, 0, 0, true).save(b, "c"),
		newWorld(2, "evaluate", names...).evaluate(obedient).flicker(20, 0, 0, false).save(b, "e"),
	}
	for b.Loop() {
		if _, err := draw(must(figures.Build(b.Context(), inputs, figures.Options{}))); err != nil {
			b.Fatal(err)
		}
	}
}
