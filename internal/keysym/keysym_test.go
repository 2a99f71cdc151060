package keysym

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestAChordIsReadAsPeopleWriteIt(t *testing.T) {
	for text, want := range map[string]Chord{
		"ctrl+shift+t":      {0xffe3, 0xffe1, 't'},
		" Ctrl + PLUS ":     {0xffe3, '+'},
		"É":                 {0xe9},
		"alt+Ж":             {0xffe9, 0x1000436},
		"😀":                 {0x101f600},
		"f24":               {0xffd5},
		"shift+left-button": {0xffe1, 0xfee9},
	} {
		if got, err := ParseChord(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is %#x (%v)", text, got, err)
		}
	}
}

func TestAWrongChordIsRefusedWithItsRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"": "no key is called", "ctrl+": "plus", "ctrl-c": "join", "f25": "no key", "\x01": "no key",
		"\xff": "no key", "ctrl+\xc3": "no key",
		"pause": "STOP", "ctrl+F9": "STOP", "a+A": "different", "a+b+c+d+e+f": "up to 5",
	} {
		if _, err := ParseChord(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestEachNameAndCharacterComesBack(t *testing.T) {
	for _, key := range Named() {
		if got, _ := ParseChord(key.String()); !key.IsStop() && !slices.Equal(got, Chord{key}) {
			t.Errorf("%v comes back as %v", key, got)
		}
		if _, prints := key.Rune(); prints != (key == ' ' || key == '+') {
			t.Errorf("that %v prints is %t", key, prints)
		}
	}
	for _, r := range "a~\u00a0ÿĀж😀\U0010ffff" {
		if got, prints := Of(r).Rune(); got != r || !prints {
			t.Errorf("%q comes back as %q", r, got)
		}
	}
	if LeftButton.Button() != 1 || WheelRight.Button() != 7 || Left.Button() != 0 ||
		RightButton.IsWheel() {
		t.Error("the buttons are not X11's")
	}
}

func TestTheNumbersAreThoseOfX11sHeaders(t *testing.T) {
	var headers string
	for _, name := range []string{"keysymdef.h", "XF86keysym.h"} {
		text, err := os.ReadFile("/usr/include/X11/" + name)
		if err != nil {
			t.Skip("X11's headers are not installed: on Debian, install x11proto-dev")
		}
		headers += string(text)
	}
	for name, key := range map[string]Key{
		"BackSpace": BackSpace, "Tab": Tab, "Return": Return, "Pause": Pause, "Escape": Escape,
		"Left": Left, "Up": Up, "Right": Right, "Down": Down, "Home": Home,
		"Prior": PageUp, "Next": PageDown, "End": End, "Print": Print,
		"Insert": Insert, "Menu": Menu, "Delete": Delete, "F1": F1, "F9": F9, "F24": F24,
		"Shift_L": Shift, "Control_L": Control, "Alt_L": Alt, "Super_L": Super, "AudioMute": Mute,
		"AudioLowerVolume": VolumeDown, "AudioRaiseVolume": VolumeUp, "AudioPlay": Play,
		"AudioStop": StopPlaying, "AudioPrev": PreviousTrack, "AudioNext": NextTrack, "Back": BrowserBack,
		"Forward": BrowserForward, "Pointer_Button1": LeftButton,
	} {
		match := regexp.MustCompile(`XK_` + name + `\s+0x(\w+)`).FindStringSubmatch(headers)
		if match == nil || !strings.EqualFold(match[1], strconv.FormatUint(uint64(key), 16)) {
			t.Errorf("%s is %#x, and the header has %q", name, uint32(key), match)
		}
	}
}
