package systemtest

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/freeuse"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sim"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/internal/task"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

func TestMain(m *testing.M) {
	output.RunGuardianIfAsked()
	xvfbtest.Main(m)
}

// must is for steps that are not the test's subject.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func drive() *paradigm.Layout { return must(paradigm.BuiltIn("drive")) }

// goldGrid has targets of 3°, each with a modulated Gold code, whose cycle is 2.1 s.
func goldGrid(columns, rows int) *paradigm.Layout {
	text := `<layout><code family="modulated-gold"/>`
	for k := range columns * rows {
		x, y := float64(k%columns)-float64(columns-1)/2, float64(k/columns)-float64(rows-1)/2
		text += fmt.Sprintf(`<target id="%d" x="%.2f" y="%.2f" width="4.2cm" height="4.2cm"/>`,
			k, 0.5+0.1*x, 0.5+0.18*y)
	}
	return must(paradigm.ParseLayout([]byte(text + "</layout>")))
}

func brief() paradigm.Timing {
	return paradigm.Timing{
		Settle: time.Second, Cycles: 20, Trials: 4, Rest: 500 * time.Millisecond, Flicker: 4 * time.Second,
	}
}

// recorder is an observer that keeps what it is told.
type recorder struct {
	sync.Mutex
	notices, saved []string
	decisions      []decode.Decision
}

func (*recorder) Progress(string, float64) {}

func (w *recorder) Notice(text string) {
	w.Lock()
	defer w.Unlock()
	w.notices = append(w.notices, text)
}

func (w *recorder) Alarm(text string) { w.Notice(text) }

func (w *recorder) Saved(path string) { w.saved = append(w.saved, path) }

func (w *recorder) Decided(d decode.Decision) error {
	w.decisions = append(w.decisions, d)
	return nil
}

func (w *recorder) heard(part string) bool {
	w.Lock()
	defer w.Unlock()
	return strings.Contains(strings.Join(w.notices, "\n"), part)
}

func (w *recorder) lastRecording() *record.Recording {
	isModel := func(path string) bool { return strings.HasSuffix(path, ".model.json") }
	recordings := slices.DeleteFunc(slices.Clone(w.saved), isModel)
	return must(analysis.Open(recordings[len(recordings)-1], nil))
}

// goodParticipant is the one with EEG for whom the bars are set, unless a test names another.
func goodParticipant(seed uint64) participant.Profile {
	return participant.Profile{Strength: participant.Good, Seed: seed}
}

func virtualConfig(t testing.TB, profile participant.Profile) (session.Config, *recorder) {
	w := &recorder{}
	return session.Config{
		Clock: monotonic.SimulatedTime(), Layout: drive(), Source: session.Source{Virtual: &profile},
		Participant: "test", DataDir: datadir.Dir(t.TempDir()), Observer: w,
	}, w
}

// system is a session, with the tasks as plain calls.
type system struct {
	*session.Session
	Writing freeuse.Writing
}

func start(t testing.TB, config session.Config) *system {
	t.Helper()
	s, err := session.Start(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return &system{Session: s}
}

func (s *system) do(name string, r task.Request) (task.Result, error) {
	t, _ := task.Find(name)
	r.Writing = s.Writing
	r.Writing.Silent = true
	return t.Run(s.Session, r)
}

func (s *system) Calibrate(timing paradigm.Timing, options decode.Options) (*decode.Model, error) {
	result, err := s.do(paradigm.Calibrate, task.Request{Timing: timing, Training: options})
	return result.Model, err
}

func (s *system) Evaluate(timing paradigm.Timing, model *decode.Model) (*analysis.Evaluation, error) {
	result, err := s.do(paradigm.Evaluate, task.Request{Timing: timing, Model: model})
	return result.Evaluation, err
}

func (s *system) Free(timing paradigm.Timing, length time.Duration, model *decode.Model) error {
	_, err := s.do(paradigm.Free, task.Request{Timing: timing, Length: length, Model: model})
	return err
}

func (s *system) Drive(timing paradigm.Timing, model *decode.Model, patience time.Duration,
) (arena.Drive, error) {
	result, err := s.do("track", task.Request{Timing: timing, Length: patience, Model: model})
	return *result.Drive, err
}

func (s *system) Simulate(
	runs []string, timing paradigm.Timing, length time.Duration, path string,
) error {
	return task.Simulate(s.Session, runs, task.Request{Timing: timing, Length: length}, path)
}

func (s *system) virtual() *sim.Person { return s.Watcher.(*sim.Person) }

// beside runs a function until the session ends.
func (s *system) beside(t testing.TB, work func(context.Context)) {
	var working sync.WaitGroup
	working.Go(func() { work(s.Context()) })
	t.Cleanup(func() {
		_ = s.Close()
		working.Wait()
	})
}

func simulate(
	t testing.TB, config session.Config, timing paradigm.Timing, run string,
) *record.Recording {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.xdf")
	if err := start(t, config).Simulate([]string{run}, timing, time.Minute, path); err != nil {
		t.Fatal(err)
	}
	return must(analysis.Open(path, nil))
}

func train(t testing.TB, r *record.Recording, method decode.Method) *decode.Model {
	t.Helper()
	model, err := analysis.Train(t.Context(), []*record.Recording{r}, decode.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// goodModel is one of the good participant with EEG.
func goodModel(t testing.TB) *decode.Model {
	config, _ := virtualConfig(t, goodParticipant(1000))
	return train(t, simulate(t, config, brief(), paradigm.Calibrate), decode.Whitened)
}
