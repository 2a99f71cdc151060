package arena

import (
	"fmt"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

const seeds = 20

// halfLaneCm is how far the painted lane reaches to each side of the track.
const halfLaneCm = 5

func TestPilotFollowsTheTrack(t *testing.T) {
	slow.Test(t)
	for _, c := range []struct{ speed, delay, seconds, deviationCm float64 }{
		// People took 94 s with a keyboard in Kapeller et al. 2013.
		{PaperSpeedCmPerS, 0.5, 94, 1},
		{PaperSpeedCmPerS, 1.5, 94, 1},
		{DemoSpeedCmPerS, 0.5, 32, 1.5},
		{DemoSpeedCmPerS, 0.8, 32, 1.5},
		{DemoSpeedCmPerS, 1.5, 34, 1.5},
	} {
		t.Run(fmt.Sprintf("%g cm a second, %g s late", c.speed, c.delay), func(t *testing.T) {
			var meanSeconds, meanCm, meanTurns float64
			for seed := range uint64(seeds) {
				a := New(c.speed)
				o := drive(a, NewPilot(a), newLateDecoder(seed, c.delay), 0)
				if !o.Finished || !o.rested || o.DeviationCm > halfLaneCm || o.turns > 12 {
					t.Errorf("seed %d: %+v", seed, o)
				}
				meanSeconds += o.end.Seconds() / seeds
				meanCm += o.DeviationCm / seeds
				meanTurns += float64(o.turns) / seeds
			}
			if meanSeconds > c.seconds || meanCm > c.deviationCm || meanTurns > 7 {
				t.Errorf("a drive takes %.1f s and %.1f turns, %.1f cm off the track",
					meanSeconds, meanTurns, meanCm)
			}
		})
	}
}

func TestPilotCopesWithAPoorDecoder(t *testing.T) {
	for seed := range uint64(3 * seeds) {
		a := New(DemoSpeedCmPerS)
		d := newLateDecoder(seed, 0.5+float64(seed%3)/2)
		d.jitter, d.glance, d.wrongShare, d.lapsesPerS = 0.3, 0.75*d.delay, 0.15, 0.2
		o := drive(a, NewPilot(a), d, 0)
		if !o.Finished || !o.rested || o.DeviationCm > halfLaneCm || o.end > time.Minute {
			t.Errorf("seed %d: %+v", seed, o)
		}
	}
}

// The delays are far from the pilot's first guess, and nothing else is in its way.
func TestPilotLearnsTheDelay(t *testing.T) {
	for _, delay := range []time.Duration{500 * time.Millisecond, 1500 * time.Millisecond} {
		a := New(DemoSpeedCmPerS)
		p := NewPilot(a)
		onTheirWay := make([]paradigm.Action, delay/tick)
		for now := time.Duration(0); now < 40*time.Second; now += tick {
			onTheirWay = append(onTheirWay, p.Wish(now))
			a.Advance(now, onTheirWay[0])
			onTheirWay = onTheirWay[1:]
		}
		if start, stop := p.lag.start(), p.lag.stop(); (start-delay).Abs() > tick || stop != start {
			t.Errorf("the pilot learnt %v and %v, want %v", start, stop, delay)
		}
		// Wishing for a turn only on reaching a corner would overshoot it by 5 or 15 cm.
		if s := a.Status(); !s.Finished || s.DeviationCm > 1 {
			t.Errorf("%v late: %+v", delay, s)
		}
	}
}

func TestPilotTakesOverAnywhere(t *testing.T) {
	for name, detour := range map[string][]step{
		"facing back":       {left, left},
		"in a corner":       {right, forward(500), right, forward(500)},
		"beyond the finish": {right, forward(15), left, forward(500)},
		"halfway":           {left, forward(35), right, forward(50)},
	} {
		a := New(PaperSpeedCmPerS)
		p := NewPilot(a)
		p.Wish(0)
		now := follow(a, 0, detour...)
		if o := drive(a, p, newLateDecoder(1, 1), now); !o.Finished || o.end-now > 150*time.Second {
			t.Errorf("%s: %+v, from %v", name, o, now)
		}
	}
}

func TestPilotDrivesAgainAfterAReset(t *testing.T) {
	a := New(DemoSpeedCmPerS)
	p, d := NewPilot(a), newLateDecoder(1, 0.8)
	first := drive(a, p, d, 0)
	a.Reset()
	if o := drive(a, p, d, first.end+5*time.Second+2*tick); !o.Finished || o.DeviationCm > 2.5 {
		t.Errorf("the second drive: %+v", o)
	}
}
