package stopkey

import (
	"errors"
	"image"
	"image/color"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jezek/xgb/xproto"

	"fovea/internal/keysym"
	"fovea/internal/testutil/xvfbtest"
)

func TestMain(m *testing.M) { xvfbtest.Main(m) }

const capsLock, numLock keysym.Key = 0xffe5, 0xff7f

var whole = image.Rect(0, 0, 320, 240)

func newScreen(t *testing.T) *xvfbtest.Screen {
	return xvfbtest.NewScreen(t, xvfbtest.Bare, whole.Dx(), whole.Dy())
}

func listen(t *testing.T) (*Listener, *atomic.Int64) {
	t.Helper()
	var stops atomic.Int64
	l, err := Listen(func() { stops.Add(1) }, func(err error) { t.Error(err) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = l.Close() })
	return l, &stops
}

func wantStop(t *testing.T, stops *atomic.Int64, press func()) {
	t.Helper()
	before := stops.Load()
	press()
	xvfbtest.Await(t, "STOP", func() bool { return stops.Load() > before })
}

func take(t *testing.T, s *xvfbtest.Screen, key keysym.Key, modifiers uint16) {
	if err := xproto.GrabKeyChecked(s.Conn.Conn, false, s.Root, modifiers, s.Keycode(key),
		xproto.GrabModeAsync, xproto.GrabModeAsync).Check(); err != nil {
		t.Fatal(err)
	}
}

func TestTheBriefestTapStopsWithAnyModifiers(t *testing.T) {
	s := newScreen(t)
	program := s.OpenProgram(whole, color.RGBA{})
	l, stops := listen(t)
	s.Press(keysym.F1)
	xvfbtest.Await(t, "another key", func() bool { return len(program.Events()) == 2 })
	if stops.Load() > 0 || l.String() != "Pause or F9" {
		t.Errorf("%d stops by %v", stops.Load(), l)
	}
	for _, before := range [][]keysym.Key{
		nil, {keysym.Control}, {keysym.Shift, keysym.Alt, keysym.Super}, {capsLock}, {numLock},
	} {
		for _, key := range keysym.StopKeys {
			wantStop(t, stops, func() { s.Press(append(before, key)...) })
		}
	}
	if slices.ContainsFunc(program.Events(),
		func(e xvfbtest.Event) bool { return e.Key.IsStop() && e.IsDown }) {
		t.Errorf("the program got %v", program.Events())
	}
}

func TestTheProgramHearsAKeyLetGoWhileStopIsHeld(t *testing.T) {
	s := newScreen(t)
	program := s.OpenProgram(whole, color.RGBA{})
	_, stops := listen(t)
	letGo := s.Hold(keysym.Shift) // which does not repeat
	wantStop(t, stops, func() { s.Hold(keysym.Pause) })
	letGo()
	xvfbtest.Await(t, "the release", func() bool {
		return slices.ContainsFunc(program.Events(), func(e xvfbtest.Event) bool {
			return e.Key == keysym.Shift && !e.IsDown
		})
	})
}

func TestItStopsInAnOpenMenu(t *testing.T) {
	s := newScreen(t)
	_, stops := listen(t)
	s.OpenMenu(whole, color.RGBA{})
	wantStop(t, stops, func() { s.Hold(keysym.F9) })
}

func TestADesktopsShortcutsTakeNothingAway(t *testing.T) {
	s := newScreen(t)
	take(t, s, keysym.F9, xproto.ModMask1)
	take(t, s, keysym.Pause, xproto.ModMaskAny)
	l, stops := listen(t)
	if l.String() != "F9" {
		t.Errorf("it has %v", l)
	}
	wantStop(t, stops, func() { s.Press(keysym.Control, keysym.F9) })
	wantStop(t, stops, func() { s.Hold(keysym.Alt, keysym.F9) })
}

func TestItFollowsANewKeyboardLayout(t *testing.T) {
	s := newScreen(t)
	l, stops := listen(t)
	moved := s.Keycode(keysym.F1)
	xproto.ChangeKeyboardMapping(s.Conn.Conn, 1, moved, 1, []xproto.Keysym{xproto.Keysym(keysym.F9)})
	xvfbtest.Await(t, l.String(), func() bool {
		s.Press(keysym.F9) // F1's key is the first that has it now
		return stops.Load() > 0
	})
}

func TestOnlyOneHasTheKeysAtATime(t *testing.T) {
	newScreen(t)
	for range 3 {
		first, err := Listen(func() {}, func(err error) { t.Error(err) })
		if err != nil {
			t.Fatal(err)
		}
		_, err = Listen(nil, nil)
		if err == nil || errors.Is(err, ErrNotOffered) || !strings.Contains(err.Error(), "other Fovea") {
			t.Errorf("got %v", err)
		}
		_ = first.Close()
	}
}

func TestThereIsNoKeyWithoutADisplay(t *testing.T) {
	t.Setenv("DISPLAY", "")
	if _, err := Listen(nil, nil); !errors.Is(err, ErrNotOffered) {
		t.Errorf("got %v", err)
	}
}
