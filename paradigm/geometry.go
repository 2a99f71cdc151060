package paradigm

import (
	"fmt"
	"math"
)

// Unit says what a [Length] is measured in.
type Unit string

// The units.
const (
	Fraction    Unit = "" // of the window's width or height
	Centimetres Unit = "cm"
	Degrees     Unit = "deg" // of visual angle, for a target straight ahead
)

// Length is a target's width or height.
type Length struct {
	Value float64
	Unit  Unit
}

// Point is a place in the window, as fractions of its width and height from the top left.
type Point struct{ X, Y float64 }

// Rect is a part of the window.
type Rect struct{ Min, Max Point }

// Contains reports whether p lies in r.
func (r Rect) Contains(p Point) bool {
	return r.Min.X <= p.X && p.X < r.Max.X && r.Min.Y <= p.Y && p.Y < r.Max.Y
}

// Overlaps reports whether r and other have a part in common.
func (r Rect) Overlaps(other Rect) bool { return overlap(r, other) > 0 }

// Viewing is the physical size of the window and how far away the participant's eyes are.
type Viewing struct {
	WidthCm, HeightCm float64
	DistanceCm        float64
}

// SpanCm returns the length on the screen that a visual angle covers straight ahead.
func (v Viewing) SpanCm(degrees float64) float64 {
	return 2 * v.DistanceCm * math.Tan(degrees*math.Pi/360)
}

// Bounds returns where a target lies in the window.
func (v Viewing) Bounds(t *Target) Rect {
	halfX, halfY := v.fraction(t.Width, v.WidthCm)/2, v.fraction(t.Height, v.HeightCm)/2
	return Rect{
		Min: Point{t.Centre.X - halfX, t.Centre.Y - halfY},
		Max: Point{t.Centre.X + halfX, t.Centre.Y + halfY},
	}
}

// calibrationDegrees is the most of a key that a calibration shows. A model that expected the response
// to a large one could not be woken by a small one.
const calibrationDegrees = 4

// CentredBounds returns where a target lies while a calibration shows it in the middle.
func (v Viewing) CentredBounds(t *Target) Rect {
	centred := *t
	centred.Centre = Point{0.5, 0.5}
	if most := v.SpanCm(calibrationDegrees); t.Outline.A != 0 {
		centred.Width = Length{Value: min(v.fraction(t.Width, v.WidthCm), most/v.WidthCm)}
		centred.Height = Length{Value: min(v.fraction(t.Height, v.HeightCm), most/v.HeightCm)}
	}
	return v.Bounds(&centred)
}

func (v Viewing) fraction(l Length, windowCm float64) float64 {
	switch l.Unit {
	case Centimetres:
		return l.Value / windowCm
	case Degrees:
		return v.SpanCm(l.Value) / windowCm
	default:
		return l.Value
	}
}

// CheckOverlap returns an error if, in this window, one target lies over the centre of another, so
// that looking at one would choose the other. It looks at every page.
func (l *Layout) CheckOverlap(v Viewing) error {
	for index, page := range l.AllPages() {
		if err := page.checkOverlap(v); err != nil {
			return l.onPage(index, err)
		}
	}
	return nil
}

func (l *Layout) checkOverlap(v Viewing) error {
	for k := range l.Targets {
		bounds := v.Bounds(&l.Targets[k])
		for other := range l.Targets {
			if other != k && bounds.Contains(l.Targets[other].Centre) {
				return fmt.Errorf("in this window the target %q reaches over the centre of %q: move them "+
					"apart, make them smaller, or use a larger window", l.Targets[k].ID, l.Targets[other].ID)
			}
		}
	}
	return nil
}
