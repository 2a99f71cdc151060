package stopping

// carryOver keeps a look that began on an earlier page from choosing on this one. For each target that
// may lie under the gaze it runs Page's test the other way,
//
//	C_k(t) = min(h, C_k(t-1) + θ l_k(t)),
//
// from the threshold h, and holds the target back until C_k has fallen to 0.
type carryOver struct {
	owner *CUSUM // the one whose evidence counts
	sums  []float64
}

// HoldBack starts that test for the targets at some positions, and ends it for the others.
func (r *CUSUM) HoldBack(positions []int) {
	clear(r.carry.sums)
	for _, k := range positions {
		r.carry.sums[k] = r.lastingHold()
	}
}

// IsHeldBack reports whether the gaze may still be on a target from an earlier page.
func (r *CUSUM) IsHeldBack(target int) bool { return r.carry.sums[target] > 0 }

func (r *CUSUM) followCarryOver(e *Evidence) {
	for k, sum := range r.carry.sums {
		if sum == 0 {
			continue
		}
		if r.carry.owner == r && e.Trusted {
			r.carry.sums[k] = max(0, min(r.lastingHold(), sum+r.Null.Exponent*e.Scores[k]))
		}
		// What remains marks the target as the likeliest, and is far from a command once it is let go.
		r.sums[k] = min(r.sums[k], r.carry.sums[k])
		if r.eager != nil {
			r.eager[k] = 0
		}
	}
}
