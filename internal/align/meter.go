package align

import (
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

// The delays that can be measured. Stamps may be a little early, so the least is negative.
const (
	MinDelay = -25 * time.Millisecond
	MaxDelay = 300 * time.Millisecond
)

const (
	// A photodiode is read over at least so long and so many edges, but no longer than maxSpan.
	minSpan, maxSpan = 500 * time.Millisecond, 5 * time.Second
	minEdges         = 18
)

// Reading is the result of one stretch of flicker.
type Reading struct {
	Time time.Duration // of its last edge
	// Found is false when the channel did not follow the screen.
	Found bool
	// Delay is the mean, and Jitter the standard deviation from edge to edge.
	Delay, Jitter time.Duration
}

// mark is a moment at which the channel should rise, or for a negative sign fall.
type mark struct {
	at   time.Duration
	sign float64
}

// Meter compares one channel with the log of frames. The readings do not depend on how frames and
// samples are interleaved.
type Meter struct {
	// Kind is the channel's unit: [acquisition.Photodiode] or [acquisition.Trigger].
	Kind      string
	column    int
	sequencer *paradigm.Sequencer
	level     float32
	marks     []mark
	trace     trace
	profile   []float64
	misses    int // in a row
}

// NewMeter returns a meter for a signal's photodiode or else its trigger, and nil if it has neither.
func NewMeter(info acquisition.Info, layout *paradigm.Layout) *Meter {
	for _, kind := range []string{acquisition.Photodiode, acquisition.Trigger} {
		isKind := func(c acquisition.Channel) bool { return c.Unit == kind }
		if column := slices.IndexFunc(info.Channels, isKind); column >= 0 {
			return &Meter{
				Kind: kind, column: column, sequencer: paradigm.NewSequencer(layout),
				trace:   trace{period: time.Duration(float64(time.Second) / info.RateHz)},
				profile: make([]float64, (MaxDelay-MinDelay)/lagStep+1),
			}
		}
	}
	return nil
}

// AddFrame takes the next shown frame.
func (m *Meter) AddFrame(frame *paradigm.Frame) {
	if m.Kind == acquisition.Trigger {
		if _, isOnset := m.sequencer.Next(frame); isOnset {
			m.marks = append(m.marks, mark{frame.Time, 1})
		}
	} else if len(frame.Levels) > 0 && frame.Levels[0] != m.level {
		m.marks = append(m.marks, mark{frame.Time, float64(frame.Levels[0] - m.level)})
		m.level = frame.Levels[0]
	}
}

// AddBlock takes the next samples.
func (m *Meter) AddBlock(block acquisition.Block) {
	for i, at := range block.Times {
		m.trace.add(at, block.Sample(i)[m.column])
	}
}

// Read returns the next reading, if it is complete by a time up to which all samples have been
// added, and all frames but those of the last [MaxDelay].
func (m *Meter) Read(now time.Duration) (Reading, bool) {
	keep := now - time.Second
	if len(m.marks) > 0 {
		keep = min(keep, m.marks[0].at-time.Second)
	}
	m.trace.forgetBefore(keep)
	marks := m.marks[:m.complete(now-MaxDelay-2*m.trace.reach())]
	if len(marks) == 0 {
		return Reading{}, false
	}
	reading, isEnough := Reading{}, m.Kind == acquisition.Trigger || len(marks) >= minEdges
	if isEnough {
		reading = m.confirmed(m.measure(marks))
	}
	m.marks = slices.Delete(m.marks, 0, len(marks))
	return reading, isEnough
}

// confirmed doubts the first match after several misses, for noise too matches now and then.
func (m *Meter) confirmed(r Reading) Reading {
	if !r.Found {
		m.misses++
		return r
	}
	r.Found, m.misses = m.misses < 2, 0
	return r
}

// complete returns how many marks make up the next reading, or 0 if that is not known by then.
func (m *Meter) complete(until time.Duration) int {
	count := 0
	for ; count < len(m.marks) && m.marks[count].at <= until; count++ {
		switch span := m.marks[count].at - m.marks[0].at; {
		case span > maxSpan:
			return count
		case m.Kind == acquisition.Trigger, span >= minSpan && count+1 >= minEdges:
			return count + 1
		}
	}
	if count > 0 && until-m.marks[0].at > maxSpan {
		return count
	}
	return 0
}
