package record

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/xdf"
	"fovea/internal/testutil/errtest"
)

func TestRunComesBackWhole(t *testing.T) {
	want := newRun(t, 3)
	for name, path := range map[string]string{
		"written now": want.write(t), "written by version 1": "testdata/version1.xdf",
	} {
		t.Run(name, func(t *testing.T) {
			got, r := readRun(t, path)
			wantRun(t, got, want)
			wantEqual(t, "summary", []any{r.Format, r.Start, r.Duration, r.Samples, len(r.Warnings)},
				[]any{"fovea", 7*time.Second + 3, 3 * time.Second, 148, 0})
		})
	}
}

func TestWarningsAndUnitsComeBack(t *testing.T) {
	for _, unit := range []string{acquisition.Photodiode, acquisition.Trigger, acquisition.Counts} {
		want := newRun(t, 1)
		want.Info.Channels[1] = acquisition.Channel{Name: "Trigger", Unit: unit}
		want.Info.Warnings = []string{"the latency timer is <16 ms>", "the battery is low"}
		_, r := readRun(t, want.write(t))
		wantEqual(t, "info", r.Info, want.Info)
		d, err := r.Describe()
		check(t, err)
		wantEqual(t, "warning", d.Warnings[1], "when it was recorded: the battery is low")
	}
}

func TestTimesAndSamplesAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := run{Header: newRun(t, 0).Header}
	block := acquisition.Block{}
	// From before the clock's zero to 97 days, in more values than one stored block takes.
	const samples = maxBlockValues/2 + 10
	for at := -time.Hour; len(block.Times) < samples; {
		at += time.Duration(1 + random.Int64N(int64(2*96*24*time.Hour/samples)))
		block.Times = append(block.Times, at)
		for range 2 { // any bits, signalling NaNs among them
			block.Samples = append(block.Samples, math.Float32frombits(random.Uint32()))
		}
	}
	want.blocks = []acquisition.Block{block}
	got, _ := readRun(t, want.write(t))
	n := 0
	for _, b := range got.blocks {
		for i, at := range b.Times {
			for c, value := range b.Sample(i) {
				if at != block.Times[n] || math.Float32bits(value) != math.Float32bits(block.Sample(n)[c]) {
					t.Fatalf("sample %d: got %v at %d, want %v at %d",
						n, value, at, block.Sample(n), block.Times[n])
				}
			}
			n++
		}
	}
	wantEqual(t, "samples", n, samples)
}

func TestUsersTextStaysText(t *testing.T) {
	for _, text := range []string{
		`</manifest><script>alert("x")</script> &amp; ]]> '`, "=1+1", "../x", " padded\t\r\n",
		"\x00\x01\x1b[31m\x7f", "Müller 脳 🧠 \u2028\ufffe\uffff", strings.Repeat("long ", 100),
	} {
		want := newRun(t, 1)
		want.Participant, want.Run, want.Info.Device, want.Info.Channels[1].Name = text, text, text, text
		want.events[0].Kind, want.events[0].Text, want.decisions[0].Target = text, text, text
		got, _ := readRun(t, want.write(t))
		wantRun(t, got, want)
	}
}

// The reader of foreign files knows nothing of batches, as other programs do not.
func TestOtherReadersSeePlainXDF(t *testing.T) {
	file, err := xdf.Open(newRun(t, 3).write(t))
	check(t, err)
	var markers []string
	for _, marker := range file.Markers {
		if marker.Kind == "Flicker" {
			markers = append(markers, fromSeconds(marker.Time).Round(time.Millisecond).String(), marker.Text)
		}
	}
	wantEqual(t, "markers", strings.Join(markers, " "), "200ms flicker/start/right 1s flicker/stop "+
		"1.2s flicker/start/idle 2s flicker/stop 2.2s flicker/start/unknown 2.9s flicker/stop")
	wantEqual(t, "unit", file.Channels[0].Unit, "microvolts")
	wantEqual(t, "warnings", file.Warnings,
		[]string{"the signal has gaps (1), in which about 2 samples are missing"})
}

func TestCreateKeepsWhatIsThere(t *testing.T) {
	r := newRun(t, 1)
	path := r.write(t)
	before := readFile(t, path)
	if _, err := Create(path, r.Header); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v, want a refusal", err)
	}
	wantEqual(t, "contents", readFile(t, path), before)
	stat, err := os.Stat(path)
	check(t, err)
	wantEqual(t, "mode", stat.Mode().Perm(), fs.FileMode(0o600))
}

func TestCreateRefusesAHeaderThatWouldNotOpen(t *testing.T) {
	folder := t.TempDir()
	_, err := Create(filepath.Join(folder, "run.xdf"), Header{})
	errtest.Says(t, err, "0 channels")
	entries, err := os.ReadDir(folder)
	check(t, err)
	wantEqual(t, "files left", len(entries), 0)
}

func TestOpenRefuses(t *testing.T) {
	data, folder := readFile(t, "testdata/version1.xdf"), t.TempDir()
	edit := func(from, to string) []byte { return bytes.Replace(data, []byte(from), []byte(to), 1) }
	writeFile(t, folder, "pair.vhdr", nil)
	for _, c := range []struct {
		name string
		data []byte
		want string
	}{
		{"newer.xdf", edit("<format>1<", "<format>3<"), "format version 3"},
		{"altered.xdf", edit("P01", "P02"), "header is damaged"},
		{"empty.xdf", nil, `does not start with "XDF:"`},
		{"notes.doc", []byte("hello"), "(.xdf, .vhdr, .edf, .bdf, .dat, .txt, .csv)"},
		{"pair.eeg", []byte{1, 2}, "pair.vhdr"},
	} {
		_, err := Open(writeFile(t, folder, c.name, c.data))
		errtest.Says(t, err, c.name, c.want)
	}
	_, err := Open(folder)
	errtest.Says(t, err, "not a file")
	if _, err := Open(filepath.Join(folder, "absent.xdf")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for an absent file", err)
	}
}

func TestBlocksNoticeAChangedFile(t *testing.T) {
	path := newRun(t, 3).write(t)
	r, err := Open(path)
	check(t, err)
	data := readFile(t, path)
	clear(data[len(data)/2:])
	writeFile(t, filepath.Dir(path), "run.xdf", data)
	_, err = r.Describe()
	errtest.Says(t, err, "changed since it was opened")
}

func TestBlocksLeaveNoFileOpen(t *testing.T) {
	count := func() int {
		entries, err := os.ReadDir("/dev/fd")
		if err != nil {
			t.Skip("this system does not list open files")
		}
		return len(entries)
	}
	paths := []string{"testdata/version1.xdf", writeForeign(t, "x", 1, nil)}
	before := count()
	for _, path := range paths {
		r, err := Open(path)
		check(t, err)
		for range 3 {
			for block, err := range r.Blocks() {
				check(t, err)
				wantEqual(t, "first time", block.Times[0], r.Start)
				break
			}
		}
	}
	wantEqual(t, "open files", count(), before)
}

func TestALongLogOfFramesIsHeldOnceWithSharedLevels(t *testing.T) {
	r, err := Open(newRun(t, 600).write(t))
	check(t, err)
	sets := map[*float32]bool{}
	for _, frame := range r.Frames {
		if frame.Levels != nil {
			sets[&frame.Levels[0]] = true
		}
	}
	if len(sets) == 0 || len(sets) > len(r.Frames)/10 || cap(r.Frames) > len(r.Frames)*3/2 {
		t.Errorf("%d frames have room for %d, and %d sets of levels",
			len(r.Frames), cap(r.Frames), len(sets))
	}
}
