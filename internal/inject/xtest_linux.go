package inject

import (
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
	"github.com/jezek/xgb/xtest"
)

// The library would print a complaint about every server that needs no authority file.
func init() { xgb.Logger.SetOutput(io.Discard) }

// x11 sends input through the XTEST extension.
type x11 struct {
	*journal
	server *xgb.Conn
	root   xproto.Window
	xkb    xkb
	us     owner

	nameAtom, processAtom xproto.Atom
	usedAt                [256]time.Time // by keycode
}

func openXTest(us owner, j *journal) (backend, error) {
	server, err := xgb.NewConn()
	if err != nil {
		return nil, fmt.Errorf("there is no desktop to send keys to (%w): start Fovea from one, or set "+
			"DISPLAY", err)
	}
	x := &x11{journal: j, server: server, root: xproto.Setup(server).DefaultScreen(server).Root, us: us}
	if err = xtest.Init(server); err == nil {
		x.xkb, err = openXKB(server)
	}
	if err == nil {
		x.nameAtom, err = x.atom("_NET_WM_NAME")
	}
	if err == nil {
		x.processAtom, err = x.atom("_NET_WM_PID")
	}
	if err != nil {
		x.disconnect()
		return nil, fmt.Errorf("this X server takes no keys (%w): enable XTEST and XKEYBOARD in it", err)
	}
	return x, nil
}

func (x *x11) atom(name string) (xproto.Atom, error) {
	answer, err := xproto.InternAtom(x.server, false, uint16(len(name)), name).Reply()
	if err != nil {
		return 0, err
	}
	return answer.Atom, nil
}

func (x *x11) fake(event, detail byte, at image.Point) error {
	short := func(n int) int16 { return int16(min(max(n, 0), math.MaxInt16)) }
	return broken(
		xtest.FakeInputChecked(x.server, event, detail, 0, x.root, short(at.X), short(at.Y), 0).Check())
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
	answer, err := xproto.QueryPointer(x.server, x.root).Reply()
	if err != nil {
		return image.Point{}, broken(err)
	}
	return image.Pt(int(answer.RootX), int(answer.RootY)), nil
}

func (x *x11) rest() error {
	for { // every client is told of each change of the keymap, and the library's queue would fill
		if event, failure := x.server.PollForEvent(); event == nil && failure == nil {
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
	x.disconnect()
}

func (x *x11) disconnect() {
	x.server.Close()
	for { // until the library's goroutines have let go of the connection
		if event, failure := x.server.WaitForEvent(); event == nil && failure == nil {
			return
		}
	}
}
