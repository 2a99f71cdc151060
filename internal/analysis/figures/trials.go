package figures

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/record"
	"fovea/paradigm"
)

// The kinds of trial.
const (
	calibration = paradigm.Calibrate
	cued        = paradigm.Evaluate
	uncued      = paradigm.Free
)

// run is a recording with its trials.
type run struct {
	name string
	*record.Recording
	trials []trial
	gaps   []Period // of lost samples
}

type trial struct {
	paradigm.Trial
	run  *run
	kind string
}

// gave reports whether a decision is a command of this trial. A late one of the page before is not.
func (t trial) gave(at time.Duration, target string) bool {
	if target == paradigm.Idle || at <= t.Onset || at > t.End {
		return false
	}
	_, isOnPage := t.run.Layout.PageAt(t.Frames[0].Page).Find(target)
	return isOnPage || !t.run.hasPages()
}

func (r *run) seconds(at time.Duration) float64 {
	return tidy((at - r.Start).Seconds())
}

func tidy(seconds float64) float64 { return math.Round(seconds*1e4) / 1e4 }

// sortTrials decides what each trial was for. Fovea's recordings name their runs. Of other people's,
// the first with known targets is the calibration, unless there already is a model.
func sortTrials(inputs []Input, hasCalibration bool) []*run {
	runs := make([]*run, len(inputs))
	for i, in := range inputs {
		runs[i] = &run{name: in.Name, Recording: in.Recording}
		hasCalibration = hasCalibration || runs[i].isNamed(calibration)
	}
	for _, r := range runs {
		if r.Layout == nil {
			continue
		}
		calibrates, evaluates := r.isNamed(calibration), r.isNamed(cued)
		isFirst := !calibrates && !evaluates && !hasCalibration
		for _, t := range paradigm.Trials(r.Frames) {
			kind := cued
			switch k, isTarget := r.Layout.Find(t.Watched); {
			case !isTarget, t.Frames[0].Page != 0: // only the first page is scored
				kind = uncued
			case isFirst, calibrates && (!evaluates || flickersAlone(t, k)):
				kind, hasCalibration = calibration, true
			}
			r.trials = append(r.trials, trial{t, r, kind})
		}
	}
	return runs
}

func (r *run) isNamed(name string) bool { return slices.Contains(strings.Split(r.Run, ","), name) }

func flickersAlone(t paradigm.Trial, target int) bool {
	for _, frame := range t.Frames {
		for k, level := range frame.Levels {
			if k != target && level > 0 {
				return false
			}
		}
	}
	return true
}

func (r *run) trialsOf(kind string) []trial {
	return slices.DeleteFunc(slices.Clone(r.trials), func(t trial) bool { return t.kind != kind })
}

func (b *builder) trialsOf(kind string) (all []trial) {
	for _, r := range b.runs {
		all = append(all, r.trialsOf(kind)...)
	}
	return all
}

// byRun splits trials into those of each recording.
func byRun(trials []trial) (groups [][]trial) {
	for i, t := range trials {
		if i == 0 || t.run != trials[i-1].run {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], t)
	}
	return groups
}

func covers(trials []trial, at time.Duration) bool {
	return slices.ContainsFunc(trials, func(t trial) bool {
		return t.Onset <= at && at <= t.Frames[len(t.Frames)-1].Time
	})
}

// calibrations returns the recordings with only these trials to learn from. Every other trial loses
// its target, and the signal ends where the first one after them begins.
func calibrations(ctx context.Context, trials []trial) (all []decode.Calibration) {
	for _, group := range byRun(trials) {
		r, end := group[0].run, time.Duration(math.MaxInt64)
		for _, t := range r.trials {
			if t.Onset > group[len(group)-1].Onset && t.Watched != paradigm.Idle {
				end = min(end, t.Onset)
			}
		}
		frames := slices.Clone(r.Frames)
		for i, frame := range frames {
			if frame.Page != 0 || frame.Watched != paradigm.Idle && !covers(group, frame.Time) {
				frames[i].Watched = ""
			}
		}
		blocks := func(yield func(acquisition.Block, error) bool) {
			for block, err := range analysis.Blocks(ctx, r.Recording) {
				if err == nil && block.Times[0] >= end || !yield(block, err) {
					return
				}
			}
		}
		all = append(all, decode.Calibration{
			Info: r.Info, Layout: r.Layout, Frames: frames, Blocks: blocks,
		})
	}
	return all
}
