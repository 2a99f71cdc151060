package display

import (
	"math"
	"sync/atomic"
	"time"

	"fovea/paradigm"
)

// View is what a run shows besides its flicker. It never changes once it is stored.
type View struct {
	Page    int
	Writing *paradigm.Writing
	State   *paradigm.PageState
	Written string // the text, also on a page that does not show it
	// Text, unless empty, takes the place of the run's instruction. Mark is as in [paradigm.Scene].
	Text, Mark string
	// NoBorder names a target that gets none, though it is the command.
	NoBorder string
	// IsHalted stills all targets while the run's time goes on. A new trial follows.
	IsHalted bool

	drawn *paradigm.PageState // State in the participant's language
}

// SetView takes effect with the next frame, and holds after the run. Any goroutine may call it.
func (d *Display) SetView(view View) {
	view.drawn = view.State
	if view.State != nil && d.Catalogue != nil {
		view.drawn = new(*view.State)
		view.drawn.Status = d.Catalogue.Translate(view.State.Status)
	}
	d.view.Store(&view)
}

// View returns the last that was set. Any goroutine may call it.
func (d *Display) View() View {
	if view := d.view.Load(); view != nil {
		return *view
	}
	return View{}
}

// SetStatus changes only the sentence at the top, between runs.
func (d *Display) SetStatus(text string, isUrgent bool) {
	view, state := d.View(), paradigm.PageState{}
	if view.State != nil {
		state = *view.State
	}
	state.Status, state.IsUrgent = text, isUrgent
	view.State = &state
	d.SetView(view)
}

// apply adds the view to a scene of its page.
func (v *View) apply(scene *paradigm.Scene) {
	scene.Writing, scene.State, scene.Mark = v.Writing, v.drawn, v.Mark
	if v.Text != "" {
		scene.Text = v.Text
	}
	if v.IsHalted || scene.Feedback == v.NoBorder {
		scene.Feedback = ""
	}
	for k := range scene.Levels {
		if v.IsHalted || scene.IsStill(k) {
			scene.Levels[k] = 0
		}
	}
}

const (
	// leastEvidence keeps chance from showing on targets that nobody is watching.
	leastEvidence = 0.3
	// buildupTime smooths the evidence, so that what is shown of it cannot flash.
	buildupTime = 200 * time.Millisecond
)

// buildup turns the evidence for the likeliest target into what is drawn on each.
type buildup struct {
	leader atomic.Uint64 // its position, above the bits of its evidence
	shown  []float32
	last   time.Duration
}

// SetEvidence says how far the likeliest target has come from 0 towards a choice at 1. Any goroutine
// may call it.
func (d *Display) SetEvidence(position int, share float64) {
	d.buildup.leader.Store(uint64(position)<<32 | uint64(math.Float32bits(float32(share))))
}

func (b *buildup) at(now time.Duration, targets int) []float32 {
	leader := b.leader.Load()
	evidence := max(0, math.Float32frombits(uint32(leader))-leastEvidence) / (1 - leastEvidence)
	step := float32(1 - math.Exp(-float64(now-b.last)/float64(buildupTime)))
	for k := range b.shown {
		goal := float32(0)
		if uint64(k) == leader>>32 {
			goal = evidence
		}
		b.shown[k] += step * (goal - b.shown[k])
	}
	b.last = now
	return b.shown[:targets]
}
