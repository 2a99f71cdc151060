package paradigm

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fovea/assets"
	"fovea/internal/testutil/fuzztest"
)

// crowd returns a layout of so many scattered targets, each with its own shift of a code.
func crowd(targets int, code, more string) []byte {
	text := []byte("<layout>" + code)
	for k := range targets {
		text = fmt.Appendf(text, `<target id="%d" x="%.4f" y="%.4f" width=".02" height=".03" `+
			`shift="%[1]d" %[4]s/>`,
			k, math.Mod(float64(k)*0.7549, 1), math.Mod(float64(k)*0.5698, 1), more)
	}
	return append(text, "</layout>"...)
}

func FuzzALayoutThatParsesIsWrittenRatedAndPlayed(f *testing.F) {
	const place = `x=".5" y="0,5" width="1cm" height="2°"`
	f.Add(stored())
	f.Add(must(assets.Layouts.ReadFile("layouts/ssvep.xml")))
	f.Add([]byte(`<?xml version="1.0" encoding="koi8-r"?><layout paradigm="p300" flash-frames="1">` +
		`<target id="` + "\xc1" + `" row="1" column="2" key="space" phrase="a&#10;b" ` + place +
		`/></layout>`))
	f.Add([]byte(`<layout study="bin-2011" reference="a" contrast=".5" bit-rate="1"><code ` +
		`family="gold"/>` +
		`<target id="a" ` + place + `/><filler like="a" x="0" y="1"/></layout>`))
	f.Add([]byte(`<layout ` + strings.Repeat("a", 3000) + `="1"/>`))
	f.Fuzz(checkLayout)
}

func TestTheLargestLayoutsAreWrittenRatedAndPlayed(t *testing.T) {
	sparse := func(bits int) string { return "1" + strings.Repeat("0", bits-1) }
	oneMore := `<code>` + sparse(maxCodeBits) + `</code><target id="a" x="0" y="0" width="1" ` +
		`height="1" code="10"/>`
	for name, c := range map[string]struct {
		data    []byte
		refusal string
	}{
		"most targets": {crowd(maxTargets, "<code>1010101"+sparse(2000)+"</code>", ""), ""},
		"one too many": {crowd(maxTargets+1, "", `code="`+sparse(1100)+`"`),
			"limit of 1024 targets"},
		"a code for each": {crowd(100, oneMore, ""), "limit of 2097152 bits"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := ParseLayout(c.data)
			if (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(err), c.refusal) {
				t.Errorf("got %v, want %q", err, c.refusal)
			}
			checkLayout(t, c.data)
		})
	}
}

func checkLayout(t *testing.T, data []byte) {
	fuzztest.LimitMemory(t, 128)
	layout, err := ParseLayout(data)
	if err != nil {
		if len(err.Error()) > 2000 {
			t.Fatalf("the error has %d bytes", len(err.Error()))
		}
		return
	}
	if again, err := ParseLayout(layout.XML()); !reflect.DeepEqual(again, layout) {
		t.Fatalf("written as %.500s it reads as another (%v)", layout.XML(), err)
	}
	viewing := Viewing{53, 30, 60}
	rating := layout.Rate(viewing)
	if sum := rating.FieldSteradian + rating.WindowShare; !(sum >= 0 && sum < 1e4) ||
		layout.Subdued().Rate(viewing).WindowShare != 0 {
		t.Fatalf("rated %+v", rating)
	}
	for _, timing := range []Timing{layout.AutoTiming(), layout.PaperTiming()} {
		timing.Instruction, timing.Settle, timing.Rest = 0, 0, 0
		for _, run := range []Run{Calibration(layout, timing), Evaluation(layout, timing, 1)} {
			checkPlaying(t, layout, run)
		}
	}
}

func checkPlaying(t *testing.T, layout *Layout, run Run) {
	player, err := NewPlayer(layout, run, 144)
	if err != nil {
		return
	}
	sequencer := NewSequencer(layout)
	for blank := int64(0); blank < 300; blank += 7 {
		scene := player.Scene(blank, "")
		if scene == nil {
			return
		}
		frame := player.Shown(Frame{Blank: blank})
		cycle, _ := sequencer.Next(&frame)
		isNoLevel := func(level float32) bool { return !(level >= 0 && level <= 1) }
		if done := player.Progress(); slices.ContainsFunc(frame.Levels, isNoLevel) || cycle < 0 ||
			!(done > 0 && done <= 1) {
			t.Fatalf("%s shows %+v in cycle %d, with %g done", run.Name, frame, cycle, done)
		}
	}
}

func FuzzACodeThatParsesFlickersAndIsWrittenBack(f *testing.F) {
	f.Add("10 1\n\u00a00")
	f.Add("111")
	f.Fuzz(func(t *testing.T, text string) {
		code, err := ParseCode(text)
		if err == nil && (code.String() != strings.Join(strings.Fields(text), "") ||
			!slices.Contains(code, true) || !slices.Contains(code, false)) {
			t.Errorf("read as %v", code)
		}
	})
}

func FuzzTheDensestFieldIsTheBestOfAllPlaces(f *testing.F) {
	f.Add([]byte{0, 0, 9, 9, 5, 5, 30, 2, 20, 3, 4, 40, 21, 22, 1, 1})
	f.Fuzz(func(t *testing.T, sides []byte) {
		var rects []Rect
		for ; len(sides) >= 4 && len(rects) < 12; sides = sides[4:] {
			x, y := float64(sides[0]%32), float64(sides[1]%32)
			rects = append(rects, Rect{Point{x, y}, Point{x + float64(sides[2]%32), y +
				float64(sides[3]%32)}})
		}
		want := 0.0
		for place := range 80 * 80 {
			x, y, area := float64(place%80-16), float64(place/80-16), 0.0
			for _, r := range rects {
				area += overlap(r, Rect{Point{x, y}, Point{x + 11, y + 7}})
			}
			want = max(want, area)
		}
		if got := densestField(rects, 11, 7); got != want {
			t.Errorf("got %g, want %g", got, want)
		}
	})
}
