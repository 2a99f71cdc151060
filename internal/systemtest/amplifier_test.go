package systemtest

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// gazeAt holds the virtual participant's gaze on a point in free runs.
func gazeAt(config *session.Config, point paradigm.Point) *monitor {
	m := attachMonitor(config, 60)
	m.input.Pointer, m.input.PointerMoved = point, true
	return m
}

// borderShare plays a free run, and returns the share of frames with a border on the watched target.
func borderShare(t *testing.T, config session.Config, gaze int, model *decode.Model) float64 {
	m, frames, shown := gazeAt(&config, config.Layout.Targets[gaze].Centre), 0, 0
	m.wait = func(time.Duration) bool {
		if frames++; m.last.Feedback == config.Layout.Targets[gaze].ID {
			shown++
		}
		return false
	}
	if err := start(t, config).Free(paradigm.Timing{Instruction: 2e9}, time.Minute,
		model); err != nil {
		t.Fatal(err)
	}
	return float64(shown) / float64(frames)
}

func strongModel(t testing.TB) *decode.Model {
	config, _ := virtualConfig(t, participant.Profile{Strength: participant.Strong, Seed: 1000})
	return train(t, simulate(t, config, brief(), paradigm.Calibrate), decode.Whitened)
}

func TestBurstsAreDecodedAsWellButDriveNothing(t *testing.T) {
	slow.Test(t)
	timing := drive().QuickTiming()
	timing.Settle = 12 * time.Second
	accuracy := func(burst time.Duration) float64 {
		s := newStudy(t, participant.Profile{Strength: participant.Good, Burst: burst}, drive(), timing)
		return s.score(t, train(t, s.calibration, decode.Whitened), cycle).Accuracy
	}
	if smooth, bursty := accuracy(0), accuracy(500*time.Millisecond); bursty < smooth-0.02 ||
		smooth < 0.9 {
		t.Errorf("accuracy %.3f in bursts, against %.3f", bursty, smooth)
	}

	config, w := virtualConfig(t, participant.Profile{Strength: participant.Strong, Burst: 500e6})
	config.Arena = arena.New(arena.PaperSpeedCmPerS)
	share := borderShare(t, config, 0, strongModel(t))
	if moved := config.Arena.Status().ProgressCm; share < 0.8 || moved > 0 || !w.heard("chunk size") {
		t.Errorf("a border in %.2f of frames, the robot moved %g cm, notices %q", share, moved, w.notices)
	}
}

func TestBurstsReachNoOutputAndArmNone(t *testing.T) {
	model := strongModel(t)
	synctest.Test(t, func(t *testing.T) {
		config, w := virtualConfig(t, participant.Profile{Strength: participant.Strong, Burst: 500e6})
		sent := &listener{}
		config.Clock, config.Outputs = monotonic.RealTime(), []output.Output{sent}
		gazeAt(&config, drive().Targets[0].Centre)
		s := start(t, config)
		_ = s.Latch.Arm() // as when the bursts begin after arming
		if err := s.Free(brief(), 8*time.Second, model); err != nil {
			t.Fatal(err)
		}
		if err := s.Arm(); err == nil || !strings.Contains(err.Error(), "chunk size") || s.Latch.IsArmed() {
			t.Errorf("arming gives %v", err)
		}
		s.Close()
		if got := sent.targetsBetween(0, time.Hour); !slices.Equal(got, []string{paradigm.Idle}) ||
			len(w.decisions) == 0 || !w.heard("up to 0.5") {
			t.Errorf("the output got %v of %v; notices %q", got, w.decisions, w.notices)
		}
	})
}

func TestLostPacketsAreMarkedAndTooManyMeanIdle(t *testing.T) {
	slow.Test(t)
	model := strongModel(t)
	for loss, leastShare := range map[float64]float64{0.01: 0.9, 0.1: 0.6, 0.8: 0} {
		config, w := virtualConfig(t, participant.Profile{Strength: participant.Strong, Loss: loss})
		share, tooMany := borderShare(t, config, 1, model), loss > 0.5
		d := must(w.lastRecording().Describe())
		marked := float64(d.Lost) / float64(d.Lost+d.Channels[0].Samples)
		isWrong := func(d decode.Decision) bool { return d.Target != "right" && d.Target != paradigm.Idle }
		t.Logf("simulated, %g lost: the command stood in %.2f of frames", loss, share)
		if share < leastShare || tooMany && share > 0 || w.heard("being lost") != tooMany ||
			marked < loss/2 || marked > 2*loss || slices.ContainsFunc(w.decisions, isWrong) {
			t.Errorf("%g lost: %.2f marked, a border in %.2f of frames, %v, notices %q",
				loss, marked, share, w.decisions, w.notices)
		}
	}
}

// cable connects the virtual participant as a device that can be unplugged.
type cable struct {
	acquisition.Source
	isOut func() bool
}

func (c cable) Close() error { return nil }

func (c cable) Read(ctx context.Context) (acquisition.Block, error) {
	if c.isOut() {
		return acquisition.Block{}, errors.New("the cable is out")
	}
	return c.Source.Read(ctx)
}

// listener is an output that keeps what it is sent.
type listener struct{ commands []output.Command }

func (*listener) Close() error   { return nil }
func (*listener) String() string { return "test" }

func (l *listener) Send(c output.Command) error {
	l.commands = append(l.commands, c)
	return nil
}

func (l *listener) targetsBetween(from, to time.Duration) (targets []string) {
	for _, c := range l.commands {
		if from <= c.Time && c.Time < to {
			targets = append(targets, c.Target)
		}
	}
	return slices.Compact(targets)
}

func TestAnUnpluggedAmplifierMeansIdleAndComesBackIntoTheSameRecording(t *testing.T) {
	const out, in = 6 * time.Second, 10 * time.Second
	model := strongModel(t)
	synctest.Test(t, func(t *testing.T) {
		config, w := virtualConfig(t, goodParticipant(0))
		config.Clock = monotonic.RealTime()
		person, sent := newOutsider(config.Clock, "left"), &listener{}
		isOut := func() bool { return out <= config.Clock.Now() && config.Clock.Now() < in }
		config.Source = session.Source{Open: func(context.Context) (acquisition.Source, error) {
			if isOut() {
				return nil, errors.New("no such port")
			}
			person.Poll(config.Clock.Now())
			return cable{person.Source(config.Clock.Now), isOut}, nil
		}}
		config.Outputs, config.Triggers = []output.Output{sent}, []output.Trigger{person}
		s := start(t, config)
		if err := s.Arm(); err != nil {
			t.Fatal(err)
		}
		s.beside(t, func(ctx context.Context) { person.watch(ctx, func() {}) })
		if err := s.Free(brief(), 16*time.Second, model); err != nil {
			t.Fatal(err)
		}
		s.Close()
		for _, c := range []struct {
			from, to time.Duration
			want     string
		}{
			{4 * time.Second, out, "left"}, {out + 300*time.Millisecond, in, paradigm.Idle},
			{in + 4*time.Second, 16 * time.Second, "left"},
		} {
			if got := sent.targetsBetween(c.from, c.to); !slices.Equal(got, []string{c.want}) {
				t.Errorf("from %v to %v the output got %v, want %s", c.from, c.to, got, c.want)
			}
		}
		if last := sent.commands[len(sent.commands)-1]; last.Target != paradigm.Idle ||
			w.heard("being lost") {
			t.Errorf("the output's last word is %+v; notices %q", last, w.notices)
		}
		r := w.lastRecording()
		isAlarm := func(e record.Event) bool { return strings.Contains(e.Text, "the cable is out") }
		d := must(r.Describe())
		if len(w.saved) != 1 || d.Gaps != 1 || d.Lost < 975 || d.Lost > 1150 ||
			!w.heard("is gone") || !w.heard("is back") || !slices.ContainsFunc(r.Events, isAlarm) {
			t.Errorf("%d gaps of %d samples in %v; notices %q", d.Gaps, d.Lost, w.saved, w.notices)
		}
	})
}

func TestARealSeizureGivesNoCommand(t *testing.T) {
	slow.Test(t)
	const path = "../../../shared/data/formats/sample_ecog.edf"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the recording of a seizure is not beside the checkout")
	}
	r := must(record.Open(path))
	before := func(yield func(acquisition.Block, error) bool) {
		for block, err := range r.Blocks() {
			if err == nil && block.Times[0] > r.Duration/3 || !yield(block, err) {
				return
			}
		}
	}
	profile := participant.Profile{Strength: participant.Strong}
	profile.Background = must(participant.LoadBackground(r.Info, before))
	config, _ := virtualConfig(t, profile)
	model := train(t, simulate(t, config, brief(), paradigm.Calibrate), decode.Whitened)

	profile.Background = must(participant.LoadBackground(r.Info, r.Blocks()))
	config, w := virtualConfig(t, profile)
	gazeAt(&config, paradigm.Point{X: 0.5, Y: 0.5})
	if err := start(t, config).Free(brief(), 2*r.Duration, model); err != nil ||
		len(w.decisions) > 0 {
		t.Errorf("%v, %v", w.decisions, err)
	}
}

func TestOutputsAreIdleUnlessArmed(t *testing.T) {
	model := strongModel(t)
	synctest.Test(t, func(t *testing.T) {
		config, _ := virtualConfig(t, participant.Profile{Strength: participant.Strong})
		sent := &listener{}
		config.Clock, config.Outputs = monotonic.RealTime(), []output.Output{sent}
		gazeAt(&config, drive().Targets[0].Centre)
		s := start(t, config)
		time.AfterFunc(6*time.Second-s.Clock.Now(), func() { _ = s.Arm() })
		for range 2 {
			if err := s.Free(brief(), 8*time.Second, model); err != nil {
				t.Fatal(err)
			}
		}
		s.Close()
		got := sent.targetsBetween(0, time.Hour)
		if !slices.Equal(got, []string{paradigm.Idle, "forward", paradigm.Idle}) ||
			len(sent.targetsBetween(0, 6*time.Second)) != 1 || len(sent.commands) < 160 {
			t.Errorf("%d commands: %v", len(sent.commands), got)
		}
	})
}
