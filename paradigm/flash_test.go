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
		"faint":         {square(0.5, 9, `light="#555555"`), 0, false},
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
