package report

import (
	"encoding/json"
	"slices"
	"testing"

	"fovea/decode"
	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// idle adds a trial in which the participant is asked to look at no target.
func (w *world) idle(seconds, looked int) *world {
	w.flicker(seconds, -1, looked, false)
	for i := range w.frames {
		if w.frames[i].Trial == w.trials {
			w.frames[i].Watched = paradigm.Idle
		}
	}
	return w
}

func TestFalseCommandsAreCountedInIdleTimeUnderEachSetting(t *testing.T) {
	model := trainedOn(t, newWorld(1, "calibrate").calibrate().save(t, "c"), decode.Whitened)
	w := newWorld(2, "evaluate").flicker(5, 0, 0, false).storing(model)
	w.idle(40, -1) // from 7 to 47 s
	w.Settings = json.RawMessage(`{"false_commands_an_hour":2}`)
	w.events = []record.Event{{Time: fromSeconds(17), Kind: record.RateEvent, Text: "600"}}
	w.lose = func(block int) bool { return block >= 200 && block < 220 }
	for _, at := range []float64{3, 9, 12} {
		w.decisions = append(w.decisions, record.Decision{Time: fromSeconds(at), Target: "left"},
			record.Decision{Time: fromSeconds(at + 1), Target: paradigm.Idle})
	}
	r, page := build(t, figures.Options{}, w.save(t, "e"))
	strict, lax := r.Idle.Rates[0], r.Idle.Rates[1]
	if strict.IdleCount != (figures.IdleCount{
		Set: 2, Seconds: 10, Count: 2,
	}) || strict.Verdict != "exceeded" ||
		lax.Set != 600 || lax.Count != 0 || lax.Verdict != "met" {
		t.Errorf("got %+v", r.Idle.Rates)
	}
	near(t, "the idle time with a signal", lax.Seconds, 28, 1e-3)
	if got := r.Idle.Spans[0].Commands; !slices.Equal(got,
		[]figures.Period{{Name: "left", From: 9, To: 10}, {Name: "left", From: 12, To: 13}}) {
		t.Errorf("got the commands %v", got)
	}
	says(t, r.Warnings[0], "2 false commands: 720 an hour, and likely from 87 to 2601. That is above")
	says(t, page, "That confirms the setting of 600 an hour")
	if r.Recordings[0].Free != nil {
		t.Error("idle time counts as free use too")
	}
}

func TestIdleTimeIsDecodedIfTheRunWasNot(t *testing.T) {
	slow.Test(t)
	calibration := newWorld(1, "calibrate").calibrate().save(t, "c")
	model := trainedOn(t, calibration, decode.Whitened)
	r, _ := build(t, figures.Options{Model: model}, newWorld(2, "evaluate").idle(30, -1).save(t, "e"))
	// With no command, the upper end is ln(40) in the time.
	says(t, r.Idle.Rates[0].Sentence(), "no false commands, so the rate is likely under 443 an hour. "+
		"That is too short to confirm the setting of 1 an hour, which takes at least 3\u00a0h 41\u00a0min.")

	peeking := newWorld(2, "evaluate").idle(10, 1).save(t, "e")
	if r, _ = build(t, figures.Options{Model: model}, peeking); r.Idle.Rates[0].Count == 0 {
		t.Error("a look at a target gave no command")
	}
	r, page := build(t, figures.Options{Model: trainedOn(t, calibration, decode.Template)}, peeking)
	if says(t, page, "this method has no setting"); r.Idle.Rates[0].Verdict != "" {
		t.Errorf("got %+v", r.Idle.Rates)
	}
}

func TestNoRateIsClaimedWithoutHeldOutIdleTime(t *testing.T) {
	calibration := newWorld(1, "calibrate").calibrate().idle(10, -1).save(t, "c")
	free := newWorld(2, "free").flicker(10, -1, -1, false).save(t, "f")
	r, page := build(t, figures.Options{}, calibration, free)
	if says(t, page, "Nothing was measured"); len(r.Idle.Rates) > 0 {
		t.Errorf("got %+v", r.Idle)
	}
}

func TestOneFileWithEveryRunCountsOnlyTheIdleTimeAfterItsCalibration(t *testing.T) {
	slow.Test(t)
	w := newWorld(1, "calibrate,evaluate").idle(3, -1).calibrate().idle(4, -1)
	r, _ := build(t, figures.Options{}, w.flicker(5, 1, 1, false).idle(10, -1).save(t, "all"))
	near(t, "the idle time", r.Idle.Rates[0].Seconds, 10, 1e-3)
}
