package freeuse

import (
	"time"

	"fovea/internal/inject"
	"fovea/internal/keysym"
	"fovea/internal/pointer"
	"fovea/paradigm"
)

// switchTime outlasts the acceptance time of scanning software as it is usually set, and ends before
// any system repeats a key.
const switchTime = 200 * time.Millisecond

// computer is the participant's work in other programs.
type computer struct {
	pointer  *pointer.Pointer
	refusals int // that the participant has been told of
}

// maySendKeys reports whether a choice on this page would reach another program.
func (u *Use) maySendKeys() bool {
	return u.layout.SendsKeys(u.pages.index) && u.session.HasKeys() && u.session.Latch.IsArmed()
}

// lacksKeys reports whether a page for other programs cannot work them.
func (u *Use) lacksKeys() bool {
	if !u.page().Keys {
		return false
	}
	_, isDesktop := u.session.Desktop()
	return u.hasPages() && !u.maySendKeys() || u.situation.Grid != nil && !isDesktop
}

// canInput reports whether a target for another program would do anything now. A layout's only page
// flickers while the outputs are disarmed, so that the operator can watch before arming.
func (u *Use) canInput(t *paradigm.Target) bool {
	if !t.Input.Points() {
		return u.maySendKeys() || !u.hasPages()
	}
	screen, isDesktop := u.session.Desktop()
	return isDesktop && u.maySendKeys() && u.computer.pointer.Can(t.Input, screen)
}

// input does what happens once. A key that is held goes through the gate instead.
func (u *Use) input(t *paradigm.Target) {
	if !u.maySendKeys() {
		return
	}
	var stroke inject.Stroke
	switch in := t.Input; {
	case in.Points():
		screen, _ := u.session.Desktop()
		var next int
		stroke, next = u.computer.pointer.Do(in, u.layout, u.pages.index, screen)
		if next != u.pages.index {
			u.turnFrom(t, next)
		}
	case in.Switch != "":
		stroke.Press, _ = keysym.ParseChord(in.Switch) // the layout has been checked
		stroke.Length = switchTime
	case in.Press != "":
		stroke.Press, _ = keysym.ParseChord(in.Press)
	default:
		stroke.Text = in.Type
	}
	u.session.Strike(stroke)
	u.writing.loseCursor()
}

// retype makes the same change in the other program as a key has made to the text before the cursor.
func (u *Use) retype(t *paradigm.Target, before, after string, hasOnlyMoved bool) {
	if !u.maySendKeys() {
		return
	}
	was, is, same := []rune(before), []rune(after), 0
	for same < min(len(was), len(is)) && was[same] == is[same] {
		same++
	}
	stroke := inject.Stroke{Text: string(is[same:])}
	if len(was) > same {
		stroke.Press, stroke.Times = keysym.Chord{keysym.BackSpace}, len(was)-same
	}
	switch {
	case before == after: // at the end of what Fovea knows, these go on into the program's own text
		stroke.Press = map[paradigm.Key]keysym.Chord{
			paradigm.Backspace: {keysym.BackSpace}, paradigm.CursorLeft: {keysym.Left},
			paradigm.CursorRight: {keysym.Right}, paradigm.WordLeft: {keysym.Control, keysym.Left},
			paradigm.WordRight: {keysym.Control, keysym.Right},
		}[t.Key]
		if stroke.Press != nil {
			u.writing.loseCursor()
		}
	case hasOnlyMoved && len(was) > same:
		stroke.Press = keysym.Chord{keysym.Left}
	case hasOnlyMoved:
		stroke = inject.Stroke{Press: keysym.Chord{keysym.Right}, Times: len(is) - same}
	}
	u.session.Strike(stroke)
}

// followRefusals tells why nothing happened.
func (u *Use) followRefusals() {
	count, isOwnWindow := u.session.Refusals()
	if count == u.computer.refusals {
		return
	}
	u.computer.refusals, u.shown.isStale = count, true
	u.writing.loseCursor()
	if u.tell(notSent); isOwnWindow {
		u.tell(ownWindow)
	}
}
