package arena

import (
	"image"
	"math"

	"fovea/internal/video"
)

// The robot's camera stands on a mast and sees 90° across.
const (
	cameraWidth, cameraHeight = 640, 360
	horizonRow                = 70
	focalPx                   = cameraWidth / 2
	mastCm                    = 13
	// hazeCm fades the far floor, whose fine lines would otherwise shimmer.
	hazeCm = 110
)

// UseCamera makes [Arena.Paint] show what the robot's camera sees, in place of the view from above.
// Call it before painting begins.
func (a *Arena) UseCamera() { a.painter.fromCamera = true }

// paintCamera projects the floor. Each row of the picture sees one straight line of it.
func paintCamera(feed *video.Feed, floor *image.RGBA, r pose) {
	canvas := feed.Canvas(cameraWidth, cameraHeight)
	ahead := direction(r.heading)
	right, haze := point{-ahead.y, ahead.x}, [3]uint8{wallColour.R, wallColour.G, wallColour.B}
	for y := range cameraHeight {
		depthCm := mastCm * focalPx / max(float64(y-horizonRow), 1e-3)
		clearness := float32(math.Exp(-depthCm * depthCm / (hazeCm * hazeCm)))
		step := right.times(depthCm / focalPx * pixelsPerCm)
		at := r.plus(ahead.times(depthCm)).times(pixelsPerCm).plus(step.times(-cameraWidth/2 + 0.5))
		for row := canvas.Pix[y*canvas.Stride:][:4*cameraWidth]; len(row) > 0; row = row[4:] {
			row[0], row[1], row[2], row[3] = haze[0], haze[1], haze[2], 255
			blendFloor(row, floor, at, clearness)
			at = at.plus(step)
		}
	}
}

// blendFloor mixes in the floor's colour between its pixels, if the place is on the floor.
func blendFloor(pixel []uint8, floor *image.RGBA, at point, share float32) {
	x, y := at.x-0.5, at.y-0.5
	if !(x >= 0 && y >= 0 && x < pictureWidth-1 && y < pictureHeight-1) {
		return
	}
	across, down := float32(x-math.Floor(x)), float32(y-math.Floor(y))
	upper := floor.Pix[int(y)*floor.Stride+4*int(x):]
	lower := upper[floor.Stride:]
	between := func(from, to, share float32) float32 { return from + share*(to-from) }
	for c := range 3 {
		colour := between(between(float32(upper[c]), float32(upper[c+4]), across),
			between(float32(lower[c]), float32(lower[c+4]), across), down)
		pixel[c] = uint8(between(float32(pixel[c]), colour, share) + 0.5)
	}
}
