package input

import (
	"fmt"
	"testing"
	"time"

	"fovea/internal/monotonic"
	"fovea/internal/record"
	"fovea/paradigm"
)

func TestAReplayShowsEachPageAsItStood(t *testing.T) {
	layout, err := paradigm.BuiltIn("home")
	if err != nil {
		t.Fatal(err)
	}
	rest, _ := layout.FindRole(paradigm.Resting)
	waking, _ := layout.FindRole(paradigm.Waking)
	const ms = time.Millisecond
	r := &record.Recording{Header: record.Header{Layout: layout}, Frames: []paradigm.Frame{
		{Time: 100 * ms, Page: rest, Trial: 1, Levels: []float32{1}}, {Time: 1000 * ms, Page: waking},
		{Time: 1200 * ms, Page: waking, Trial: 2, Levels: []float32{0, 1}},
	}, Events: []record.Event{
		{
			Time: 1000 * ms, Kind: record.PageEvent,
		}, {Time: 950 * ms, Kind: record.PriorsEvent, Text: "[0,1]"},
		{Time: 2000 * ms, Kind: record.CallEvent}, {Time: 3000 * ms, Kind: record.AcknowledgedEvent},
		{Time: 4000 * ms, Kind: record.FaultEvent, Text: "no signal"},
		{Time: 5000 * ms, Kind: record.CallEvent, Text: "Because of no signal."},
		{Time: 6000 * ms, Kind: record.FaultEvent},
	}}
	clock := monotonic.SimulatedTime()
	script := &illustration{
		recording: r, clock: clock, levels: make([]float32, layout.MostTargets()), states: pageStates(r),
	}
	for _, want := range []struct {
		at    time.Duration
		scene string
	}{
		{0, `rest [0] "" false ""`}, {990 * ms, `rest [1] "call" false ""`},
		{1000 * ms, `waking [0 0] "" true ""`},
		{2000 * ms, `waking [0 1] "call" true "Replay: the participant had called"`},
		{3000 * ms, `waking [0 1] "call" true ""`},
		{5000 * ms, `waking [0 1] "call" true "Replay of a fault: no signal"`},
		{6000 * ms, `waking [0 1] "call" true ""`},
	} {
		clock.SleepUntil(want.at)
		s, status := script.Scene(0, "call"), ""
		if s.State != nil {
			status = s.State.Status
		}
		got := fmt.Sprintf("%s %v %q %v %q", layout.PageName(s.Page), s.Levels, s.Feedback, s.IsStill(0),
			status)
		if got != want.scene {
			t.Errorf("at %v: got %s, want %s", want.at, got, want.scene)
		}
	}
	if label := Illustrating(layout, 0).PageAt(rest).Targets[0].Label; label != "stir" {
		t.Errorf("the target of rest has the label %q", label)
	}
}
