package systemtest

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/internal/task"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func startWith(t testing.TB, layout string, profile participant.Profile) (*system, *recorder) {
	config, w := virtualConfig(t, profile)
	config.Layout, config.Arena = must(paradigm.BuiltIn(layout)), arena.New(arena.PaperSpeedCmPerS)
	return start(t, config), w
}

func TestEachPapersSystemRunsWithItsOwnMethodAndTheDefault(t *testing.T) {
	slow.Test(t)
	for layout, c := range map[string]struct {
		method decode.Method
		trials int
	}{
		"drive-2013": {decode.Template, 20}, "ssvep": {decode.MinimumEnergy, 20},
		"bin32": {decode.Correlation, 64}, "bin16": {decode.Correlation, 64},
		"grigoryan-fast": {decode.Correlation, 32}, "grigoryan-inverted": {decode.Correlation, 32},
		"grigoryan-slow": {decode.Correlation, 32}, "p300": {decode.Stepwise, 43},
	} {
		for _, method := range []decode.Method{c.method, decode.Whitened} {
			t.Run(layout+" "+string(method), func(t *testing.T) {
				t.Parallel()
				s, w := startWith(t, layout, participant.Profile{Strength: participant.Strong})
				timing := s.Layout.PaperTiming()
				if s.Layout.Paradigm == paradigm.SSVEP {
					timing.Cycles = 5
				}
				model := must(s.Calibrate(timing, decode.Options{Method: method}))
				result := must(s.Evaluate(timing, model))
				accuracy, trials := result.Accuracy, evaluation.Cued(w.lastRecording().Frames)
				if result.Selections != nil {
					accuracy = result.Selections.Accuracy
				}
				t.Logf("simulated: %.1f %% in %d trials", 100*accuracy, len(trials))
				if accuracy < 0.85 || len(trials) < c.trials || len(trials) > c.trials+6 {
					t.Error("it falls short")
				}
				if timing.Copy != "" && !strings.EqualFold(s.Display.View().Writing.Text, timing.Copy) {
					t.Errorf("it spelt %q", s.Display.View().Writing.Text)
				}
			})
		}
	}
}

func TestCopySpellingBackspacesItsMistakes(t *testing.T) {
	slow.Test(t)
	s, w := startWith(t, "p300", goodParticipant(0))
	timing := s.Layout.PaperTiming()
	model := must(s.Calibrate(timing, decode.Options{}))
	timing.Sequences, timing.Trials = 4, 400
	must(s.Evaluate(timing, model))
	isBackspace := func(trial paradigm.Trial) bool { return trial.Watched == "backspace" }
	if !strings.EqualFold(s.Display.View().Writing.Text, timing.Copy) ||
		!slices.ContainsFunc(evaluation.Cued(w.lastRecording().Frames), isBackspace) {
		t.Errorf("it spelt %q", s.Display.View().Writing.Text)
	}
}

func TestSSVEPDrivesTheRobot(t *testing.T) {
	slow.Test(t)
	s, _ := startWith(t, "ssvep", goodParticipant(0))
	model := must(s.Calibrate(s.Layout.QuickTiming(), decode.Options{}))
	drive := must(s.Drive(brief(), model, 10*time.Minute))
	if t.Logf("simulated: %v", drive); !drive.Finished {
		t.Error("it did not finish")
	}
}

func TestSSVEPTargetsOfOneFrequencyDriveTheRobot(t *testing.T) {
	slow.Test(t)
	config, w := virtualConfig(t, participant.Profile{})
	config.Layout, config.Arena = must(paradigm.BuiltIn("ssvep")), arena.New(arena.PaperSpeedCmPerS)
	for k := range config.Layout.Targets {
		config.Layout.Targets[k].Frequency, config.Layout.Targets[k].PhaseDegrees = 15, float64(90*k)
	}
	s := start(t, config)
	model := must(s.Calibrate(s.Layout.QuickTiming(), decode.Options{}))
	drive := must(s.Drive(brief(), model, 10*time.Minute))
	if t.Logf("simulated: %v", drive); !drive.Finished {
		t.Error("it did not finish")
	}
	if got := w.lastRecording().Layout.Targets[3].PhaseDegrees; got != 270 {
		t.Errorf("the recording has a phase of %g°", got)
	}
}

func TestSSVEPIsFoundAmong98Channels(t *testing.T) {
	slow.Test(t)
	s, _ := startWith(t, "ssvep", must(participant.ParseProfile("ecog")))
	model := must(s.Calibrate(s.Layout.QuickTiming(), decode.Options{}))
	if result := must(s.Evaluate(s.Layout.QuickTiming(), model)); result.Accuracy < 0.85 {
		t.Errorf("%.0f %% right with the channels %v", 100*result.Accuracy, model.Channels())
	}
}

func TestTuningKeepsTheRateWithTheStrongestResponse(t *testing.T) {
	slow.Test(t)
	config, w := virtualConfig(t, goodParticipant(0))
	attachMonitor(&config, 120)
	s := start(t, config)
	// The virtual participant responds far less at 120 bit/s.
	config.Layout.BitRate = 120
	if _, err := s.do("tune", task.Request{Timing: brief()}); err != nil {
		t.Fatal(err)
	}
	if !w.heard("At 30 bit/s") || !w.heard("At 60 bit/s") || !w.heard("At 120 bit/s") ||
		s.Layout.BitRate > 60 {
		t.Errorf("%g bit/s, after %q", s.Layout.BitRate, w.notices)
	}
	if !w.heard("With Ricker patches") || !w.heard("It shows") {
		t.Errorf("no texture was compared: %q", w.notices)
	}
}

// The virtual participant sees a faint texture far less well than a faint flash.
func TestTuningComparesPlainAndTextured(t *testing.T) {
	slow.Test(t)
	config, w := virtualConfig(t, goodParticipant(0))
	texture := func(t *paradigm.Target) { t.Texture = paradigm.Gabor }
	config.Layout = config.Layout.Subdued().WithTargets(texture)
	config.Layout.BitRate = 30
	// Like a real one, this window has a layout of its own. At 30 Hz there is only one rate to try.
	window := &display.Headless{Layout: config.Layout.WithTargets(func(*paradigm.Target) {})}
	config.Window = window
	attachMonitor(&config, 30)
	s := start(t, config)
	result, err := s.do("tune", task.Request{Timing: brief()})
	if err != nil {
		t.Fatal(err)
	}
	if recorded := w.lastRecording().Layout; !w.heard("It shows plain flashes") ||
		result.Tuned.Targets[0].Texture != "" || recorded.Targets[0].Texture != "" ||
		window.Layout.Targets[0].Texture != "" {
		t.Errorf("it kept %q, after %q", result.Tuned.Targets[0].Texture, w.notices)
	}
}

// The opening of the Universal Declaration of Human Rights' first article.
const dictation = "all human beings are born free and equal in dignity and rights"

func TestPredictionSpeedsWritingAndTheRunRepeats(t *testing.T) {
	slow.Test(t)
	seconds := map[bool]float64{}
	for seed := range uint64(3) {
		s, w := startWith(t, "speller", goodParticipant(seed))
		model := must(s.Calibrate(s.Layout.QuickTiming(), decode.Options{}))
		for _, unaided := range []bool{false, true} {
			s.Writing, w.decisions = freeuse.Writing{Dictation: dictation, Unaided: unaided}, nil
			if err := s.Free(brief(), time.Hour, model); err != nil {
				t.Fatal(err)
			}
			r := w.lastRecording()
			saved := must(os.ReadFile(strings.TrimSuffix(w.saved[len(w.saved)-1], ".xdf") + ".txt"))
			if !strings.EqualFold(strings.TrimSpace(string(saved)), dictation) ||
				!slices.Equal(w.decisions, decodedAgain(t, r, model)) {
				t.Errorf("it wrote %q, or decodes otherwise from the recording", saved)
			}
			seconds[unaided] += r.Duration.Seconds() / 3
		}
	}
	rate := func(unaided bool) float64 { return 60 * float64(len(dictation)) / seconds[unaided] }
	t.Logf("simulated: %.1f characters a minute with prediction and %.1f without", rate(false),
		rate(true))
	if rate(false) < 1.3*rate(true) {
		t.Error("prediction must give 1.3 times as many")
	}
}

// stare returns what a steady gaze writes on the speller.
func stare(t *testing.T, at paradigm.Point, length time.Duration) (text string, presses int) {
	config, w := virtualConfig(t, goodParticipant(0))
	config.Layout, config.AcceptFlicker = must(paradigm.BuiltIn("speller")), true
	gazeAt(&config, at)
	s := start(t, config)
	if err := s.Free(brief(), length, goodModel(t)); err != nil {
		t.Fatal(err)
	}
	isIdle := func(d decode.Decision) bool { return d.Target == paradigm.Idle }
	return s.Display.View().Writing.Text, len(slices.DeleteFunc(w.decisions, isIdle))
}

func TestReadingTheTextPressesKeysNoMoreOftenThanIsAllowed(t *testing.T) {
	slow.Test(t)
	// At the default of one an hour, half an hour has more than two with a chance of 1.4 %.
	if text, presses := stare(t, paradigm.Point{X: 0.5, Y: 0.03}, 30*time.Minute); presses > 2 {
		t.Errorf("%d keys were pressed, and wrote %q", presses, text)
	}
}

func TestAHeldGazeTypesOnce(t *testing.T) {
	layout := must(paradigm.BuiltIn("speller"))
	k, _ := layout.Find("e")
	if text, _ := stare(t, layout.Targets[k].Centre, time.Minute); text != "E" {
		t.Errorf("it wrote %q", text)
	}
}
