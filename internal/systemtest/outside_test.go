package systemtest

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"fovea/internal/display"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/sim/participant"
	"fovea/paradigm"
)

// outsider is a virtual participant outside the session, who stands for a person on a real device.
// It works out what the screen shows from the triggers.
type outsider struct {
	*participant.Participant
	clock  monotonic.Clock
	choice string // the target that it watches when none is cued
	mark   atomic.Pointer[output.Mark]
}

func newOutsider(clock monotonic.Clock, choice string) *outsider {
	person := participant.New(participant.Profile{Strength: participant.Strong}, clock.Now())
	return &outsider{Participant: person, clock: clock, choice: choice}
}

func (*outsider) Close() error   { return nil }
func (*outsider) String() string { return "outsider" }

func (o *outsider) Fire(mark output.Mark) error {
	o.mark.Store(&mark)
	return nil
}

// watch sees each bit, and then calls seen, until the context ends.
func (o *outsider) watch(ctx context.Context, seen func()) {
	layout, screen := drive(), &display.Headless{Layout: drive()}
	scene, light := &paradigm.Scene{Levels: make([]float32, 4)}, make([]float64, 64)
	screen.Draw(scene)
	for last := time.Duration(0); ctx.Err() == nil; time.Sleep(2 * time.Millisecond) {
		now := o.clock.Now()
		if mark := o.mark.Load(); mark != nil && mark.Trial != 0 {
			k, _ := layout.Find(cmp.Or(mark.Watched, o.choice))
			for bit := 0; mark.Time+time.Duration(bit)*time.Second/60 <= now; bit++ {
				if at := mark.Time + time.Duration(bit)*time.Second/60; at > last+time.Millisecond {
					last, scene.Levels[k] = at, layout.Targets[k].Level(bit)
					o.Follow(at, layout.Targets[k].Centre)
					screen.Light(o.Retina(at, screen.Viewing()), light)
					o.See(at, light)
				}
			}
		}
		seen()
	}
}
