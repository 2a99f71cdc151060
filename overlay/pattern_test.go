package overlay_test

import (
	"image"
	"math"
	"testing"

	"fovea/paradigm"
)

func meanLuminance(picture *image.RGBA, in image.Rectangle) (mean float64) {
	for y := in.Min.Y; y < in.Max.Y; y++ {
		for x := in.Min.X; x < in.Max.X; x++ {
			mean += paradigm.Luminance(picture.RGBAAt(x, y))
		}
	}
	return mean / float64(in.Dx()*in.Dy())
}

func TestATextureKeepsItsMeanLuminanceAndStaysBetweenItsColours(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		for _, texture := range []paradigm.Texture{paradigm.Ricker, paradigm.Gabor} {
			// The patches are 11, 23 and 47 pixels wide.
			for distance, colours := range map[float64]string{
				85:  ``,
				180: `dark="#101d30" light="#6f97cc" opacity="0.5"`,
				360: `dark="#4c4c4c" light="#272727"`,
			} {
				layout := textured(layoutOf(t, `<target id="a" x="0.5" y="0.5" width="0.4" height="0.5" `+
					colours+`/>`), texture)
				check(t, c.SetLayout(layout))
				c.viewing.DistanceCm = distance
				a, b := paradigm.Luminance(layout.Targets[0].Dark), paradigm.Luminance(layout.Targets[0].Light)
				even := part(c.shoot(paradigm.Scene{Levels: []float32{0}}), oneTargetBounds)
				mean := meanLuminance(even, oneTargetBounds)
				if _, count := coloured(even, even.RGBAAt(200, 100)); count != 160*100 {
					t.Errorf("%s %s: at level 0 only %d pixels are alike", texture, colours, count)
				}
				for _, level := range []float32{0.4, 1} {
					picture := c.shoot(paradigm.Scene{Levels: []float32{level}})
					if got := meanLuminance(picture, oneTargetBounds); math.Abs(got/mean-1) > 0.005 {
						t.Errorf("%s %s at %g: the mean goes from %.4f to %.4f", texture, colours, level, mean, got)
					}
					least, most := 1.0, 0.0
					find(part(picture, oneTargetBounds), func(x, y int) bool {
						light := paradigm.Luminance(picture.RGBAAt(x, y))
						least, most = min(least, light), max(most, light)
						return false
					})
					if share := (most - least) / math.Abs(a-b) / float64(level); share < 0.85 || share > 1.1 ||
						least < min(a, b)-0.002 || most > max(a, b)+0.002 {
						t.Errorf("%s %s at %g: it reaches from %.3f to %.3f", texture, colours, level, least, most)
					}
				}
			}
		}
	})
}

func TestThePhotodiodesPatchStaysPlainOverATextureAndABackground(t *testing.T) {
	layout := textured(builtIn(t, "home"), paradigm.Ricker)
	layout.Patch = paradigm.BottomRight
	withCanvas(t, layout, 640, 360, func(c *canvas) {
		patch := image.Rect(610, 330, 640, 360)
		_, light := coloured(part(c.shoot(sceneOf(layout, "write", 1)), patch), white)
		_, dark := coloured(part(c.shoot(sceneOf(layout, "write", 0)), patch), black)
		if light != 900 || dark != 900 {
			t.Errorf("of 900 pixels %d turn white and %d black", light, dark)
		}
	})
}
