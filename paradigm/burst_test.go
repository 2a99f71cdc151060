package paradigm

import (
	"fmt"
	"hash/crc32"
	"image/color"
	"reflect"
	"strings"
	"testing"

	"fovea/internal/testutil/slow"
)

func onsets(code Code) (bits []int) {
	for n, light := range code {
		if light && !code.At(n-1) {
			bits = append(bits, n)
		}
	}
	return bits
}

func TestBurstsAreBriefSparseAndIrregular(t *testing.T) {
	slow.Test(t)
	for k, code := range must(BurstCodes(64)) {
		at, gaps := onsets(code), map[int]bool{}
		for i, onset := range at {
			gap := (at[(i+1)%len(at)] - onset + len(code)) % len(code)
			if gap < 15 || gap > 30 || gaps[gap] || !code.At(onset+2) || code.At(onset+3) {
				t.Fatalf("code %d at bit %d: %s", k, onset, code)
			}
			gaps[gap] = true
		}
		if len(at) != 6 {
			t.Errorf("code %d has %d bursts", k, len(at))
		}
	}
}

func TestBurstsOfDifferentTargetsAreKeptApart(t *testing.T) {
	slow.Test(t)
	// Of a code's 18 light bits, so many at most are light in another.
	for targets, allowed := range map[int]int{4: 0, 8: 2, 16: 4, 32: 6, 64: 8} {
		codes, most := must(BurstCodes(targets)), 0
		for k, code := range codes {
			for _, other := range codes[:k] {
				shared := 0
				for n := range code {
					if code[n] && other[n] {
						shared++
					}
				}
				most = max(most, shared)
			}
		}
		if most > allowed {
			t.Errorf("two of %d targets are light together for %d bits", targets, most)
		}
	}
}

// A table of events with a layout that names the family can be decoded only by the same codes.
func TestBurstCodesNeverChange(t *testing.T) {
	slow.Test(t)
	codes := must(BurstCodes(64))
	if sum := crc32.ChecksumIEEE(fmt.Append(nil, codes)); sum != 0xd1a45dab {
		t.Errorf("their checksum is %#x", sum)
	}
	if !reflect.DeepEqual(must(BurstCodes(5)), codes[:5]) {
		t.Error("more targets change the first ones' codes")
	}
}

func manyTargets(header, code string, count int) []byte {
	text := "<layout " + header + ">\n" + code
	for k := range count {
		text += fmt.Sprintf(`<target id="%d" x="0.5" y="0.5" width="9cm" height="9cm"/>`, k)
	}
	return []byte(text + "</layout>")
}

func TestWrongComfortChoicesAreExplained(t *testing.T) {
	for want, text := range map[string][]byte{
		"line 2: <code> has too many targets": manyTargets("", `<code family="burst"/>`, 65),
		"a burst code has 126 bits":           manyTargets("", `<code family="burst" length="63"/>`, 2),
		`line 1: <layout> has contrast="40"`:  manyTargets(`contrast="40"`, "<code/>", 1),
	} {
		if _, err := ParseLayout(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestContrastAndOpacityComeFromTheTargetOrElseTheLayout(t *testing.T) {
	layout := must(ParseLayout([]byte(`<layout contrast="0,2" opacity="0.5" description="a &lt; b">
		<target id="a" x="0" y="0" width="1" height="1"/>
		<target id="b" x="0" y="0" width="1" height="1" contrast="0.5" opacity="1" light="#c80064"/>
		</layout>`)))
	a, b := layout.Targets[0], layout.Targets[1]
	if a.Dark != (color.RGBA{102, 102, 102, 255}) || a.Light != (color.RGBA{153, 153, 153, 255}) ||
		b.Dark != (color.RGBA{50, 0, 25, 255}) || b.Light != (color.RGBA{150, 0, 75, 255}) ||
		a.Opacity != 0.5 || b.Opacity != 1 || layout.Description != "a < b" {
		t.Errorf("%+v", layout)
	}
	if again := must(ParseLayout(layout.XML())); !reflect.DeepEqual(again, layout) {
		t.Errorf("written and read again: %+v", again)
	}
}

func TestComfortChoicesAreRatedByWhatTheyShow(t *testing.T) {
	for header, exceeds := range map[string]bool{
		``:                true, // four bursts can fall in one second
		`bit-rate="30"`:   false,
		`contrast="0.12"`: true,
		`contrast="0.1"`:  true, // 32 cd/m²
		`contrast="0.05"`: false,
	} {
		layout := must(ParseLayout(manyTargets(header, `<code family="burst"/>`, 8)))
		if rating := layout.Rate(Viewing{50, 30, 60}); rating.Exceeds() != exceeds {
			t.Errorf("%s: %v", header, rating)
		}
	}
	// Over the grey 240 this goes from 0.75 to 0.88, though over white and mid-grey it does not count.
	faint := must(ParseLayout(manyTargets(`opacity="0.06"`, "<code/>", 1))).Targets[0]
	if strong, _ := faint.contrast(100); !strong {
		t.Error("a faint target over a light video does not count")
	}
}

func TestEveryBuiltInLayoutIsDescribed(t *testing.T) {
	for _, name := range BuiltInNames() {
		if must(BuiltIn(name)).Description == "" {
			t.Error(name)
		}
	}
}
