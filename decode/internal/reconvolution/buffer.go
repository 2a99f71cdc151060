package reconvolution

import (
	"slices"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
)

// command is one that was given, with positions in a buffer.
type command struct {
	target int
	// The evidence for it grew from sure.From to sure.To, where it came to so many nats.
	sure       linalg.Span
	nats, peak float64
	end        int

	isUndone, isUndo bool
}

// buffer keeps the latest flicker, and what was commanded in it, until it can no longer be undone.
type buffer struct {
	design   design
	shift    int         // by which the response comes late
	signal   [][]float64 // for each channel
	events   [][]float64 // for each target, and each kind of edge
	usable   []bool
	commands []command

	rose      []int // where each target's evidence last stood at 0
	active    int
	confident float64
	blindEnd  int // samples before it have an artefact or a trial's start in their past
}

// batch is a part of a buffer, cut into the segments that can be learnt from.
type batch struct {
	samples       int
	watched, idle []dataset.Segment
}

func newBuffer(d design, channels, targets, shift int) *buffer {
	room := d.Samples(adaptEvery + undoTime)
	series := func(int) []float64 { return make([]float64, 0, room) }
	return &buffer{
		signal: linalg.Tabulate(channels, series), events: linalg.Tabulate(targets*d.kinds, series),
		usable: make([]bool, 0, room), commands: make([]command, 0, room/d.chunkSamples),
		design: d, shift: shift, rose: make([]int, targets), active: stopping.Idle, blindEnd: d.maxLength,
	}
}

func (b *buffer) add(from *stream) {
	now := len(b.usable)
	for c, value := range from.row {
		b.signal[c] = append(b.signal[c], value)
	}
	for k, values := range from.events.Values {
		for kind, value := range values[:b.design.kinds] {
			i := k*b.design.kinds + kind
			b.events[i] = append(b.events[i], value)
		}
	}
	if !from.latest.Trusted {
		clear(b.usable[max(0, now-b.design.Samples(artefactLead)):])
		b.blindEnd = now + b.design.maxPast + 1
	}
	b.usable = append(b.usable, now >= b.blindEnd)
}

// followSelection takes a trial's sure leader, if any, and its evidence.
func (b *buffer) followSelection(leader int, nats float64, isOnset bool) {
	now := len(b.usable) - 1
	if isOnset || len(b.commands) == 0 {
		b.commands = append(b.commands, command{sure: linalg.Over(now, now)})
	}
	c := &b.commands[len(b.commands)-1]
	c.target, c.end = leader, now
	if nats > c.peak {
		c.peak, c.sure.To = nats, now
	}
}

func (b *buffer) followCommand(rule *stopping.CUSUM, e *stopping.Evidence, isOnset bool) {
	if isOnset {
		b.active = stopping.Idle
	}
	k, now := rule.State().Active, len(b.usable)-1
	b.confident = rule.ThresholdFor(confidentAnHour)
	switch {
	case k != stopping.Idle && k != b.active:
		nats := rule.Threshold(k)
		b.commands = append(b.commands,
			command{target: k, sure: linalg.Over(b.rose[k], now), nats: nats, peak: nats, end: now})
	case k != stopping.Idle:
		c := &b.commands[len(b.commands)-1]
		c.end, c.nats = now, c.nats+e.Null.Exponent*e.Scores[k]
		if c.nats > c.peak {
			c.peak, c.sure.To = c.nats, now
		}
	}
	b.active = k
	for other := range b.rose {
		if other == k || !rule.IsRising(other) {
			b.rose[other] = now
		}
	}
}

// undo takes the last command as the undoing of the latest one that still stands.
func (b *buffer) undo() {
	if len(b.commands) == 0 {
		return
	}
	b.commands[len(b.commands)-1].isUndo = true
	for i, c := range slices.Backward(b.commands) {
		if !c.isUndo && !c.isUndone {
			b.commands[i].isUndone = true
			return
		}
	}
}

// oldest returns the oldest samples, and forgets all of them but the past of those that follow.
func (b *buffer) oldest(samples int) batch {
	delayed := func(by int) func([]float64) []float64 {
		return func(series []float64) []float64 {
			return append(make([]float64, by, samples), series[:samples-by]...)
		}
	}
	d, signal, head := b.design, linalg.Map(b.signal, delayed(max(0, -b.shift))), delayed(max(0, b.shift))
	with := func(k int) *dataset.Run {
		run := &dataset.Run{Signal: signal}
		copy(run.Edges[:], linalg.Map(b.events[k*d.kinds:][:d.kinds], head))
		return run
	}
	e, idleFrom, margin := batch{samples: samples - b.past()}, 0, d.Samples(gazeMargin)
	// Any target's events will do as a code that was not watched.
	unwatched := with(0)
	for _, c := range b.commands {
		e.idle = b.appendUsable(e.idle, unwatched, idleFrom, c.sure.From-margin)
		idleFrom = max(idleFrom, c.end+margin)
		if c.target != stopping.Idle && c.peak >= b.confident && !c.isUndone && c.sure.From < samples {
			from := c.sure.From + d.Samples(stimulus.OnsetResponse)
			e.watched = b.appendUsable(e.watched, with(c.target), from, c.sure.To)
		}
	}
	e.idle = b.appendUsable(e.idle, unwatched, idleFrom, samples)
	b.forget(e.samples)
	return e
}

func (b *buffer) appendUsable(to []dataset.Segment, t *dataset.Run, from, end int) []dataset.Segment {
	from, end = max(from, b.past()), min(end, len(t.Edges[0]))
	for i := from; i <= end; i++ {
		if i == end || !b.usable[i] {
			if i-from >= b.design.chunkSamples {
				to = append(to, dataset.Segment{Run: t, Span: linalg.Over(from, i)})
			}
			from = i + 1
		}
	}
	return to
}

// past is how many samples must come before one that is learnt from.
func (b *buffer) past() int { return b.design.maxLength + max(b.shift, -b.shift) }

func (b *buffer) forget(samples int) {
	drop := func(series []float64) []float64 { return slices.Delete(series, 0, samples) }
	b.signal, b.events = linalg.Map(b.signal, drop), linalg.Map(b.events, drop)
	for k := range b.rose {
		b.rose[k] -= samples
	}
	b.usable, b.blindEnd = slices.Delete(b.usable, 0, samples), b.blindEnd-samples
	for i := range b.commands {
		c := &b.commands[i]
		c.sure, c.end = linalg.Over(c.sure.From-samples, c.sure.To-samples), c.end-samples
	}
	b.commands = slices.DeleteFunc(b.commands, func(c command) bool { return c.end < 0 })
}
