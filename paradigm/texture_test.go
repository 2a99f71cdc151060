package paradigm

import (
	"fmt"
	"testing"
)

func TestATextureIsRatedByItsWorstPoints(t *testing.T) {
	viewing := Viewing{WidthCm: 50, HeightCm: 30, DistanceCm: 60}
	// At 350 cd/m² a step of 0.057 counts. From black, #505050 is 0.080 and #595959 is 0.100 and #636363
	// is 0.125. A Ricker patch rises by 69 % of that, and a Gabor patch by half.
	for attributes, exceeds := range map[string]bool{
		`texture="ricker"`:                 true,
		`texture="gabor"`:                  true,
		`light="#505050"`:                  true,
		`light="#505050" texture="ricker"`: false,
		`light="#595959" texture="ricker"`: true,
		`light="#595959" texture="gabor"`:  false,
		`light="#636363" texture="gabor"`:  true,
		`light="#400000" texture="gabor"`:  true,
		`opacity="0.01" texture="gabor"`:   true, // since it is drawn opaque
	} {
		layout := must(ParseLayout(fmt.Appendf(nil, `<layout version="2"><code/>
			<target id="a" x="0.5" y="0.5" width="9cm" height="9cm" %s/></layout>`, attributes)))
		if rating := layout.Rate(viewing); rating.Exceeds() != exceeds {
			t.Errorf("%s: %v", attributes, rating)
		}
		if subdued := layout.Subdued(); subdued.Rate(viewing) != (Rating{}) ||
			subdued.Targets[0].Texture != layout.Targets[0].Texture {
			t.Errorf("%s, subdued: %q is %v", attributes, subdued.Targets[0].Texture, subdued.Rate(viewing))
		}
	}
}
