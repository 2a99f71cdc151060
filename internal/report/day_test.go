package report

import (
	"encoding/json"
	"strings"
	"testing"

	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/paradigm"
)

// newDay spends 2 s on each page, of which the first half is still.
func newDay(pages ...string) *world {
	w := newWorld(1, "free")
	w.Layout, w.frames, w.Settings = must(
		paradigm.BuiltIn("home"),
	), nil, json.RawMessage(`{"learns":true}`)
	for i, name := range pages {
		page, _ := w.Layout.FindPage(name)
		for blank := range 120 {
			w.show(paradigm.Frame{Page: page, Trial: blank / 60 * (i + 1)})
		}
	}
	return w
}

func (w *world) note(at float64, kind, text string) *world {
	w.events = append(w.events, record.Event{Time: fromSeconds(at), Kind: kind, Text: text})
	return w
}

func (w *world) decide(at float64, target string) *world {
	w.decisions = append(w.decisions, record.Decision{Time: fromSeconds(at), Target: target})
	return w
}

func wantJSON(t *testing.T, got any, want string) {
	t.Helper()
	if text := string(must(json.Marshal(got))); text != want {
		t.Errorf("got %s\nwant %s", text, want)
	}
}

func TestADayIsToldByPage(t *testing.T) {
	w := newDay("home", "write", "rest", "waking", "rest", "waking", "home", "write")
	w.decide(1.5, "write").decide(3.2, "a").decide(3.4, "a").decide(3.6, "rest").decide(5.1, "a")
	w.decide(5.5, "stir").decide(9.5, "stir").decide(11.5, "wake").decide(13.2, "rest").decide(13.3,
		"idle")
	w.lose = func(block int) bool { return block >= 145 }
	w.note(1, record.CallEvent, "<b>Help</b>").note(2, record.CallEvent, "again")
	w.note(4.5, record.AcknowledgedEvent, "").note(5, record.FaultEvent, "<i>no signal")
	w.note(6, record.CallEvent, "For <i>no signal.").note(7, record.CallEvent, "own")
	w.note(8, record.FaultEvent, "")
	w.note(9, record.SettingEvent, "Speed 4").note(10, record.SettingEvent, "Volume 0.8")
	w.note(10, record.SettingEvent, "Volume NaN").note(15, record.FaultEvent, "gone")
	w.note(15, record.TextEvent, "aa")
	r, page := build(t, figures.Options{}, w.save(t, "day"))
	day := r.Recordings[0].Day

	wantJSON(t, day.Visited()[:2], `[{"name":"home","seconds":4,`+
		`"visits":[{"name":"home","from":0,"to":2},`+
		`{"name":"home","from":12,"to":14}],"choices":2,"chosen":[{"target":"write","count":1},`+
		`{"target":"rest","count":1}]},`+
		`{"name":"write","seconds":3.9833,"visits":[{"name":"write","from":2,`+
		`"to":4},{"name":"write","from":14,"to":15.9833}],"choices":3,"chosen":[{"target":"a","count":2},`+
		`{"target":"rest","count":1}]}]`)
	wantJSON(t, day.Wakings, `[{"time":6,"rested":2,"woke":false},{"time":10,"rested":2,"woke":true}]`)
	var outcomes []string
	for _, call := range day.Calls {
		outcomes = append(outcomes, strings.ReplaceAll(call.Outcome(), "\u00a0", " "))
	}
	wantJSON(t, outcomes,
		`["after 4 s","after 2 s","no: the fault was over after 2 s","not before the run ended"]`)
	wantJSON(t, day.Calls[0].AcknowledgedAfter, "3.5")
	wantJSON(t, day.Faults, `[{"name":"\u003ci\u003eno signal","from":5,"to":8,"ended":true},`+
		`{"name":"gone","from":15,"to":15.9833,"ended":false}]`)
	wantJSON(t, day.Settings,
		`[{"time":9,"name":"Speed","value":4},{"time":10,"name":"Volume","value":0.8}]`)
	wantJSON(t, r.Recordings[0].Free.Commands[3], `{"name":"rest","from":3.6,"to":4,"page":"write"}`)
	if writing := r.Recordings[0].Writing; writing.Presses != 2 || writing.Seconds != 3.9833 {
		t.Errorf("got %+v", writing)
	}
	for _, words := range []string{
		"on 4 pages there were 8 choices and 1 waking.", "made 3 calls", "1 call had not been acknowledged",
		"&lt;b&gt;Help", "&lt;i&gt;no signal", "4 false commands an hour", "80\u00a0%",
		"until the run ended", "19 pages, the first with 8 targets",
	} {
		says(t, page, words)
	}
	for _, words := range []string{"<b>Help", "<i>no", "Commands without cues", "of the time was idle"} {
		if strings.Contains(page, words) {
			t.Errorf("the page has %q", words)
		}
	}
}

func TestADayClaimsNothingThatItDoesNotKnow(t *testing.T) {
	w := newDay("home", "phrases").decide(3.5, "yes").note(3.5, record.SaidEvent, "Yes")
	if _, page := build(t, figures.Options{},
		w.save(t, "a")); strings.Contains(page, "haracters a minute") ||
		!strings.Contains(page, "<td>Yes</td>") {
		t.Error("a phrase is missing, or has a speed of writing")
	}
	w.Settings = json.RawMessage(`{"replay":true}`)
	_, page := build(t, figures.Options{}, w.save(t, "b"))
	if says(t, page, "in the original recording"); strings.Contains(page, "Calls for help") ||
		strings.Contains(page, "no choices") {
		t.Error("a replay with no model counts calls or choices")
	}
	w = newWorld(1, "free").flicker(1, -1, 1, false)
	if r, _ := build(t, figures.Options{}, w.save(t, "c")); r.Recordings[0].Day != nil {
		t.Error("a plain free run has a day")
	}
	_, page = build(t, figures.Options{}, w.note(1, record.CallEvent, "Nurse").save(t, "d"))
	says(t, page, "<td>Nurse</td>")
}

func TestALongTimelineIsNotInSeconds(t *testing.T) {
	texts := string(must(json.Marshal(dayChart(&figures.Day{Seconds: 12 * 3600}).Texts)))
	says(t, texts, "recording (h)")
	says(t, texts, `"12"`)
}
