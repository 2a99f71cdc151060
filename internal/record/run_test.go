package record

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"fovea/acquisition"
	"fovea/paradigm"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// run is all that goes into a recording.
type run struct {
	Header
	blocks    []acquisition.Block
	frames    []paradigm.Frame
	events    []Event
	decisions []Decision
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantWarning(t *testing.T, r *Recording, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(r.Warnings, "\n"), part) {
		t.Errorf("got warnings %q, want one with %q", r.Warnings, part)
	}
}

func wantEqual(t testing.TB, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+.600v\nwant %+.600v", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

// newLayout gives target k the code 1100 delayed by k bits, at 10 bits a second.
func newLayout(t testing.TB, ids ...string) *paradigm.Layout {
	t.Helper()
	text := `<layout version="1" paradigm="cvep" bit-rate="10"><code>1100</code>`
	for k, id := range ids {
		text += fmt.Sprintf(`<target id=%q x="0.%d" y="0.5" width="0.1" height="0.1" shift="%d"/>`,
			id, 2*k+1, k)
	}
	layout, err := paradigm.ParseLayout([]byte(text + "</layout>"))
	check(t, err)
	return layout
}

// newRun has a block of 5 samples and a frame every 100 ms. testdata/version1.xdf holds newRun(3),
// so its values must not change.
func newRun(t testing.TB, seconds int) run {
	r := run{Header: Header{
		Version: "1.0.0", Participant: "P01", Run: "evaluate",
		Started: time.Date(2025, 3, 4, 5, 6, 7, 8, time.UTC),
		Info: acquisition.Info{Device: "Test amplifier", RateHz: 50, Simulated: true,
			Channels: []acquisition.Channel{{Name: "Oz", Unit: "µV"}, {Name: "light", Unit: "lx"}}},
		Layout:   newLayout(t, "left", "right"),
		Settings: []byte("{\n  \"notch\": 50\n}"), Model: []byte(`{"weights":[1,2]}`),
	}}
	for i := range 10 * seconds {
		at := 7*time.Second + 3 + time.Duration(i)*100*time.Millisecond
		block := acquisition.Block{Arrival: at + 95_000_001}
		for n := range 5 {
			block.Times = append(block.Times, at+time.Duration(n)*20*time.Millisecond)
			block.Samples = append(block.Samples, float32(5*i+n)/3, -float32(i))
		}
		if i == 12 {
			block.Times, block.Samples, block.Lost = block.Times[2:], block.Samples[4:], 2
		}
		frame := paradigm.Frame{Time: at + 11, Blank: int64(600 + i)}
		if bit := i%10 - 2; bit >= 0 {
			frame.Trial, frame.Bit = i/10+1, float64(bit)+0.5
			frame.Levels = []float32{float32(bit % 2), 0.3}
			frame.Watched = []string{"right", paradigm.Idle, ""}[i/10%3]
		}
		if i%10 == 5 {
			r.events = append(r.events, Event{at + 1, "note", fmt.Sprint("second ", i/10)})
			r.decisions = append(r.decisions, Decision{at + 2, "left", 1 / float64(i+2)})
		}
		r.blocks, r.frames = append(r.blocks, block), append(r.frames, frame)
	}
	return r
}

// addTo interleaves the streams, as a live run does.
func (r run) addTo(w *Writer) {
	events, decisions := r.events, r.decisions
	for i := range max(len(r.blocks), len(r.frames), len(events), len(decisions)) {
		until := time.Duration(math.MaxInt64)
		if i < len(r.blocks) {
			w.AddBlock(r.blocks[i])
		}
		if i+1 < len(r.blocks) {
			until = r.blocks[i+1].Times[0]
		}
		if i < len(r.frames) {
			w.AddFrame(r.frames[i])
		}
		for ; len(events) > 0 && events[0].Time < until; events = events[1:] {
			w.AddEvent(events[0])
		}
		for ; len(decisions) > 0 && decisions[0].Time < until; decisions = decisions[1:] {
			w.AddDecision(decisions[0])
		}
	}
}

func (r run) write(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.xdf")
	w, err := Create(path, r.Header)
	check(t, err)
	r.addTo(w)
	check(t, w.Close())
	return path
}

func readRun(t *testing.T, path string) (run, *Recording) {
	t.Helper()
	r, err := Open(path)
	check(t, err)
	got := run{Header: r.Header, frames: r.Frames, events: r.Events, decisions: r.Decisions}
	for block, err := range r.Blocks() {
		check(t, err)
		got.blocks = append(got.blocks, block)
	}
	return got, r
}

func wantRun(t *testing.T, got, want run) {
	t.Helper()
	wantEqual(t, "header", got.Header, want.Header)
	wantEqual(t, "blocks", got.blocks, want.blocks)
	wantEqual(t, "frames", got.frames, want.frames)
	wantEqual(t, "events", got.events, want.events)
	wantEqual(t, "decisions", got.decisions, want.decisions)
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return data
}

func writeFile(t *testing.T, folder, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(folder, name)
	check(t, os.WriteFile(path, data, 0o600))
	return path
}
