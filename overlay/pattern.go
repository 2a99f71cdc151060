package overlay

import (
	"image"
	"image/color"
	"math"

	"fovea/paradigm"
)

// minCellPx gives a patch's bars a pixel and a half each. On a coarser screen the patches grow instead.
const minCellPx = 10

// pattern covers the middle of a rectangle with as many whole patches as fit, since a cut one would
// change the mean.
func (o *Overlay) pattern(texture paradigm.Texture, bounds image.Rectangle) (quads []quad) {
	if texture == "" || bounds.Empty() {
		return nil
	}
	cell := max(o.spanPx(paradigm.TextureCellDegrees), minCellPx)
	cell = min(cell, maxShapePx/2, bounds.Dx(), bounds.Dy())
	field := centred(bounds.Size().Div(cell).Mul(cell), bounds)
	tile := o.atlas.quad(shape{texture: texture, sizePx: cell}, image.Point{}, color.RGBA{})
	side, seen := cell*paradigm.TextureTileCells, field.Intersect(image.Rectangle{Max: o.size})
	first := field.Min.Add(seen.Min.Sub(field.Min).Div(side).Mul(side))
	for y := first.Y; y < seen.Max.Y && !seen.Empty() && !tile.mask.Empty(); y += side {
		for x := first.X; x < seen.Max.X; x += side {
			part := image.Rect(x, y, x+side, y+side).Intersect(field)
			quads = append(quads, quad{bounds: part, mask: part.Sub(part.Min).Add(tile.mask.Min)})
		}
	}
	return quads
}

// addPatterns lays the patches over the mean colour of each textured target.
func (o *Overlay) addPatterns(scene *paradigm.Scene) {
	o.patternsFrom = len(o.quads)
	for k := range o.targets {
		target := &o.targets[k]
		if target.Texture == "" || !o.shows(scene, k) || scene.IsStill(k) {
			continue
		}
		first := len(o.quads)
		o.quads = append(o.quads, o.placed[k].pattern...)
		for i, filler := range o.fillers {
			if filler.Like == k && scene.Alone == "" {
				o.quads = append(o.quads, o.filled[i].pattern...)
			}
		}
		if scene.Drawn(k) == 0 && len(o.quads) > first {
			// One pixel, which it leaves as it is, has the driver compile the shader before any flicker.
			o.quads = o.quads[:first+1]
			pixel := &o.quads[first].bounds
			pixel.Max = pixel.Min.Add(image.Pt(1, 1))
		}
		mean, swing := target.Colour(0, color.RGBA{}), target.Swing(scene.Drawn(k))
		swing.A = groundOf(target.Texture)
		for i := first; i < len(o.quads); i++ {
			o.quads[i].colour, o.quads[i].swing = mean, swing
		}
	}
	o.patternsTo = len(o.quads)
}

func groundOf(texture paradigm.Texture) uint8 { return uint8(255*texture.Ground() + 0.5) }

// tileMask samples a texture. What that and the cells' edges add to the mean is taken out again.
func tileMask(texture paradigm.Texture, cellPx int) *image.Alpha {
	side := cellPx * paradigm.TextureTileCells
	values, mean := make([]float64, side*side), 0.0
	for i := range values {
		values[i] = 255 * texture.At((float64(i%side)+0.5)/float64(cellPx),
			(float64(i/side)+0.5)/float64(cellPx))
		mean += values[i] / float64(len(values))
	}
	mask := image.NewAlpha(image.Rect(0, 0, side, side))
	for i, value := range values {
		mask.Pix[i] = uint8(min(max(math.Round(value-mean+float64(groundOf(texture))), 0), 255))
	}
	return mask
}
