package quality

import (
	"time"

	"fovea/acquisition"
)

const (
	// MaxPause is the longest that a source may keep samples back and still drive a machine.
	MaxPause = 250 * time.Millisecond
	// MaxLostShare of the recent samples may be missing before commands are withheld.
	MaxLostShare = 0.25

	lossMemory = 2 * time.Second
	// An outage says nothing of the link before or after it.
	outage = time.Second
	// So many long pauses, each within pauseMemory of the last, are a habit and not a hiccup.
	habitPauses = 3
	pauseMemory = 10 * time.Second
)

// Flow follows how a source delivers its samples. The zero Flow has seen none.
type Flow struct {
	Samples, Lost int
	// Pause is the longest that the newest sample had been the newest, of those not followed by a gap.
	Pause time.Duration

	first, last time.Duration
	recentShare float64
	isLossy     bool
	pauses      int
	lastPause   time.Duration
}

// Add takes the next block.
func (f *Flow) Add(block acquisition.Block) {
	if f.Samples == 0 {
		f.first, f.last, block.Lost = block.Times[0], block.Times[0], 0
	}
	newest, expected := block.Times[len(block.Times)-1], len(block.Times)+block.Lost
	// The time that lost samples took is a loss, not a delay.
	lostTime := time.Duration(float64(newest-f.last) * float64(block.Lost) / float64(expected))
	pause := block.Arrival - f.last - lostTime
	f.Pause = max(f.Pause, pause)
	if block.Arrival-f.lastPause > pauseMemory {
		f.pauses = 0
	}
	if pause > MaxPause {
		f.pauses, f.lastPause = f.pauses+1, block.Arrival
	}
	if lostTime < outage {
		weight := min(1, float64(newest-f.last)/float64(lossMemory))
		f.recentShare += weight * (float64(block.Lost)/float64(expected) - f.recentShare)
	}
	// Two levels keep the alarm from chattering.
	f.isLossy = f.recentShare > MaxLostShare || f.isLossy && f.recentShare > 0.7*MaxLostShare
	f.Samples, f.Lost = f.Samples+len(block.Times), f.Lost+block.Lost
	f.last = newest
}

// AddExcused takes a block whose delay and gap are not the source's doing, and only counts it.
func (f *Flow) AddExcused(block acquisition.Block) {
	judged := *f
	f.Add(block)
	judged.Samples, judged.Lost, judged.first, judged.last = f.Samples, f.Lost, f.first, f.last
	*f = judged
}

// IsLossy reports whether too many of the recent samples are missing.
func (f *Flow) IsLossy() bool { return f.isLossy }

// IsBursty reports whether the source keeps pausing for longer than [MaxPause].
func (f *Flow) IsBursty() bool { return f.pauses >= habitPauses }

// Newest returns the time of the last sample.
func (f *Flow) Newest() time.Duration { return f.last }

// RateHz returns the true rate by the computer's clock, or 0 before there are two samples.
func (f *Flow) RateHz() float64 {
	if f.last == f.first {
		return 0
	}
	return float64(f.Samples+f.Lost-1) / (f.last - f.first).Seconds()
}

// Restart forgets the totals, as when the sample clock has had time to settle.
func (f *Flow) Restart() {
	f.Samples, f.Lost, f.Pause = 0, 0, 0
}

// BurstRemedy says what to do about long pauses.
const BurstRemedy = "Lower the block or chunk size in the amplifier's software, set a serial " +
	"dongle's latency timer to 1 ms, and use a cable rather than Wi-Fi."

// LossRemedy says what to do about lost samples.
const LossRemedy = "Move a radio dongle closer and away from USB 3 ports, charge the battery, or " +
	"check the cable."
