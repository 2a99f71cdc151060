package systemtest

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/checkup"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sim/participant"
	"fovea/internal/task"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func withPhotodiode(config *session.Config) {
	config.Source.Virtual.Photodiode, config.Source.Labels.Photodiode = true, "Photodiode"
	config.Layout.Patch = paradigm.BottomRight
}

func TestCheckFindsWhatIsWrongAndNothingElse(t *testing.T) {
	for name, c := range map[string]struct {
		profile participant.Profile
		change  func(*session.Config, *monitor)
		fails   string
		says    string
	}{
		"all well": {says: "Photodiode delay ok 5"},
		"slips":    {profile: participant.Profile{Slip: 20e9}, fails: "Photodiode slips", says: "triple"},
		"lossy":    {profile: participant.Profile{Loss: 0.08}, fails: "Lost samples", says: "dongle"},
		"bursty":   {profile: participant.Profile{Burst: 5e8}, fails: "Delivery", says: "chunk size"},
		"60 Hz":    {profile: participant.Profile{MainsHz: 60}, says: "Mains ok 60 Hz"},
		"late": {
			change: func(_ *session.Config, m *monitor) { m.lateShare = 0.2 }, fails: "Late frames",
		},
		"no patch": {
			change: func(c *session.Config, _ *monitor) { c.Layout.Patch = "" }, fails: "Photodiode",
		},
		"no vsync": {
			change: func(_ *session.Config, m *monitor) { m.wait = brokenSwaps(m)["at once"] },
			fails:  "Refresh rate", says: "vsync",
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			config, _, m := liveConfig(t)
			c.profile.ScreenDelay = 30 * time.Millisecond
			config.IsCheck, config.Source.Virtual = true, &c.profile
			if withPhotodiode(&config); c.change != nil {
				c.change(&config, m)
			}
			findings := must(task.Check(start(t, config).Session, 30*time.Second)).Findings()
			var text, fails string
			for _, f := range findings {
				text += strings.Join([]string{f.Name, string(f.Verdict), f.Result, f.Remedy, "\n"}, " ")
				if f.Verdict == checkup.Fail {
					fails += f.Name
				}
				if (f.Verdict == checkup.OK) != (f.Remedy == "") {
					t.Errorf("%s: %+v", name, f)
				}
			}
			if fails != c.fails || !strings.Contains(text, c.says) ||
				checkup.Passes(findings) != (c.fails == "") {
				t.Errorf("%s:\n%s", name, text)
			}
		})
	}
}

func TestAPhotodiodeKeepsASlippingScreenDecodable(t *testing.T) {
	slow.Test(t)
	accuracy := func(prepare func(*session.Config)) float64 {
		recordRun := func(p participant.Profile, timing paradigm.Timing, run string) *record.Recording {
			config, _ := virtualConfig(t, p)
			prepare(&config)
			return simulate(t, config, timing, run)
		}
		s := study{
			recordRun(goodParticipant(0), drive().QuickTiming(), paradigm.Calibrate),
			recordRun(participant.Profile{Strength: participant.Good, Slip: 20 * time.Second, Seed: 1},
				drive().PaperTiming(), paradigm.Evaluate),
		}
		return s.score(t, train(t, s.calibration, decode.Whitened), cycle).Accuracy
	}
	with, without := accuracy(withPhotodiode), accuracy(func(*session.Config) {})
	t.Logf("simulated: %.1f %% with a photodiode and %.1f %% without", 100*with, 100*without)
	if with < 0.93 || without > with-0.1 {
		t.Error("the photodiode must restore most of the accuracy")
	}
}
