package session

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/participant"
	"fovea/internal/record"
	"fovea/paradigm"
)

// decodeAgain goes only by what the recording holds.
func decodeAgain(t *testing.T, r *record.Recording, adapt *bool) (again []record.Decision) {
	var model *decode.Model
	if len(r.Model) > 0 {
		model = must(decode.ParseModel(r.Model))
	}
	rule := decode.Rule{
		Mode: decode.Continuous, FalseCommandsAnHour: r.Noted().FalseCommandsAnHour,
		Adapt: offline.ChooseAdaptation(r, adapt),
	}
	for _, d := range must(offline.Decisions(t.Context(), r, model, rule)) {
		again = append(again, record.Decision(d))
	}
	return again
}

// checkRepeats decodes a free run again, both offline and in a replay.
func checkRepeats(t *testing.T, r *record.Recording, model *decode.Model) {
	t.Helper()
	if again := decodeAgain(t, r, nil); len(again) < 6 || !slices.Equal(again, r.Decisions) {
		t.Errorf("live %v\nagain %v", r.Decisions, again)
	}
	synctest.Test(t, func(t *testing.T) {
		w := &witness{}
		s := start(t, Config{
			Clock: RealTime(), Layout: r.Layout.Subdued(), Input: Input{Replay: r}, DataDir: t.TempDir(),
			Observer: w, Adapt: offline.ChooseAdaptation(r, nil),
			FalseCommandsAnHour: r.Noted().FalseCommandsAnHour,
		})
		if err := s.Free(t.Context(), paradigm.Timing{}, 0, model); err != nil || len(w.saved) != 1 {
			t.Fatalf("the replay saved %q: %v", w.saved, err)
		}
		if replayed := w.lastRecording().Decisions; !slices.Equal(replayed, r.Decisions) {
			t.Errorf("live %v\nreplayed %v", r.Decisions, replayed)
		}
	})
}

func TestAFreeRunWithNoModelLearnsOneAndRepeats(t *testing.T) {
	config, w := virtualConfig(t, participant.Profile{Strength: participant.Strong})
	config.Adapt = true
	s := start(t, config)
	if err := s.Free(t.Context(), brief(), 5*time.Second, nil); err != nil || len(w.saved) != 1 ||
		len(w.decisions) > 0 || !w.heard("before the response was learnt") {
		t.Fatalf("after 5 s: saved %q, decided %v, %v", w.saved, w.decisions, err)
	}
	if err := s.Free(t.Context(), brief(), time.Minute, nil); err != nil || !w.heard("has been learnt") {
		t.Fatalf("%v, after %q", err, w.notices)
	}
	r, model := w.lastRecording(), must(offline.LoadModel(w.saved[2]))
	if len(eventTexts(r, record.LearntEvent)) != 1 || !r.Noted().Learns || !model.Simulated() {
		t.Errorf("settings %s, events %v", r.Settings, r.Events)
	}
	checkRepeats(t, r, nil)
	if got := must(s.Evaluate(t.Context(), brief(), model)).Commands; got.Reached < 4 || got.Wrong > 0 {
		t.Errorf("the saved model gave %+v", got)
	}
}

// meddler acts on the session after so many decisions.
type meddler struct {
	*witness
	after map[int]func()
}

func (m meddler) Decided(d decode.Decision) error {
	if act := m.after[len(m.decisions)]; act != nil {
		act()
	}
	return m.witness.Decided(d)
}

func TestAdaptationsSwitchesAndUndosAreRecordedSoThatTheRunRepeats(t *testing.T) {
	config, w := virtualConfig(t, participant.Profile{Strength: participant.Strong})
	model := train(t, simulate(t, config, brief(), paradigm.Calibrate), decode.Whitened)
	var s *Session
	config.Layout, config.Adapt, config.Writing.Unaided = must(paradigm.BuiltIn("speller")), true, true
	config.Writing.Dictation = "the quick brown fox jumps over the lazy dog"
	config.Observer = meddler{w, map[int]func(){
		4:  func() { s.SetAdapting(false) },
		6:  func() { s.SetAdapting(true) },
		10: func() { s.running.follower.(*scribe).speller.Press("z") }, // a mistake for it to mend
	}}
	s = start(t, config)
	if err := s.Free(t.Context(), brief(), 90*time.Second, model); err != nil {
		t.Fatal(err)
	}
	r := w.lastRecording()
	switches, undos := eventTexts(r, record.AdaptEvent), eventTexts(r, record.UndoEvent)
	if len(undos) == 0 || !slices.Equal(switches, []string{"false", "true"}) {
		t.Errorf("switches %q, undos %q", switches, undos)
	}
	checkRepeats(t, r, model)
}

func TestEarlierTextsAreFoundInAFolderNamedLikeAPattern(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "ward [3]")
	want := filepath.Join(folder, "2025-01-01_000000_free.txt")
	if os.Mkdir(folder, 0o700) != nil || os.WriteFile(want, nil, 0o600) != nil {
		t.Fatal("cannot write", want)
	}
	if got := earlierTexts(folder); !slices.Equal(got, []string{want}) {
		t.Errorf("found %q", got)
	}
}
