package report

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/internal/testutil/slow"
)

func TestLearningAndAdaptationAreShown(t *testing.T) {
	slow.Test(t)
	w := newWorld(1, "free").flicker(28, -1, 1, false)
	w.Settings = json.RawMessage(`{"learns":true,"adapt":true}`)
	r, page := build(t, figures.Options{}, w.save(t, "early"))
	says(t, page, "early began with no model and ended before it had learnt one")
	if free := r.Recordings[0].Free; !free.Live || free.Missing != "" {
		t.Errorf("got %+v", free)
	}

	w.events = []record.Event{
		{Time: fromSeconds(8), Kind: record.LearntEvent, Text: "Learnt."},
		{Time: fromSeconds(10), Kind: record.AdaptEvent, Text: "false"},
		{Time: fromSeconds(15), Kind: record.AdaptEvent, Text: "true"},
		{Time: fromSeconds(20), Kind: record.FallbackEvent, Text: "Worse."},
	}
	r, page = build(t, figures.Options{}, w.save(t, "f"))
	got := r.Recordings[0].Learning.Adapting
	if !slices.Equal(got,
		[]figures.Period{{Name: "adapt", From: 0, To: 10}, {Name: "adapt", From: 15, To: 30}}) {
		t.Errorf("adaptation was on in %v", got)
	}
	says(t, strings.Join(r.Warnings, " "), "it fell back once")
	for _, words := range []string{"learnt one after 8\u00a0s", "Switched off", "Worse.", "Fallbacks"} {
		says(t, page, words)
	}

	calibration := []*record.Recording{newWorld(2, "calibrate").calibrate().save(t, "c").Recording}
	model := must(analysis.Train(t.Context(), calibration, decode.Options{}))
	marked := strings.Replace(string(must(json.Marshal(model))), `"figures":{`,
		`"figures":{"self_taught":true,`, 1)
	_, page = build(t, figures.Options{Model: must(decode.ParseModel([]byte(marked)))},
		w.save(t, "given"))
	if says(t, page, "its own guesses"); strings.Contains(page, "The calibration found") {
		t.Error("a run with no calibration is said to have had one")
	}

	w.Settings, w.events = json.RawMessage(`{"adapt":true}`), nil
	model = must(analysis.Train(t.Context(), calibration, decode.Options{Method: decode.Template}))
	if r, _ = build(t, figures.Options{},
		w.storing(model).save(t, "template")); r.Recordings[0].Learning != nil {
		t.Errorf("a method that cannot adapt has %+v", r.Recordings[0].Learning)
	}

	w.Settings, w.Model = nil, nil
	if r, _ = build(t, figures.Options{}, w.save(t, "fixed")); r.Recordings[0].Learning != nil {
		t.Errorf("got %+v", r.Recordings[0].Learning)
	}
}
