package openbci

import (
	"math"

	"fovea/internal/record/foreign"
)

// checkRate goes by the stamps where they plainly contradict the header, whose rate is the GUI's
// setting and not always the board's.
func (h *header) checkRate(path string, packets counter, out *foreign.File) error {
	const mostStamps, leastSeconds = 1 << 15, 2
	// A board's clock may be so far off, and samples are stamped as they arrive, up to so late.
	const clockError, burstSeconds = 0.02, 0.5
	if h.stamp == absent {
		return nil
	}
	var stamps []float64
	for r, err := range h.rows(path) {
		if err != nil {
			return err
		}
		if len(stamps) >= mostStamps {
			break
		}
		if r.fault != nil || unixSeconds(r.cells[h.stamp]) == 0 {
			continue
		}
		skipped, _ := packets.step(packetNumber(r.cells[h.counter]))
		if len(stamps) == 0 || skipped == len(packets.cycle)-1 {
			skipped = 0
		}
		for range 1 + min(skipped, mostStamps) { // so that lost samples do not slow the rate
			stamps = append(stamps, unixSeconds(r.cells[h.stamp]))
		}
	}
	period := foreign.TypicalPeriod(stamps, int(4*h.rateHz))
	seconds := period * float64(len(stamps))
	tolerance := clockError + burstSeconds/seconds
	fits := func(period float64) bool { return math.Abs(math.Log(period*h.rateHz)) < tolerance }
	if seconds < leastSeconds || len(stamps) < headRows/4 || fits(period) ||
		fits(foreign.StridePeriod(stamps, int(4*h.rateHz))) {
		return nil
	}
	rateHz, least := foreign.RoundRate(1/period), tolerance
	for _, offered := range []float64{125, 200, 250, 400, 500, 800, 1000, 1600, 2000} {
		if miss := math.Abs(math.Log(period * offered)); miss < least {
			rateHz, least = offered, miss
		}
	}
	out.Warnf("the stamps give a rate of %.4g Hz, not the nominal %.4g Hz: it is read at %.4g Hz",
		1/period, h.rateHz, rateHz)
	h.rateHz = rateHz
	return foreign.CheckShape(len(h.signal), rateHz)
}
