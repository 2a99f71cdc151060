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
// that looking at one would choose the other.
func (l *Layout) CheckOverlap(v Viewing) error {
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
