package arena

import "math"

const degree = math.Pi / 180

// point is a place on the floor, or a step between two, in centimetres.
type point struct{ x, y float64 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(k float64) point { return point{k * p.x, k * p.y} }
func (p point) dot(q point) float64   { return p.x*q.x + p.y*q.y }

func (p point) distance(q point) float64 {
	step := p.minus(q)
	return math.Sqrt(step.dot(step))
}

// direction returns the unit step at a heading: radians clockwise, in the picture, from its right.
func direction(heading float64) point {
	sin, cos := math.Sincos(heading)
	return point{cos, sin}
}

// segment is a straight line between two places.
type segment struct{ from, to point }

func (s segment) length() float64 { return s.from.distance(s.to) }

// along returns how far p lies along the segment's line, which runs on past both ends.
func (s segment) along(p point) float64 {
	return p.minus(s.from).dot(s.to.minus(s.from)) / s.length()
}

// at returns the place at a distance along the segment's line.
func (s segment) at(cm float64) point {
	return s.from.plus(s.to.minus(s.from).times(cm / s.length()))
}

// distance returns how far p is from the nearest place on the segment.
func (s segment) distance(p point) float64 {
	step := s.to.minus(s.from)
	share := 0.0
	if squared := step.dot(step); squared > 0 {
		share = min(max(p.minus(s.from).dot(step)/squared, 0), 1)
	}
	return p.distance(s.from.plus(step.times(share)))
}
