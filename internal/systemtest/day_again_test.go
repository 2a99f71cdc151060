package systemtest

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/demo"
	"fovea/internal/export"
	"fovea/internal/freeuse"
	"fovea/internal/monotonic"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim/arena"
	"fovea/internal/task"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// lastRun is a terminal that keeps the path of the latest recording.
type lastRun struct {
	recorder
	path string
}

func (l *lastRun) Finished(result task.Result, _ bool) { l.path = result.Recording }

// playDay does what demo --scene day --headless does, and returns the free run's path.
func playDay(t *testing.T, data string) string {
	scene, last := demo.Scenes["day"], &lastRun{}
	c := control.New(control.Options{
		DataDir: datadir.Dir(data), FalseCommands: scene.FalseCommands, NoReports: true,
		Setup: setup.Setup{
			Source: scene.Source, Headless: true, Layout: string(must(paradigm.BuiltIn(scene.Layout)).XML()),
		},
		Terminal: last, Adjust: func(config *session.Config) {
			config.Clock, config.Arena = monotonic.SimulatedTime(), arena.New(scene.SpeedCmPerS)
		},
	})
	nobody := demo.Audience{
		Tell: func(string, ...any) error { return nil }, Figures: func(any) error { return nil },
	}
	request := task.Request{Writing: freeuse.Writing{Dictation: "Hello", Silent: true}}
	if err := scene.Play(t.Context(), c, request, nobody); err != nil {
		t.Fatal(err)
	}
	return last.path
}

// watchedReplay is what an onlooker saw of one.
type watchedReplay struct {
	pages []int
	calls int
	path  string
	err   error
}

// replayAs replays a recording under a participant's code, after a step that follows connecting.
func replayAs(t *testing.T, participant, data, path string, prepare func()) (seen watchedReplay) {
	synctest.Test(t, func(t *testing.T) {
		last := &lastRun{}
		c := control.New(control.Options{
			DataDir: datadir.Dir(data), NoReports: true, Terminal: last,
			Setup: setup.Setup{
				Source: "replay:" + path, Participant: participant, Headless: true, Video: "none",
			},
		})
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
		var watching sync.WaitGroup
		seen.err = c.Follow(ctx, paradigm.Free, func() error {
			prepare()
			display := c.Session().Display
			watching.Go(func() {
				for ; ctx.Err() == nil; time.Sleep(200 * time.Millisecond) {
					state, _ := c.State()
					seen.pages, seen.calls = append(seen.pages,
						display.Status().Page), seen.calls+len(state.Calls)
				}
			})
			_, err := c.Run(paradigm.Free, task.Request{})
			return err
		})
		cancel()
		watching.Wait()
		seen.pages, seen.path = slices.Compact(seen.pages), last.path
	})
	return seen
}

// decodeByPage returns a recording's decisions in a mode, and its commands as PAGE/TARGET.
func decodeByPage(t *testing.T, r *record.Recording, mode decode.Mode,
) (all []record.Decision, commands []string) {
	rule := decode.Rule{
		Mode: mode, FalseCommandsAnHour: r.Noted().FalseCommandsAnHour, Adapt: r.Noted().Adapt,
	}
	if mode == decode.Window {
		rule.Window, rule.Step = time.Second, time.Second
	}
	decoder := must(analysis.NewDecoder(r, must(decode.ParseModel(r.Model)), rule))
	err := analysis.Decode(t.Context(), r, decoder, func(made []decode.Decision, page int) error {
		for _, d := range made {
			all = append(all, record.Decision(d))
			if _, found := r.Layout.PageAt(page).Find(d.Target); found {
				commands = append(commands, r.Layout.PageName(page)+"/"+d.Target)
			} else if d.Target != paradigm.Idle {
				return fmt.Errorf("there is no %q on the page %q", d.Target, r.Layout.PageName(page))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(mode, err)
	}
	return all, commands
}

func pagesOf(r *record.Recording) (pages []int) {
	for _, v := range r.Visits() {
		pages = append(pages, v.Page)
	}
	return pages
}

// ownFiles returns all in a participant's folder but the recordings.
func ownFiles(folder string) map[string]string {
	files := map[string]string{}
	for _, entry := range must(os.ReadDir(folder)) {
		if !strings.HasSuffix(entry.Name(), ".xdf") {
			files[entry.Name()] = string(must(os.ReadFile(filepath.Join(folder, entry.Name()))))
		}
	}
	return files
}

func TestADayDecidesAlikeOfflineInAReplayAndFromAnExport(t *testing.T) {
	slow.Test(t)
	data := t.TempDir()
	path := playDay(t, data)
	live := must(analysis.Open(path, nil))
	again, commands := decodeByPage(t, live, decode.Continuous)
	if !slices.Equal(again, live.Decisions) {
		t.Fatalf("live %v\nagain %v", live.Decisions, again)
	}
	for _, want := range []string{
		"home/write write/h", "write/speak write/home home/drive drive/forward",
		"drive/home home/call home/rest rest/stir waking/wake home/write rest/stir",
	} {
		if !strings.Contains(strings.Join(commands, " "), want) {
			t.Errorf("%q is not in %q", want, commands)
		}
	}
	for _, mode := range []decode.Mode{decode.Select, decode.Window} {
		if _, chosen := decodeByPage(t, live, mode); !slices.Contains(chosen, "drive/forward") {
			t.Errorf("%s chose %q", mode, chosen)
		}
	}

	for _, format := range []export.Format{export.EDF, export.BIDS} {
		t.Run(string(format), func(t *testing.T) {
			options := export.Options{Format: format, Source: path, Out: t.TempDir()}
			r := must(analysis.Open(must(export.Write(t.Context(), live, options)).Path, nil))
			got, gotCommands := decodeByPage(t, r, decode.Continuous)
			isAlike := func(a, b record.Decision) bool { // an export's clock is smoothed, and EDF rounds
				return a.Target == b.Target && (a.Time-b.Time+live.Start).Abs() < 10*time.Millisecond
			}
			if !slices.EqualFunc(got, live.Decisions, isAlike) || !slices.Equal(gotCommands, commands) ||
				!slices.Equal(pagesOf(r), pagesOf(live)) {
				t.Errorf("live %v on %v\nexported %v on %v", live.Decisions, pagesOf(live), got, pagesOf(r))
			}
		})
	}

	t.Run("replay", func(t *testing.T) {
		dir := datadir.Dir(data)
		if err := dir.SaveSettings("sim", datadir.Settings{FalseCommands: 0.25}); err != nil {
			t.Fatal(err)
		}
		before := ownFiles(filepath.Dir(path))
		if err := dir.SaveSetup(setup.Setup{Participant: "sim", Source: "replay:" + path}); err != nil {
			t.Fatal(err)
		}
		seen := replayAs(t, "sim", data, path, func() {})
		if seen.err != nil {
			t.Fatal(seen.err)
		}
		if r := must(analysis.Open(seen.path, nil)); !slices.Equal(r.Decisions, live.Decisions) {
			t.Errorf("live %v\nreplayed %v", live.Decisions, r.Decisions)
		}
		if want := pagesOf(
			live,
		); len(seen.pages) < len(want) || !slices.Equal(seen.pages[:len(want)], want) {
			t.Errorf("it showed the pages %v, want %v", seen.pages, want)
		}
		if after := ownFiles(filepath.Dir(path)); seen.calls > 0 || !maps.Equal(after, before) {
			t.Errorf("it called (%d), or changed one of %q", seen.calls, slices.Sorted(maps.Keys(after)))
		}
	})

	t.Run("a replay that fails calls nobody", func(t *testing.T) {
		seen := replayAs(t, "", data, path, func() { _ = os.Truncate(path, 300_000) })
		if errtest.Says(t, seen.err, filepath.Base(path)); seen.calls > 0 {
			t.Error("the bell rang")
		}
	})
}

func TestAReplayKeepsItsPaceThroughAGapInTheSignal(t *testing.T) {
	path := filepath.Join(t.TempDir(), "gap.xdf")
	info := acquisition.Info{RateHz: 250, Channels: []acquisition.Channel{{Name: "Oz", Unit: "µV"}}}
	w := must(record.Create(path, record.Header{Info: info, Layout: drive()}))
	for _, at := range []time.Duration{0, 10 * time.Second} {
		w.AddBlock(acquisition.Block{Times: []time.Duration{at}, Samples: []float32{1}})
	}
	for i := range 100 {
		w.AddFrame(paradigm.Frame{Time: time.Duration(i) * 100 * time.Millisecond})
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		r, told := must(analysis.Open(path, nil)), &recorder{}
		s := start(t, session.Config{
			Clock: monotonic.RealTime(), Layout: r.Layout.Subdued(), Source: session.Source{Replay: r},
			DataDir: datadir.Dir(t.TempDir()), Observer: told,
		})
		began := time.Now()
		err := s.Free(paradigm.Timing{}, 2*time.Second, nil)
		if frames := len(told.lastRecording().Frames); err != nil || frames != 22 ||
			time.Since(began) < 2*time.Second {
			t.Errorf("2 s took %v, and brought %d frames: %v", time.Since(began), frames, err)
		}
	})
}
