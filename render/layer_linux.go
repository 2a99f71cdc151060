package render

/*
#cgo LDFLAGS: -lX11 -lXext
#include <X11/Xlib.h>
#include <X11/extensions/shape.h>
*/
import "C"

import (
	"image"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/jezek/xgb"
	"github.com/jezek/xgb/shape"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/xconn"
)

// layer is a window that the window manager never sees, so that it gets no frame, no focus and no
// place in the task bar.
//
// Its place and shape go through GLFW's own connection, where they keep their order with the swaps.
type layer struct {
	*stacking
	display    *C.Display
	window     C.Window
	rectangles []C.XRectangle
}

func newLayer(window *glfw.Window) (*layer, error) {
	server, err := xconn.Open()
	if err != nil {
		return nil, err
	}
	id := xproto.Window(window.GetX11Window())
	if err := detach(server, id); err != nil {
		server.Close()
		return nil, err
	}
	display := (*C.Display)(unsafe.Pointer(glfw.GetX11Display()))
	return &layer{stacking: watchStacking(server, id), display: display, window: C.Window(id)}, nil
}

// detach takes a hidden window from the window manager and the pointer.
func detach(server xconn.Conn, window xproto.Window) error {
	if server.IsXwayland() {
		return noDesktop("under Wayland Fovea can neither be sure to stay on top nor hear a STOP key",
			"log in to an X11 (Xorg) session")
	}
	if !hasInputShapes(server) {
		return noDesktop("the X server has no Shape extension 1.1 to let clicks through", "switch it on")
	}
	shape.Rectangles(server.Conn, shape.SoSet, shape.SkInput, xproto.ClipOrderingUnsorted, window, 0, 0,
		nil)
	set := func(name string, kind xproto.Atom, value uint32) {
		var data [4]byte
		xgb.Put32(data[:], value)
		xproto.ChangeProperty(server.Conn, xproto.PropModeReplace, window, server.Atom(name), kind, 32, 1,
			data[:])
	}
	// Compositors shade, dim and fade ordinary windows, and stand aside for one that fills the screen.
	const never, opaque = 2, 0xffffffff
	set("_NET_WM_WINDOW_TYPE", xproto.AtomAtom, uint32(server.Atom("_NET_WM_WINDOW_TYPE_NOTIFICATION")))
	set("_NET_WM_BYPASS_COMPOSITOR", xproto.AtomCardinal, never)
	set("_NET_WM_WINDOW_OPACITY", xproto.AtomCardinal, opaque)
	set("_COMPTON_SHADOW", xproto.AtomCardinal, 0)
	return xproto.ChangeWindowAttributesChecked(server.Conn, window, xproto.CwOverrideRedirect,
		[]uint32{1}).Check()
}

func hasInputShapes(server xconn.Conn) bool {
	if !server.Has("SHAPE") {
		return false
	}
	version, err := shape.QueryVersion(server.Conn).Reply()
	return err == nil && (version.MajorVersion > 1 || version.MinorVersion >= 1)
}

// cover shows the window over a part of the desktop.
func (l *layer) cover(b image.Rectangle) {
	C.XMoveResizeWindow(l.display, l.window, C.int(b.Min.X), C.int(b.Min.Y), C.uint(b.Dx()),
		C.uint(b.Dy()))
	C.XMapRaised(l.display, l.window)
	C.XSync(l.display, C.False)
}

// reshape waits for no answer.
func (l *layer) reshape(rectangles []image.Rectangle) {
	const mostARequest = 32000 // 8 bytes each, in 256 KiB
	l.rectangles = l.rectangles[:0]
	for _, r := range rectangles {
		l.rectangles = append(l.rectangles,
			C.XRectangle{C.short(r.Min.X), C.short(r.Min.Y), C.ushort(r.Dx()), C.ushort(r.Dy())})
	}
	for rest, how := l.rectangles, C.int(C.ShapeSet); len(rest) > 0 || how == C.ShapeSet; {
		count := min(len(rest), mostARequest)
		C.XShapeCombineRectangles(l.display, l.window, C.ShapeBounding, 0, 0, unsafe.SliceData(rest),
			C.int(count), how, C.YXBanded)
		rest, how = rest[count:], C.ShapeUnion
	}
	C.XFlush(l.display)
}

// poll reports whether the monitors may have changed.
func (l *layer) poll() bool { return l.isRearranged.Swap(false) }
