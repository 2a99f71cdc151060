package inject

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
	"github.com/jezek/xgb/xtest"

	"fovea/internal/xconn"
)

// x11 sends input through the XTEST extension.
type x11 struct {
	*journal
	xconn.Conn
	server *xgb.Conn // the same, as the library's requests take it
	xkb    xkb
	us     owner

	nameAtom, processAtom xproto.Atom
	usedAt                [256]time.Time // by keycode
}

func openXTest(us owner, j *journal) (backend, error) {
	server, err := xconn.Open()
	if err != nil {
		return nil, fmt.Errorf("%w: start Fovea from a desktop, or set DISPLAY", err)
	}
	keyboard, err := openXKB(server)
	if err != nil || !server.Has("XTEST") {
		server.Close()
		return nil, errors.New("this X server takes no keys: enable its extensions XTEST and XKEYBOARD")
	}
	return &x11{
		journal: j, Conn: server, server: server.Conn, xkb: keyboard, us: us,
		nameAtom: server.Atom("_NET_WM_NAME"), processAtom: server.Atom("_NET_WM_PID"),
	}, nil
}

func (x *x11) fake(event, detail byte, at image.Point) error {
	short := func(n int) int16 { return int16(min(max(n, 0), math.MaxInt16)) }
	return broken(
		xtest.FakeInputChecked(x.server, event, detail, 0, x.Root, short(at.X), short(at.Y), 0).Check())
}

func (x *x11) send(in input, isDown bool) error {
	event, detail := byte(xproto.KeyPress), byte(in.Code)
	if in.Button == 0 {
		x.usedAt[detail] = time.Now()
	} else {
		// The buttons may have been swapped for the left hand.
		buttons, err := xproto.GetPointerMapping(x.server).Reply()
		if err != nil {
			return broken(err)
		}
		event, detail = xproto.ButtonPress, byte(slices.Index(buttons.Map, byte(in.Button.Button()))+1)
		if detail == 0 {
			detail = byte(in.Button.Button())
		}
	}
	if !isDown {
		event++ // each release follows its press
	}
	return x.fake(event, detail, image.Point{})
}

func (x *x11) move(to image.Point) error { return x.fake(xproto.MotionNotify, 0, to) }

func (x *x11) pointer() (image.Point, error) {
	answer, err := xproto.QueryPointer(x.server, x.Root).Reply()
	if err != nil {
		return image.Point{}, broken(err)
	}
	return image.Pt(int(answer.RootX), int(answer.RootY)), nil
}

func (x *x11) rest() error {
	for { // every client is told of each change of the keymap, and the library's queue would fill
		if event, failure := x.PollForEvent(); event == nil && failure == nil {
			break
		}
	}
	if err := x.relock(); err != nil {
		return err
	}
	return x.unbind(keepBound)
}

func (x *x11) close() {
	_ = x.relock() // nothing more can be done about either
	if len(x.Bound) > 0 {
		time.Sleep(partingTime - time.Since(x.lastUse()))
		_ = x.unbind(0)
	}
	x.Close()
}
