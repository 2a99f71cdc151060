package overlay

import (
	"image"
	"math"
	"strings"

	"golang.org/x/image/vector"

	"fovea/paradigm"
)

// rasterise returns a shape's coverage, in pixels from the point it is drawn at.
func rasterise(s shape) *image.Alpha {
	var mask *image.Alpha
	switch {
	case s.glyph != nil:
		mask = s.glyph
	case s.texture != "":
		mask = tileMask(s.texture, s.sizePx)
	case s.ringPx > 0:
		mask = ringMask(s.sizePx, s.ringPx)
	case s.isLine || !isSolid(s.icon):
		mask = lineIconMask(s.icon, s.sizePx)
	default:
		mask = solidIconMask(s.icon, s.sizePx)
	}
	if s.halo {
		return widen(mask, haloPx(s.sizePx))
	}
	return mask
}

// haloPx is the width of a shape's outline.
func haloPx(sizePx int) float64 {
	return min(max(1.7, float64(sizePx)/18), 5)
}

func isSolid(icon paradigm.Icon) bool {
	return icon == paradigm.StopSign || strings.HasPrefix(string(icon), "arrow-")
}

func solidIconMask(icon paradigm.Icon, sizePx int) *image.Alpha {
	// Corners in a square from -1 to 1. The arrow points up.
	corners := [][2]float64{{0, -1}, {.85, 0}, {.3, 0}, {.3, 1}, {-.3, 1}, {-.3, 0}, {-.85, 0}}
	var quarterTurns float64
	switch icon {
	case paradigm.ArrowRight:
		quarterTurns = 1
	case paradigm.ArrowDown:
		quarterTurns = 2
	case paradigm.ArrowLeft:
		quarterTurns = 3
	case paradigm.StopSign:
		const far, near = 0.85, 0.35
		corners = [][2]float64{
			{-near, -far}, {near, -far}, {far, -near}, {far, near},
			{near, far}, {-near, far}, {-far, near}, {-far, -near},
		}
	}
	sin, cos := math.Sincos(quarterTurns * math.Pi / 2)
	sin, cos = math.Round(sin), math.Round(cos)
	half := float64(sizePx) / 2
	toPixel := func(c [2]float64) (x, y float32) {
		// Corners on whole pixels keep the straight edges sharp, and the icon symmetrical.
		snap := func(v float64) float32 {
			if v == 0 {
				return float32(half)
			}
			return float32(half + math.Copysign(math.Round(half+math.Abs(v)*half)-half, v))
		}
		return snap(c[0]*cos - c[1]*sin), snap(c[0]*sin + c[1]*cos)
	}
	pen := vector.NewRasterizer(sizePx, sizePx)
	pen.MoveTo(toPixel(corners[len(corners)-1]))
	for _, corner := range corners {
		pen.LineTo(toPixel(corner))
	}
	return fill(pen, image.Rect(0, 0, sizePx, sizePx))
}

func fill(pen *vector.Rasterizer, bounds image.Rectangle) *image.Alpha {
	mask := image.NewAlpha(bounds)
	if !bounds.Empty() {
		pen.Draw(mask, bounds, image.Opaque, image.Point{})
	}
	return mask
}

// widen dilates a mask with a soft-edged disc.
func widen(mask *image.Alpha, radiusPx float64) *image.Alpha {
	reach := int(math.Ceil(radiusPx))
	wide := image.NewAlpha(mask.Rect.Inset(-reach))
	for dy := -reach; dy <= reach; dy++ {
		for dx := -reach; dx <= reach; dx++ {
			weight := int(256 * min(radiusPx+1-math.Hypot(float64(dx), float64(dy)), 1))
			for y := 0; weight > 0 && y < mask.Rect.Dy(); y++ {
				to := wide.Pix[(y+reach+dy)*wide.Stride+reach+dx:]
				for x, covered := range mask.Pix[y*mask.Stride:][:mask.Rect.Dx()] {
					to[x] = max(to[x], uint8(int(covered)*weight>>8))
				}
			}
		}
	}
	return wide
}
