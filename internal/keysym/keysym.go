// Package keysym names the keys and mouse buttons that a layout may send to another program.
//
// The numbers are those of X11's keysymdef.h and XF86keysym.h, which Wayland's portal takes too.
package keysym

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Key is a keysym.
type Key uint32

// The keys that have no character.
const (
	BackSpace Key = 0xff08
	Tab       Key = 0xff09
	Return    Key = 0xff0d
	Pause     Key = 0xff13
	Escape    Key = 0xff1b
	Left      Key = 0xff51
	Up        Key = 0xff52
	Right     Key = 0xff53
	Down      Key = 0xff54
	Home      Key = 0xff50
	PageUp    Key = 0xff55
	PageDown  Key = 0xff56
	End       Key = 0xff57
	Print     Key = 0xff61
	Insert    Key = 0xff63
	Menu      Key = 0xff67
	Delete    Key = 0xffff
	F1        Key = 0xffbe
	F9        Key = F1 + 8
	F24       Key = F1 + 23
	Shift     Key = 0xffe1
	Control   Key = 0xffe3
	Alt       Key = 0xffe9
	Super     Key = 0xffeb

	VolumeDown     Key = 0x1008ff11
	Mute           Key = 0x1008ff12
	VolumeUp       Key = 0x1008ff13
	Play           Key = 0x1008ff14
	StopPlaying    Key = 0x1008ff15
	PreviousTrack  Key = 0x1008ff16
	NextTrack      Key = 0x1008ff17
	BrowserBack    Key = 0x1008ff26
	BrowserForward Key = 0x1008ff27
)

// The mouse's buttons, and one notch of its wheel in each direction. They are X11's buttons 1 to 7.
const (
	LeftButton Key = 0xfee9 + iota // XK_Pointer_Button1
	MiddleButton
	RightButton
	WheelUp
	WheelDown
	WheelLeft
	WheelRight
)

// unicodeBase is added to a code point beyond Latin-1.
const unicodeBase = 0x01000000

// StopKeys work STOP from any program, so Fovea never sends them.
var StopKeys = [...]Key{Pause, F9}

var named = func() map[string]Key {
	names := map[string]Key{
		"backspace": BackSpace, "tab": Tab, "enter": Return, "pause": Pause, "escape": Escape,
		"left": Left, "up": Up, "right": Right, "down": Down, "space": ' ', "plus": '+',
		"home": Home, "end": End, "page-up": PageUp, "page-down": PageDown,
		"print": Print, "insert": Insert, "menu": Menu, "delete": Delete,
		"shift": Shift, "ctrl": Control, "alt": Alt, "super": Super,
		"volume-down": VolumeDown, "mute": Mute, "volume-up": VolumeUp,
		"play": Play, "stop-playing": StopPlaying, "previous-track": PreviousTrack, "next-track": NextTrack,
		"browser-back": BrowserBack, "browser-forward": BrowserForward,
		"left-button": LeftButton, "middle-button": MiddleButton, "right-button": RightButton,
		"wheel-up": WheelUp, "wheel-down": WheelDown, "wheel-left": WheelLeft, "wheel-right": WheelRight,
	}
	for k := F1; k <= F24; k++ {
		names[fmt.Sprint("f", uint32(k-F1+1))] = k
	}
	return names
}()

// Named returns every key that has a name, in the order of the names.
func Named() (keys []Key) {
	for _, name := range slices.Sorted(maps.Keys(named)) {
		keys = append(keys, named[name])
	}
	return keys
}

// Of returns the key that types a character. A new line is Return.
func Of(r rune) Key {
	switch {
	case r == '\n':
		return Return
	case r == '\t':
		return Tab
	case r <= unicode.MaxLatin1:
		return Key(r)
	}
	return Key(r) + unicodeBase
}

// Rune returns the character that the key types, if it is one that prints.
func (k Key) Rune() (r rune, prints bool) {
	if k > unicodeBase && k <= unicodeBase+unicode.MaxRune {
		return rune(k - unicodeBase), true
	}
	return rune(k), k <= unicode.MaxLatin1
}

// Button returns X11's number of a mouse button or a notch of the wheel, and 0 for a key.
func (k Key) Button() int {
	if k < LeftButton || k > WheelRight {
		return 0
	}
	return int(k-LeftButton) + 1
}

// IsWheel reports whether it is a notch of the wheel, which cannot stay down.
func (k Key) IsWheel() bool { return k >= WheelUp && k <= WheelRight }

// IsStop reports whether it is among [StopKeys].
func (k Key) IsStop() bool { return slices.Contains(StopKeys[:], k) }

func (k Key) String() string {
	for name, key := range named {
		if key == k {
			return name
		}
	}
	r, _ := k.Rune()
	return string(r)
}

// Chord is keys that go down in order, and come up in the reverse.
type Chord []Key

const mostKeys = 5

// ParseChord reads names or single characters joined by +, such as ctrl+shift+t. Case does not matter.
func ParseChord(text string) (chord Chord, _ error) {
	for name := range strings.SplitSeq(text, "+") {
		name = strings.ToLower(strings.TrimSpace(name))
		key, isKnown := named[name]
		// No name, and a broken one, decode as RuneError.
		r, size := utf8.DecodeRuneInString(name)
		if r != utf8.RuneError && size == len(name) && unicode.IsPrint(r) {
			key, isKnown = Of(r), true
		}
		switch {
		case !isKnown:
			return nil, fmt.Errorf("no key is called %.40q: join characters, or names such as ctrl, enter, "+
				"page-down, f5 and plus, with +", name)
		case key.IsStop():
			return nil, fmt.Errorf("%v is a key for STOP, which Fovea never sends: choose another", key)
		case slices.Contains(chord, key) || len(chord) == mostKeys:
			return nil, fmt.Errorf("a chord has up to %d different keys: take %v out", mostKeys, key)
		}
		chord = append(chord, key)
	}
	return chord, nil
}
