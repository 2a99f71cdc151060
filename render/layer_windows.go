package render

/*
#cgo LDFLAGS: -lgdi32
#include <windows.h>

// A layered window shows nothing until it has attributes, and only a layered one lets clicks through to
// other programs. Its alpha comes from GLFW's transparent framebuffer.
static BOOL detach(HWND window) {
	LONG_PTR style = GetWindowLongPtrW(window, GWL_EXSTYLE) & ~WS_EX_APPWINDOW;
	SetWindowLongPtrW(window, GWL_EXSTYLE,
		style | WS_EX_LAYERED | WS_EX_TRANSPARENT | WS_EX_NOACTIVATE | WS_EX_TOOLWINDOW);
	return SetLayeredWindowAttributes(window, 0, 255, LWA_ALPHA);
}

static void cover(HWND window, int x, int y, int width, int height) {
	SetWindowPos(window, HWND_TOPMOST, x, y, width, height,
		SWP_NOACTIVATE | SWP_FRAMECHANGED | SWP_SHOWWINDOW);
}

static void stay_on_top(HWND window) {
	HWND above = GetWindow(window, GW_HWNDPREV);
	for (int i = 0; above && !IsWindowVisible(above) && i < 1000; i++)
		above = GetWindow(above, GW_HWNDPREV);
	if (above) SetWindowPos(window, HWND_TOPMOST, 0, 0, 0, 0, SWP_NOACTIVATE | SWP_NOMOVE | SWP_NOSIZE);
}

// The first two rectangles are room for the header.
static void reshape(HWND window, RECT *rectangles, DWORD count) {
	RECT bounds;
	GetClientRect(window, &bounds);
	RGNDATA *data = (RGNDATA *)rectangles;
	data->rdh = (RGNDATAHEADER){sizeof data->rdh, RDH_RECTANGLES, count - 2, 0, bounds};
	HRGN region = ExtCreateRegion(NULL, count * sizeof(RECT), data);
	if (region && !SetWindowRgn(window, region, TRUE)) DeleteObject(region);
}
*/
import "C"

import (
	"image"
	"time"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// layer is a layered, topmost tool window that is never activated.
type layer struct {
	window     C.HWND
	hasAlpha   bool
	rectangles []C.RECT
	raised     time.Time
	screen     [4]C.int // the virtual one, round all monitors
}

func newLayer(window *glfw.Window) (*layer, error) {
	l := &layer{
		window:   C.HWND(unsafe.Pointer(window.GetWin32Window())),
		hasAlpha: window.GetAttrib(glfw.TransparentFramebuffer) == glfw.True,
	}
	if C.detach(l.window) == 0 {
		return nil, noDesktop("Windows refused a layered window", "update the graphics driver")
	}
	return l, nil
}

func (l *layer) cover(b image.Rectangle) {
	C.cover(l.window, C.int(b.Min.X), C.int(b.Min.Y), C.int(b.Dx()), C.int(b.Dy()))
}

func (l *layer) reshape(rectangles []image.Rectangle) {
	l.rectangles = append(l.rectangles[:0], C.RECT{}, C.RECT{})
	for _, r := range rectangles {
		l.rectangles = append(l.rectangles,
			C.RECT{C.LONG(r.Min.X), C.LONG(r.Min.Y), C.LONG(r.Max.X), C.LONG(r.Max.Y)})
	}
	C.reshape(l.window, &l.rectangles[0], C.DWORD(len(l.rectangles)))
}

// Since Windows 8 the compositor cannot be switched off.
func (l *layer) isComposited() bool { return l.hasAlpha }

// poll goes back above a later topmost window, such as a menu. It also looks for a new mode, of which
// GLFW does not tell.
func (l *layer) poll() (mayBeRearranged bool) {
	if time.Since(l.raised) < raisePeriod {
		return false
	}
	C.stay_on_top(l.window)
	before := l.screen
	l.raised, l.screen = time.Now(), [...]C.int{
		C.GetSystemMetrics(C.SM_XVIRTUALSCREEN), C.GetSystemMetrics(C.SM_YVIRTUALSCREEN),
		C.GetSystemMetrics(C.SM_CXVIRTUALSCREEN), C.GetSystemMetrics(C.SM_CYVIRTUALSCREEN),
	}
	return l.screen != before
}

func (*layer) close() {}
