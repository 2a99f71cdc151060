package export

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

// pagedRun turns the page between two trials, at a trial's end, and after the last. testdata/pages
// holds it, so its values must not change.
func pagedRun(t testing.TB) *run {
	r := newRun(t, 250)
	layout, err := paradigm.ParseLayout([]byte(`<layout version="2" paradigm="cvep" bit-rate="60">
		<code>1110100</code>
		<target id="left" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" opens='=a,"b'/>
		<target id="rest" x="0.8" y="0.5" width="0.1" height="0.1" shift="3" opens="rest"/>
		<page name='=a,"b'>
			<target id="rest" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" opens="rest"/>
			<target id="call" x="0.5" y="0.5" width="0.1" height="0.1" shift="2" does="call"/>
			<target id="left" x="0.8" y="0.5" width="0.1" height="0.1" shift="4" opens="home"/>
		</page>
		<page name="rest" role="rest">
			<target id="left" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" opens="home"/>
		</page></layout>`))
	check(t, err)
	r.Run, r.Layout, r.Frames, r.Events = "free", layout, nil, nil
	r.Times, r.Samples = r.Times[:400], r.Samples[:400]
	r.Decisions = []record.Decision{{Time: after(0.7), Target: "call", Confidence: 0.875}}
	for i, shown := range [][2]int{
		{
			0, 0,
		}, {0, 1}, {0, 1}, {0, 0}, {1, 0}, {1, 2}, {1, 2}, {1, 2}, {2, 0}, {2, 3}, {2, 0}, {0, 0}, {0, 0},
	} {
		f := paradigm.Frame{Time: after(0.1 * float64(i+1)), Page: shown[0], Trial: shown[1]}
		f.Levels = make([]float32, len(layout.PageAt(f.Page).Targets))
		if f.Trial != 0 {
			f.Bit, f.Watched = float64(i), []string{"", "call", paradigm.Idle}[f.Trial-1]
			copy(f.Levels, []float32{float32(i % 2), 0.25, 1})
		}
		r.Frames = append(r.Frames, f)
	}
	for i, e := range [][2]string{
		{record.HoldEvent, "[]"}, {record.PageEvent, `=a,"b`}, {record.PriorsEvent, "[1,0,1]"},
		{
			record.CallEvent, "=Help\nme",
		}, {record.SettingEvent, "Volume 0.8"}, {record.FaultEvent, "no signal"},
		{record.AcknowledgedEvent, ""}, {record.FaultEvent, ""},
	} {
		r.Events = append(r.Events,
			record.Event{Time: after(0.25*float64(i) - 0.125), Kind: e[0], Text: e[1]})
	}
	return r
}

func wantPages(t *testing.T, path string) {
	t.Helper()
	describe := func(r *run, start time.Duration) (lines []string) {
		for _, f := range r.Frames {
			lines = append(lines,
				fmt.Sprint((f.Time-start).Round(time.Microsecond), f.Page, f.Trial, f.Bit, f.Levels, f.Watched))
		}
		for _, e := range r.Events {
			if !record.IsOwnMarker(e.Text) {
				lines = append(lines, fmt.Sprint(e.Time-start, e.Kind, e.Text))
			}
		}
		return append(lines, string(r.Layout.XML()), r.Decisions[0].Target)
	}
	got, r := read(t, path)
	lines, want := describe(got, 0), describe(pagedRun(t), after(0))
	if !slices.Equal(lines, want) || len(r.Warnings) > 0 {
		t.Errorf("%s, with the warnings %q:\n got %q\nwant %q", path, r.Warnings, lines, want)
	}
}

func TestAnExportKeepsThePagesAndTheirEvents(t *testing.T) {
	for _, format := range formats {
		folder := t.TempDir()
		path := export(t, pagedRun(t).write(t, folder), format, filepath.Join(folder, "out")).Path
		wantPages(t, path)
		wantPages(t, export(t, path, BrainVision, filepath.Join(folder, "again")).Path)
	}
}

func TestAStoredExportWithPagesOpensWhole(t *testing.T) { wantPages(t, "testdata/pages/run.edf") }

func TestTheTablesAreAsTheStoredOnes(t *testing.T) {
	for stored, source := range map[string]*run{"v1": newRun(t, 250), "pages": pagedRun(t)} {
		folder := t.TempDir()
		export(t, source.write(t, t.TempDir()), EDF, folder)
		got, want := contents(t, folder), contents(t, "testdata/"+stored)
		for _, name := range []string{"/run_events.tsv", "/run_frames.tsv"} {
			if got[name] != want[name] || got[name] == "" {
				t.Errorf("%s differs from the one in %s", name, stored)
			}
		}
	}
}

func TestDamagedTablesOfPagesAreRefused(t *testing.T) {
	const paged = "\t1\t0.25\t1\t5\t\"'=a,\"\"b\"\n"
	for _, c := range []struct{ file, from, to, want string }{
		{"frames", "\trest\n", "\tgone\n", `the page "gone" is not one of the layout's (home, `},
		{"frames", paged, "\t1\t0.25\t1\t5\thome\n", `more levels than the 2 targets of the page "home"`},
		{"frames", paged, "\t1\t0.25\tn/a\t5\thome\n", "a period has one page"},
		{"frames", "\t0.25\t1\t5\t", "\t0.25\tn/a\t5\t", "n/a"},
		{"frames", "fovea_page", "sheet", "there is no column"},
		{"events", "\trest\n", "\t9\n", `the page "9" is not one`},
		{"events", "\trest\n", "\thome\n", "a period has one page"},
	} {
		folder := t.TempDir()
		check(t, os.CopyFS(folder, os.DirFS("testdata/pages")))
		name := "/run_" + c.file + ".tsv"
		text := strings.Replace(contents(t, folder)[name], c.from, c.to, 1)
		check(t, os.WriteFile(folder+name, []byte(text), 0o600))
		r, err := record.Open(folder + "/run.edf")
		check(t, err)
		errtest.Says(t, r.LoadStimulus(nil), c.want, "line ")
	}
}

func TestAnExportsPagesAreNeverGuessed(t *testing.T) {
	source, folder := pagedRun(t), t.TempDir()
	for i := range source.Frames {
		source.Frames[i].Watched = ""
	}
	path := export(t, source.write(t, t.TempDir()), EDF, folder).Path
	load := func(layout *paradigm.Layout) (*record.Recording, error) {
		r, err := record.Open(path)
		check(t, err)
		return r, r.LoadStimulus(layout)
	}
	_, err := load(newRun(t, 250).Layout)
	errtest.Says(t, err, "3 pages, but the layout has 1")
	check(t, os.Remove(folder+"/run_events.tsv"))
	if r, err := load(nil); err != nil || paradigm.Trials(r.Frames)[1].Frames[0].Page != 1 {
		t.Errorf("the frames table alone does not give the pages: %v", err)
	}
	check(t, os.Remove(folder+"/run_frames.tsv"))
	_, err = load(nil)
	errtest.Says(t, err, "run_frames.tsv is missing", "on which page")
}
