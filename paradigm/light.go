package paradigm

import (
	"image/color"
	"math"
)

// Luminance returns the relative luminance of an sRGB colour, from 0 for black to 1 for white.
func Luminance(c color.RGBA) float64 {
	r, g, b := linear(c)
	return 0.2126*r + 0.7152*g + 0.0722*b
}

func linear(c color.RGBA) (r, g, b float64) { return undoGamma(c.R), undoGamma(c.G), undoGamma(c.B) }

func undoGamma(value uint8) float64 {
	v := float64(value) / 255
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

func applyGamma(light float64) uint8 {
	if light <= 0.0031308 {
		return uint8(math.Round(255 * 12.92 * max(light, 0)))
	}
	return uint8(math.Round(255 * (1.055*math.Pow(min(light, 1), 1/2.4) - 0.055)))
}

// Colour returns what the target looks like at a level, in front of a background. With a texture that
// is its mean colour, which is the same at every level.
func (t *Target) Colour(level float32, behind color.RGBA) color.RGBA {
	if t.Texture != "" {
		return t.textureColour(t.Texture.Ground())
	}
	return mix(behind, mix(t.Dark, t.Light, float64(level)), t.Opacity)
}

// mix blends the stored values, as OpenGL does in a framebuffer that is not sRGB-aware.
func mix(from, to color.RGBA, share float64) color.RGBA {
	blend := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + share*(float64(b)-float64(a))))
	}
	return color.RGBA{blend(from.R, to.R), blend(from.G, to.G), blend(from.B, to.B), 255}
}
