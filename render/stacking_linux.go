package render

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jezek/xgb/randr"
	"github.com/jezek/xgb/xfixes"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/xconn"
)

// raiseBurst is how many raises may come at once, before [raisePeriod] holds them back.
const raiseBurst = 20

// stacking keeps a window above all others, and follows the compositor and the monitors. It has its own
// connection and goroutines, since all that takes round trips.
type stacking struct {
	server    xconn.Conn
	window    xproto.Window
	selection xproto.Atom // which a compositor owns
	hasAlpha  bool

	screenEvent, selectionEvent byte

	hasCompositor, isRearranged atomic.Bool

	stirred, closing chan struct{}
	reading, raising sync.WaitGroup
}

func watchStacking(server xconn.Conn, window xproto.Window) *stacking {
	s := &stacking{
		server: server, window: window, stirred: make(chan struct{}, 1), closing: make(chan struct{}),
		selection: server.Atom(fmt.Sprint("_NET_WM_CM_S", server.DefaultScreen)),
	}
	xproto.ChangeWindowAttributes(server.Conn, server.Root, xproto.CwEventMask,
		[]uint32{xproto.EventMaskSubstructureNotify})
	if first, isOffered := server.Use("RANDR"); isOffered {
		s.screenEvent = first + randr.ScreenChangeNotify
		randr.SelectInput(server.Conn, server.Root, randr.NotifyMaskScreenChange)
	}
	// With no word of a compositor's end, the window is drawn as if there were none.
	if first, isOffered := server.Use("XFIXES"); isOffered {
		s.selectionEvent = first + xfixes.SelectionNotify
		xfixes.QueryVersion(server.Conn, 1, 0)
		xfixes.SelectSelectionInput(server.Conn, server.Root, s.selection,
			xfixes.SelectionEventMaskSetSelectionOwner|xfixes.SelectionEventMaskSelectionWindowDestroy|
				xfixes.SelectionEventMaskSelectionClientClose)
		geometry, err := xproto.GetGeometry(server.Conn, xproto.Drawable(window)).Reply()
		s.hasAlpha = err == nil && geometry.Depth == 32
		owner, err := xproto.GetSelectionOwner(server.Conn, s.selection).Reply()
		s.hasCompositor.Store(err == nil && owner.Owner != xproto.WindowNone)
	}
	s.reading.Go(s.read)
	s.raising.Go(s.stayOnTop)
	return s
}

func (s *stacking) isComposited() bool { return s.hasAlpha && s.hasCompositor.Load() }

func (s *stacking) read() {
	for {
		event, failure := s.server.WaitForEvent()
		switch e := event.(type) {
		case nil:
			if failure == nil {
				return
			}
		case xconn.ExtensionEvent:
			switch e.Code() {
			case s.selectionEvent:
				owner := xfixes.SelectionNotifyEventNew(e).(xfixes.SelectionNotifyEvent).Owner
				s.hasCompositor.Store(owner != xproto.WindowNone)
			case s.screenEvent:
				s.isRearranged.Store(true)
			}
		case xproto.MapNotifyEvent, xproto.ConfigureNotifyEvent, xproto.CirculateNotifyEvent,
			xproto.CreateNotifyEvent, xproto.ReparentNotifyEvent:
			select {
			case s.stirred <- struct{}{}:
			default:
			}
		}
	}
}

func (s *stacking) stayOnTop() {
	var due time.Time // when the raises so far would have ended, at one a period
	for {
		select {
		case <-s.closing:
			return
		case <-s.stirred:
		}
		if !s.isCovered() {
			continue
		}
		xproto.ConfigureWindow(s.server.Conn, s.window, xproto.ConfigWindowStackMode,
			[]uint32{xproto.StackModeAbove})
		due = time.Now().Add(max(time.Until(due), 0) + raisePeriod)
		select {
		case <-s.closing:
		case <-time.After(time.Until(due) - raiseBurst*raisePeriod):
		}
	}
}

// isCovered reports whether a window that can be seen lies higher.
func (s *stacking) isCovered() bool {
	tree, err := xproto.QueryTree(s.server.Conn, s.server.Root).Reply()
	if err != nil {
		return false
	}
	for i := len(tree.Children) - 1; i >= 0 && tree.Children[i] != s.window; i-- {
		other, err := xproto.GetWindowAttributes(s.server.Conn, tree.Children[i]).Reply()
		if err == nil && other.MapState == xproto.MapStateViewable &&
			other.Class == xproto.WindowClassInputOutput {
			return true
		}
	}
	return false
}

func (s *stacking) close() {
	close(s.closing)
	s.raising.Wait()
	s.server.Close()
	s.reading.Wait()
}
