package paradigm

import (
	"fmt"
	"math"
	"testing"
)

func TestRating(t *testing.T) {
	viewing := Viewing{WidthCm: 50, HeightCm: 30, DistanceCm: 60}
	square := func(x, cm float64, more string) string {
		return fmt.Sprintf(`<target id="%g" shift="%.0f" x="%[1]g" y="0.5"
			width="%[3]gcm" height="%[3]gcm" %s/>`, x, 50*x, cm, more)
	}
	for name, c := range map[string]struct {
		targets string
		cm2     float64 // within one field; 0.006 sr is 21.6 cm² here
		exceeds bool
	}{
		"small":         {square(0.5, 4.6, ""), 21.16, false},
		"large":         {square(0.5, 4.7, ""), 22.09, true},
		"two apart":     {square(0.2, 4, "") + square(0.8, 4, ""), 16, false},
		"two together":  {square(0.4, 4, "") + square(0.5, 4, ""), 32, true},
		"faint":         {square(0.5, 9, `light="#3c3c3c"`), 0, false},
		"faint but red": {square(0.5, 9, `light="#550000"`), 81, true},
		"translucent":   {square(0.5, 9, `opacity="0.3"`), 81, true},
		"slow":          {square(0.5, 9, `code="0000000000000001111111111111111"`), 0, false},
	} {
		layout := must(ParseLayout([]byte("<layout><code/>" + c.targets + "</layout>")))
		rating := layout.Rate(viewing)
		if math.Abs(rating.FieldSteradian*3600-c.cm2) > 1e-6 || rating.Exceeds() != c.exceeds {
			t.Errorf("%s: %v", name, rating)
		}
		if subdued := layout.Subdued().Rate(viewing); subdued != (Rating{}) {
			t.Errorf("%s, subdued: %v", name, subdued)
		}
	}
}

func TestFlickerOverAQuarterOfTheWindowExceedsFromAnyDistance(t *testing.T) {
	layout := must(ParseLayout([]byte(
		`<layout><code/><target id="a" x="0.5" y="0.5" width="0.6" height="0.5"/></layout>`)))
	if rating := layout.Rate(Viewing{WidthCm: 10, HeightCm: 6, DistanceCm: 500}); !rating.Exceeds() {
		t.Error(rating)
	}
}

func TestThePatchCountsTowardsTheRating(t *testing.T) {
	layout := must(BuiltIn("drive")).Subdued()
	layout.Patch = TopLeft
	if got := layout.Rate(Viewing{50, 30, 60}).FieldSteradian * 3600; math.Abs(got-2.25) > 1e-9 {
		t.Errorf("%g cm² flash", got)
	}
}

func TestNoMonitorMakesAPassedCodeFlash(t *testing.T) {
	layout := must(ParseLayout([]byte(`<layout><target id="a" x="0.5" y="0.5" width="1" height="1"
		code="111111111000000000"/></layout>`)))
	passed := 0
	for layout.BitRate = 20; layout.BitRate < 70; layout.BitRate += 0.5 {
		if layout.Rate(Viewing{50, 30, 60}).Exceeds() {
			continue
		}
		passed++
		for hz := 50.0; hz < 250; hz++ {
			frames, err := layout.FramesPerBit(hz)
			if changes := hz / float64(frames) / 9; err == nil && changes > 6 {
				t.Fatalf("%g bit/s passes, and changes %g times a second at %g Hz", layout.BitRate, changes, hz)
			}
		}
	}
	if passed == 0 {
		t.Error("no rate passes")
	}
}

// The luminances are sRGB's: 0x55 is 0.0908 of white, 0x60 0.1170, 0xe8 0.8070 and 0xf0 0.8714.
func TestTheRatingTakesTheMonitorsBrightness(t *testing.T) {
	for _, c := range []struct {
		dark, light string
		cdM2        float64
		flashes     bool
	}{
		{"00", "55", 200, false}, // 18.2 cd/m²
		{"00", "55", 225, true},  // 20.4
		{"00", "55", 0, true},
		{"00", "55", math.NaN(), true},
		{"00", "60", 100, true},  // 11.7, but over WCAG's tenth
		{"e8", "ff", 100, false}, // 19.3, and too light for WCAG
		{"e8", "ff", 150, true},
		{"e8", "ff", 1000, true},  // a Michelson contrast of 1/9
		{"e8", "f0", 1000, false}, // 64 cd/m², but 1/26
	} {
		layout := must(ParseLayout(fmt.Appendf(nil, `<layout><code/><target id="a" x="0.5" y="0.5" width="1"
			height="1" dark="#%[1]s%[1]s%[1]s" light="#%[2]s%[2]s%[2]s"/></layout>`, c.dark, c.light)))
		if got := layout.RateAt(Viewing{50, 30, 60}, c.cdM2).Exceeds(); got != c.flashes {
			t.Errorf("%+v: %t", c, got)
		}
	}
}

func TestSubduedGreysAreJustUnderTheStep(t *testing.T) {
	drive := must(BuiltIn("drive"))
	for cdM2, layout := range map[float64]*Layout{
		350: drive.Subdued(), 200: drive.SubduedAt(200), 300: drive.SubduedAt(300),
		2000: drive.SubduedAt(2000),
	} {
		target := layout.Targets[0]
		if step := cdM2 * (Luminance(target.Light) - Luminance(target.Dark)); step < 16 || step >= 20 {
			t.Errorf("the step is %.1f cd/m² on a monitor of %g", step, cdM2)
		}
	}
}
