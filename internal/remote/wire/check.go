package wire

import (
	"fmt"
	"slices"

	"fovea/paradigm"
)

// CheckViewing refuses lengths with which the flash rating would mean nothing.
func CheckViewing(v paradigm.Viewing) error {
	const leastCm, mostCm = 1, 10000
	for _, cm := range [...]float64{v.WidthCm, v.HeightCm, v.DistanceCm} {
		if isLength := cm >= leastCm && cm <= mostCm; !isLength {
			return fmt.Errorf("a view cannot be %g x %g cm at a distance of %g cm: measure each, and "+
				"give %d to %d cm", v.WidthCm, v.HeightCm, v.DistanceCm, leastCm, mostCm)
		}
	}
	return nil
}

// Check refuses a frame that no host can have shown of a layout with so many targets.
func (f *Frame) Check(targets int) error {
	isOutOfRange := func(level float32) bool { return level < 0 || level > 1 }
	if targets == 0 || len(f.Levels) != targets || slices.ContainsFunc(f.Levels, isOutOfRange) {
		return fmt.Errorf("it sent a frame that is not %d levels from 0 to 1", targets)
	}
	const mostFrames = 1e12 // thirty years at 1000 Hz
	if min(float64(f.Trial), f.Bit, float64(f.Dropped)) < 0 ||
		max(f.Bit, float64(f.Dropped)) > mostFrames {
		return fmt.Errorf("it sent a frame of trial %d at bit %g, after %d dropped", f.Trial, f.Bit,
			f.Dropped)
	}
	return nil
}
