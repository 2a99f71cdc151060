package inject

import (
	"errors"
	"fmt"
	"image"
	"unicode"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"

	"fovea/internal/keysym"
)

// The numbers and structures are those of winuser.h.
const (
	inputMouse, inputKeyboard = 0, 1

	keyExtended, keyUp, keyUnicode = 0x1, 0x2, 0x4

	mouseMove, mouseVirtualDesk, mouseAbsolute = 0x1, 0x4000, 0x8000
	leftDown, rightDown, middleDown            = 0x2, 0x8, 0x20 // each has its up in the next bit
	mouseWheel, mouseSideWheel, wheelDelta     = 0x800, 0x1000, 120

	metricSwapped                                    = 23
	metricLeft, metricTop, metricWidth, metricHeight = 76, 77, 78, 79 // of the virtual screen

	ancestorRoot, ancestorRootOwner = 2, 3
	perMonitorAwareV2               = ^uintptr(3) // -4
)

// mouseInput is INPUT with its largest member, MOUSEINPUT.
type mouseInput struct {
	kind  uint32
	mouse struct {
		x, y, data  int32
		flags, time uint32
		extra       uintptr
	}
}

type keyboardInput struct {
	key, scan   uint16
	flags, time uint32
	extra       uintptr
}

var (
	user32 = windows.NewLazySystemDLL("user32.dll")

	sendInput        = user32.NewProc("SendInput")
	vkKeyScanEx      = user32.NewProc("VkKeyScanExW")
	mapVirtualKeyEx  = user32.NewProc("MapVirtualKeyExW")
	getSystemMetrics = user32.NewProc("GetSystemMetrics")
	getCursorPos     = user32.NewProc("GetCursorPos")
	windowFromPoint  = user32.NewProc("WindowFromPoint")
	getAncestor      = user32.NewProc("GetAncestor")
	// Unlike GetWindowText, it never waits for the window's program.
	getWindowText   = user32.NewProc("InternalGetWindowText")
	setDPIAwareness = user32.NewProc("SetProcessDpiAwarenessContext")
)

// plainKeys and extendedKeys are virtual keys. Without its flag, an arrow would be the keypad's.
var (
	plainKeys = map[keysym.Key]uint32{
		keysym.BackSpace: windows.VK_BACK, keysym.Tab: windows.VK_TAB, keysym.Return: windows.VK_RETURN,
		keysym.Escape: windows.VK_ESCAPE, keysym.Shift: windows.VK_LSHIFT,
		keysym.Control: windows.VK_LCONTROL, keysym.Alt: windows.VK_LMENU,
	}
	extendedKeys = map[keysym.Key]uint32{
		keysym.Left: windows.VK_LEFT, keysym.Up: windows.VK_UP, keysym.Right: windows.VK_RIGHT,
		keysym.Down: windows.VK_DOWN, keysym.Home: windows.VK_HOME, keysym.End: windows.VK_END,
		keysym.PageUp: windows.VK_PRIOR, keysym.PageDown: windows.VK_NEXT,
		keysym.Print:  windows.VK_SNAPSHOT,
		keysym.Insert: windows.VK_INSERT, keysym.Delete: windows.VK_DELETE, keysym.Menu: windows.VK_APPS,
		keysym.Super: windows.VK_LWIN, keysym.Mute: windows.VK_VOLUME_MUTE,
		keysym.VolumeDown: windows.VK_VOLUME_DOWN, keysym.VolumeUp: windows.VK_VOLUME_UP,
		keysym.Play: windows.VK_MEDIA_PLAY_PAUSE, keysym.StopPlaying: windows.VK_MEDIA_STOP,
		keysym.PreviousTrack: windows.VK_MEDIA_PREV_TRACK, keysym.NextTrack: windows.VK_MEDIA_NEXT_TRACK,
		keysym.BrowserBack: windows.VK_BROWSER_BACK, keysym.BrowserForward: windows.VK_BROWSER_FORWARD,
	}
)

// win32 sends input through SendInput.
type win32 struct{ us owner }

func openBackend(us owner, _ *journal) (backend, error) {
	// Places are real pixels, as they are to GLFW. This fails only where it has been set before.
	if setDPIAwareness.Find() == nil {
		_, _, _ = setDPIAwareness.Call(perMonitorAwareV2)
	}
	return win32{us}, nil
}

func endsWithItsProcess() bool { return false }

func terminal() uint64 {
	console, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleWindow").Call()
	// Windows Terminal owns a hidden stand-in for the console's window.
	window, _, _ := getAncestor.Call(console, ancestorRootOwner)
	return uint64(window)
}

func (win32) resolve(key keysym.Key, isText bool) (inputs []input, _ error) {
	thread, _ := windows.GetWindowThreadProcessId(windows.GetForegroundWindow(), nil) // or 0, for ours
	layout := uintptr(windows.GetKeyboardLayout(thread))
	add := func(virtual, flags uint32) { // with its scan code, which games and browsers read
		scan, _, _ := mapVirtualKeyEx.Call(uintptr(virtual), 0, layout)
		inputs = append(inputs, input{Code: virtual, Scan: uint32(scan), Flags: flags})
	}
	r, prints := key.Rune()
	switch {
	case plainKeys[key] != 0:
		add(plainKeys[key], 0)
	case extendedKeys[key] != 0:
		add(extendedKeys[key], keyExtended)
	case key >= keysym.F1 && key <= keysym.F24:
		add(windows.VK_F1+uint32(key-keysym.F1), 0)
	case !prints:
		return nil, fmt.Errorf("the key %#x is not known on Windows: choose another", uint32(key))
	case !isText && r >= 'a' && r <= 'z': // every layout has these virtual keys, Russian too
		add(uint32(unicode.ToUpper(r)), 0)
	default:
		// The low byte is the virtual key, and the high one 1 for Shift, or more for AltGr or no key.
		found, _, _ := vkKeyScanEx.Call(uintptr(r), layout)
		modifiers := uint16(found) >> 8
		if isText || modifiers > 1 || utf16.RuneLen(r) > 1 {
			return unicodeInputs(r), nil
		}
		if modifiers == 1 {
			add(windows.VK_LSHIFT, 0)
		}
		add(uint32(found&0xff), 0)
	}
	return inputs, nil
}

func unicodeInputs(r rune) (inputs []input) {
	for _, unit := range utf16.AppendRune(nil, r) {
		inputs = append(inputs, input{Scan: uint32(unit), Flags: keyUnicode})
	}
	return inputs
}

func (in *mouseInput) send() error {
	if sent, _, err := sendInput.Call(1, uintptr(unsafe.Pointer(in)), unsafe.Sizeof(*in)); sent == 0 {
		return fmt.Errorf("the desktop takes no input (%w): unlock it, or answer its prompt", err)
	}
	return nil
}

func metric(index uintptr) int {
	value, _, _ := getSystemMetrics.Call(index)
	return int(int32(value))
}

func (win32) send(in input, isDown bool) error {
	event := mouseInput{kind: inputMouse}
	switch in.Button {
	case 0:
		event.kind = inputKeyboard
		key := (*keyboardInput)(unsafe.Pointer(&event.mouse))
		*key = keyboardInput{key: uint16(in.Code), scan: uint16(in.Scan), flags: in.Flags}
		if !isDown {
			key.flags |= keyUp
		}
		return event.send()
	case keysym.LeftButton, keysym.RightButton:
		event.mouse.flags = rightDown
		if (in.Button == keysym.LeftButton) == (metric(metricSwapped) == 0) {
			event.mouse.flags = leftDown
		}
	case keysym.MiddleButton:
		event.mouse.flags = middleDown
	case keysym.WheelUp:
		event.mouse.flags, event.mouse.data = mouseWheel, wheelDelta
	case keysym.WheelDown:
		event.mouse.flags, event.mouse.data = mouseWheel, -wheelDelta
	case keysym.WheelLeft:
		event.mouse.flags, event.mouse.data = mouseSideWheel, -wheelDelta
	case keysym.WheelRight:
		event.mouse.flags, event.mouse.data = mouseSideWheel, wheelDelta
	}
	if !isDown {
		if in.Button.IsWheel() {
			return nil
		}
		event.mouse.flags <<= 1
	}
	return event.send()
}

func (win32) move(to image.Point) error {
	width, height := metric(metricWidth), metric(metricHeight)
	if width <= 0 || height <= 0 {
		return errors.New("there is no screen to move the pointer on: connect one")
	}
	// The whole virtual screen is 65536 units each way, and this is the middle of the pixel.
	units := func(pixel, size int) int32 { return int32((2*min(max(pixel, 0), size-1) + 1) << 15 / size) }
	event := mouseInput{kind: inputMouse}
	event.mouse.flags = mouseMove | mouseAbsolute | mouseVirtualDesk
	event.mouse.x = units(to.X-metric(metricLeft), width)
	event.mouse.y = units(to.Y-metric(metricTop), height)
	return event.send()
}

func (win32) pointer() (image.Point, error) {
	var at struct{ x, y int32 }
	if isKnown, _, err := getCursorPos.Call(uintptr(unsafe.Pointer(&at))); isKnown == 0 {
		return image.Point{}, fmt.Errorf("the pointer cannot be found (%w): unlock the desktop", err)
	}
	return image.Pt(int(at.x), int(at.y)), nil
}

func (w win32) hasOwnFocus() bool { return w.isOwn(uintptr(windows.GetForegroundWindow())) }

// isOwnAt passes over a layered window that lets clicks through, as the system does.
func (w win32) isOwnAt(place *image.Point) bool {
	if place == nil {
		at, err := w.pointer()
		if err != nil {
			return false
		}
		place = &at
	}
	// A POINT is passed in one 64-bit word.
	window, _, _ := windowFromPoint.Call(uintptr(uint64(uint32(place.X)) | uint64(uint32(place.Y))<<32))
	return w.isOwn(window)
}

// isOwn counts the parts, menus and dialogs of a window as that window.
func (w win32) isOwn(part uintptr) bool {
	for _, which := range []uintptr{ancestorRoot, ancestorRootOwner} {
		window, _, _ := getAncestor.Call(part, which)
		var process uint32
		if _, err := windows.GetWindowThreadProcessId(windows.HWND(window), &process); err != nil {
			continue // there is no window, or it has just gone
		}
		var title [1024]uint16
		_, _, _ = getWindowText.Call(window, uintptr(unsafe.Pointer(&title)), uintptr(len(title)))
		if w.us.has(uint64(window), process, windows.UTF16ToString(title[:])) {
			return true
		}
	}
	return false
}

func (win32) rest() error { return nil }
func (win32) close()      {}
