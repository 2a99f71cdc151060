package inject

import (
	"image"
	"slices"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
)

// An error in this file means that a window has just gone, or the server, which sending then notices.

func (x *x11) hasOwnFocus() bool {
	focus, err := xproto.GetInputFocus(x.server).Reply()
	if err != nil {
		return false
	}
	// With no window manager, keys go where the pointer is.
	if focus.Focus == xproto.InputFocusPointerRoot || focus.Focus == x.Root {
		return x.isOwnAt(nil)
	}
	var line []xproto.Window
	for window := focus.Focus; window != x.Root && window != xproto.WindowNone; {
		tree, err := xproto.QueryTree(x.server, window).Reply()
		if err != nil {
			break
		}
		line, window = append(line, window), tree.Parent
	}
	return x.isAnyOwn(line)
}

// isOwnAt counts a window's frame too, which has a button that closes it. The server passes over a
// window whose input region lacks the place.
func (x *x11) isOwnAt(place *image.Point) bool {
	if place == nil {
		at, err := x.pointer()
		if err != nil {
			return false
		}
		place = &at
	}
	top, err := xproto.TranslateCoordinates(x.server, x.Root, x.Root, int16(place.X),
		int16(place.Y)).Reply()
	if err != nil || top.Child == xproto.WindowNone {
		return false
	}
	children := x.childrenOf([]xproto.Window{top.Child})
	// Some window managers put a wrapper between the frame and the program's window.
	return x.isAnyOwn(slices.Concat([]xproto.Window{top.Child}, children, x.childrenOf(children)))
}

func (x *x11) childrenOf(windows []xproto.Window) (children []xproto.Window) {
	var asked []xproto.QueryTreeCookie
	for _, window := range windows {
		asked = append(asked, xproto.QueryTree(x.server, window))
	}
	for _, cookie := range asked {
		if tree, err := cookie.Reply(); err == nil {
			children = append(children, tree.Children...)
		}
	}
	return children
}

// isAnyOwn counts the menus and dialogs of a window as that window.
func (x *x11) isAnyOwn(windows []xproto.Window) bool {
	for _, parent := range x.properties(windows, xproto.AtomWmTransientFor) {
		if number(parent) != 0 {
			windows = append(windows, xproto.Window(number(parent)))
		}
	}
	processes := x.properties(windows, x.processAtom)
	titles, oldTitles := x.properties(windows, x.nameAtom), x.properties(windows, xproto.AtomWmName)
	for i, window := range windows {
		if x.us.has(uint64(window), number(processes[i]), string(titles[i])+"\n"+string(oldTitles[i])) {
			return true
		}
	}
	return false
}

// properties returns one value for each window, which is empty if it has none.
func (x *x11) properties(windows []xproto.Window, name xproto.Atom) [][]byte {
	const mostWords = 1024
	var asked []xproto.GetPropertyCookie
	for _, window := range windows {
		asked = append(asked,
			xproto.GetProperty(x.server, false, window, name, xproto.AtomAny, 0, mostWords))
	}
	values := make([][]byte, len(windows))
	for i, cookie := range asked {
		if property, err := cookie.Reply(); err == nil {
			values[i] = property.Value
		}
	}
	return values
}

func number(value []byte) uint32 {
	if len(value) < 4 {
		return 0
	}
	return xgb.Get32(value)
}
