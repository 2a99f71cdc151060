package participant

import (
	"math"
	"math/rand/v2"

	"fovea/paradigm"
)

// rings samples the visual field. The shares fall with eccentricity as the cortex given to it does.
var rings = [...]struct {
	degrees, share float64
	points         int
}{{0, 0.06, 1}, {0.35, 0.22, 6}, {0.7, 0.28, 8}, {1.3, 0.20, 8}, {2.3, 0.14, 8}, {3.8, 0.10, 8}}

const (
	// foveaDegrees is how far from the gaze a flash still belongs to what is looked at.
	foveaDegrees = 0.7
	// clearFlash is the least brightening of the fovea that is noticed as a flash.
	clearFlash = 0.15
)

// receptor is one point of the retina.
type receptor struct {
	x, y      float64 // offset from the gaze, as a share of the viewing distance
	weight    float64
	isFoveal  bool
	luminance float64 // NaN until it has seen any
}

// saccade is a move of the gaze that has been decided on.
type saccade struct {
	to      paradigm.Point
	arrival float64
}

// step is a change of the light on the retina. Parts of it may brighten while others darken.
type step struct {
	time, on, off float64
	surprise      float64 // from 0 to 1, for a flash that the participant counts
}

func (s step) when() float64 { return s.time }

// eye moves the gaze, and turns the light around it into steps.
type eye struct {
	random    *rand.Rand
	gaze      paradigm.Point
	planned   []saccade // the one under way, and at most one after it
	receptors []receptor
	points    []paradigm.Point
	lastFlash float64
}

func newEye(random *rand.Rand) *eye {
	e := &eye{random: random, gaze: paradigm.Point{X: 0.5, Y: 0.5}, planned: make([]saccade, 0, 2)}
	e.lastFlash = math.Inf(-1)
	for r, ring := range rings {
		radius, n := math.Tan(ring.degrees*math.Pi/180), float64(ring.points)
		for k := range ring.points {
			// Every other ring is turned by half a step, to cover more directions.
			sin, cos := math.Sincos(2 * math.Pi * (float64(k) + float64(1-r%2)/2) / n)
			e.receptors = append(e.receptors, receptor{
				x: radius * cos, y: radius * sin, weight: ring.share / n, luminance: math.NaN(),
				isFoveal: ring.degrees <= foveaDegrees,
			})
		}
	}
	e.points = make([]paradigm.Point, len(e.receptors))
	return e
}

func (e *eye) attend(now float64, point paradigm.Point) {
	e.move(now)
	goal := e.gaze
	if n := len(e.planned); n > 0 {
		goal = e.planned[n-1].to
	}
	if point == goal {
		return
	}
	// Reaction times have a floor and a long tail. The median is 270 ms.
	reaction := 0.15 + 0.12*math.Exp(0.4*e.random.NormFloat64())
	// A saccade under way is not called off, or a moving goal would never be reached.
	e.planned = append(e.planned[:min(len(e.planned), 1)], saccade{point, now + reaction})
}

func (e *eye) follow(now float64, point paradigm.Point) {
	e.planned = append(e.planned[:0], saccade{point, now})
	e.move(now)
}

func (e *eye) move(now float64) {
	for len(e.planned) > 0 && e.planned[0].arrival <= now {
		e.gaze = e.planned[0].to
		e.planned = append(e.planned[:0], e.planned[1:]...)
	}
}

func (e *eye) retina(now float64, v paradigm.Viewing) []paradigm.Point {
	e.move(now)
	var scaleX, scaleY float64
	if v.WidthCm > 0 && v.HeightCm > 0 { // a minimised window has no size
		scaleX, scaleY = v.DistanceCm/v.WidthCm, v.DistanceCm/v.HeightCm
	}
	for i, r := range e.receptors {
		e.points[i] = paradigm.Point{X: e.gaze.X + r.x*scaleX, Y: e.gaze.Y + r.y*scaleY}
	}
	return e.points
}

// see returns how strongly the retina signals brightening and darkening, each from 0 to 1, and how
// much of a surprise it is if it is a flash at the gaze.
func (e *eye) see(now float64, luminance []float64) step {
	s, foveal := step{time: now}, 0.0
	for i, light := range luminance[:min(len(luminance), len(e.receptors))] {
		if math.IsNaN(light) {
			continue
		}
		r := &e.receptors[i]
		light = min(max(light, 0), 1)
		before := s.on - s.off
		if light > r.luminance {
			s.on += r.weight * contrast(r.luminance, light)
		} else if light < r.luminance {
			s.off += r.weight * contrast(light, r.luminance)
		}
		r.luminance = light
		if r.isFoveal {
			foveal += s.on - s.off - before
		}
	}
	if foveal >= clearFlash {
		s.surprise, e.lastFlash = surprise(now-e.lastFlash), now
	}
	return s
}

// contrast is the response to a step between two luminances: a Naka-Rushton curve that gives 1 for
// black and white, about 0.7 for a step of 0.09, and less on a brighter pedestal.
func contrast(dark, light float64) float64 {
	power := func(x float64) float64 { return x * math.Sqrt(x) }
	size, half := power(light-dark), power(0.048+0.07*dark)
	return (1 + half) * size / (size + half)
}
