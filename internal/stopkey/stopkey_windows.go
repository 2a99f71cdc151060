package stopkey

import (
	"runtime"
	"slices"
	"unsafe"

	"golang.org/x/sys/windows"

	"fovea/internal/keysym"
)

var (
	user32           = windows.NewLazySystemDLL("user32.dll")
	registerHotKey   = user32.NewProc("RegisterHotKey")
	unregisterHotKey = user32.NewProc("UnregisterHotKey")
	peekMessage      = user32.NewProc("PeekMessageW")
	getAsyncKeyState = user32.NewProc("GetAsyncKeyState")
)

// These are winuser.h's.
const (
	chords   = 16 // of MOD_ALT, MOD_CONTROL, MOD_SHIFT and MOD_WIN
	noRepeat = 0x4000
	wmHotKey = 0x0312
	pmRemove = 1
)

// virtualKeys has a key's own code first. With Ctrl, Pause comes as Break.
var virtualKeys = map[keysym.Key][]uintptr{
	keysym.Pause: {windows.VK_PAUSE, windows.VK_CANCEL},
	keysym.F9:    {windows.VK_F9},
}

func (l *Listener) start(stop func(), _ func(error)) error {
	started := make(chan struct{})
	l.workers.Go(func() {
		runtime.LockOSThread() // a hot key is its thread's
		defer runtime.UnlockOSThread()
		takeHotKeys(func() {}) // gives the thread a message queue, without which Wine crashes
		var ids []uintptr
		l.keys, ids = register()
		close(started)
		if len(l.keys) > 0 {
			l.watch(func() bool { takeHotKeys(stop); return isDown() }, stop)
		}
		for _, id := range ids {
			_, _, _ = unregisterHotKey.Call(0, id) // it is this thread's own
		}
	})
	<-started
	if len(l.keys) == 0 {
		l.workers.Wait()
		return errTaken()
	}
	return nil
}

// register takes each chord that is free, and returns the keys that it got with no modifier.
func register() (keys []keysym.Key, ids []uintptr) {
	for _, key := range keysym.StopKeys {
		for i, code := range virtualKeys[key] {
			for modifiers := range uintptr(chords) {
				id := code*chords + modifiers
				if isOurs, _, _ := registerHotKey.Call(0, id, modifiers|noRepeat, code); isOurs == 0 {
					continue
				}
				ids = append(ids, id)
				if i == 0 && modifiers == 0 {
					keys = append(keys, key)
				}
			}
		}
	}
	return keys, ids
}

func takeHotKeys(stop func()) {
	var message [6]uint64 // a MSG, of which only the coming matters
	for {
		came, _, _ := peekMessage.Call(uintptr(unsafe.Pointer(&message)), 0, wmHotKey, wmHotKey, pmRemove)
		if came == 0 {
			return
		}
		stop()
	}
}

func isDown() bool {
	return slices.ContainsFunc(keysym.StopKeys[:], func(key keysym.Key) bool {
		return slices.ContainsFunc(virtualKeys[key], func(code uintptr) bool {
			state, _, _ := getAsyncKeyState.Call(code)
			return int16(state) < 0
		})
	})
}
