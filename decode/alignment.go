package decode

import (
	"iter"
	"time"

	"fovea/acquisition"
	"fovea/internal/align"
	"fovea/paradigm"
)

// lostAfter readings in a row that found nothing, the channel is taken to have come off.
const lostAfter = 6

// calibratedDelay is the delay from screen to signal that training measured and took out.
type calibratedDelay struct {
	By      string  `json:"by"` // the unit of the channel
	Seconds float64 `json:"seconds"`
}

// alignState is the state of the photodiode or trigger channel.
type alignState struct {
	By    string        // its unit, or "" when there is none
	Delay time.Duration // as last measured
	Lost  bool
}

// aligner conditions a signal, and pairs each sample with what was then on the screen.
type aligner struct {
	conditioner *conditioner
	screen      *screen
	meter       *align.Meter // nil when there is no channel to read
	state       alignState
	// offset turns the measured delay into the screen's. A model that was not aligned by the same
	// means has some delay built in, so for it only changes since the first reading count.
	offset              time.Duration
	hasOffset, hasDelay bool
	misses              int
}

// newAligner takes the channels at some columns. trained is the delay that a model was fitted with.
func newAligner(b band, info acquisition.Info, columns []int, layout *paradigm.Layout,
	trained *calibratedDelay,
) (a *aligner, err error) {
	a = &aligner{meter: align.NewMeter(info, layout), screen: newScreen(b, len(layout.Targets))}
	if a.meter != nil {
		a.state.By = a.meter.Kind
	}
	if trained != nil {
		a.screen.delay, a.hasOffset = seconds(trained.Seconds), trained.By == a.state.By
	}
	a.conditioner, err = newConditioner(b, info, columns)
	return a, err
}

// RemoveWholeDelay takes out all of the measured delay. It suits a model with none built in.
func (a *aligner) RemoveWholeDelay() { a.hasOffset = true }

// Linger extends each trial until so long after its last flash, unless the next one begins.
func (a *aligner) Linger(d time.Duration) { a.screen.linger = d }

// View returns what was on the screen at the latest sample.
func (a *aligner) View() *view { return &a.screen.view }

// Alignment returns the state of the photodiode or trigger channel.
func (a *aligner) Alignment() alignState { return a.state }

// Measured returns the present delay, or nil before the first reading.
func (a *aligner) Measured() *calibratedDelay {
	if !a.hasDelay {
		return nil
	}
	return &calibratedDelay{a.state.By, a.state.Delay.Seconds()}
}

// AddFrame takes the next entry of the frame log.
func (a *aligner) AddFrame(frame paradigm.Frame) {
	a.screen.add(frame)
	if a.meter != nil {
		a.meter.AddFrame(&frame)
	}
}

// AddBlock takes the next samples.
func (a *aligner) AddBlock(block acquisition.Block) {
	a.conditioner.add(block)
	if a.meter != nil {
		a.meter.AddBlock(block)
	}
}

// Next returns the next sample, or nil if there is none or its frames may still come. They are waited
// for until the signal is so far ahead.
func (a *aligner) Next(wait time.Duration) *sample {
	if a.conditioner.out.Len() == 0 {
		return nil
	}
	at := a.conditioner.out.at(0).at
	if !a.screen.covers(at) && a.conditioner.time-at <= wait {
		return nil
	}
	a.step(at)
	return a.conditioner.out.pop()
}

// Replay yields the samples of a recording, and stops after an error.
func (a *aligner) Replay(r recording) iter.Seq2[*sample, error] {
	return func(yield func(*sample, error) bool) {
		frames := r.Frames
		for block, err := range r.Blocks {
			if err != nil {
				yield(nil, err)
				return
			}
			a.AddBlock(block)
			for samples := &a.conditioner.out; samples.Len() > 0; {
				for ; len(frames) > 0 && !a.screen.covers(samples.at(0).at); frames = frames[1:] {
					a.AddFrame(frames[0])
				}
				if !yield(a.Next(-time.Second), nil) {
					return
				}
			}
		}
	}
}

// Close ends the present trial, and returns the time of the last input.
func (a *aligner) Close() time.Duration {
	a.screen.flickering = false
	return a.conditioner.time
}

// recording is a run's signal with its frame log.
type recording struct {
	Info   acquisition.Info
	Layout *paradigm.Layout
	Frames []paradigm.Frame
	Blocks iter.Seq2[acquisition.Block, error]
}

// step moves the screen to a sample, and then sets the delay for the next.
func (a *aligner) step(at time.Duration) {
	if a.screen.step(at); a.meter == nil {
		return
	}
	reading, isComplete := a.meter.Read(at)
	if !isComplete {
		return
	}
	if a.misses++; reading.Found {
		if !a.hasDelay {
			a.state.Delay = reading.Delay
		}
		if !a.hasOffset {
			a.offset = a.screen.delay - reading.Delay
		}
		a.state.Delay = align.Follow(a.state.Delay, reading)
		a.screen.delay, a.hasOffset, a.hasDelay, a.misses = a.state.Delay+a.offset, true, true, 0
	}
	a.state.Lost = a.misses >= lostAfter
}

// measureDelay returns the usual delay in the first run that shows one, or nil.
func measureDelay(recordings []recording) (*calibratedDelay, error) {
	for _, run := range recordings {
		meter := align.NewMeter(run.Info, run.Layout)
		if meter == nil {
			continue
		}
		for i := range run.Frames {
			meter.AddFrame(&run.Frames[i])
		}
		var readings []align.Reading
		for block, err := range run.Blocks {
			if err != nil {
				return nil, err
			}
			meter.AddBlock(block)
			readings = append(readings, meter.ReadAll(block.Times[len(block.Times)-1])...)
		}
		if summary := align.Summarise(readings); 2*summary.Found > summary.Readings {
			return &calibratedDelay{meter.Kind, summary.Delay.Seconds()}, nil
		}
	}
	return nil, nil
}
