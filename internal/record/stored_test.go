package record

import (
	"testing"
	"time"
)

var adaptingSettings = Settings{
	RefreshHz: 59.94, Vsync: true, WindowWidthCm: 53, WindowHeightCm: 30, DistanceCm: 60, Video: "arena",
	AcceptFlicker: true, Mode: "continuous", FalseCommandsAnHour: 0.5, Adapt: true, Learns: true,
}

// adaptingRun is what testdata/version1-adapting.xdf holds, so its values must not change.
func adaptingRun(t *testing.T) run {
	r := newRun(t, 2)
	r.Run, r.Model, r.events = "free", nil, nil
	r.Info.Warnings = []string{"the battery is low"}
	for i, e := range [][2]string{
		{LearntEvent, "A model is learnt."}, {AdaptEvent, "false"}, {AdaptEvent, "true"},
		{PriorsEvent, "[0.75,0.25]"}, {UndoEvent, "left"}, {RateEvent, "6"},
		{FallbackEvent, "Adaptation is undone."}, {PauseEvent, "on"}, {TextEvent, "Café"},
	} {
		r.events = append(r.events,
			Event{7*time.Second + time.Duration(i+1)*200*time.Millisecond, e[0], e[1]})
	}
	return r
}

func TestAStoredAdaptingRunOpensWhole(t *testing.T) {
	got, r := readRun(t, "testdata/version1-adapting.xdf")
	wantEqual(t, "settings", r.Noted(), adaptingSettings)
	wantEqual(t, "warnings", len(r.Warnings), 0)
	got.Settings = newRun(t, 0).Settings
	wantRun(t, got, adaptingRun(t))
}
