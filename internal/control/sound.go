package control

import (
	"context"
	"fmt"
	"slices"
	"time"

	"fovea/internal/analysis"
	"fovea/internal/sound"
	"fovea/paradigm"
)

const unheard = "A call cannot be heard on this computer: %v."

// shortestRound keeps a device that swallows a sound at once from filling the processor with players.
const shortestRound = 500 * time.Millisecond

// canCall also counts a page of rest, with which Fovea calls for a participant who cannot.
func canCall(layout *paradigm.Layout) bool {
	return layout.AnyPage(func(page *paradigm.Layout) bool {
		calls := func(t paradigm.Target) bool { return t.Does == paradigm.Call }
		return page.Role == paradigm.Resting || slices.ContainsFunc(page.Targets, calls)
	})
}

// isMute keeps the calls and choices of a virtual participant with no window from sounding.
func (c *Controller) isMute() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.state.Setup.Headless && c.state.Setup.IsVirtual()
}

// play keeps [State.NoSound] up to date.
func (c *Controller) play(ctx context.Context, s sound.Sound) error {
	err := sound.Play(ctx, s, 1)
	if err == nil {
		c.change(func(state *State) { state.NoSound = "" })
	} else if ctx.Err() == nil {
		c.change(func(state *State) { state.NoSound = analysis.Sentence(err) })
	}
	return err
}

func (c *Controller) soundCalls() {
	c.bell.Sound(c.ctx, func(ctx context.Context) error {
		if c.isMute() {
			<-ctx.Done()
			return nil
		}
		soonest := time.After(shortestRound)
		err := c.play(ctx, sound.Call)
		select {
		case <-ctx.Done():
		case <-soonest:
		}
		return err
	}, func(err error) { c.observer.Alarm(fmt.Sprintf(unheard, err)) })
}

// checkSound finds out, before it is needed, whether a call would be played. It does not wait.
func (c *Controller) checkSound(layout *paradigm.Layout) {
	if !canCall(layout) || c.isMute() {
		return
	}
	c.sounding.Go(func() {
		if err := c.play(c.ctx, sound.Silence); err != nil && c.ctx.Err() == nil {
			c.observer.Notice(fmt.Sprintf(unheard, err))
		}
	})
}

// TryAlarm plays one round of a call's alarm on this computer, and returns when it has been played.
func (c *Controller) TryAlarm(ctx context.Context) error {
	return c.play(ctx, sound.Call)
}
