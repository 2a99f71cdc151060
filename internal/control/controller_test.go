package control

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

type quiet struct{}

func (quiet) Notice(string)                 {}
func (quiet) Alarm(string)                  {}
func (quiet) Progress(string, float64)      {}
func (quiet) Saved(string)                  {}
func (quiet) Decided(decode.Decision) error { return nil }
func (quiet) Finished(task.Result, bool)    {}

// served is a controller that is being served, on synctest's clock.
type served struct {
	*Controller
	t        *testing.T
	terminal *lastResult
}

type lastResult struct {
	quiet
	recording string
}

func (l *lastResult) Finished(result task.Result, _ bool) { l.recording = result.Recording }

func serve(t *testing.T, dataDir string, test func(served)) {
	t.Setenv("DISPLAY", "")
	synctest.Test(t, func(t *testing.T) {
		timing := paradigm.Timing{Settle: 1e9, Cycles: 12, Trials: 4, Rest: 5e8, Flicker: 3e9}
		terminal := &lastResult{}
		d := New(
			Options{
				DataDir:  datadir.Dir(dataDir),
				Terminal: terminal,
				Log:      datadir.Dir(dataDir).Log(),
				Timing:   func(*paradigm.Layout, string) paradigm.Timing { return timing },
			},
		)
		var serving sync.WaitGroup
		serving.Go(func() { _ = d.Serve(t.Context()) })
		t.Cleanup(serving.Wait)
		test(served{d, t, terminal})
	})
}

func (s served) order(o Order) {
	s.t.Helper()
	if err := s.Obey(o); err != nil {
		s.t.Fatalf("%s: %v", o.Do, err)
	}
}

func (s served) refused(o Order, want string) {
	s.t.Helper()
	if err := s.Obey(o); err == nil || !strings.Contains(err.Error(), want) {
		s.t.Errorf("%s: got %v, want %q", o.Do, err, want)
	}
}

// finish gives an order and waits until its work is done.
func (s served) finish(o Order) State {
	s.t.Helper()
	for s.order(o); ; time.Sleep(100 * time.Millisecond) {
		if state, _ := s.State(); state.Activity == Ready || state.Activity == Disconnected {
			return state
		}
	}
}

func (s served) connect(participant, source string) State {
	chosen := setup.Setup{
		Participant:   participant,
		Source:        source,
		Headless:      true,
		Video:         "none",
		AcceptFlicker: true,
	}
	return s.finish(Order{Do: Connect, Setup: &chosen})
}

func (s served) lastRecording() *record.Recording {
	r, err := analysis.Open(s.terminal.recording, nil)
	if err != nil {
		s.t.Fatal(err)
	}
	return r
}

func texts(r *record.Recording, kind string) (all []string) {
	for _, event := range r.Events {
		if event.Kind == kind {
			all = append(all, event.Text)
		}
	}
	return all
}

func TestThePathLeadsFromSetUpToReport(t *testing.T) {
	dataDir := t.TempDir()
	serve(t, dataDir, func(s served) {
		s.refused(Order{Do: Calibrate}, "Connect the amplifier")
		if state := s.connect("P1", "cyton:no-port"); state.Next != "setup" ||
			!strings.Contains(state.Failure, "no-port") {
			t.Errorf("next is %s, after %q", state.Next, state.Failure)
		}
		if state := s.connect("P1", "sim:strong"); state.Next != "signal" || state.Failure != "" {
			t.Errorf("next is %s, after %q", state.Next, state.Failure)
		}
		s.refused(Order{Do: Evaluate}, "Calibrate first")
		s.order(Order{Do: LeaveOut, Text: "Fz", On: true})
		state := s.finish(Order{Do: Calibrate})
		if c := state.Calibration; state.Next != "evaluate" || c.Grade != good || len(c.Response) == 0 ||
			c.LeftOut[0].Name != "Fz" || !strings.Contains(c.Carriers[0].Name, "O") {
			t.Errorf("next is %s, after %+v", state.Next, c)
		}
		if state = s.finish(Order{Do: Evaluate}); state.Next != "use" || state.Evaluation.Grade != good {
			t.Errorf("next is %s, after %+v", state.Next, state.Evaluation)
		}
		s.order(Order{Do: Use})
		s.refused(Order{Do: Calibrate}, "under way")
		time.Sleep(5 * time.Second)
		if state = s.finish(Order{Do: Finish}); state.Next != "report" || state.Failure != "" {
			t.Errorf("next is %s, after %q", state.Next, state.Failure)
		}
		if got := texts(s.lastRecording(), "end"); !slices.Equal(got, []string{"finished"}) {
			t.Errorf("the run ended with %q", got)
		}
		reports, _ := filepath.Glob(filepath.Join(dataDir, "P1", "*.report.html"))
		if runs := s.Runs(); len(runs) != 3 || len(reports) != 3 {
			t.Errorf("runs %+v, reports %v", runs, reports)
		}
	})

	if last, err := datadir.Dir(
		dataDir,
	).LastSetup(); last.Participant != "P1" || last.AcceptFlicker || err != nil {
		t.Errorf("remembered %+v, %v", last, err)
	}
	serve(t, dataDir, func(s served) {
		state := s.connect("P1", "sim:strong")
		if c := state.Calibration; c == nil || c.Name != state.EarlierModels[0].Name ||
			state.Next != "signal" {
			t.Fatalf("took up %+v of %+v, and next is %s", c, state.EarlierModels, state.Next)
		}
		if state = s.finish(Order{Do: StartAfresh}); state.Calibration != nil {
			t.Errorf("kept %+v", state.Calibration)
		}
		model := Order{Do: LoadModel, Text: state.EarlierModels[0].Name}
		if state = s.finish(model); state.Next != "evaluate" {
			t.Errorf("next is %s", state.Next)
		}
		if state = s.connect("P2", "sim:strong"); state.Calibration != nil || len(state.EarlierModels) > 0 {
			t.Error("one participant's model serves another")
		}
		s.refused(model, "has no model")
		s.refused(Order{Do: LoadModel, Text: "../P1/" + model.Text}, "has no model")
	})
}

func TestAPauseStillsTheTargetsAndCostsNoCalibration(t *testing.T) {
	slow.Test(t)
	serve(t, t.TempDir(), func(s served) {
		s.connect("P1", "sim:strong")
		s.order(Order{Do: Calibrate})
		time.Sleep(5 * time.Second)
		s.order(Order{Do: Pause, On: true})
		time.Sleep(20 * time.Second)
		if live := s.Live(); live.Flickering || !live.Paused || live.Recording == "" {
			t.Errorf("%+v", live)
		}
		if state := s.finish(Order{Do: Pause}); state.Calibration.Figures.Seconds < 11.5 {
			t.Errorf("%+v", state.Calibration.Figures)
		}

		s.order(Order{Do: Evaluate})
		time.Sleep(2 * time.Second)
		s.order(Order{Do: Pause, On: true})
		time.Sleep(time.Second)
		if got := s.finish(Order{Do: Pause}).Evaluation.Figures; got.Interrupted != 1 ||
			got.Commands.Trials != 3 {
			t.Errorf("%+v", got)
		}
	})
}

func TestNotesAndChangesOfRateAreRecordedSoThatTheRunRepeats(t *testing.T) {
	slow.Test(t)
	const markup = `=1+1 <b>"tired"</b>`
	dataDir := t.TempDir()
	serve(t, dataDir, func(s served) {
		s.connect("P1", "sim:good")
		s.finish(Order{Do: Calibrate})
		model := s.model
		s.order(Order{Do: Note, Text: markup})
		s.order(Order{Do: Use})
		time.Sleep(13 * time.Second)
		s.refused(Order{Do: Arm, On: true}, "if the set-up has one")
		s.order(Order{Do: FalseCommands, Rate: 300})
		time.Sleep(15 * time.Second)
		s.order(Order{Do: Adapt})
		time.Sleep(10 * time.Second)
		s.finish(Order{Do: Stop})

		r, rule := s.lastRecording(), decode.Rule{Mode: decode.Continuous, Adapt: true}
		got := slices.Concat(texts(r, record.AdaptEvent), texts(r, "end"))
		if !analysis.ChooseAdaptation(r, nil) || !slices.Equal(got, []string{"false", "stopped"}) {
			t.Errorf("settings %s, and then %q", r.Settings, got)
		}
		isSame := func(a decode.Decision, b record.Decision) bool { return a == decode.Decision(b) }
		again, _ := analysis.Decisions(t.Context(), r, model, rule)
		if len(again) < 4 || !slices.EqualFunc(again, r.Decisions, isSame) {
			t.Errorf("live %v, again %v", r.Decisions, again)
		}
		notes, _ := os.ReadFile(filepath.Join(dataDir, "P1", "notes.txt"))
		isNote := func(e record.Event) bool { return e.Kind == "note" && e.Text == markup }
		if !slices.ContainsFunc(r.Events, isNote) || !strings.Contains(string(notes), markup) {
			t.Errorf("events %v, notes %q", r.Events, notes)
		}
		log, _ := os.ReadFile(filepath.Join(dataDir, "fovea.log"))
		if text := string(log); strings.Contains(text, "tired") || !strings.Contains(text, "do=note") ||
			!strings.Contains(text, "if the set-up has one") || !strings.Contains(text, "free run: stopped") {
			t.Errorf("the diagnostic log holds:\n%s", log)
		}
		r.Events = nil
		unchanged, _ := analysis.Decisions(t.Context(), r, model, rule)
		if slices.Equal(unchanged, again) {
			t.Error("the change of rate had no effect")
		}
	})
}

func TestAPreviewAsksForConfirmationWhereItIsNeeded(t *testing.T) {
	large := `<layout><code/><target id="a" x="0.5" y="0.25" width="0.5" height="0.5"/></layout>`
	for _, c := range []struct {
		chosen setup.Setup
		needs  bool
	}{
		{setup.Setup{Source: "sim"}, false},
		{setup.Setup{Source: "sim", Layout: large}, true},
		{setup.Setup{Source: "gusbamp"}, true},
	} {
		c.chosen.DistanceCm = 60
		p, err := New(Options{}).Preview(&c.chosen)
		if err != nil || p.NeedsConfirming != c.needs ||
			p.Exceeds != strings.Contains(p.Rating, "enough to trigger") ||
			p.Exceeds && p.Targets[0].Box != (Box{0.25, 0, 0.5, 0.5}) {
			t.Errorf("%+v: %+v, %v", c.chosen, p, err)
		}
	}
}

func TestTheTrackIsDrivenFromThePage(t *testing.T) {
	serve(t, t.TempDir(), func(s served) {
		s.finish(Order{Do: Connect, Setup: &setup.Setup{Source: "sim", Headless: true}})
		s.refused(Order{Do: Track}, "Calibrate first")
		s.order(Order{Do: Track, On: true})
		for range 20 {
			s.order(Order{Do: Steer, Text: "forward"})
			time.Sleep(100 * time.Millisecond)
		}
		time.Sleep(2 * time.Second)
		// The last key holds for 250 ms, and the robot makes 2.5 cm a second.
		drives := s.finish(Order{Do: Stop}).Drives
		if len(drives) != 1 || !drives[0].Keyboard || math.Abs(drives[0].ProgressCm-5.4) > 0.2 {
			t.Errorf("%+v", drives)
		}
	})
}

// StrongModel is one of the strong virtual participant.
func StrongModel(t *testing.T) (model *decode.Model) {
	serve(t, t.TempDir(), func(s served) {
		s.connect("P1", "sim:strong")
		s.finish(Order{Do: Calibrate})
		model = s.currentModel()
	})
	return model
}
