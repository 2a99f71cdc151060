package figures

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/record"
	"fovea/paradigm"
)

func isReported(kind string) bool {
	return slices.Contains([]string{
		record.NoteEvent, record.AlarmEvent, record.NoticeEvent, record.PauseEvent,
		record.OutputsEvent, record.EndEvent, record.RateEvent,
		record.AdaptEvent, record.FallbackEvent, record.LearntEvent, record.CalibrationEvent,
	}, kind)
}

func (b *builder) describeRuns(ctx context.Context) error {
	openings := make([][]float32, len(b.runs))
	for i, r := range b.runs {
		d := r.describe()
		for block, err := range r.Blocks() {
			if err = cmp.Or(context.Cause(ctx), err); err != nil {
				return fmt.Errorf("reading %s: %w", r.name, err)
			}
			if openings[i] == nil {
				openings[i] = block.Samples
			}
			if block.Lost > 0 {
				end := r.seconds(block.Times[0])
				d.Lost, d.Gaps = d.Lost+block.Lost, append(d.Gaps, end)
				r.gaps = append(r.gaps, Period{From: end - float64(block.Lost)/r.Info.RateHz, To: end})
			}
		}
		// A copy would be scored by a model that learnt from the original.
		for j, other := range b.runs[:i] {
			if r.Samples == other.Samples && slices.Equal(openings[i], openings[j]) && r.overlaps(other) {
				return fmt.Errorf("%s and %s hold the same trials: leave one out", other.name, r.name)
			}
		}
		b.Recordings, b.Simulated = append(b.Recordings, d), b.Simulated || d.Simulated
	}
	return nil
}

// overlaps reports whether two runs have trials with known targets at the same place in their signals.
func (r *run) overlaps(other *run) bool {
	for _, a := range r.trials {
		for _, b := range other.trials {
			if a.kind != uncued && b.kind != uncued &&
				r.seconds(a.Onset) < other.seconds(b.End) && other.seconds(b.Onset) < r.seconds(a.End) {
				return true
			}
		}
	}
	return false
}

func (r *run) describe() Recording {
	d := Recording{
		Name: r.name, Format: r.Format, Version: r.Version, Participant: r.Participant, Started: r.Started,
		Device: r.Info.Device, Simulated: r.Info.Simulated, Channels: len(r.Info.Channels),
		RateHz: r.Info.RateHz, Seconds: r.Duration.Seconds(), Samples: r.Samples, Frames: r.frameTiming(),
		Trials: []Period{}, Gaps: []float64{}, Events: []Event{}, Track: r.track(), Writing: r.writing(),
		Warnings: append(append([]string{}, r.Info.Warnings...), r.Warnings...),
	}
	if r.Layout != nil {
		d.Targets, d.BitRate, d.Paradigm = len(r.Layout.Targets), r.Layout.BitRate, r.Layout.Paradigm
	}
	if r.hasPages() {
		d.Pages = len(r.Layout.Pages) + 1
	}
	if json.Valid(r.Settings) {
		d.Settings = r.Settings
	}
	for _, t := range r.trials {
		d.Trials = append(d.Trials, Period{t.kind, r.seconds(t.Onset), r.seconds(t.End)})
	}
	for _, e := range r.Events {
		if isReported(e.Kind) {
			d.Events = append(d.Events, Event{r.seconds(e.Time), e.Kind, e.Text})
		}
	}
	slices.SortStableFunc(d.Events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	if r.canAdapt() {
		d.Learning = d.learning(r.Noted())
	}
	return d
}

func (r *run) frameTiming() (f Frames) {
	switch s := r.Noted(); {
	case len(r.trials) == 0:
		return Frames{Missing: "No flicker is logged, so there are no frames to time."}
	case s.RefreshHz == 0:
		return Frames{Missing: "Fovea did not show this flicker, so there is no log of vertical blanks."}
	case s.Replay:
		return Frames{Missing: "This is a replay: the frames' timing belongs to the original recording."}
	}
	var blanks int64
	var length time.Duration
	for i, frame := range r.Frames {
		if frame.Trial != 0 {
			f.Shown++
		}
		if i == 0 || r.Frames[i-1].Trial == 0 {
			continue
		}
		held, passed := frame.Time-r.Frames[i-1].Time, frame.Blank-r.Frames[i-1].Blank
		f.Longest = max(f.Longest, held.Seconds())
		if held > paradigm.MaxHold {
			f.Stalls++
		} else {
			blanks, length = blanks+passed, length+held
		}
		if passed > 1 {
			f.Late, f.MissedBlanks = append(f.Late, r.seconds(frame.Time)), f.MissedBlanks+passed-1
		}
	}
	if length > 0 {
		f.RefreshHz = float64(blanks) / length.Seconds()
	}
	return f
}

// isLive reports whether the run was decoded as it was recorded.
func (r *run) isLive() bool { return len(r.Model) > 0 || r.Noted().Learns }

// freeRule is the rule for flicker with no target cued.
func (r *run) freeRule() decode.Rule {
	if mode := decode.Mode(r.Noted().Mode); mode == decode.Select ||
		mode == "" && r.Layout.Paradigm == paradigm.P300 {
		return decode.Rule{Mode: decode.Select}
	}
	return r.liveRule()
}

// decisions returns those of the run itself, or else the report's model's.
func (b *builder) decisions(ctx context.Context, r *run) (made []decode.Decision, _ error) {
	switch {
	case r.isLive():
		for _, d := range r.Decisions {
			made = append(made, decode.Decision(d))
		}
		return made, nil
	case b.model == nil:
		return nil, errors.New("there is no model, so there are no commands")
	}
	return analysis.Decisions(ctx, r.Recording, b.model, r.freeRule())
}

// freeUse returns nil for a recording with no flicker in which the gaze is unknown.
func (b *builder) freeUse(ctx context.Context, r *run) *Free {
	trials := slices.DeleteFunc(r.trialsOf(uncued), isIdle)
	if len(trials) == 0 {
		return nil
	}
	free := &Free{Live: r.isLive(), Commands: []Command{}}
	made, err := b.decisions(ctx, r)
	if err != nil {
		free.Missing = analysis.Sentence(err)
		return free
	}
	if r.freeRule().Mode == decode.Select {
		free.addChoices(trials, made)
	} else {
		free.addCommands(trials, made)
	}
	return free
}

func (free *Free) addChoices(trials []trial, made []decode.Decision) {
	for _, t := range trials {
		chosen := evaluation.Select([]paradigm.Trial{t.Trial}, made, nil)[0].Chosen
		free.Choices = append(free.Choices, cmp.Or(chosen, paradigm.Idle))
		free.Seconds += (t.End - t.Onset).Seconds()
	}
}

func (free *Free) addCommands(trials []trial, made []decode.Decision) {
	r := trials[0].run
	var flicker, commanded time.Duration
	for _, t := range trials {
		flicker += t.End - t.Onset
		page := ""
		if r.hasPages() {
			page = r.Layout.PageName(t.Frames[0].Page)
		}
		for i, d := range made {
			if !t.gave(d.Time, d.Target) {
				continue
			}
			until := t.End
			if i+1 < len(made) {
				until = min(until, made[i+1].Time)
			}
			commanded += until - d.Time
			free.Commands = append(free.Commands,
				Command{Period{d.Target, r.seconds(d.Time), r.seconds(until)}, page})
		}
	}
	free.Seconds, free.IdleShare = flicker.Seconds(), 1-float64(commanded)/float64(max(1, flicker))
}
