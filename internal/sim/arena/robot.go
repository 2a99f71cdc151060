package arena

import (
	"math"
	"time"

	"fovea/paradigm"
)

const (
	// PaperSpeedCmPerS is the speed of the e-puck in Kapeller et al. 2013.
	PaperSpeedCmPerS = 2.5
	// DemoSpeedCmPerS lets a driver with a delay of 0.8 s finish in about 30 s.
	DemoSpeedCmPerS = 10.0

	// paperTurnPerS is not in the paper. It makes a perfect drive take 89 s, a little under the 94 s
	// that people took there with a keyboard.
	paperTurnPerS = 17.5 * degree

	robotRadiusCm = 3.7 // an e-puck's
	wallCm        = 1.5 // thickness
)

// pose is where the robot is and which way it faces; see [direction].
type pose struct {
	point
	heading float64
}

// bearing returns the angle through which the robot must turn right to face p, from -π to π.
func (r pose) bearing(p point) float64 {
	return math.Remainder(math.Atan2(p.y-r.y, p.x-r.x)-r.heading, 2*math.Pi)
}

// motors is how fast the robot drives, and how fast it turns on the spot.
type motors struct{ cmPerS, radiansPerS float64 }

// newMotors lets turning grow more slowly than speed, because a driver's timing does not improve
// when the robot is faster, and an error of heading costs more than one of distance.
func newMotors(cmPerS float64) motors {
	return motors{cmPerS, paperTurnPerS * math.Sqrt(cmPerS/PaperSpeedCmPerS)}
}

// move returns the pose after obeying an action for a while.
func (m motors) move(r pose, action paradigm.Action, lasting time.Duration) pose {
	seconds := max(lasting, 0).Seconds()
	switch action {
	case paradigm.Forward:
		r.point = roll(r.point, direction(r.heading), m.cmPerS*seconds)
	case paradigm.Backward:
		r.point = roll(r.point, direction(r.heading).times(-1), m.cmPerS*seconds)
	case paradigm.TurnLeft:
		r.heading -= m.radiansPerS * seconds
	case paradigm.TurnRight:
		r.heading += m.radiansPerS * seconds
	}
	return r
}

// roll goes straight on from p, and stops at a wall.
func roll(p, towards point, cm float64) point {
	cm = min(cm, room(p.x, towards.x, floorWidthCm), room(p.y, towards.y, floorHeightCm))
	return p.plus(towards.times(cm))
}

// room returns how far the robot can go before it meets either wall of one axis.
func room(place, rate, floorCm float64) float64 {
	const margin = wallCm + robotRadiusCm
	const parallel = 1e-9 // rounding must not pin a robot that drives along a wall
	switch {
	case rate > parallel:
		return max(floorCm-margin-place, 0) / rate
	case rate < -parallel:
		return max(place-margin, 0) / -rate
	default:
		return math.Inf(1)
	}
}
