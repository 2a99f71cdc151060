package stopkey

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jezek/xgb/xproto"

	"fovea/internal/keysym"
	"fovea/internal/xconn"
)

// keyboard is the X server's.
type keyboard struct {
	server xconn.Conn
	codes  atomic.Pointer[[]xproto.Keycode] // of the STOP keys, grabbed or not
}

func (l *Listener) start(stop func(), lost func(error)) error {
	if os.Getenv("DISPLAY") == "" {
		return fmt.Errorf("%w without an X11 display", ErrNotOffered)
	}
	server, err := xconn.Open()
	if err != nil {
		return fmt.Errorf("STOP needs a key on the display (%w): check DISPLAY", err)
	}
	// Xwayland is sent keys only while one of its own windows has the focus.
	if server.IsXwayland() {
		server.Close()
		return fmt.Errorf("%w under Wayland", ErrNotOffered)
	}
	k := &keyboard{server: server}
	if l.keys = k.grab(); len(l.keys) == 0 {
		server.Close()
		return errTaken()
	}
	stop = k.afterUngrab(stop)
	var watching sync.WaitGroup
	watching.Go(func() { l.watch(k.isDown, stop) })
	l.workers.Go(func() {
		watching.Wait()
		k.ungrab()
		server.Close()
	})
	l.workers.Go(func() {
		k.read(stop, lost)
		select {
		case <-l.closing:
		default:
			lost(errors.New("the X server has gone"))
		}
	})
	return nil
}

func (k *keyboard) find() (codes []xproto.Keycode) {
	for _, key := range keysym.StopKeys {
		codes = append(codes, k.server.Keycodes(uint32(key))...)
	}
	return codes
}

// grab returns the keys that it got with no modifier, at least.
func (k *keyboard) grab() (keys []keysym.Key) {
	k.codes.Store(new(k.find()))
	for _, key := range keysym.StopKeys {
		for _, code := range k.server.Keycodes(uint32(key)) {
			if k.grabCode(code) {
				keys = append(keys, key)
			}
		}
	}
	return slices.Compact(keys)
}

// grabCode takes what is free. A grab for any modifiers fails as a whole if one chord is taken, and
// desktops have shortcuts such as Alt+F9.
func (k *keyboard) grabCode(code xproto.Keycode) bool {
	grab := func(modifiers uint16) error {
		return xproto.GrabKeyChecked(k.server.Conn, false, k.server.Root, modifiers, code,
			xproto.GrabModeAsync, xproto.GrabModeAsync).Check()
	}
	if grab(xproto.ModMaskAny) == nil {
		return true
	}
	for modifiers := uint16(1); modifiers < 1<<8; modifiers++ {
		xproto.GrabKey(k.server.Conn, false, k.server.Root, modifiers, code,
			xproto.GrabModeAsync, xproto.GrabModeAsync)
	}
	return grab(0) == nil
}

// ungrab waits for the server, so that the next session finds the keys free.
func (k *keyboard) ungrab() {
	_ = xproto.UngrabKeyChecked(k.server.Conn, xproto.GrabAny, k.server.Root, xproto.ModMaskAny).Check()
}

// afterUngrab gives the keyboard back first. While a grabbed key is down all keys come here, and the
// focused program would never hear STOP let go of those that Fovea holds.
func (k *keyboard) afterUngrab(stop func()) func() {
	const patience = 10 * time.Millisecond
	return func() {
		overdue := time.AfterFunc(patience, stop)
		_ = xproto.UngrabKeyboardChecked(k.server.Conn, xproto.TimeCurrentTime).Check()
		if overdue.Stop() {
			stop()
		}
	}
}

// read returns when the connection ends.
func (k *keyboard) read(stop func(), lost func(error)) {
	for {
		event, failure := k.server.WaitForEvent()
		switch e := event.(type) {
		case nil:
			if failure == nil {
				return
			}
		case xproto.KeyPressEvent:
			if slices.Contains(*k.codes.Load(), e.Detail) {
				stop()
			}
		case xproto.MappingNotifyEvent:
			if e.Request == xproto.MappingKeyboard && !slices.Equal(k.find(), *k.codes.Load()) {
				k.regrab(lost)
			}
		}
	}
}

func (k *keyboard) regrab(lost func(error)) {
	k.ungrab()
	if len(k.grab()) == 0 {
		lost(errors.New("the keyboard's new layout has no such key free"))
	}
}

func (k *keyboard) isDown() bool {
	down, err := xproto.QueryKeymap(k.server.Conn).Reply()
	return err == nil && slices.ContainsFunc(*k.codes.Load(), func(code xproto.Keycode) bool {
		return down.Keys[code/8]>>(code%8)&1 == 1
	})
}
