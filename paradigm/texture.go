package paradigm

import (
	"image/color"
	"math"
)

// Texture is a pattern that a target shows in place of a plain flash. The zero Texture is none.
//
// A textured target is opaque, and an even colour at level 0. At level 1 it is covered in small
// patches, which reach from its dark colour to its light one and leave its mean luminance as it was.
type Texture string

// The textures, after Dehais et al. 2024 (doi:10.1101/2024.07.17.603960). The sizes are Fovea's own.
const (
	Ricker Texture = "ricker" // a light bar between two dark ones
	Gabor  Texture = "gabor"  // a few stripes
)

const (
	// TextureCellDegrees is the side of the square that holds one patch. Its bars are then 0.1 to 0.2°
	// wide, which the fovea sees well and the periphery does not.
	TextureCellDegrees = 0.6
	// TextureTileCells is the number of cells after which a texture repeats, across and down.
	TextureTileCells = 7
)

// A patch's shape, in cells. At the cell's edge it has faded to 2 % or less.
const (
	envelopeSigma = 0.18
	rickerSigma   = 0.12
	gaborPeriod   = 0.36
	gaborPeak     = 0.8927 // of the stripes under their envelope
	rickerTrough  = 0.4463 // 2 exp(-3/2), of a peak of 1
)

// Ground returns where the mean lies in linear light, between the dark colour at 0 and the light one at
// 1.
func (x Texture) Ground() float64 {
	if x == Ricker {
		return rickerTrough / (1 + rickerTrough)
	}
	return 0.5
}

// At returns the pattern on the scale of [Texture.Ground], at a place in cells from its top left. With
// u across a patch and v along it, the shapes are
//
//	Ricker  (1 - u²/s²) exp(-u²/2s²) exp(-v²/2σ²)
//	Gabor   sin(2πu/λ) exp(-(u²+v²)/2σ²)
//
// Each has a mean of 0, and each cell turns its patch another way, so that none line up to long
// stripes.
func (x Texture) At(across, down float64) float64 {
	column, row := math.Floor(across), math.Floor(down)
	sin, cos := math.Sincos(patchAngle(int(column), int(row)))
	dx, dy := across-column-0.5, down-row-0.5
	u, v := dx*cos+dy*sin, dy*cos-dx*sin
	bell := func(distance, sigma float64) float64 {
		return math.Exp(-distance * distance / (2 * sigma * sigma))
	}
	shape := math.Sin(2*math.Pi*u/gaborPeriod) * bell(u, envelopeSigma) / gaborPeak
	if x == Ricker {
		shape = (1 - u*u/(rickerSigma*rickerSigma)) * bell(u, rickerSigma)
	}
	return min(max(x.Ground()+(1-x.Ground())*shape*bell(v, envelopeSigma), 0), 1)
}

// patchAngle steps by the golden ratio of a half turn, which keeps neighbours well apart.
func patchAngle(column, row int) float64 {
	n := float64(row%TextureTileCells*TextureTileCells + column%TextureTileCells)
	return math.Pi * (math.Phi*n + 0.013*n*n)
}

// Swing returns the difference in linear light between the ends of a textured target's pattern, at a
// level.
func (t *Target) Swing(level float32) color.RGBA {
	return t.perChannel(func(low, high float64) float64 { return float64(level) * (high - low) })
}

// textureColour is the one at a value of [Texture.At], at level 1.
func (t *Target) textureColour(share float64) color.RGBA {
	return t.perChannel(func(low, high float64) float64 { return low + share*(high-low) })
}

// perChannel combines the lower and the higher of the target's two colours, in linear light.
func (t *Target) perChannel(combine func(low, high float64) float64) color.RGBA {
	channel := func(a, b uint8) uint8 {
		return applyGamma(combine(undoGamma(min(a, b)), undoGamma(max(a, b))))
	}
	return color.RGBA{
		channel(t.Dark.R, t.Light.R), channel(t.Dark.G, t.Light.G), channel(t.Dark.B, t.Light.B), 255,
	}
}
