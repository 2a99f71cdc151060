package export

import (
	"cmp"
	"context"
	"math"
	"time"

	"fovea/internal/record"
)

const (
	// maxGap keeps a pause of days between two samples from filling the disk.
	maxGap = 10 * time.Minute
	// stampError is how far a sample's time may lie off the line between two anchors.
	stampError = 200 * time.Nanosecond
	// surveyShare is the first reading's part of the work.
	surveyShare = 0.4
)

// signal is a recording's samples at even steps, with the gaps filled.
type signal struct {
	recording *record.Recording
	progress  func(share float64)

	length    int // with the filling
	filled    []stretch
	shortened int // gaps over maxGap
	clock     record.ExportClock
	extents   []extent
}

// stretch is some samples in a row. They count from 0.
type stretch struct{ first, count int }

// extent tells of one channel's values. Only finite ones count towards the first, lowest and highest.
type extent struct {
	first, low, high float32
	hasAny           bool
	// unusable lists where the others are. Those less than a second apart share a stretch.
	unusable []stretch
}

func isFinite(value float32) bool { return value-value == 0 }

func (s *signal) seconds(samples int) float64 { return float64(samples) / s.clock.RateHz }

// read visits the measured samples. Its progress goes from one share to another.
func (s *signal) read(ctx context.Context, from, to float64,
	visit func(at time.Duration, sample []float32) error,
) error {
	done := 0
	for block, err := range s.recording.Blocks() {
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		for i, at := range block.Times {
			if err := visit(at, block.Sample(i)); err != nil {
				return err
			}
		}
		done += len(block.Times)
		if s.progress != nil {
			s.progress(from + (to-from)*float64(done)/float64(s.recording.Samples))
		}
	}
	return nil
}

func (s *signal) survey(ctx context.Context) error {
	s.extents = make([]extent, len(s.recording.Info.Channels))
	var line anchorLine
	err := s.read(ctx, 0, surveyShare, func(at time.Duration, sample []float32) error {
		at -= s.recording.Start
		if s.length > 0 {
			at = max(at, line.latest.Time+1) // anchors must rise, whatever a file says
			line.latest.Filled = s.fill(at - line.latest.Time)
		}
		line.add(record.Anchor{Sample: s.length, Time: at})
		for c, value := range sample {
			s.extents[c].add(value, s.length, int(s.clock.RateHz))
		}
		s.length++
		return nil
	})
	line.fix()
	s.clock.Anchors = line.anchors
	return err
}

// fill makes room for the samples that are missing from a step between two stamps, and counts them.
func (s *signal) fill(step time.Duration) int {
	if step > maxGap {
		step, s.shortened = maxGap, s.shortened+1
	}
	missing := max(0, int(math.Round(step.Seconds()*s.clock.RateHz))-1)
	if missing > 0 {
		s.filled, s.length = append(s.filled, stretch{s.length, missing}), s.length+missing
	}
	return missing
}

// anchorLine follows the samples' times with few straight pieces.
type anchorLine struct {
	anchors []record.Anchor
	latest  record.Anchor
	// A line from the last anchor passes all samples since, if its slope lies between these.
	least, most float64
}

func (l *anchorLine) add(next record.Anchor) {
	slope := func(offset time.Duration) float64 {
		from := l.anchors[len(l.anchors)-1]
		return float64(next.Time+offset-from.Time) / float64(next.Sample-from.Sample)
	}
	isBreak := len(l.anchors) == 0 || l.latest.Filled > 0
	if len(l.anchors) > 0 && (isBreak || slope(0) < l.least || slope(0) > l.most) {
		l.fix()
	}
	l.latest = next
	if isBreak {
		l.fix()
	} else {
		l.least, l.most = max(l.least, slope(-stampError)), min(l.most, slope(stampError))
	}
}

// fix makes the latest sample an anchor, which it may be already.
func (l *anchorLine) fix() {
	if last := len(l.anchors) - 1; last >= 0 && l.anchors[last].Sample == l.latest.Sample {
		l.anchors = l.anchors[:last]
	}
	l.anchors, l.least, l.most = append(l.anchors, l.latest), math.Inf(-1), math.Inf(1)
}

// place returns the seconds from the export's first sample at which something happened.
func (s *signal) place(at time.Duration) float64 {
	return s.clock.ToExport((at - s.recording.Start).Seconds())
}

// padTo lengthens the signal to a multiple of so many samples, and returns what it added.
func (s *signal) padTo(multiple int) stretch {
	padding := stretch{s.length, (multiple - s.length%multiple) % multiple}
	if padding.count > 0 {
		s.filled, s.length = append(s.filled, padding), s.length+padding.count
		s.clock.Anchors[len(s.clock.Anchors)-1].Filled = padding.count
	}
	return padding
}

// each visits every sample of the export. One that was not measured repeats the one before.
func (s *signal) each(ctx context.Context, visit func(sample []float32) error) error {
	next, ahead := 0, s.filled
	return s.read(ctx, surveyShare, 1, func(_ time.Duration, sample []float32) error {
		times := 1
		if len(ahead) > 0 && ahead[0].first == next+1 {
			times, ahead = 1+ahead[0].count, ahead[1:]
		}
		for range times {
			if err := visit(sample); err != nil {
				return err
			}
		}
		next += times
		return nil
	})
}

func (e *extent) add(value float32, index, near int) {
	last := len(e.unusable) - 1
	switch {
	case isFinite(value) && e.hasAny:
		e.low, e.high = min(e.low, value), max(e.high, value)
	case isFinite(value):
		e.first, e.low, e.high, e.hasAny = value, value, value, true
	case last >= 0 && index <= e.unusable[last].first+e.unusable[last].count+near:
		e.unusable[last].count = index + 1 - e.unusable[last].first
	default:
		e.unusable = append(e.unusable, stretch{index, 1})
	}
}
