package systemtest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fovea/decode"
	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// untilReady is a calibration that has ended itself.
type untilReady struct {
	*recorder
	system  *system
	model   *decode.Model
	err     error
	trials  []paradigm.Trial
	seconds float64
	reason  string
}

// calibrateUntilReady takes the virtual participant's options. One who does not look faces away.
func calibrateUntilReady(t testing.TB, layout, options string, looks bool) (c untilReady) {
	config, w := virtualConfig(t, must(participant.ParseProfile(options)))
	config.Layout = must(paradigm.BuiltIn(layout))
	c.recorder, c.system = w, start(t, config)
	if !looks {
		c.system.Display.Viewer = facingAway{c.system.Watcher}
	}
	c.model, c.err = c.system.Calibrate(config.Layout.AutoTiming(), decode.Options{})
	r := w.lastRecording()
	c.trials = paradigm.Trials(r.Frames)
	c.reason = strings.Join(eventTexts(r, record.CalibrationEvent), "")
	for _, trial := range c.trials {
		c.seconds += (trial.End - trial.Onset).Seconds()
	}
	return c
}

type facingAway struct{ display.Viewer }

func (f facingAway) Look(scene *paradigm.Scene, at display.Surface) { f.Viewer.Look(scene, dark{at}) }

type dark struct{ display.Surface }

func (dark) Light(_ []paradigm.Point, luminance []float64) { clear(luminance) }

func eventTexts(r *record.Recording, kind string) (texts []string) {
	for _, event := range r.Events {
		if event.Kind == kind {
			texts = append(texts, event.Text)
		}
	}
	return texts
}

func TestAGoodParticipantIsReadyToDriveWithin30Seconds(t *testing.T) {
	slow.Test(t)
	for _, options := range []string{"person=1,seed=31", "person=6,seed=32", "ecog,person=1,seed=33"} {
		c := calibrateUntilReady(t, "drive", "good,"+options, true)
		if c.err != nil || c.seconds < 12 || c.seconds > 30 || !strings.Contains(c.reason, "good enough") {
			t.Fatalf("%s: %.1f s, %q, %v", options, c.seconds, c.reason, c.err)
		}
		commands := must(c.system.Evaluate(brief(), c.model)).Commands
		if commands.Reached < 3 || commands.Wrong > 0 {
			t.Errorf("%s: %+v", options, commands)
		}
	}
}

func TestAFairParticipantIsCalibratedForLonger(t *testing.T) {
	slow.Test(t)
	if c := calibrateUntilReady(t, "drive", "fair", true); c.err != nil || c.seconds < 25 {
		t.Errorf("%.1f s, %q, %v", c.seconds, c.reason, c.err)
	}
	// The rule goes by evidence and not by length. This person rightly has enough after 22 s, so here
	// the test is of the evidence, and that it took longer than at the good strength.
	good := calibrateUntilReady(t, "drive", "good,person=1", true)
	c := calibrateUntilReady(t, "drive", "fair,person=1", true)
	if c.err != nil || c.seconds < good.seconds+2 || c.model.Figures().Significance < 11 {
		t.Errorf("%.1f s against %.1f s, %q, %v", c.seconds, good.seconds, c.reason, c.err)
	}
}

func TestACalibrationSaysEarlyThatThereIsNoResponseAndThenGivesUp(t *testing.T) {
	slow.Test(t)
	c := calibrateUntilReady(t, "drive", "good", false)
	if !errors.Is(c.err, decode.ErrNoResponse) || c.seconds > 70 ||
		!c.heard("No response yet, after 16 s") || !strings.Contains(c.reason, "no response") {
		t.Errorf("%.1f s, %v, %q", c.seconds, c.err, c.notices)
	}
}

func TestACuedCalibrationEndsItselfAfterAWholeRound(t *testing.T) {
	slow.Test(t)
	for _, layout := range []string{"ssvep", "p300"} {
		c := calibrateUntilReady(t, layout, "strong", true)
		round, timing := 1, c.system.Layout.AutoTiming()
		if layout == "ssvep" {
			round = len(c.system.Layout.Targets)
		}
		first, last := c.trials[0], c.trials[len(c.trials)-1]
		if c.err != nil || len(c.trials)%round != 0 || len(c.trials) >= round*timing.Cycles ||
			len(last.Frames) != len(first.Frames) {
			t.Errorf("%s: %d trials, the last of %d frames, %q, %v",
				layout, len(c.trials), len(last.Frames), c.reason, c.err)
		}
	}
}

func TestThePapersMethodKeepsItsFixedLength(t *testing.T) {
	config, _ := virtualConfig(t, participant.Profile{Strength: participant.Strong})
	timing := brief()
	timing.MaxCycles = 100
	options := decode.Options{Method: decode.Template}
	model := must(start(t, config).Calibrate(timing, options))
	if seconds := model.Figures().Seconds; seconds < 20 || seconds > 21 {
		t.Errorf("20 cycles gave %.1f s", seconds)
	}
}

// BenchmarkCalibrationLength reports simulated seconds of flicker, the share of calibrations that gave
// a model, and how that model then drove.
func BenchmarkCalibrationLength(b *testing.B) {
	for _, c := range []struct {
		name, options string
		people        int
	}{
		{"strong", "strong", 6}, {"good", "good", 20}, {"good-ecog", "ecog,good", 8},
		{"typical", "typical", 20}, {"fair", "fair", 6}, {"weak", "weak", 6}, {"not-looking", "good", 12},
	} {
		b.Run(c.name, func(b *testing.B) {
			var lengths []float64
			var models, trials, reached, wrong int
			for person := range c.people {
				options := fmt.Sprintf("%s,person=%d,seed=%d", c.options, 30+person, 100+person)
				result := calibrateUntilReady(b, "drive", options, c.name != "not-looking")
				if lengths = append(lengths, result.seconds); result.err != nil {
					continue
				}
				timing := drive().PaperTiming()
				timing.Trials, timing.Rest = 8, timing.Rest/2
				got := must(result.system.Evaluate(timing, result.model)).Commands
				models, trials = models+1, trials+got.Trials
				reached, wrong = reached+got.Reached, wrong+got.Wrong
			}
			slices.Sort(lengths)
			b.ReportMetric(lengths[len(lengths)/2], "median-s")
			b.ReportMetric(lengths[len(lengths)-1], "longest-s")
			b.ReportMetric(100*float64(models)/float64(c.people), "%models")
			b.ReportMetric(100*float64(reached)/float64(max(1, trials)), "%commanded")
			b.ReportMetric(float64(wrong), "wrong")
			b.ReportMetric(0, "ns/op")
		})
	}
}
