package participant

import "math"

const (
	// photodiodeDelay lets a frame be reported after the samples of its first 17 ms were polled.
	// The eye needs no such grace, since the brain is slow, but must see the same screen.
	photodiodeDelay = 0.02

	slipSeconds = 1.0 / 60
	maxSlips    = 3
)

// appears returns when the light of a frame leaves the screen, or false if it never does.
func (p *Profile) appears(shown float64) (at float64, ok bool) {
	at = shown
	switch span, delay := p.During.ScreenDelay, p.ScreenDelay.Seconds(); {
	case span.covers(shown):
		at += delay
	case span.isOver(shown) && !span.isOver(shown-delay):
		return 0, false // it would overtake the last delayed frames
	}
	if p.Photodiode {
		at += photodiodeDelay
	}
	if p.Slip <= 0 || shown < 0 {
		return at, true
	}
	cycle := (maxSlips + 1) * p.Slip.Seconds()
	phase := math.Mod(shown, cycle)
	if shown >= cycle && phase < maxSlips*slipSeconds {
		return 0, false // dropped to catch up
	}
	return at + math.Floor(phase/p.Slip.Seconds())*slipSeconds, true
}
