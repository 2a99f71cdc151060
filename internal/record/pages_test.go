package record

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record/xdf"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

const pagedLayout = `<layout version="2" paradigm="cvep" bit-rate="10"><code>1100</code>
	<target id="left" x="0.1" y="0.5" width="0.1" height="0.1" shift="0" opens="more"/>
	<target id="right" x="0.3" y="0.5" width="0.1" height="0.1" shift="1" opens="=rest"/>
	<page name="more">
		<target id="right" x="0.1" y="0.5" width="0.1" height="0.1" shift="0" opens="home"/>
		<target id="call" x="0.3" y="0.5" width="0.1" height="0.1" shift="1" does="call"/>
		<target id="left" x="0.5" y="0.5" width="0.1" height="0.1" shift="2" does="louder"/>
	</page>
	<page name="=rest" role="rest">
		<target id="left" x="0.1" y="0.5" width="0.1" height="0.1" shift="0" opens="home"/>
	</page></layout>`

func parseLayout(t testing.TB, text string) *paradigm.Layout {
	t.Helper()
	layout, err := paradigm.ParseLayout([]byte(text))
	check(t, err)
	return layout
}

// pagedRun spends a second on each page. testdata/version2.xdf holds it, so its values must not change.
func pagedRun(t testing.TB) run {
	r := newRun(t, 3)
	r.Run, r.Layout, r.events = "free", parseLayout(t, pagedLayout), nil
	for i := range r.frames {
		f := &r.frames[i]
		f.Page, f.Watched = []int{1, 0, 2}[i/10], ""
		if f.Trial != 0 {
			f.Levels = []float32{float32(i % 2), 0.3, 0.625}[:len(r.Layout.PageAt(f.Page).Targets)]
			f.Watched = []string{"left", paradigm.Idle, ""}[i/10]
		}
	}
	for i, e := range [][2]string{
		{PageEvent, "more"}, {HoldEvent, "[0,2]"}, {PriorsEvent, "[1,1,0]"}, {SettingEvent, "Volume 0.8"},
		{CallEvent, "Café <b>"}, {PageEvent, "home"}, {AcknowledgedEvent, ""}, {FaultEvent, "no signal"},
		{FaultEvent, ""}, {PageEvent, "=rest"},
	} {
		r.events = append(r.events,
			Event{7*time.Second + time.Duration(i+1)*200*time.Millisecond, e[0], e[1]})
	}
	return r
}

func TestARunWithPagesComesBackWhole(t *testing.T) {
	for _, path := range []string{pagedRun(t).write(t), "testdata/version2.xdf"} {
		got, r := readRun(t, path)
		wantRun(t, got, pagedRun(t))
		wantEqual(t, "warnings", len(r.Warnings), 0)
		wantEqual(t, "version 2", bytes.Contains(readFile(t, path), []byte("<format>2<")), true)
		d, err := r.Describe()
		check(t, err)
		wantEqual(t, "pages", d.Pages, []PageDescription{
			{"home", []string{"left", "right"}, 1, 1}, {"more", []string{"right", "call", "left"}, 1, 1},
			{"=rest", []string{"left"}, 1, 0.9},
		})
	}
	wantEqual(t, "version 1", bytes.Contains(readFile(t, newRun(t, 1).write(t)), []byte("<format>1<")),
		true)
}

func TestAFrameThatFitsNoPageIsNotWritten(t *testing.T) {
	for want, frame := range map[string]paradigm.Frame{
		"of page 3": {
			Page: 3,
		}, "of page -1": {Page: -1}, "2 levels for 3": {Page: 1, Levels: []float32{0, 1}},
	} {
		e, err := newEncoder(pagedRun(t).Header)
		check(t, err)
		errtest.Says(t, e.addFrame(frame), want)
	}
}

// misfit returns the stored recording's header, and the chunks of its first batch that has a frame of
// the page "more", whose last two levels and page have been replaced.
func misfit(t testing.TB, values ...float64) (header, chunks []byte) {
	stored := func(values ...float64) []byte {
		data, _ := binary.Append(nil, binary.LittleEndian, values)
		return data
	}
	data, err := os.ReadFile("testdata/version2.xdf")
	check(t, err)
	file, sound := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))),
		stored(float64(float32(0.3)), 0.625, 1)
	first, err := xdf.ReadFileHeader(file, &fileHeader{})
	check(t, err)
	for batch, err := range xdf.Batches(file, first) {
		check(t, err)
		if bytes.Contains(batch.Chunks, sound) {
			return slices.Clip(data[:batch.Offset]), bytes.Replace(batch.Chunks, sound, stored(values...), 1)
		}
	}
	t.Fatal("no such frame")
	return nil, nil
}

func misfits() map[[3]float64]string {
	return map[[3]float64]string{
		{0, 0, 3}: "of page 3", {0, 0, -1}: "of page -1", {0, 0, 0.5}: "of page 0.5",
		{0, 0, math.NaN()}: "of page NaN", {0, 0, math.Inf(1)}: "of page +Inf",
		{0, 0, 2}: "not those of the 1 targets", {0, math.NaN(), 1}: "not those of the 3 targets",
	}
}

func TestAFrameThatFitsNoPageIsRefused(t *testing.T) {
	for values, want := range misfits() {
		_, err := Open(writeFile(t, t.TempDir(), "x.xdf", xdf.AppendBatch(misfit(t, values[:]...))))
		errtest.Says(t, err, want, "another copy")
	}
}

func FuzzOwnXDFWithPages(f *testing.F) {
	header, sound := misfit(f, 0, 0, 1)
	f.Add(sound)
	for values := range misfits() {
		_, chunks := misfit(f, values[:]...)
		f.Add(chunks)
	}
	s := newSandbox(f)
	f.Fuzz(func(t *testing.T, chunks []byte) {
		s.read(t, "x.xdf", map[string][]byte{"x.xdf": xdf.AppendBatch(header, chunks)})
	})
}

func TestAnotherLayoutMustHaveTheSamePages(t *testing.T) {
	_, r := readRun(t, "testdata/version2.xdf")
	errtest.Says(t, r.LoadStimulus(newLayout(t, "left", "right")), "3 pages, but the layout has 1",
		"--layout")
	swapped := strings.NewReplacer(`id="call"`, `id="left"`, `id="left" x="0.5"`, `id="call" x="0.5"`)
	errtest.Says(t, r.LoadStimulus(parseLayout(t, swapped.Replace(pagedLayout))), `"more"`, "same order")
	check(t, r.LoadStimulus(parseLayout(t, strings.ReplaceAll(pagedLayout, `y="0.5"`, `y="0.7"`))))
	wantEqual(t, "frames", r.Frames, pagedRun(t).frames)
}

func TestPriorsAndHoldBackFollowAnotherOrderOfTargets(t *testing.T) {
	made := run{
		Header: newRun(t, 0).Header, events: []Event{{1, PriorsEvent, "[0,1,2]"}, {2, HoldEvent, "[0]"}},
	}
	made.Layout = newLayout(t, "a", "b", "c")
	_, r := readRun(t, made.write(t))
	check(t, r.LoadStimulus(newLayout(t, "b", "c", "a")))
	wantEqual(t, "events", r.Events, []Event{{1, PriorsEvent, "[1,2,0]"}, {2, HoldEvent, "[2]"}})
}

const (
	pagedEvents = "onset,duration,trial_type,target,page\n0.5,0.2,flicker,call,more\n"
	pagedFrames = "onset,target 1,target 2,target 3,fovea_page\n0,0,0,n/a,home\n0.5,1,0,1,more\n" +
		"0.6,0,1,1,more\n0.9,0,,,'=rest\n"
)

func FuzzTablesWithPages(f *testing.F) {
	f.Add([]byte(pagedEvents), []byte(pagedFrames))
	f.Add([]byte(eventsHeader+"0.5\t1\tflicker\tright\n"), []byte(pagedFrames))
	f.Add([]byte(pagedEvents), []byte("onset,left,right\n0,1,0\n0.5,0,1\n"))
	s, signal := sandbox{f.TempDir(), parseLayout(f, pagedLayout)}, seed(f, "BDF", ".bdf")[0]
	f.Fuzz(func(t *testing.T, events, frames []byte) {
		s.read(t, "x.bdf",
			map[string][]byte{"x.bdf": signal, "x_events.tsv": events, "x_frames.tsv": frames})
	})
}

func TestSomeoneElsesEventsTableMayNameThePage(t *testing.T) {
	r, err := Open(writeForeign(t, "x", 1, map[string]string{"x_events.csv": pagedEvents}))
	check(t, err)
	check(t, r.LoadStimulus(parseLayout(t, pagedLayout)))
	page := r.Layout.PageAt(1)
	wantEqual(t, "frame", r.Frames[0], paradigm.Frame{
		Time: 500 * time.Millisecond, Trial: 1, Watched: "call", Page: 1,
		Levels: []float32{page.Targets[0].Level(0), page.Targets[1].Level(0), page.Targets[2].Level(0)},
	})
}
