package systemtest

import (
	"context"
	"image"
	"image/color"
	"strings"
	"testing"

	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/keysym"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

type terminal struct{ *recorder }

func (terminal) Finished(task.Result, bool) {}

func TestTheStopKeyStopsAndUncoversTheDesktop(t *testing.T) {
	slow.Test(t)
	whole, beneath := image.Rect(0, 0, 480, 270), color.RGBA{250, 240, 200, 255}
	screen := xvfbtest.NewScreen(t, xvfbtest.Openbox, whole.Dx(), whole.Dy())
	screen.OpenProgram(whole, beneath)
	layout := drive()
	layout.Background = color.RGBA{10, 20, 30, 255}
	chosen := setup.Setup{Source: "sim", Video: "desktop", DistanceCm: 60, AcceptFlicker: true}
	chosen.UseLayout("", layout)
	told := &recorder{}
	c := control.New(control.Options{
		DataDir: datadir.Dir(t.TempDir()), Terminal: terminal{told}, NoReports: true,
		Timing: func(*paradigm.Layout, string) paradigm.Timing { return paradigm.Timing{Cycles: 100} },
	})
	order := func(o control.Order) {
		if err := c.Obey(o); err != nil {
			t.Fatal(err)
		}
	}
	isReady := func() bool { state, _ := c.State(); return state.Activity == control.Ready }
	shows := func(colour color.RGBA) func() bool {
		return func() bool { return screen.Picture().At(whole.Max.X-2, whole.Max.Y/4) == colour }
	}

	ctx, quit := context.WithCancel(t.Context())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		xvfbtest.Do(t, func() { _ = c.Serve(ctx) })
	}()
	defer func() { quit(); <-ended }()
	order(control.Order{Do: control.Connect, Setup: &chosen})
	xvfbtest.Await(t, "the connection", isReady)
	state, _ := c.State()
	if bounds, isDesktop := c.Session().Desktop(); bounds != whole || !isDesktop ||
		state.Connection.StopKey != "Pause or F9" || !told.heard("press Pause or F9") {
		t.Errorf("it lies at %v, with %+v", bounds, state.Connection)
	}
	for _, key := range keysym.StopKeys { // so the second start follows a STOP
		order(control.Order{Do: control.Calibrate, Preset: "quick"})
		xvfbtest.Await(t, "flicker", func() bool { return c.Session().Display.Status().Flickering })
		xvfbtest.Await(t, "the background", shows(layout.Background))
		screen.Press(key)
		xvfbtest.Await(t, "STOP", isReady)
		xvfbtest.Await(t, "the desktop", shows(beneath))
	}
	if r := told.lastRecording(); r.Noted().Video != "desktop" || !hasNotice(r, "STOP key") {
		t.Errorf("the recording has %+v and %v", r.Noted(), r.Events)
	}
}

func hasNotice(r *record.Recording, part string) bool {
	for _, e := range r.Events {
		if e.Kind == record.NoticeEvent && strings.Contains(e.Text, part) {
			return true
		}
	}
	return false
}

func TestTheDesktopNeedsFoveasOwnWindow(t *testing.T) {
	for remedy, chosen := range map[string]setup.Setup{
		"drop --headless": {Video: "desktop", Headless: true},
		"drop --host":     {Video: "desktop", Host: "127.0.0.1:1"},
	} {
		if err := chosen.Check(); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("got %v, want %q", err, remedy)
		}
	}
}
