package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/paradigm"
)

const (
	// closestShift is as far as a response's latency could be mistaken for another target's shift.
	closestShift       = 200 * time.Millisecond
	maxLearnersTargets = 129
)

func suitsLearner(layout *paradigm.Layout) error {
	if layout.Paradigm != paradigm.CVEP || len(layout.Targets) > maxLearnersTargets {
		return fmt.Errorf("only c-VEP with up to %d targets can do without a model", maxLearnersTargets)
	}
	reach := int(math.Ceil(closestShift.Seconds() * layout.BitRate))
	for i := range layout.Targets {
		for j := range i {
			a, b := &layout.Targets[i], &layout.Targets[j]
			if n := len(a.Code); n > 0 && slices.Equal(a.Code, b.Code) {
				if apart := ((a.Shift-b.Shift)%n + n) % n; min(apart, n-apart) < reach {
					return errors.New("targets that share a code under " + closestShift.String() +
						" apart cannot be told apart without a model")
				}
			}
		}
	}
	return nil
}
