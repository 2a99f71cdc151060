package sim

import (
	"testing"

	"fovea/internal/display"
	"fovea/paradigm"
)

func TestATextureIsSeenButNoBetterThanAPlainFlash(t *testing.T) {
	retina := make([]paradigm.Point, 200)
	for i := range retina {
		retina[i] = paradigm.Point{X: 0.4 + 0.001*float64(i), Y: 0.4 + 0.0137*float64(i%15)}
	}
	for _, colours := range []string{``, `style="keys"`, `dark="#272727" light="#4c4c4c"`} {
		layout, err := paradigm.ParseLayout([]byte(`<layout version="2"><code/>
			<target id="a" x="0.5" y="0.5" width="0.5" height="0.5" ` + colours + `/></layout>`))
		if err != nil {
			t.Fatal(err)
		}
		target := &layout.Targets[0]
		plain := paradigm.Luminance(target.Light) - paradigm.Luminance(target.Dark)
		for texture, want := range map[paradigm.Texture][2]float64{
			"": {1, 1}, paradigm.Ricker: {0.3, 0.6}, paradigm.Gabor: {0.3, 0.6},
		} {
			target.Texture = texture
			var light [2][200]float64
			for level := range light {
				window := &display.Headless{Layout: layout}
				window.Draw(&paradigm.Scene{Levels: []float32{float32(level)}})
				new(fields).read(layout, window, retina, light[level][:])
			}
			mean, most := 0.0, 0.0
			for i := range retina {
				share := (light[1][i] - light[0][i]) / plain
				mean, most = mean+share, max(most, share)
			}
			if mean /= 200; mean < want[0] || mean > want[1] || most > 1 {
				t.Errorf("%q %s: on average %.2f of a plain flash, and at most %.2f", texture, colours, mean,
					most)
			}
		}
	}
}
