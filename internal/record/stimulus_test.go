package record

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

const eventsHeader = "onset\tduration\ttrial_type\ttarget\n"

// outline gives each frame as milliseconds:trial:bit:levels:watched.
func outline(frames []paradigm.Frame) string {
	var parts []string
	for _, f := range frames {
		parts = append(parts, fmt.Sprintf("%g:%d:%.3g:%v:%s",
			float64(f.Time)/float64(time.Millisecond), f.Trial, f.Bit, f.Levels, f.Watched))
	}
	return strings.Join(parts, " ")
}

// load reads the tables beside two seconds of signal. In them, spaces stand for tabs.
func load(t *testing.T, layout *paradigm.Layout, events, frames string) (*Recording, error) {
	tabs := strings.NewReplacer(" ", "\t")
	tables := map[string]string{"x_events.tsv": eventsHeader + tabs.Replace(events)}
	if frames != "" {
		tables["x_frames.tsv"] = tabs.Replace(frames)
	}
	r, err := Open(writeForeign(t, "x", 2, tables))
	check(t, err)
	r.Warnings = nil // about its channels
	return r, r.LoadStimulus(layout)
}

func TestFramesFromTables(t *testing.T) {
	for _, c := range []struct{ name, events, frames, want, warning string }{
		{name: "codes", events: "0.1 n/a cue b\n0.5 0.4 flicker b",
			want: "500:1:0:[1 0]:b 600:1:1:[1 1]:b 700:1:2:[0 1]:b 800:1:3:[0 0]:b 900:0:0:[0 0]:"},
		{name: "out of order, unknown and idle", events: "1 0.1 Flicker IDLE\n0 0.1 flicker n/a",
			want: "0:1:0:[1 0]: 100:0:0:[0 0]: 1000:2:0:[1 0]:idle 1100:0:0:[0 0]:"},
		{name: "joined, with rounded times", events: "0 0.099 flicker A\n0.1 0.101 flicker b\n" +
			"0.2 0.1 flicker a",
			want: "0:1:0:[1 0]:a 100:2:0:[1 0]:b 200:3:0:[1 0]:a 300:0:0:[0 0]:"},
		{name: "past the end", events: "1.85 5 flicker a\n7 1 flicker b", warning: "1 of the 2",
			want: "1850:1:0:[1 0]:a 1950:1:1:[1 1]:a 2000:0:0:[0 0]:"},
		{name: "before the start", events: "-0.15 0.3 flicker a", want: "50:1:2:[0 1]:a 150:0:0:[0 0]:"},
		{name: "a slip of the pen", events: "0 0.1 flicker a\n1 1 flicker. b", warning: "line 3 mentions",
			want: "0:1:0:[1 0]:a 100:0:0:[0 0]:"},
		{name: "frames by column name", events: "0.5 0.3 flicker a",
			frames: "onset b a\n0.4 1 1\n0.499 0.5 0\n0.62 0 1\n0.8 1 1",
			want:   "499:1:0:[0 0.5]:a 620:1:1.2:[1 0]:a 800:0:0:[0 0]:"},
		{name: "only changes, and long holds", events: "0.5 1 flicker a",
			frames: "onset a b\n0 1 0\n1.1 0 1",
			want: "500:1:0:[1 0]:a 750:1:2.5:[1 0]:a 1000:1:5:[1 0]:a 1100:1:6:[0 1]:a " +
				"1350:1:8.5:[0 1]:a 1500:0:0:[0 0]:"},
	} {
		t.Run(c.name, func(t *testing.T) {
			layout := newLayout(t, "a", "b")
			r, err := load(t, layout, c.events, c.frames)
			check(t, err)
			check(t, r.LoadStimulus(nil)) // a second call changes nothing
			wantEqual(t, "frames", outline(r.Frames), c.want)
			wantEqual(t, "layout", r.Layout, layout)
			wantEqual(t, "warnings", len(r.Warnings), min(1, len(c.warning)))
			wantWarning(t, r, c.warning)
		})
	}
}

func TestTablesAreRefusedWithPlaceAndCause(t *testing.T) {
	const good = "0 1 flicker a"
	for _, c := range []struct{ events, frames, place, cause string }{
		{"soon 1 flicker a", "", "x_events.tsv: line 2", `onset: "soon" is not a number`},
		{"0 n/a flicker a", "", "x_events.tsv: line 2", "duration"},
		{"0 -1 flicker a", "", "x_events.tsv: line 2", "the duration is -1"},
		{"1.7e9 1 flicker a", "", "x_events.tsv: line 2", "count from the first sample"},
		{good + "\n\n1 1 flicker c", "", "x_events.tsv: line 4", `"c" is not idle, n/a or one of`},
		{good + "\n0.5 1 flicker b", "", "x_events.tsv: line 3", "inside that of line 2"},
		{"0 1 rest a", "", "x_events.tsv", `no row has "flicker"`},
		{"500 1000 flicker a", "", "x_events.tsv", "within the 2.0 s"},
		{good, "onset a\n0 1", "x_frames.tsv: line 1", `no column "b"`},
		{good, "onset a b\n0 0 255", "x_frames.tsv: line 2", `level of "b" is 255`},
		{good, "onset a b\n0 0", "x_frames.tsv: line 2", "b:"},
		{good, "onset a b\n0 0 1\n0 1 0", "x_frames.tsv: line 3", "also that of line 2"},
		{good, "onset a b\n100 0 1", "x_frames.tsv", "no row in this period"},
	} {
		r, err := load(t, newLayout(t, "a", "b"), c.events, c.frames)
		errtest.Says(t, err, c.place, c.cause)
		if r.Layout != nil || r.Frames != nil {
			t.Errorf("%q changed the recording", c.cause)
		}
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	r, err := Open(writeForeign(t, "sub-01_task-x_ieeg", 1, nil))
	check(t, err)
	errtest.Says(t, r.LoadStimulus(nil), "--layout")
	errtest.Says(t, r.LoadStimulus(newLayout(t, "a", "b")), "sub-01_task-x_events.tsv")
	uncoded := newLayout(t, "a", "b")
	uncoded.Targets[1].Code = nil
	_, err = load(t, uncoded, "0 1 flicker a", "")
	errtest.Says(t, err, "no code", "x_frames.tsv")
	huge := newLayout(t, "a", "b")
	huge.BitRate = 1e9
	_, err = load(t, huge, "0 1 flicker a", "")
	errtest.Says(t, err, "over the limit")
}

func TestTablesAreFoundByTheirUsualNames(t *testing.T) {
	for stem, name := range map[string]string{
		"sub-01_eeg": "sub-01_events.tsv", "sub-01_ieeg": "sub-01_ieeg_events.tsv",
		"Run.1": "run.1_Events.TSV", "x": "x_events.csv",
	} {
		tables := map[string]string{name: "Onset;Duration;Trial type;Target\r\n0,5;0,1;flicker;7,0\r\n"}
		r, err := Open(writeForeign(t, stem, 1, tables))
		check(t, err)
		check(t, r.LoadStimulus(newLayout(t, "06", "07")))
		wantEqual(t, name, outline(r.Frames), "500:1:0:[1 0]:07 600:0:0:[0 0]:")
	}
}

func TestRecordedFramesStayTheAccount(t *testing.T) {
	want := newRun(t, 1)
	_, r := readRun(t, want.write(t))
	check(t, r.LoadStimulus(nil))
	wantEqual(t, "frames", r.Frames, want.frames)
	errtest.Says(t, r.LoadStimulus(newLayout(t, "left", "up")), "left, right", "left, up")
	for range 2 {
		check(t, r.LoadStimulus(newLayout(t, "right", "left")))
		wantEqual(t, "levels", r.Frames[3].Levels, []float32{0.3, 1})
	}
}

func TestRecordingOfOnlyTheAmplifierTakesTables(t *testing.T) {
	amplifier := newRun(t, 1)
	amplifier.Layout, amplifier.frames = nil, nil
	path := amplifier.write(t)
	writeFile(t, filepath.Dir(path), "run_events.tsv", []byte(eventsHeader+"0.5\t0.1\tflicker\ta"))
	_, r := readRun(t, path)
	check(t, r.LoadStimulus(newLayout(t, "a", "b")))
	wantEqual(t, "frames", outline(r.Frames), "7500.000003:1:0:[1 0]:a 7600.000003:0:0:[0 0]:")
}
