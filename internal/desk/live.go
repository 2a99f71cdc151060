package desk

import (
	"path/filepath"

	"fovea/paradigm"
)

// Live returns the present moment.
func (d *Desk) Live() Live {
	s := d.Session()
	if s == nil {
		return Live{Command: paradigm.Idle}
	}
	status := s.Status()
	live := Live{
		Seconds: status.Time.Seconds(), Progress: status.Progress,
		Flickering: status.Flickering, Paused: status.Paused, Armed: status.Armed,
		Frames: status.Frames, LateFrames: status.LateFrames,
		Samples: status.Flow.Samples, LostSamples: status.Flow.Lost,
		Alone: status.Alone, Cue: status.Cue, Text: status.Text,
		Command: status.Command, Evidence: status.Evidence,
		Learning: status.Learning, Adapting: status.Adaptation.InUse,
		Updates: status.Adaptation.Updates, Fallbacks: status.Adaptation.Fallbacks,
	}
	if status.NoVsync != nil {
		live.NoVsync = status.NoVsync.Error()
	}
	for i, look := range status.Looks {
		if live.Looks = append(live.Looks, Look{Seconds: look.Seconds}); look.HasResponse() {
			live.Looks[i].Accuracy = &look.Figures.Accuracy
		}
	}
	if writing := s.Written(); writing != nil {
		live.Written, live.Labels = writing.Text, writing.Labels
	}
	if status.Recording != "" {
		live.Recording = filepath.Base(status.Recording)
	}
	if s.Input.Replay == nil {
		live.SignalAge = (status.Time - status.Flow.Newest()).Seconds()
	}
	return live
}
