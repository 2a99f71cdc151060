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
		"slow":          {square(0.5, 9, `code="0000000000000011111111111111"`), 0, false},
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
