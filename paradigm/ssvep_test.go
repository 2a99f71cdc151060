package paradigm

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"
)

func withPhases(hz float64, phases ...string) (*Layout, error) {
	text := `<layout paradigm="ssvep">`
	for k, phase := range phases {
		text += fmt.Sprintf("\n"+`<target id="t%d" x="0.%d" y="0.5" width="0.05" height="0.1" `+
			`frequency="%g" phase="%s"/>`, k, k+1, hz, phase)
	}
	return ParseLayout([]byte(text + "</layout>"))
}

func TestASquareWaveStartsEachTrialAtItsPhase(t *testing.T) {
	layout := must(withPhases(10, "", "90", "180", "-90"))
	for _, refreshHz := range []float64{60, 59.94} {
		run := Evaluation(layout, layout.QuickTiming(), 1)
		for _, trial := range Trials(play(layout, run, refreshHz, onTime)) {
			for k, want := range []string{"111000111000", "110001110001", "000111000111", "001110001110"} {
				for i := range want {
					if got := trial.Frames[i].Levels[k]; got != float32(want[i]-'0') {
						t.Fatalf("frame %d of target %d is %g, want %s", i, k, got, want)
					}
				}
			}
		}
	}
}

func TestASampledSineHasItsPhase(t *testing.T) {
	layout := must(withPhases(11, "0", "90"))
	for i, frame := range Trials(play(layout, FreeRun(Timing{}, time.Second), 60, onTime))[0].Frames {
		sin, cos := math.Sincos(2 * math.Pi * 11 * float64(i) / 60)
		if math.Hypot(float64(2*frame.Levels[0]-1)-sin, float64(2*frame.Levels[1]-1)-cos) > 1e-6 {
			t.Fatalf("frame %d is %v", i, frame.Levels)
		}
	}
}

func TestPhasesSurviveBeingWritten(t *testing.T) {
	layout := must(withPhases(10, "360", "100.1", "-90"))
	text := layout.XML()
	if again := must(ParseLayout(text)); !reflect.DeepEqual(again, layout) ||
		strings.Count(string(text), "phase") != 2 || !strings.Contains(string(text), `phase="270"`) {
		t.Errorf("got %s", text)
	}
}

func TestTargetsOfOneFrequencyNeedPhasesApart(t *testing.T) {
	for want, phases := range map[string][]string{
		`line 3: <target> "t1" flickers at 10 Hz like "t0", and their phases are 0° apart`: {"", ""},
		"20° apart, which is too little to tell them apart: change its frequency":          {"350", "10"},
		`phase="400": give a number from -360 to 360`:                                      {"400"},
	} {
		if _, err := withPhases(10, phases...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAMonitorThatShowsTwoPhasesAlikeIsRefused(t *testing.T) {
	layout := must(withPhases(15, "0", "45"))
	if _, err := layout.FramesPerBit(60); err == nil || !strings.Contains(err.Error(), "monitor is 90°") {
		t.Errorf("got %v", err)
	}
	if _, err := layout.FramesPerBit(120); err != nil {
		t.Error(err)
	}
}
