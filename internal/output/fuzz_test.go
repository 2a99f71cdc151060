package output

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"

	"fovea/paradigm"
)

// These only read: nothing is dialled or opened.

func FuzzNoOptionTakesARobotOverItsLimits(f *testing.F) {
	f.Add("speed=10, TURN=90,wheel=35")
	f.Add("speed=NaN")
	f.Add("speed=50,scale=100,topic=~/a/b,stamped")
	f.Fuzz(func(t *testing.T, options string) {
		if s, err := readROS("ws://127.0.0.1," + options); err == nil &&
			!(s.cmPerS > 0 && s.cmPerS <= 50 && s.degreesPerS > 0 && s.degreesPerS <= 90 &&
				s.scale <= 100) {
			t.Errorf("ros takes %+v", s)
		}
		_, settings, err := readEPuck("port," + options)
		for _, action := range []paradigm.Action{paradigm.Forward, paradigm.TurnLeft} {
			if _, right := settings.wheels(action); err == nil && (right < 0 || right > 1000) {
				t.Errorf("an e-puck is told %d steps a second", right)
			}
		}
	})
}

func FuzzAROSPasswordIsNeverShown(f *testing.F) {
	f.Add("", "", ":9090/a?b,speed=3")
	f.Add("1/", ",x@", ",speed=fast")
	f.Fuzz(func(t *testing.T, before, after, rest string) {
		const secret = "hunter2"
		s, err := readROS("ws://user:" + before + secret + after + "@127.0.0.1" + rest)
		shown := fmt.Sprint(err)
		if err == nil {
			shown = s.name()
		}
		if strings.Contains(shown, secret) && !strings.Contains(rest, secret) {
			t.Errorf("it shows %s", shown)
		}
	})
}

func FuzzAnEPucksAnswersAreItsWholeLines(f *testing.F) {
	f.Add([]byte("d\r\ns\r\nz,Command not found\r\nds\ns"), byte(1))
	f.Fuzz(func(t *testing.T, data []byte, piece byte) {
		var l epuckLink
		got, want := 0, 0
		for part := range slices.Chunk(data, 1+int(piece)) {
			got += l.count(part, "ds")
		}
		for line := range strings.Lines(string(bytes.ReplaceAll(data, []byte("\r"), []byte("\n")))) {
			if line == "d\n" || line == "s\n" {
				want++
			}
		}
		if got != want || len(l.reply) > 2 {
			t.Errorf("%d answers of %d, and %d bytes kept", got, want, len(l.reply))
		}
	})
}

func FuzzARosbridgeComplaintIsFitToShow(f *testing.F) {
	f.Add([]byte(`{"op":"status","level":"error","msg":"no such type\n\u001b[2J"}`))
	f.Fuzz(func(t *testing.T, message []byte) {
		if text := fmt.Sprint(complaintIn(message)); len(text) > 2100 ||
			strings.ContainsFunc(text, unicode.IsControl) {
			t.Errorf("it shows %q", text)
		}
	})
}
