package systemtest

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// trackStudy returns the mean of each figure over the seeds, for the keyboard and for both methods.
func trackStudy(t testing.TB, strength participant.Strength, seeds int) map[string]arena.Drive {
	const patience = 15 * time.Minute
	means := map[string]arena.Drive{}
	for seed := range seeds {
		config, w := virtualConfig(t, participant.Profile{Strength: strength, Seed: uint64(seed)})
		config.Arena = arena.New(arena.PaperSpeedCmPerS)
		s := start(t, config)
		models := map[string]*decode.Model{
			"keyboard": nil,
			"default":  must(s.Calibrate(drive().PaperTiming(), decode.Options{})),
		}
		models["template"] = train(t, must(analysis.Open(w.saved[0], nil)), decode.Template)
		for _, name := range []string{"keyboard", "default", "template"} {
			drive, mean := must(s.Drive(brief(), models[name], patience)), means[name]
			mean.Seconds += drive.Seconds / float64(seeds)
			mean.DeviationCm += drive.DeviationCm / float64(seeds)
			mean.Finished = drive.Finished && (mean.Finished || seed == 0)
			means[name] = mean
		}
	}
	return means
}

func TestTheDefaultDrivesNearlyAsFastAsTheKeyboardAndAheadOfTheTemplate(t *testing.T) {
	slow.Test(t)
	for name, strength := range map[string]participant.Strength{
		"good": participant.Good, "fair": participant.Fair,
	} {
		means := trackStudy(t, strength, 10)
		for _, driver := range []string{"keyboard", "default", "template"} {
			m := means[driver]
			t.Logf("simulated, %s, %s: %.0f s, %.1f cm, all finished: %t",
				name, driver, m.Seconds, m.DeviationCm, m.Finished)
		}
		ours := means["default"]
		if !ours.Finished || ours.Seconds >= means["template"].Seconds ||
			name == "good" && ours.Seconds > 1.3*means["keyboard"].Seconds {
			t.Errorf("%s: the default is too slow", name)
		}
	}
}

func TestArrowKeysDriveAndThePathIsRecorded(t *testing.T) {
	config, w := virtualConfig(t, goodParticipant(0))
	config.Arena = arena.New(arena.PaperSpeedCmPerS)
	m := attachMonitor(&config, 60)
	s := start(t, config)
	// Against the virtual driver's will: back for four seconds, and then hands off.
	until := s.Clock.Now() + 4*time.Second
	m.input.Key = paradigm.Backward
	m.wait = func(now time.Duration) bool {
		if now > until {
			m.input.Key = ""
		}
		return false
	}
	drive := must(s.Drive(brief(), nil, 6*time.Second))
	var last arena.Pose
	var recorded arena.Drive
	for _, event := range w.lastRecording().Events {
		into := map[string]any{arena.PoseEvent: &last, arena.DriveEvent: &recorded}[event.Kind]
		if into != nil && json.Unmarshal([]byte(event.Text), into) != nil {
			t.Errorf("the event %v is no JSON", event)
		}
	}
	if start := arena.Corners()[0]; math.Abs(last.XCm-(start.XCm-10)) > 0.2 || last.YCm != start.YCm ||
		m.lit > 0 || recorded != drive || !drive.Keyboard || math.Abs(drive.Seconds-6) > 0.1 {
		t.Errorf("it ended at %+v after %d lit frames, with %s", last, m.lit, fmt.Sprint(recorded))
	}
}
