package stimulus

import (
	"iter"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/preprocess"
	"fovea/internal/align"
	"fovea/paradigm"
)

// Delay is the delay from screen to signal that training measured and took out.
type Delay struct {
	By      string  `json:"by"` // the unit of the channel
	Seconds float64 `json:"seconds"`
}

// Alignment is the state of the photodiode or trigger channel.
type Alignment struct {
	By    string        // its unit, or "" when there is none
	Delay time.Duration // as last measured
	Lost  bool
}

// Source conditions a signal, and pairs each sample with what was then on the screen.
type Source struct {
	conditioner *preprocess.Conditioner
	screen      *screen
	meter       *align.Meter // nil when there is no channel to read
	state       Alignment
	// offset turns the measured delay into the screen's. A model that was not aligned by the same
	// means has some delay built in, so for it only changes since the first reading count.
	offset              time.Duration
	hasOffset, hasDelay bool
	misses              int
}

// NewSource takes the channels at some columns. trained is the delay that a model was fitted with.
func NewSource(b preprocess.Band, info acquisition.Info, columns []int, layout *paradigm.Layout,
	trained *Delay,
) (a *Source, err error) {
	a = &Source{meter: align.NewMeter(info, layout), screen: newScreen(b, len(layout.Targets))}
	if a.meter != nil {
		a.state.By = a.meter.Kind
	}
	if trained != nil {
		a.screen.delay, a.hasOffset = preprocess.Seconds(trained.Seconds), trained.By == a.state.By
	}
	a.conditioner, err = preprocess.NewConditioner(b, info, columns)
	return a, err
}

// RemoveWholeDelay takes out all of the measured delay. It suits a model with none built in.
func (a *Source) RemoveWholeDelay() { a.hasOffset = true }

// Linger extends each trial until so long after its last flash, unless the next one begins.
func (a *Source) Linger(d time.Duration) { a.screen.linger = d }

// View returns what was on the screen at the latest sample.
func (a *Source) View() *View { return &a.screen.View }

// Alignment returns the state of the photodiode or trigger channel.
func (a *Source) Alignment() Alignment { return a.state }

// Measured returns the present delay, or nil before the first reading.
func (a *Source) Measured() *Delay {
	if !a.hasDelay {
		return nil
	}
	return &Delay{a.state.By, a.state.Delay.Seconds()}
}

// AddFrame takes the next entry of the frame log.
func (a *Source) AddFrame(frame paradigm.Frame) {
	a.screen.add(frame)
	if a.meter != nil {
		a.meter.AddFrame(&frame)
	}
}

// AddBlock takes the next samples.
func (a *Source) AddBlock(block acquisition.Block) {
	a.conditioner.Add(block)
	if a.meter != nil {
		a.meter.AddBlock(block)
	}
}

// Next returns the next sample, or nil if there is none or its frames may still come. They are waited
// for until the signal is so far ahead.
func (a *Source) Next(wait time.Duration) *preprocess.Sample {
	if a.conditioner.Output.Len() == 0 {
		return nil
	}
	at := a.conditioner.Output.At(0).At
	if !a.screen.covers(at) && a.conditioner.Time-at <= wait {
		return nil
	}
	a.step(at)
	return a.conditioner.Output.Pop()
}

// Replay yields the samples of a recording, and stops after an error.
func (a *Source) Replay(r Recording) iter.Seq2[*preprocess.Sample, error] {
	return func(yield func(*preprocess.Sample, error) bool) {
		frames := r.Frames
		for block, err := range r.Blocks {
			if err != nil {
				yield(nil, err)
				return
			}
			a.AddBlock(block)
			for samples := &a.conditioner.Output; samples.Len() > 0; {
				for ; len(frames) > 0 && !a.screen.covers(samples.At(0).At); frames = frames[1:] {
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
func (a *Source) Close() time.Duration {
	a.screen.Flickering = false
	return a.conditioner.Time
}

// Recording is a run's signal with its frame log.
type Recording struct {
	Info   acquisition.Info
	Layout *paradigm.Layout
	Frames []paradigm.Frame
	Blocks iter.Seq2[acquisition.Block, error]
}

// step moves the screen to a sample, and then sets the delay for the next.
func (a *Source) step(at time.Duration) {
	a.screen.step(at)
	if a.meter == nil {
		return
	}
	reading, isComplete := a.meter.Read(at)
	if !isComplete {
		return
	}
	a.misses++
	if reading.Found {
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

// MeasureDelay returns the usual delay in the first run that shows one, or nil.
func MeasureDelay(recordings []Recording) (*Delay, error) {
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
			return &Delay{meter.Kind, summary.Delay.Seconds()}, nil
		}
	}
	return nil, nil
}
