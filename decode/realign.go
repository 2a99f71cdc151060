package decode

import (
	"errors"
	"math"
	"slices"
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// ErrUnfit is the error of a model that does not find its response where the target is known.
var ErrUnfit = errors.New("the model does not fit this signal, or the participant was not looking at " +
	"the target")

// Realign checks a model on a few seconds in which one known target was watched. Where targets are
// shifts of one code, or phases of one frequency, a change of delay looks just like another target, and
// nothing else can tell. It returns the model with its delay put right, and by how much that was, or
// else [ErrUnfit]. Only [Whitened] for c-VEP can put it right: the others pass or fail as they are.
func (m *Model) Realign(run Calibration) (_ *Model, change time.Duration, err error) {
	if _, err := m.newSource(run.Info, run.Layout); err != nil {
		return nil, 0, err
	}
	recordings := []stimulus.Recording{stimulus.Recording(run)}
	if m.header.Leak == nil && m.Paradigm() == paradigm.CVEP {
		if err := reconvolution.CheckNoLeak(m.header, recordings); err != nil {
			return nil, 0, err
		}
	}
	if m.row().Align == nil {
		if err := m.checkChoices(run); err != nil {
			return nil, 0, err
		}
		return m, 0, nil
	}
	runs, err := m.header.Load(m.band(), recordings)
	if err != nil {
		return nil, 0, err
	}
	change, isFound := m.row().Align(m.weights, &m.header, runs)
	if !isFound || math.Abs(m.header.Latency+change.Seconds()) > maxLatency {
		return nil, 0, ErrUnfit
	}
	if change == 0 {
		return m, 0, nil
	}
	moved := *m
	moved.header.Latency += change.Seconds()
	return &moved, change, nil
}

// checkChoices wants three in four windows decided for the watched target.
func (m *Model) checkChoices(run Calibration) error {
	cycle, frames, trials := time.Second, run.Frames, paradigm.Trials(run.Frames)
	if len(trials) == 0 {
		return ErrUnfit
	}
	if m.Paradigm() == paradigm.CVEP {
		cycle = preprocess.Seconds(float64(run.Layout.CycleBits()) / run.Layout.BitRate)
		frames = withAllFlickering(run.Layout, frames)
	}
	d, err := NewDecoder(m, run.Info, run.Layout, Rule{Mode: Window, Window: 2 * cycle, Step: cycle / 4})
	if err != nil {
		return err
	}
	var made []Decision
	for _, frame := range frames {
		made = append(made, d.AddFrame(frame)...)
	}
	for block, err := range run.Blocks {
		if err != nil {
			return err
		}
		made = append(made, d.AddBlock(block)...)
	}
	all := len(made)
	made = slices.DeleteFunc(made, func(d Decision) bool { return d.Target != trials[0].Watched })
	if all < 4 || 4*len(made) < 3*all {
		return ErrUnfit
	}
	return nil
}

// withAllFlickering returns the frames as if every target had shown its code, so that one that was
// shown alone has its rivals.
func withAllFlickering(layout *paradigm.Layout, frames []paradigm.Frame) []paradigm.Frame {
	frames = slices.Clone(frames)
	for i := range frames {
		if f := &frames[i]; f.Trial != 0 {
			f.Levels = make([]float32, len(layout.Targets))
			for k := range f.Levels {
				f.Levels[k] = layout.Targets[k].Level(int(f.Bit))
			}
		}
	}
	return frames
}
