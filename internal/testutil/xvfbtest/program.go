package xvfbtest

import (
	"image"
	"image/color"
	"slices"
	"sync"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
	"github.com/jezek/xgb/xtest"

	"fovea/internal/keysym"
	"fovea/internal/xconn"
)

// Event is a key or a mouse button that went down or came up in a [Program].
type Event struct {
	Key       keysym.Key // the first on its key, whatever the modifiers
	IsDown    bool
	At        image.Point // the pointer, on the screen
	Modifiers uint16      // as X11 has them
}

// Program stands for someone else's: a window of one colour that logs its keys and clicks.
type Program struct {
	Window xproto.Window
	server xconn.Conn

	mutex       sync.Mutex
	events      []Event
	focusLosses int
}

// OpenProgram shows an undecorated window until the test ends, and gives it the focus.
func (s *Screen) OpenProgram(bounds image.Rectangle, colour color.RGBA) *Program {
	s.t.Helper()
	p := s.open(bounds, colour, 0)
	Await(s.t, "the focus", func() bool {
		xproto.SetInputFocus(p.server.Conn, xproto.InputFocusPointerRoot, p.Window, xproto.TimeCurrentTime)
		return s.Focus() == p.Window
	})
	return p
}

// OpenMenu shows a window that no window manager sees, and that grabs the keyboard as menus do.
func (s *Screen) OpenMenu(bounds image.Rectangle, colour color.RGBA) *Program {
	s.t.Helper()
	p := s.open(bounds, colour, 1)
	Await(s.t, "the keyboard", func() bool {
		grab, err := xproto.GrabKeyboard(p.server.Conn, false, p.Window, xproto.TimeCurrentTime,
			xproto.GrabModeAsync, xproto.GrabModeAsync).Reply()
		return err == nil && grab.Status == xproto.GrabStatusSuccess
	})
	return p
}

func (s *Screen) open(b image.Rectangle, colour color.RGBA, overrideRedirect uint32) *Program {
	s.t.Helper()
	p := &Program{server: connect(s.t)}
	var reading sync.WaitGroup
	reading.Go(p.read)
	s.t.Cleanup(func() {
		p.server.Close()
		reading.Wait()
	})
	server := p.server.Conn
	p.Window, _ = xproto.NewWindowId(server) // a new connection has ids to spare
	const events = xproto.EventMaskKeyPress | xproto.EventMaskKeyRelease | xproto.EventMaskButtonPress |
		xproto.EventMaskButtonRelease | xproto.EventMaskFocusChange
	pixel := uint32(colour.R)<<16 | uint32(colour.G)<<8 | uint32(colour.B)
	xproto.CreateWindow(server, 0, p.Window, s.Root, int16(b.Min.X), int16(b.Min.Y), uint16(b.Dx()),
		uint16(b.Dy()), 0, xproto.WindowClassInputOutput, 0,
		xproto.CwBackPixel|xproto.CwOverrideRedirect|xproto.CwEventMask,
		[]uint32{pixel, overrideRedirect, events})
	const noDecorations, placedByUser = 2, 1 // flags, in the first word of each
	motif := s.Atom("_MOTIF_WM_HINTS")
	p.setHints(motif, motif, noDecorations, 5)
	p.setHints(xproto.AtomWmNormalHints, xproto.AtomWmSizeHints, placedByUser, 18)
	xproto.MapWindow(server, p.Window)
	Await(s.t, "the window", func() bool {
		window, err := xproto.GetWindowAttributes(server, p.Window).Reply()
		return err == nil && window.MapState == xproto.MapStateViewable
	})
	return p
}

func (p *Program) setHints(name, kind xproto.Atom, flags, words uint32) {
	data := make([]byte, 4*words)
	xgb.Put32(data, flags)
	xproto.ChangeProperty(p.server.Conn, xproto.PropModeReplace, p.Window, name, kind, 32, words, data)
}

func (p *Program) read() {
	for {
		event, failure := p.server.WaitForEvent()
		switch e := event.(type) {
		case nil:
			if failure == nil {
				return
			}
		case xproto.KeyPressEvent:
			p.logKey(e, true)
		case xproto.KeyReleaseEvent:
			p.logKey(xproto.KeyPressEvent(e), false)
		case xproto.ButtonPressEvent:
			p.logButton(e, true)
		case xproto.ButtonReleaseEvent:
			p.logButton(xproto.ButtonPressEvent(e), false)
		case xproto.FocusOutEvent:
			p.mutex.Lock()
			if e.Mode == xproto.NotifyModeNormal && e.Detail != xproto.NotifyDetailPointer {
				p.focusLosses++
			}
			p.mutex.Unlock()
		}
	}
}

func (p *Program) logKey(e xproto.KeyPressEvent, isDown bool) {
	if keys, err := xproto.GetKeyboardMapping(p.server.Conn, e.Detail, 1).Reply(); err == nil {
		p.log(Event{keysym.Key(keys.Keysyms[0]), isDown, image.Pt(int(e.RootX), int(e.RootY)), e.State})
	}
}

func (p *Program) logButton(e xproto.ButtonPressEvent, isDown bool) {
	button := keysym.LeftButton + keysym.Key(e.Detail) - 1
	p.log(Event{button, isDown, image.Pt(int(e.RootX), int(e.RootY)), e.State})
}

func (p *Program) log(e Event) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.events = append(p.events, e)
}

// Events returns all that has come so far. A key that is held repeats, as a release and a press.
func (p *Program) Events() []Event {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return slices.Clone(p.events)
}

// FocusLosses counts the times that another window took the focus.
func (p *Program) FocusLosses() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.focusLosses
}

// Focus returns the window that has it.
func (s *Screen) Focus() xproto.Window {
	s.t.Helper()
	reply, err := xproto.GetInputFocus(s.Conn.Conn).Reply()
	if err != nil {
		s.t.Fatal(err)
	}
	return reply.Focus
}

// Click clicks the left button at a point, as a person would.
func (s *Screen) Click(at image.Point) {
	s.t.Helper()
	s.fake(xproto.MotionNotify, 0, at)
	s.fake(xproto.ButtonPress, 1, at)
	s.fake(xproto.ButtonRelease, 1, at)
}

// Press presses keys in order and lets them go at once.
func (s *Screen) Press(keys ...keysym.Key) {
	s.t.Helper()
	s.Hold(keys...)()
}

// Hold presses keys in order, as a person would.
func (s *Screen) Hold(keys ...keysym.Key) (release func()) {
	s.t.Helper()
	for _, key := range keys {
		s.fake(xproto.KeyPress, byte(s.Keycode(key)), image.Point{})
	}
	return func() {
		for _, key := range slices.Backward(keys) {
			s.fake(xproto.KeyRelease, byte(s.Keycode(key)), image.Point{})
		}
	}
}

// Keycode returns the first key that has a keysym.
func (s *Screen) Keycode(key keysym.Key) xproto.Keycode {
	s.t.Helper()
	codes := s.Keycodes(uint32(key))
	if len(codes) == 0 {
		s.t.Fatalf("the keyboard has no %v", key)
	}
	return codes[0]
}

func (s *Screen) fake(kind, detail byte, at image.Point) {
	s.t.Helper()
	err := xtest.FakeInputChecked(s.Conn.Conn, kind, detail, 0, s.Root, int16(at.X), int16(at.Y),
		0).Check()
	if err != nil {
		s.t.Fatal(err)
	}
}
