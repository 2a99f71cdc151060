package paradigm

import (
	"image/color"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func stored() []byte { return must(os.ReadFile("testdata/layout-v1.xml")) }

func TestAVersion1LayoutOpensWhole(t *testing.T) {
	want := &Layout{Paradigm: CVEP, BitRate: 30, Patch: TopRight, Targets: []Target{
		{
			ID: "go", Centre: Point{0.25, 0.5}, Width: Length{4.2, Centimetres}, Height: Length{2, Degrees},
			Code: Code{true, true, true, false, true, false, false}, Shift: 2, Label: `Café <"=">`,
			Icon: ArrowUp, Light: color.RGBA{255, 204, 0, 255}, Dark: color.RGBA{16, 32, 48, 255},
			Opacity: 0.5, Action: Forward,
		},
		{
			ID: "own", Centre: Point{0.75, 0.5}, Width: Length{Value: 0.1}, Height: Length{Value: 0.2},
			Code: Code{true, false, false}, Light: color.RGBA{255, 255, 255, 255},
			Dark: color.RGBA{A: 255}, Opacity: 1,
		},
	}}
	text, utf16 := string(stored()), unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	for name, data := range map[string][]byte{
		"as stored":     stored(),
		"written again": want.XML(),
		"CRLF and BOM":  []byte("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")),
		"decimal comma": []byte(strings.NewReplacer("0.", "0,", "4.2", "4,2").Replace(text)),
		"capitals":      []byte(strings.NewReplacer("target", "TARGET", "cm", "CM").Replace(text)),
		"blank rows":    []byte("\n\n" + strings.ReplaceAll(text, "\n", "\n \n")),
		"Windows-1252":  must(charmap.Windows1252.NewEncoder().Bytes(stored())),
		"UTF-16":        must(utf16.NewEncoder().Bytes(stored())),
	} {
		if got, err := ParseLayout(data); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestAWrongLayoutGetsThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`version="1"`, `version="3"`, "line 1: <layout> has version 3"},
		{`cvep`, `p300`, "line 3: <target> has no row"},
		{`cvep`, `motor`, `line 1: <layout> has paradigm="motor"`},
		{`1110100`, `1120100`, "line 2: <code> has a wrong code"},
		{`shift=`, `shfit=`, `line 3: <target> has the unknown attribute "shfit"`},
		{`shift=`, `shfit=`, `it may have id, x, y, width, height, key,`},
		{`x="0.25"`, `x="25"`, `line 3: <target> has x="25": give a number from 0 to 1`},
		{`4.2cm`, `4in`, `line 3: <target> has width="4in"`},
		{`"own"`, `"Idle"`, "line 6: <target> has the reserved id"},
		{`"own"`, `"go"`, `line 6: <target> has the id "go" a second time`},
		{`code="100"`, `shift="9"`, `flickers exactly like "go"`},
		{`code="100"`, `code="00111010011101" shift="-7"`, `flickers exactly like "go"`},
		{`<target id="own"`, `target id="own"`, `line 6: "target id=`},
		{`<code>`, `<code/><code>`, "line 2: <code> comes a second time"},
		{`</layout>`, ``, "not well-formed"},
		{`</layout>`, strings.Repeat(" ", MaxLayoutBytes), "limit of 24 MiB"},
	} {
		_, err := ParseLayout([]byte(strings.Replace(string(stored()), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20s: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestSizesFollowTheScreenAndTheDistance(t *testing.T) {
	target := &must(ParseLayout(stored())).Targets[0]
	// At 57.29 cm, a centimetre is a degree.
	bounds := Viewing{WidthCm: 42, HeightCm: 20, DistanceCm: 57.29}.Bounds(target)
	for i, miss := range []float64{
		bounds.Min.X - 0.2, bounds.Max.X - 0.3, bounds.Min.Y - 0.45, bounds.Max.Y - 0.55,
	} {
		if math.Abs(miss) > 1e-4 {
			t.Errorf("side %d of %+v is off by %g", i, bounds, miss)
		}
	}
}

func TestEveryBuiltInLayoutFitsAndSurvivesBeingWritten(t *testing.T) {
	for _, name := range BuiltInNames() {
		layout := must(BuiltIn(name))
		again, err := ParseLayout(layout.XML())
		if err != nil || !reflect.DeepEqual(again, layout) ||
			layout.CheckOverlap(Viewing{34, 19, 60}) != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// Bin et al. 2011, figure 2: a target's neighbours lag it by the same frames wherever it is.
func TestEveryBinTargetHasEquivalentNeighbours(t *testing.T) {
	layout := must(BuiltIn("bin32"))
	cells := slices.Clone(layout.Targets)
	for _, filler := range layout.Fillers {
		cells = append(cells, filler.Copy(layout))
	}
	for _, target := range layout.Targets {
		var lags []int
		for _, cell := range cells {
			if math.Abs(cell.Centre.X-target.Centre.X) < 0.1 &&
				math.Abs(cell.Centre.Y-target.Centre.Y) < 0.15 {
				lags = append(lags, (cell.Shift-target.Shift+96)%64-32)
			}
		}
		if slices.Sort(lags); !slices.Equal(lags, []int{-18, -16, -14, -2, 0, 2, 14, 16, 18}) {
			t.Errorf("%s has neighbours at %v", target.ID, lags)
		}
	}
	if len(layout.Fillers) != 28 ||
		Calibration(layout, layout.PaperTiming()).Phases[0].Alone != layout.Targets[20].ID {
		t.Error("there must be 28 fillers, and T20 is the reference")
	}
}
