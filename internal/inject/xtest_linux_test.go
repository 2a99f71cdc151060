package inject

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/jezek/xgb/shape"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/keysym"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

var left, right = image.Rect(0, 50, 300, 400), image.Rect(320, 50, 620, 400)

func run(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed: run scripts/setup.sh test", program)
	}
	return string(must(exec.Command(program, arguments...).Output()))
}

// holdUntil repeats a hold, as a session does.
func (u *user) holdUntil(t *testing.T, held keysym.Chord, what string, isSo func() bool) {
	t.Helper()
	await(t, what, func() bool {
		_ = u.Hold("target", held)
		return isSo()
	})
}

func downs(p *xvfbtest.Program) (names []string) {
	for _, e := range p.Events() {
		if e.IsDown {
			names = append(names, e.Key.String())
		}
	}
	return names
}

func isAnyKeyDown(s *xvfbtest.Screen) bool {
	return slices.Max(must(xproto.QueryKeymap(s.Conn.Conn).Reply()).Keys) != 0
}

func setProperty(s *xvfbtest.Screen, window xproto.Window, name string, bits byte, value []byte) {
	kind := map[byte]xproto.Atom{8: xproto.AtomString, 32: xproto.AtomCardinal}[bits]
	if name == "WM_TRANSIENT_FOR" {
		kind = xproto.AtomWindow
	}
	must(0, xproto.ChangePropertyChecked(s.Conn.Conn, xproto.PropModeReplace, window, s.Atom(name), kind,
		bits, uint32(len(value)*8/int(bits)), value).Check())
}

func word(n int) []byte { return []byte{byte(n), byte(n >> 8), byte(n >> 16), byte(n >> 24)} }

func TestEveryNamedKeyArrivesAsItself(t *testing.T) {
	slow.Test(t)
	s := xvfbtest.NewScreen(t, xvfbtest.Bare, 640, 480)
	p, u := s.OpenProgram(left, color.RGBA{}), newUser(t)
	buttons := must(xproto.GetPointerMapping(s.Conn.Conn).Reply()).Map
	buttons[0], buttons[2] = 3, 1 // for the left hand
	must(xproto.SetPointerMapping(s.Conn.Conn, byte(len(buttons)), buttons).Reply())
	u.Strike(Stroke{MoveTo: &image.Point{7, 99}})
	var want []string
	for _, key := range keysym.Named() {
		if !key.IsStop() && key != '+' {
			u.Strike(Stroke{Press: keysym.Chord{key}, Length: 1})
			want = append(want, key.String())
		}
		await(t, "room in the queue", func() bool { return len(u.strokes) < queueLength })
	}
	u.Strike(Stroke{Press: chord("plus")})
	want = append(want, "shift", "=")
	await(t, "the last key", func() bool { return slices.Contains(downs(p), "=") })
	if got := downs(p); !slices.Equal(got, want) || p.Events()[0].At != image.Pt(7, 99) {
		t.Errorf("got  %v\nwant %v\nrefused %v", got, want, u.refusals.all())
	}
}

func TestAKeycodeThatIsAlsoStopIsPassedOver(t *testing.T) {
	s := xvfbtest.NewScreen(t, xvfbtest.Bare, 640, 480)
	s.Press(keysym.Shift) // so that the keymap shown is that of XTEST's keyboard
	shared := s.Keycode('q')
	must(0, xproto.ChangeKeyboardMappingChecked(s.Conn.Conn, 1, shared, 2,
		[]xproto.Keysym{'q', xproto.Keysym(keysym.F9)}).Check())
	u := newUser(t)
	u.holdUntil(t, chord("q"), "a key", func() bool { return isAnyKeyDown(s) })
	if must(xproto.QueryKeymap(s.Conn.Conn).Reply()).Keys[shared/8]&(1<<(shared%8)) != 0 {
		t.Error("it pressed the key for STOP")
	}
}

func TestASpareKeycodeKeepsItsMeaningAWhileAndIsThenFreed(t *testing.T) {
	s := xvfbtest.NewScreen(t, xvfbtest.Bare, 640, 480)
	x := must(openXTest(owner{}, &journal{publish: func() {}})).(*x11)
	defer x.close()
	pass := func(d time.Duration) {
		for code := range x.usedAt {
			x.usedAt[code] = x.usedAt[code].Add(-d)
		}
		must(0, x.rest())
	}
	isBound := func(r rune) bool {
		if _, err := x.resolve(keysym.Of(r), true); err != nil && !errors.Is(err, errNotYet) {
			t.Fatal(err)
		}
		return len(s.Keycodes(uint32(keysym.Of(r)))) == 1
	}
	const first = '一'
	next := first
	for ; isBound(next) && next < first+200; next++ {
		pass(-time.Hour) // however slow this machine is
	}
	if next < first+5 || len(x.Bound) != int(next-first) || !isBound(first) {
		t.Fatalf("%d were bound, and %d still are", next-first, len(x.Bound))
	}
	if pass(keepForReuse); !isBound(next) {
		t.Error("no keycode is used again")
	}
	if pass(1000 * time.Hour); len(s.Keycodes(uint32(keysym.Of(next)))) > 0 || len(x.Bound) > 0 {
		t.Error("they stay bound")
	}
}

func TestNothingIsSentToFoveaItself(t *testing.T) {
	slow.Test(t)
	for _, kind := range []xvfbtest.Kind{xvfbtest.Bare, xvfbtest.Openbox} {
		t.Run(string(kind), func(t *testing.T) {
			s := xvfbtest.NewScreen(t, kind, 640, 480)
			window, page := s.OpenProgram(right, color.RGBA{}), s.OpenProgram(right, color.RGBA{})
			dialog, console := s.OpenProgram(right, color.RGBA{}), s.OpenProgram(right, color.RGBA{})
			setProperty(s, window.Window, "_NET_WM_PID", 32, word(os.Getpid()))
			setProperty(s, page.Window, "_NET_WM_NAME", 8, []byte("CALL · Use · Fovea operator - Chromium"))
			setProperty(s, dialog.Window, "WM_TRANSIENT_FOR", 32, word(int(page.Window)))
			t.Setenv("WINDOWID", strconv.Itoa(int(console.Window)))
			u := newUser(t)
			for i, own := range []*xvfbtest.Program{console, dialog, page, window} {
				focus(t, s, own)
				u.Strike(Stroke{Press: chord("escape")})
				u.Strike(Stroke{Text: "\n"})
				u.Strike(Stroke{MoveTo: &right.Min, Press: chord("left-button")})
				u.Strike(Stroke{Press: chord("wheel-up")})
				await(t, fmt.Sprint("refusals in window ", i),
					func() bool { return len(u.refusals.all()) == 4*i+4 })
				if len(own.Events()) > 0 {
					t.Errorf("window %d got %v", i, own.Events())
				}
				if own != window {
					xproto.UnmapWindow(s.Conn.Conn, own.Window)
				}
			}

			// An overlay of Fovea's does not count, nor does a title that only names it.
			other, overlay := s.OpenProgram(left, color.RGBA{}), s.OpenProgram(left, color.RGBA{})
			setProperty(s, other.Window, "_NET_WM_NAME", 8, []byte("Fovea - Wikipedia"))
			setProperty(s, overlay.Window, "_NET_WM_PID", 32, word(os.Getpid()))
			s.Use("SHAPE")
			top := must(xproto.TranslateCoordinates(s.Conn.Conn, s.Root, s.Root, 9, 99).Reply()).Child
			must(0,
				shape.RectanglesChecked(s.Conn.Conn, shape.SoSet, shape.SkInput, 0, top, 0, 0, nil).Check())
			u.Strike(Stroke{MoveTo: &image.Point{9, 99}, Press: chord("left-button")})
			await(t, "a click beneath the overlay", func() bool { return len(other.Events()) == 2 })

			focus(t, s, other)
			u.holdUntil(t, chord("up"), "a held key", func() bool { return isAnyKeyDown(s) })
			focus(t, s, window)
			u.holdUntil(t, chord("up"), "its release", func() bool {
				return !isAnyKeyDown(s) && len(u.refusals.all()) == 17
			})
			for _, err := range u.refusals.all() {
				if !errors.Is(err, ErrOwnWindow) {
					t.Error(err)
				}
			}
		})
	}
}

func focus(t *testing.T, s *xvfbtest.Screen, p *xvfbtest.Program) {
	await(t, "the focus", func() bool {
		xproto.SetInputFocus(s.Conn.Conn, xproto.InputFocusPointerRoot, p.Window, xproto.TimeCurrentTime)
		return s.Focus() == p.Window
	})
}

func TestTheFrameOfFoveasWindowIsNotClicked(t *testing.T) {
	s := xvfbtest.NewScreen(t, xvfbtest.Openbox, 640, 480)
	own, u := s.OpenProgram(right, color.RGBA{}), newUser(t)
	setProperty(s, own.Window, "_NET_WM_PID", 32, word(os.Getpid()))
	xproto.DeleteProperty(s.Conn.Conn, own.Window, s.Atom("_MOTIF_WM_HINTS"))
	var top int16
	await(t, "a title bar", func() bool {
		top = must(xproto.TranslateCoordinates(s.Conn.Conn, own.Window, s.Root, 0, 0).Reply()).DstY
		return int(top) > right.Min.Y
	})
	u.Strike(Stroke{MoveTo: &image.Point{right.Max.X - 10, int(top) - 10}, Press: chord("left-button")})
	await(t, "a refusal", func() bool { return len(u.refusals.all()) == 1 })
}

func TestTheOperatorsPageAndReportsBearTheirMarks(t *testing.T) {
	for file, want := range map[string]string{
		"../../assets/operator/index.html":     "<title>" + OperatorMark,
		"../../assets/operator/frame/title.js": strconv.Quote(OperatorMark),
		"../report/page/report.html":           "<title>" + reportMark,
	} {
		if !strings.Contains(string(must(os.ReadFile(file))), want) {
			t.Errorf("%s lacks %s", file, want)
		}
	}
}

func TestWithNoDesktopItSaysWhatToDo(t *testing.T) {
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	if _, err := Open(nil, nil); err == nil || !strings.Contains(err.Error(), "set DISPLAY") {
		t.Errorf("got %v", err)
	}
}
