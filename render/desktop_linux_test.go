package render

import (
	"errors"
	"image"
	"image/color"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jezek/xgb/xproto"

	"fovea/internal/keysym"
	"fovea/internal/stopkey"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

var (
	beneath, later = color.RGBA{250, 240, 200, 255}, color.RGBA{90, 160, 250, 255}
	light, dark    = color.RGBA{0xe0, 0x81, 0x33, 255}, color.RGBA{0x10, 0x20, 0x30, 255}
	whole          = image.Rect(0, 0, 640, 360)
	// The middles of the targets, the first pixel of the key's bounds, and a place between them all.
	onPlain, onKey, onVeil = image.Pt(128, 72), image.Pt(512, 252), image.Pt(128, 252)
	keyCorner, between     = image.Pt(448, 216), image.Pt(320, 180)
)

const desktopTargets = `
	<target id="plain" x="0.2" y="0.2" width="0.2" height="0.2" light="#e08133" dark="#102030"/>
	<target id="key" x="0.8" y="0.7" width="0.2" height="0.2" light="#e08133" dark="#102030"
		outline="#808080"/>
	<target id="veil" x="0.2" y="0.7" width="0.2" height="0.2" opacity="0.4"/>`

type pixels map[image.Point]color.RGBA

func withDesktop(t *testing.T, test func(*Window)) {
	xvfbtest.Do(t, func() {
		w, err := Open(layoutOf(t, desktopTargets), Options{Desktop: true})
		if err != nil {
			t.Fatal(err)
		}
		defer w.Close()
		test(w)
	})
}

// wantOnScreen draws at one level until the screen itself shows these pixels.
func wantOnScreen(t *testing.T, s *xvfbtest.Screen, w *Window, level float32, want pixels) {
	t.Helper()
	got := pixels{}
	defer func() {
		if t.Failed() {
			t.Logf("got %v, want %v", got, want)
		}
	}()
	xvfbtest.Await(t, "the pixels", func() bool {
		w.Poll()
		w.Draw(&paradigm.Scene{Levels: []float32{level, level, level}})
		w.Swap()
		picture, isRight := s.Picture(), true
		for at, colour := range want {
			got[at] = picture.RGBAAt(at.X, at.Y)
			isRight = isRight && got[at] == colour
		}
		return isRight
	})
}

// White at an opacity of 0.4 is 102 + 0.6 times what is beneath, which without a compositor is 128.
var veiled = map[bool]color.RGBA{true: {252, 246, 222, 255}, false: {179, 179, 179, 255}}

func TestTheDesktopShowsAndWorksBeneathTheTargets(t *testing.T) {
	for _, kind := range xvfbtest.Kinds {
		t.Run(string(kind), func(t *testing.T) {
			s := xvfbtest.NewScreen(t, kind, whole.Dx(), whole.Dy())
			program := s.OpenProgram(whole, beneath)
			withDesktop(t, func(w *Window) {
				wantOnScreen(t, s, w, 0, pixels{onPlain: dark, onKey: dark, between: beneath})
				wantOnScreen(t, s, w, 1, pixels{
					onPlain: light, onKey: light, onVeil: veiled[kind == xvfbtest.Picom],
					between: beneath, keyCorner: beneath,
				})
				if w.Bounds() != whole || w.IsComposited() != (kind == xvfbtest.Picom) {
					t.Errorf("it lies at %v, composited: %v", w.Bounds(), w.IsComposited())
				}

				s.Click(onPlain)
				s.Press(keysym.Escape)
				xvfbtest.Await(t, "the click and the key", func() bool { return len(program.Events()) == 4 })
				click := xvfbtest.Event{Key: keysym.LeftButton, IsDown: true, At: onPlain}
				if got := program.Events(); !slices.Contains(got, click) || w.Poll().Quit {
					t.Errorf("the program got %v", got)
				}
				if s.Focus() != program.Window || program.FocusLosses() > 0 {
					t.Error("the focus moved")
				}

				wantStopKey(t, s)

				s.OpenProgram(whole, later)
				wantOnScreen(t, s, w, 0, pixels{onPlain: dark, between: later})
				menu := s.OpenMenu(whole, beneath)
				wantOnScreen(t, s, w, 1, pixels{onPlain: light, between: beneath})
				_ = xproto.ConfigureWindowChecked(s.Conn.Conn, menu.Window, xproto.ConfigWindowStackMode,
					[]uint32{xproto.StackModeAbove}).Check()
				wantOnScreen(t, s, w, 0, pixels{onPlain: dark, between: beneath})
			})
		})
	}
}

func wantStopKey(t *testing.T, s *xvfbtest.Screen) {
	var isStopped atomic.Bool
	listener, err := stopkey.Listen(func() { isStopped.Store(true) }, func(err error) { t.Error(err) })
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	s.Press(keysym.Pause)
	xvfbtest.Await(t, "STOP", isStopped.Load)
}

func TestAFightForTheTopDoesNotFlashFast(t *testing.T) {
	s := xvfbtest.NewScreen(t, xvfbtest.Bare, whole.Dx(), whole.Dy())
	withDesktop(t, func(*Window) {
		start, rival, turns := time.Now(), s.OpenMenu(whole, later).Window, 0
		for ; time.Since(start) < raisePeriod; time.Sleep(time.Millisecond) {
			tree, err := xproto.QueryTree(s.Conn.Conn, s.Root).Reply()
			if err != nil {
				t.Fatal(err)
			}
			if tree.Children[len(tree.Children)-1] != rival {
				turns++
				xproto.ConfigureWindow(s.Conn.Conn, rival, xproto.ConfigWindowStackMode,
					[]uint32{xproto.StackModeAbove})
			}
		}
		if turns > raiseBurst+1+int(time.Since(start)/raisePeriod) {
			t.Errorf("%d turns in %v", turns, time.Since(start))
		}
	})
}

func TestACompositorMayComeAndGo(t *testing.T) {
	s := xvfbtest.NewScreen(t, xvfbtest.Openbox, whole.Dx(), whole.Dy())
	s.OpenProgram(whole, beneath)
	withDesktop(t, func(w *Window) {
		wantOnScreen(t, s, w, 1, pixels{onPlain: light, onVeil: veiled[false], between: beneath})
		stop := s.StartPicom("--shadow", "--inactive-opacity", "0.5", "--inactive-dim", "0.5")
		wantOnScreen(t, s, w, 1, pixels{onPlain: light, onVeil: veiled[true], between: beneath})
		stop()
		// No frame has been drawn since.
		xvfbtest.Await(t, "the desktop",
			func() bool { return s.Picture().At(between.X, between.Y) == beneath })
		wantOnScreen(t, s, w, 1, pixels{onPlain: light, onVeil: veiled[false], between: beneath})
	})
}

func TestTheDesktopTakesNoSize(t *testing.T) {
	_, err := Open(layoutOf(t, twoTargets), Options{Desktop: true, Width: 320})
	if err == nil || errors.Is(err, ErrNoDisplay) || !strings.Contains(err.Error(), "give it no size") {
		t.Errorf("got %v", err)
	}
}

func TestAFrameOverTheDesktopAllocatesNothing(t *testing.T) {
	withDesktop(t, func(w *Window) {
		scene := paradigm.Scene{Levels: make([]float32, 3), Buildup: make([]float32, 3), Caption: "Caption"}
		frame := func() {
			scene.Levels[0] = 1 - scene.Levels[0]
			scene.Buildup[1] = 0.5 + scene.Levels[0]/4
			w.Poll()
			w.Draw(&scene)
			w.Swap()
		}
		frame()
		frame()
		if n := testing.AllocsPerRun(6, frame); n > 0 {
			t.Errorf("%g allocations a frame", n)
		}
	})
}

func TestTheDesktopIsItsMonitorsAndFollowsIt(t *testing.T) {
	xvfbtest.Desktop(t, "")
	xvfbtest.Do(t, func() {
		w, err := Open(layoutOf(t, twoTargets), Options{Desktop: true, Monitor: 2})
		if err != nil {
			t.Fatal(err)
		}
		defer w.Close()
		if got := w.Bounds(); got != image.Rect(800, 0, 1440, 480) || w.MonitorName() != "DUMMY1" {
			t.Errorf("it lies at %v, on %s", got, w.MonitorName())
		}
		xvfbtest.Xrandr(t, "--output DUMMY1 --left-of DUMMY0")
		xvfbtest.Await(t, "the window to follow", func() bool {
			w.Poll()
			return w.Bounds() == image.Rect(0, 0, 640, 480) && w.MonitorName() == "DUMMY1"
		})
	})
}
