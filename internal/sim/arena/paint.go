package arena

import (
	"image"
	"image/color"
	"slices"
	"sync"
	"time"

	"fovea/internal/video"
)

var (
	trailColour = color.NRGBA{222, 168, 88, 255}
	tyreColour  = color.NRGBA{18, 21, 28, 255}
	rimColour   = color.NRGBA{205, 213, 224, 255}
	deckColour  = color.NRGBA{33, 41, 56, 255}
	arrowColour = color.NRGBA{250, 194, 105, 255}
)

const trailCm = 0.6 // width

// painter keeps what need not be drawn again. It has its own lock, so that painting never delays a
// command.
type painter struct {
	mu         sync.Mutex
	floor      *image.RGBA
	backdrop   *image.RGBA // the floor with the finished parts of the trail
	fromCamera bool
	drive      int
	drawn      int // the trail is on the backdrop up to this point
}

// Paint publishes a picture of the arena as it is at now, in 16:9. The caller is the
// feed's producer. The first call also draws the floor, and takes some tens of milliseconds.
func (a *Arena) Paint(feed *video.Feed, now time.Duration) {
	a.painter.mu.Lock()
	defer a.painter.mu.Unlock()
	s := a.look(now)
	a.painter.updateBackdrop(&s)

	if a.painter.fromCamera {
		paintCamera(feed, a.painter.floor, s.pose)
		feed.Publish(now)
		return
	}
	canvas := feed.Canvas(pictureWidth, pictureHeight)
	copy(canvas.Pix, a.painter.backdrop.Pix)
	brush{canvas, trailColour, crisp}.line(segment{s.trail[len(s.trail)-1], s.pose.point}, trailCm)
	paintRobot(canvas, s.pose)
	feed.Publish(now)
}

func (p *painter) updateBackdrop(s *state) {
	if p.floor == nil {
		p.floor = paintFloor()
	}
	if p.drive != s.drive {
		clean := *p.floor
		clean.Pix = slices.Clone(clean.Pix)
		p.backdrop, p.drive, p.drawn = &clean, s.drive, 0
	}
	for ; p.drawn < len(s.trail)-1; p.drawn++ {
		brush{p.backdrop, trailColour, crisp}.line(segment{s.trail[p.drawn], s.trail[p.drawn+1]}, trailCm)
	}
}

func paintRobot(picture *image.RGBA, r pose) {
	ahead := direction(r.heading)
	part := func(forwardCm, rightCm float64) point {
		return r.plus(ahead.times(forwardCm)).plus(point{-ahead.y, ahead.x}.times(rightCm))
	}
	solid := func(colour color.NRGBA) brush { return brush{picture, colour, crisp} }

	brush{picture, shadowColour, 2}.disc(r.plus(point{0.4, 0.7}), robotRadiusCm+0.4)
	for _, side := range [...]float64{-1, 1} {
		solid(tyreColour).line(segment{part(-1.5, side*3.6), part(1.5, side*3.6)}, 1.4)
	}
	solid(rimColour).disc(r.point, robotRadiusCm)
	solid(deckColour).disc(r.point, robotRadiusCm-0.5)
	for _, tail := range [...]point{part(-1.9, 0), part(0.4, -1.6), part(0.4, 1.6)} {
		solid(arrowColour).line(segment{tail, part(2.1, 0)}, 0.8)
	}
}
