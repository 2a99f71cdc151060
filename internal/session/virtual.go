package session

import (
	"slices"
	"sync/atomic"
	"time"

	"fovea/internal/arena"
	"fovea/internal/participant"
	"fovea/paradigm"
)

const (
	// mouseHold is how long after it last moved the mouse still stands for the gaze.
	mouseHold = 8 * time.Second
	// With no robot to drive, the participant looks at each target in turn, and rests in between.
	tourLook, tourRest = 4 * time.Second, 2 * time.Second
)

// virtual tells the virtual participant where to look, and shows it the window's light.
type virtual struct {
	*participant.Participant
	clock     Clock
	layout    *paradigm.Layout
	hasWindow bool
	pilot     atomic.Pointer[arena.Pilot]

	isFree *atomic.Bool           // whether it chooses for itself
	intent atomic.Pointer[intent] // nil unless it has a text to write
	wish   atomic.Pointer[paradigm.Target]

	// The render loop's own.
	light      []float64
	patch      [1]paradigm.Point
	patchLight [1]float64
	pointer    paradigm.Point
	mouseUntil time.Duration
}

func newVirtual(c *Config, isFree *atomic.Bool) *virtual {
	v := &virtual{
		Participant: participant.New(*c.Input.Virtual, c.Clock.Now()),
		clock:       c.Clock, layout: c.Layout, hasWindow: c.Window != nil, isFree: isFree,
	}
	if v.SetCounting(c.Layout.Paradigm == paradigm.P300); c.Arena != nil {
		v.takeTheWheel(c.Arena)
	}
	return v
}

// takeTheWheel starts a driver who has yet to learn how late the robot obeys.
func (v *virtual) takeTheWheel(a *arena.Arena) {
	if slices.ContainsFunc(v.layout.Targets,
		func(t paradigm.Target) bool { return t.Action == paradigm.Forward }) {
		v.pilot.Store(arena.NewPilot(a))
	}
}

// think returns the target that the participant wants, or one called idle, and whether that is new.
func (v *virtual) think(now time.Duration) (wish paradigm.Target, isNew bool) {
	targets, k := v.layout.Targets, -1
	switch pilot := v.pilot.Load(); {
	case !v.isFree.Load():
	case v.intent.Load() != nil:
		intent := v.intent.Load()
		if now < intent.from {
			return paradigm.Target{}, false
		}
		k = slices.IndexFunc(targets, func(t paradigm.Target) bool { return t.ID == intent.id })
	case pilot != nil:
		if action := pilot.Wish(now); action != "" {
			k = slices.IndexFunc(targets, func(t paradigm.Target) bool { return t.Action == action })
		}
	case now%(tourLook+tourRest) < tourLook:
		k = int(now/(tourLook+tourRest)) % len(targets)
	}
	if k < 0 {
		return paradigm.Target{ID: paradigm.Idle}, v.wish.Swap(nil) != nil
	}
	return targets[k], v.wish.Swap(&targets[k]) != &targets[k]
}

type intent struct {
	id   string
	from time.Duration
}

// intend makes it want a key, or idle, from a time on.
func (v *virtual) intend(id string, from time.Duration) { v.intent.Store(&intent{id, from}) }

// point hands the gaze to the mouse. In a cued run it would only spoil the data.
func (v *virtual) point(at paradigm.Point) {
	if v.isFree.Load() {
		v.pointer, v.mouseUntil = at, v.clock.Now()+mouseHold
	}
}

func (v *virtual) followsMouse() bool {
	return v.isFree.Load() && v.clock.Now() < v.mouseUntil
}

func (v *virtual) caption() string {
	switch {
	case v.followsMouse():
		return "Virtual participant: the mouse is its gaze."
	case v.isFree.Load() && v.hasWindow:
		return "Virtual participant: move the mouse to take over its gaze."
	}
	return "Virtual participant"
}

// look aims the gaze, and reads the light there from the scene that has just been drawn.
func (v *virtual) look(scene *paradigm.Scene, window Window) {
	now := v.clock.Now()
	cue, isCued := v.layout.Find(scene.Cue)
	switch wish := v.wish.Load(); {
	case v.followsMouse():
		v.Follow(now, v.pointer)
	case isCued && !scene.Centred:
		v.Attend(now, v.layout.Targets[cue].Centre)
	case wish != nil:
		v.Attend(now, wish.Centre)
	case v.layout.Writes() && !isCued:
		v.Attend(now, paradigm.Point{X: 0.5, Y: 0.03})
	default:
		v.Attend(now, paradigm.Point{X: 0.5, Y: 0.5})
	}
	points := v.Retina(now, window.Viewing())
	v.light = slices.Grow(v.light[:0], len(points))[:len(points)]
	window.Light(points, v.light)
	if v.layout.Patch != "" {
		r := window.Viewing().PatchBounds(v.layout.Patch)
		v.patch[0] = paradigm.Point{X: (r.Min.X + r.Max.X) / 2, Y: (r.Min.Y + r.Max.Y) / 2}
		window.Light(v.patch[:], v.patchLight[:])
	}
}

// see is called once the light that was read has been shown.
func (v *virtual) see(shown time.Duration) {
	v.See(shown, v.light)
	v.Illuminate(shown, v.patchLight[0])
}
