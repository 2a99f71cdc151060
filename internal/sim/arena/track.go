package arena

import "math"

// The floor has the picture's shape.
const floorWidthCm, floorHeightCm = 160, 90

// finishRadiusCm is how near the track's end the robot's centre must come.
const finishRadiusCm = 6

// track is 170 cm long, with two turns of 90° to the left and two to the right (Kapeller et al.
// 2013, section II). It keeps clear of the middle of each edge, where the targets are.
var track = [...]segment{
	{point{30, 63}, point{60, 63}},
	{point{60, 63}, point{60, 28}},
	{point{60, 28}, point{100, 28}},
	{point{100, 28}, point{100, 63}},
	{point{100, 63}, point{130, 63}},
}

const lastLeg = len(track) - 1

// nearestLeg returns the leg of the track that is nearest to p, and how far away it is.
func nearestLeg(p point) (leg int, distanceCm float64) {
	distanceCm = math.Inf(1)
	for k := range track {
		if d := track[k].distance(p); d < distanceCm {
			leg, distanceCm = k, d
		}
	}
	return leg, distanceCm
}

// progress returns how far along the track its nearest place to p is.
func progress(p point) float64 {
	leg, _ := nearestLeg(p)
	cm := min(max(track[leg].along(p), 0), track[leg].length())
	for _, passed := range track[:leg] {
		cm += passed.length()
	}
	return cm
}
