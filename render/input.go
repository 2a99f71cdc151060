package render

import (
	"image"

	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/paradigm"
)

// Input is what the person at the window has done.
type Input struct {
	// Quit is set from the moment that Escape is pressed or the window is asked to close.
	Quit bool
	// Pointer is where the pointer was last seen.
	Pointer paradigm.Point
	// PointerMoved tells that the pointer moved over the window since the last poll. A window that
	// opens or moves under a resting pointer does not count.
	PointerMoved bool
	// Key is what the arrow key that is held down would have a robot do.
	Key paradigm.Action
	// Enter tells that this key was pressed since the last poll.
	Enter bool
}

// inputState is what the window system's callbacks leave for the next poll.
type inputState struct {
	reshaped    bool
	pointerSeen bool
	enter       bool
	inWindow    image.Point
	onDesktop   image.Point // as of the last poll
}

func (w *Window) listen() {
	x, y := w.glfw.GetCursorPos()
	w.input.inWindow = image.Pt(int(x), int(y))
	w.input.onDesktop = w.input.inWindow.Add(w.place.Min)

	reshaped := func(*glfw.Window, int, int) { w.input.reshaped = true }
	glfw.SetMonitorCallback(w.onMonitor)
	w.glfw.SetPosCallback(reshaped)
	w.glfw.SetSizeCallback(reshaped)
	w.glfw.SetFramebufferSizeCallback(reshaped)
	w.glfw.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		w.input.inWindow, w.input.pointerSeen = image.Pt(int(x), int(y)), true
	})
	w.glfw.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, a glfw.Action, _ glfw.ModifierKey) {
		if key == glfw.KeyEscape && a == glfw.Press {
			w.glfw.SetShouldClose(true)
		}
		w.input.enter = w.input.enter || (key == glfw.KeyEnter || key == glfw.KeyKPEnter) && a == glfw.Press
	})
}

// Poll handles the window's events without waiting. Call it once a frame.
func (w *Window) Poll() Input {
	glfw.PollEvents()
	if w.layer != nil && (w.layer.poll() || w.input.reshaped) && w.err == nil {
		w.followMonitor()
	}
	if w.input.reshaped && w.err != nil {
		w.glfw.Hide()
	} else if w.input.reshaped {
		w.measure()
	}
	moved := false
	if w.input.pointerSeen {
		onDesktop := w.input.inWindow.Add(w.place.Min)
		// While the window moves, the two places may be of different moments.
		moved = onDesktop != w.input.onDesktop && !w.input.reshaped
		w.input.onDesktop = onDesktop
	}
	enter := w.input.enter
	w.input.reshaped, w.input.pointerSeen, w.input.enter = false, false, false
	return Input{
		Quit:         w.glfw.ShouldClose(),
		Pointer:      w.inScene(w.input.inWindow),
		PointerMoved: moved,
		Key:          w.heldKey(),
		Enter:        enter,
	}
}

func (w *Window) heldKey() paradigm.Action {
	actions := [...]paradigm.Action{
		paradigm.TurnLeft, paradigm.TurnRight, paradigm.Backward, paradigm.Forward,
	}
	for i, key := range [...]glfw.Key{glfw.KeyLeft, glfw.KeyRight, glfw.KeyDown, glfw.KeyUp} {
		if w.glfw.GetKey(key) == glfw.Press {
			return actions[i]
		}
	}
	return ""
}
