package demo

import (
	"cmp"
	"errors"
	"image"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/decode"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/demo/panel"
	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/monotonic"
	"fovea/internal/pipeline"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/internal/testutil/flashtest"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
	"fovea/render"
)

func TestMain(m *testing.M) { xvfbtest.Main(m) }

func TestTheReadmesRecordingIsUnderTheFlashThresholds(t *testing.T) {
	slow.Test(t)
	file, err := os.Open("../../docs/demo.gif")
	if err != nil {
		t.Fatal(err)
	}
	reading, length, err := flashtest.MeasureGIF(file)
	about, statErr := file.Stat()
	if err := errors.Join(err, statErr, file.Close()); err != nil {
		t.Fatal(err)
	}
	t.Log(reading)
	if reading.Exceeds() || length < 5*time.Second || about.Size() > 2<<20 {
		t.Errorf("%v and %d bytes: %v", length, about.Size(), reading)
	}
}

// terminal keeps how each work stood just before its end.
type terminal struct {
	last   map[string]standing
	status func() pipeline.Status
}

type standing struct {
	pipeline.Status
	progress float64
}

func (terminal) Notice(string)                 {}
func (terminal) Alarm(string)                  {}
func (terminal) Saved(string)                  {}
func (terminal) Decided(decode.Decision) error { return nil }
func (terminal) Finished(task.Result, bool)    {}

func (t terminal) Progress(work string, share float64) {
	if share < 1 {
		t.last[work] = standing{t.status(), share}
	}
}

// play goes through a scene in simulated time, with a panel in a window unless that is nil.
func play(t *testing.T, scene Scene, in session.Panel) map[string]standing {
	layout, err := paradigm.BuiltIn(scene.Layout)
	if err != nil {
		t.Fatal(err)
	}
	chosen := setup.Setup{Source: scene.Source, Headless: in == nil, DistanceCm: setup.DefaultDistanceCm}
	chosen.UseLayout(scene.Layout, layout)
	var c *control.Controller
	told := terminal{map[string]standing{}, func() pipeline.Status { return c.Session().Events.Status() }}
	c = control.New(control.Options{
		DataDir: datadir.Dir(t.TempDir()), Setup: chosen, FalseCommands: scene.FalseCommands,
		NoReports: true, Terminal: told, Adjust: func(config *session.Config) {
			scene.Adjust(config, in == nil, false)
			config.Clock, config.Panel = monotonic.SimulatedTime(), in
		},
	})
	nobody := Audience{func(string, ...any) error { return nil }, func(any) error { return nil }}
	request := task.Request{Writing: freeuse.Writing{Dictation: "We are all here", Silent: true}}
	if err := scene.Play(t.Context(), c, request, nobody); err != nil && !errors.Is(err, errSeen) {
		t.Fatal(err)
	}
	return told.last
}

func TestEachRunTellsOfItsProgressAndItsDecoding(t *testing.T) {
	slow.Test(t)
	works := map[string]string{"day": "Free run", "speller": "Free run", "drive": "Track"}
	for name, work := range works {
		last := play(t, Scenes[name], nil)
		if share := last[work].progress; share < 0.7 {
			t.Errorf("the scene %s ends at %.0f %%", name, 100*share)
		}
		// The panel also shows the evidence and the commands of a run in which they do not count.
		e := last["Evaluation"]
		if name == "drive" && (e.IsFree || len(e.Evidence) != 4 || e.Commands < 8 ||
			e.Latest.Target == "") {
			t.Errorf("the evaluation ends with %+v", e)
		}
	}
}

var errSeen = errors.New("the test has seen enough")

// onlooker is a small panel on a simulated monitor. It looks at each frame.
type onlooker struct {
	panel.Panel
	session *session.Session
	look    func()
}

func (o *onlooker) Open(layout *paradigm.Layout, options render.Options) (w *render.Window, err error) {
	options.Width, options.Height, options.Margin = 480, 270, 0.25
	o.Window, err = render.Open(layout, options)
	return o.Window, err
}

func (o *onlooker) Watch(s *session.Session) func() {
	o.session = s
	return o.Panel.Watch(s)
}

func (*onlooker) Stamp() render.Stamp { return render.Stamp{} }

func (o *onlooker) Swap() {
	const period = time.Second / 60
	o.look()
	o.session.Clock.SleepUntil((o.session.Clock.Now()/period + 1) * period)
}

// find returns where pixels of a colour lie in a part of the window.
func (o *onlooker) find(part image.Rectangle, is func(r, g, b uint8) bool) (found image.Rectangle) {
	pixels := make([]byte, 4*480*270)
	gl.ReadPixels(0, 0, 480, 270, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(pixels))
	i := 0
	for pixel := range slices.Chunk(pixels, 4) {
		if at := image.Pt(i%480, 269-i/480); at.In(part) && is(pixel[0], pixel[1], pixel[2]) {
			found = found.Union(image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))})
		}
		i++
	}
	return found
}

func TestACalibrationShowsTheGazeAndTheSignal(t *testing.T) {
	slow.Test(t)
	pink := func(r, g, b uint8) bool { return r > 180 && g < 140 && b > 130 }
	blue := func(r, g, b uint8) bool { return r < 115 && g > 150 && b > 200 }
	o, scene, hasLooked := new(onlooker), Scenes["drive"], false
	o.look = func() {
		_, shown := o.Pixels()
		isDue := o.session.Display.Shown().Progress > 0.9 && !hasLooked
		// The participant has read its light by now.
		if isDue && !o.find(shown, pink).Empty() {
			t.Error("the participant sees its own marker")
		}
		o.Finish()
		if !isDue {
			return
		}
		hasLooked = true
		// Forward's middle is at 0.5 and 0.12 of the scene, which is 360 x 203 and begins at row 67.
		if ring := o.find(shown, pink); !image.Pt(180, 91).In(ring.Inset(ring.Dx()/2 - 2)) {
			t.Errorf("the marker is at %v", ring)
		}
		if traces := o.find(image.Rect(100, 0, 360, 67), blue); traces.Dx() < 80 || traces.Dy() < 30 {
			t.Errorf("the traces fill %v", traces)
		}
		if allocations := testing.AllocsPerRun(3, o.Finish); allocations != 0 {
			t.Errorf("%g allocations", allocations)
		}
	}
	scene.play = func(s *stage) (any, string) {
		s.request.Timing = paradigm.Timing{Settle: time.Second, Cycles: 2}
		_, s.err = s.session.Record(session.Run{Run: display.Run{
			Run: paradigm.Calibration(s.session.Layout, s.request.Timing),
		}})
		s.err = cmp.Or(s.err, errSeen)
		return nil, ""
	}
	xvfbtest.Do(t, func() { play(t, scene, o) })
	if !hasLooked {
		t.Error("the calibration was never shown")
	}
}
