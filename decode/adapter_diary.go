package decode

import (
	"slices"
	"time"
)

const (
	// A choice is confident if idleness would have given so much evidence less often than this.
	confidentAnHour = 0.1
	// The gaze is taken to have been on no target only this far from any command's evidence.
	gazeMargin = 400 * time.Millisecond
	// An artefact is taken to have begun this long before it was noticed.
	artefactLead = 150 * time.Millisecond
)

// choice is one command, with positions in a diary.
type choice struct {
	target int
	// The evidence for it grew from sure.from to sure.to, where it came to so many nats.
	sure       span
	nats, peak float64
	end        int

	isUndone, isUndo bool
}

// diary keeps the latest flicker, and what was commanded in it, until it can no longer be undone.
type diary struct {
	design  design
	signal  [][]float64            // for each channel
	events  [][edgeKinds][]float64 // for each target
	usable  []bool
	choices []choice

	rose      []int // where each target's evidence last stood at 0
	active    int
	confident float64
	blindEnd  int // samples before it have an artefact or a trial's start in their past
}

// entry is a part of a diary, cut into the stretches that can be learnt from.
type entry struct {
	samples       int
	watched, idle []stretch
}

func newDiary(d design, channels, targets int) *diary {
	room := d.samples(adaptEvery + undoTime)
	series := func() []float64 { return make([]float64, 0, room) }
	y := &diary{
		design: d, usable: make([]bool, 0, room), choices: make([]choice, 0, room/d.chunkSamples),
		rose: make([]int, targets), active: idleTarget, blindEnd: d.maxLength,
	}
	for range channels {
		y.signal = append(y.signal, series())
	}
	for range targets {
		y.events = append(y.events, [edgeKinds][]float64{series(), series()})
	}
	return y
}

func (y *diary) length() int { return len(y.usable) }

func (y *diary) add(from *whitenedMethod, isOnset bool, rule *continuousRule) {
	now := y.length()
	for c, value := range from.row {
		y.signal[c] = append(y.signal[c], value)
	}
	for k, values := range from.events.values {
		for kind, value := range values {
			y.events[k][kind] = append(y.events[k][kind], value)
		}
	}
	if !from.latest.trusted {
		clear(y.usable[max(0, now-y.design.samples(artefactLead)):])
		y.blindEnd = now + y.design.maxPast + 1
	}
	y.usable = append(y.usable, now >= y.blindEnd)
	if isOnset {
		y.active = idleTarget
	}
	y.follow(rule, &from.latest, now)
}

func (y *diary) follow(rule *continuousRule, e *evidence, now int) {
	k := rule.State().Active
	y.confident = rule.thresholdFor(confidentAnHour)
	switch {
	case k != idleTarget && k != y.active:
		nats := rule.Threshold(k)
		y.choices = append(y.choices,
			choice{target: k, sure: span{y.rose[k], now}, nats: nats, peak: nats, end: now})
	case k != idleTarget:
		c := &y.choices[len(y.choices)-1]
		if c.end, c.nats = now, c.nats+e.Null.Exponent*e.ratios[k]; c.nats > c.peak {
			c.peak, c.sure.to = c.nats, now
		}
	}
	y.active = k
	for other := range y.rose {
		if other == k || !rule.IsRising(other) {
			y.rose[other] = now
		}
	}
}

// undo takes the last choice as the undoing of the latest one that still stands.
func (y *diary) undo() {
	if len(y.choices) == 0 {
		return
	}
	y.choices[len(y.choices)-1].isUndo = true
	for i, c := range slices.Backward(y.choices) {
		if !c.isUndo && !c.isUndone {
			y.choices[i].isUndone = true
			return
		}
	}
}

// take returns the oldest samples, and forgets all of them but the past of those that follow.
func (y *diary) take(samples int) entry {
	d, signal := y.design, make([][]float64, len(y.signal))
	for c := range signal {
		signal[c] = slices.Clone(y.signal[c][:samples])
	}
	with := func(k int) *take {
		events := y.events[k]
		return &take{signal: signal, edges: [edgeKinds][]float64{
			slices.Clone(events[0][:samples]), slices.Clone(events[1][:samples]),
		}}
	}
	e, idleFrom, margin := entry{samples: samples - d.maxLength}, 0, d.samples(gazeMargin)
	// Any target's events will do as a code that was not watched.
	unwatched := with(0)
	for _, c := range y.choices {
		e.idle = y.appendUsable(e.idle, unwatched, span{idleFrom, c.sure.from - margin})
		idleFrom = max(idleFrom, c.end+margin)
		if c.peak >= y.confident && !c.isUndone && c.sure.from < samples {
			e.watched = y.appendUsable(e.watched, with(c.target),
				span{c.sure.from + d.samples(onsetResponse), c.sure.to})
		}
	}
	e.idle = y.appendUsable(e.idle, unwatched, span{idleFrom, samples})
	y.forget(e.samples)
	return e
}

func (y *diary) appendUsable(to []stretch, t *take, within span) []stretch {
	from, end := max(within.from, y.design.maxLength), min(within.to, len(t.edges[0]))
	for i := from; i <= end; i++ {
		if i == end || !y.usable[i] {
			if i-from >= y.design.chunkSamples {
				to = append(to, stretch{t, span{from, i}})
			}
			from = i + 1
		}
	}
	return to
}

func (y *diary) forget(samples int) {
	for c := range y.signal {
		y.signal[c] = slices.Delete(y.signal[c], 0, samples)
	}
	for k := range y.events {
		for kind := range y.events[k] {
			y.events[k][kind] = slices.Delete(y.events[k][kind], 0, samples)
		}
		y.rose[k] -= samples
	}
	y.usable, y.blindEnd = slices.Delete(y.usable, 0, samples), y.blindEnd-samples
	for i := range y.choices {
		c := &y.choices[i]
		c.sure, c.end = span{c.sure.from - samples, c.sure.to - samples}, c.end-samples
	}
	y.choices = slices.DeleteFunc(y.choices, func(c choice) bool { return c.end < 0 })
}
