package reconvolution

import (
	"slices"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
)

// command is one command, with positions in a buffer.
type command struct {
	target int
	// The evidence for it grew from sure.from to sure.to, where it came to so many nats.
	sure       linalg.Span
	nats, peak float64
	end        int

	isUndone, isUndo bool
}

// buffer keeps the latest flicker, and what was commanded in it, until it can no longer be undone.
type buffer struct {
	design   design
	signal   [][]float64                     // for each channel
	events   [][stimulus.EdgeKinds][]float64 // for each target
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

func newBuffer(d design, channels, targets int) *buffer {
	room := d.Samples(adaptEvery + undoTime)
	series := func() []float64 { return make([]float64, 0, room) }
	b := &buffer{
		design: d, usable: make([]bool, 0, room), commands: make([]command, 0, room/d.chunkSamples),
		rose: make([]int, targets), active: stopping.Idle, blindEnd: d.maxLength,
	}
	for range channels {
		b.signal = append(b.signal, series())
	}
	for range targets {
		b.events = append(b.events, [stimulus.EdgeKinds][]float64{series(), series()})
	}
	return b
}

func (b *buffer) length() int { return len(b.usable) }

func (b *buffer) add(from *stream, isOnset bool, rule *stopping.CUSUM) {
	now := b.length()
	for c, value := range from.row {
		b.signal[c] = append(b.signal[c], value)
	}
	for k, values := range from.events.Values {
		for kind, value := range values {
			b.events[k][kind] = append(b.events[k][kind], value)
		}
	}
	if !from.latest.Trusted {
		clear(b.usable[max(0, now-b.design.Samples(artefactLead)):])
		b.blindEnd = now + b.design.maxPast + 1
	}
	b.usable = append(b.usable, now >= b.blindEnd)
	if isOnset {
		b.active = stopping.Idle
	}
	b.follow(rule, &from.latest, now)
}

func (b *buffer) follow(rule *stopping.CUSUM, e *stopping.Evidence, now int) {
	k := rule.State().Active
	b.confident = rule.ThresholdFor(confidentAnHour)
	switch {
	case k != stopping.Idle && k != b.active:
		nats := rule.Threshold(k)
		b.commands = append(b.commands,
			command{target: k, sure: linalg.Span{From: b.rose[k], To: now}, nats: nats, peak: nats, end: now})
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
	d, signal := b.design, make([][]float64, len(b.signal))
	for c := range signal {
		signal[c] = slices.Clone(b.signal[c][:samples])
	}
	with := func(k int) *dataset.Run {
		events := b.events[k]
		return &dataset.Run{Signal: signal, Edges: [stimulus.EdgeKinds][]float64{
			slices.Clone(events[0][:samples]), slices.Clone(events[1][:samples]),
		}}
	}
	e, idleFrom, margin := batch{samples: samples - d.maxLength}, 0, d.Samples(gazeMargin)
	// Any target's events will do as a code that was not watched.
	unwatched := with(0)
	for _, c := range b.commands {
		e.idle = b.appendUsable(e.idle, unwatched, linalg.Span{From: idleFrom, To: c.sure.From - margin})
		idleFrom = max(idleFrom, c.end+margin)
		if c.peak >= b.confident && !c.isUndone && c.sure.From < samples {
			e.watched = b.appendUsable(e.watched, with(c.target),
				linalg.Span{From: c.sure.From + d.Samples(stimulus.OnsetResponse), To: c.sure.To})
		}
	}
	e.idle = b.appendUsable(e.idle, unwatched, linalg.Span{From: idleFrom, To: samples})
	b.forget(e.samples)
	return e
}

func (b *buffer) appendUsable(to []dataset.Segment, t *dataset.Run, within linalg.Span) []dataset.Segment {
	from, end := max(within.From, b.design.maxLength), min(within.To, len(t.Edges[0]))
	for i := from; i <= end; i++ {
		if i == end || !b.usable[i] {
			if i-from >= b.design.chunkSamples {
				to = append(to, dataset.Segment{Run: t, Span: linalg.Span{From: from, To: i}})
			}
			from = i + 1
		}
	}
	return to
}

func (b *buffer) forget(samples int) {
	for c := range b.signal {
		b.signal[c] = slices.Delete(b.signal[c], 0, samples)
	}
	for k := range b.events {
		for kind := range b.events[k] {
			b.events[k][kind] = slices.Delete(b.events[k][kind], 0, samples)
		}
		b.rose[k] -= samples
	}
	b.usable, b.blindEnd = slices.Delete(b.usable, 0, samples), b.blindEnd-samples
	for i := range b.commands {
		c := &b.commands[i]
		c.sure, c.end = linalg.Span{From: c.sure.From - samples, To: c.sure.To - samples}, c.end-samples
	}
	b.commands = slices.DeleteFunc(b.commands, func(c command) bool { return c.end < 0 })
}
