package record

import (
	"fmt"
	"math"
	"time"

	"fovea/paradigm"
)

// These bound the memory that a few lines of a table can ask for: 9 hours at 120 bit/s.
const (
	maxFrames = 4_000_000
	maxLevels = 128_000_000
)

// change is the moment, in seconds from the first sample, at which some levels appeared.
type change struct {
	onset, bit float64
	levels     []float32
	line       int // in the frames table
	page       int // likewise
}

// changeSource returns the changes of the part of a period that the signal covers.
type changeSource func(p period, from, to float64) ([]change, error)

// frameLog builds the log of frames that Fovea would have kept of someone else's recording.
type frameLog struct {
	layout  *paradigm.Layout
	start   time.Duration // of the signal
	seconds float64       // its length
	frames  []paradigm.Frame
}

func (l *frameLog) addPeriods(periods []period, source changeSource) error {
	flicker, ofAllTargets := 0.0, 0.0
	for _, p := range periods {
		seconds := min(p.end, l.seconds) - max(p.onset, 0)
		flicker += seconds
		ofAllTargets += seconds * float64(len(l.layout.PageAt(p.page).Targets))
	}
	targets := len(l.layout.Targets)
	if len(l.layout.Pages) > 0 && flicker > 0 {
		targets = max(1, int(ofAllTargets/flicker))
	}
	frames := flicker * max(l.layout.BitRate*l.framesPerBit(), 1/paradigm.MaxHold.Seconds())
	if limit := min(maxFrames, maxLevels/targets); frames > float64(limit) {
		return fmt.Errorf("the periods hold %.0f frames, over the limit of %d: split the recording",
			frames, limit)
	}
	for i, p := range periods {
		end := min(p.end, l.seconds)
		changes, err := source(p, max(p.onset, 0), end)
		if err != nil && p.line == 0 {
			return err
		} else if err != nil {
			return fmt.Errorf("line %d: %w", p.line, err)
		}
		for _, c := range changes {
			f := paradigm.Frame{Trial: i + 1, Bit: c.bit, Levels: c.levels, Watched: p.watched, Page: p.page}
			l.add(f, c.onset)
		}
		if i+1 == len(periods) || periods[i+1].onset > end {
			l.add(l.still(p.page), end)
		}
	}
	return nil
}

func (l *frameLog) still(page int) paradigm.Frame {
	return paradigm.Frame{Levels: make([]float32, len(l.layout.PageAt(page).Targets)), Page: page}
}

// add appends a frame. It first repeats the one before as often as a long hold needs, which would
// otherwise read as a stalled display.
func (l *frameLog) add(f paradigm.Frame, onset float64) {
	f.Time = l.start + fromSeconds(onset)
	for len(l.frames) > 0 {
		held := l.frames[len(l.frames)-1]
		if held.Trial == 0 && held.Time >= f.Time { // rounding left no pause between two periods
			l.frames = l.frames[:len(l.frames)-1]
			continue
		}
		if held.Trial == 0 || f.Time-held.Time <= paradigm.MaxHold {
			break
		}
		held.Time, held.Blank = held.Time+paradigm.MaxHold, held.Blank+1
		held.Bit += paradigm.MaxHold.Seconds() * l.layout.BitRate
		l.frames = append(l.frames, held)
	}
	f.Blank = int64(len(l.frames))
	l.frames = append(l.frames, f)
}

// framesPerBit is 1, unless the bit rate is too low to show an SSVEP target's frequency.
func (l *frameLog) framesPerBit() float64 {
	frames := 1.0
	for k := range l.layout.Targets {
		frames = max(frames, math.Ceil(2*l.layout.Targets[k].Frequency/l.layout.BitRate))
	}
	return frames
}

// plannedChanges is the source for a recording with no frames table: each frame came on time. An
// SSVEP target is taken to start each period at the layout's phase, which a lamp need not have done.
func (l *frameLog) plannedChanges(p period, from, to float64) ([]change, error) {
	perBit, targets := l.framesPerBit(), l.layout.PageAt(p.page).Targets
	rate := l.layout.BitRate * perBit
	frames := max(1, int(math.Round((p.end-p.onset)*rate)))
	var changes []change
	for n := int(math.Ceil((from - p.onset) * rate)); n < frames; n++ {
		c := change{onset: p.onset + float64(n)/rate, bit: float64(n) / perBit}
		if fromSeconds(c.onset) >= fromSeconds(to) {
			break
		}
		c.levels = make([]float32, len(targets))
		for k := range c.levels {
			if target := &targets[k]; l.layout.Paradigm == paradigm.SSVEP {
				c.levels[k] = target.SineLevel(int64(n), rate)
			} else {
				c.levels[k] = target.Level(n)
			}
		}
		changes = append(changes, c)
	}
	return changes, nil
}
