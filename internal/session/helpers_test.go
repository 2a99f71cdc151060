package session

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/output"
	"fovea/internal/participant"
	"fovea/internal/record"
	"fovea/internal/xvfbtest"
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

func grid32() *paradigm.Layout {
	text := `<layout><code family="modulated-gold"/>`
	for k := range 32 {
		text += fmt.Sprintf(`<target id="%d" x="%g" y="%g" width="4.2cm" height="4.2cm"/>`,
			k, 0.15+0.1*float64(k%8), 0.23+0.18*float64(k/8))
	}
	return must(paradigm.ParseLayout([]byte(text + "</layout>")))
}

func brief() paradigm.Timing {
	return paradigm.Timing{
		Settle: time.Second, Cycles: 20, Trials: 4, Rest: 500 * time.Millisecond, Flicker: 4 * time.Second,
	}
}

// witness is an observer that keeps what it is told.
type witness struct {
	sync.Mutex
	notices, saved []string
	decisions      []decode.Decision
}

func (*witness) Progress(string, float64) {}

func (w *witness) Notice(text string) {
	w.Lock()
	defer w.Unlock()
	w.notices = append(w.notices, text)
}

func (w *witness) Alarm(text string) { w.Notice(text) }

func (w *witness) Saved(path string) { w.saved = append(w.saved, path) }

func (w *witness) Decided(d decode.Decision) error {
	w.decisions = append(w.decisions, d)
	return nil
}

func (w *witness) heard(part string) bool {
	w.Lock()
	defer w.Unlock()
	return strings.Contains(strings.Join(w.notices, "\n"), part)
}

func (w *witness) lastRecording() *record.Recording {
	isModel := func(path string) bool { return strings.HasSuffix(path, ".model.json") }
	recordings := slices.DeleteFunc(slices.Clone(w.saved), isModel)
	return must(offline.Open(recordings[len(recordings)-1], nil))
}

func virtualConfig(t testing.TB, profile participant.Profile) (Config, *witness) {
	w := &witness{}
	return Config{
		Clock: SimulatedTime(), Layout: drive(), Input: Input{Virtual: &profile},
		Participant: "test", DataDir: t.TempDir(), Observer: w,
	}, w
}

func start(t testing.TB, config Config) *Session {
	t.Helper()
	s, err := Start(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func simulate(t testing.TB, config Config, timing paradigm.Timing, run string) *record.Recording {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.xdf")
	if err := start(t, config).Simulate([]string{run}, timing, time.Minute, path); err != nil {
		t.Fatal(err)
	}
	return must(offline.Open(path, nil))
}

func train(t testing.TB, r *record.Recording, method decode.Method) *decode.Model {
	t.Helper()
	model, err := offline.Train(t.Context(), []*record.Recording{r}, decode.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// typicalModel is one of the typical participant with EEG.
func typicalModel(t testing.TB) *decode.Model {
	config, _ := virtualConfig(t, participant.Profile{Seed: 1000})
	return train(t, simulate(t, config, brief(), paradigm.Calibrate), decode.Whitened)
}
