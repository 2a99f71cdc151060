package control

import (
	"cmp"
	"path/filepath"

	"fovea/paradigm"
)

// Live returns the present moment.
func (c *Controller) Live() Live {
	s := c.Session()
	if s == nil {
		return Live{Command: paradigm.Idle}
	}
	now, shown, run := s.Clock.Now(), s.Display.Status(), s.Events.Status()
	live := Live{
		Seconds: now.Seconds(), Progress: shown.Progress,
		Flickering: shown.Flickering, Paused: s.Display.Paused.Load(), Armed: c.latch.IsArmed(),
		Frames: shown.Frames, LateFrames: shown.LateFrames,
		Alone: shown.Alone, Cue: shown.Cue, Text: shown.Text, Command: s.Gate.Feedback(now),
		Learning: run.Learning, Adapting: run.Adaptation.InUse,
		Updates: run.Adaptation.Updates, Fallbacks: run.Adaptation.Fallbacks,
	}
	live.KeysArmed = live.Armed && s.HasKeys()
	if run.IsFree {
		live.Evidence = run.Evidence
	}
	if shown.NoVsync != nil {
		live.NoVsync = shown.NoVsync.Error()
	}
	for _, estimate := range run.Estimates {
		look := Look{Seconds: estimate.Seconds}
		if estimate.HasResponse() {
			look.Accuracy = new(cmp.Or(estimate.Figures.AccuracyLow, estimate.Figures.Accuracy))
		}
		live.Looks = append(live.Looks, look)
	}
	view := s.Display.View()
	live.Page, live.Written = view.Page, view.Written
	if view.Writing != nil {
		live.Written, live.Labels = view.Writing.Text, view.Writing.Labels
	}
	if view.State != nil {
		live.Still, live.Status = view.State.Still, view.State.Status
	}
	if run.Recording != "" {
		live.Recording = filepath.Base(run.Recording)
	}
	if s.IsLive() {
		flow := s.Signal.Flow()
		live.Samples, live.LostSamples = flow.Samples, flow.Lost
		live.SignalAge = (now - flow.Newest()).Seconds()
	}
	return live
}
