package stimulus

import (
	"iter"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/preprocess"
	"fovea/internal/align"
	"fovea/paradigm"
)

// Delay is the one from screen to signal that training measured and took out.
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
) (s *Source, err error) {
	s = &Source{meter: align.NewMeter(info, layout), screen: newScreen(b, len(layout.Targets))}
	if s.meter != nil {
		s.state.By = s.meter.Kind
	}
	if trained != nil {
		s.screen.delay, s.hasOffset = preprocess.Seconds(trained.Seconds), trained.By == s.state.By
	}
	s.conditioner, err = preprocess.NewConditioner(b, info, columns)
	return s, err
}

// RemoveWholeDelay takes out all of the measured delay. It suits a model with none built in.
func (s *Source) RemoveWholeDelay() { s.hasOffset = true }

// SetLatency adds a delay that no channel measures. Call it before the first sample.
func (s *Source) SetLatency(d time.Duration) { s.screen.latency = d }

// NextAt returns the time of the next sample, if there is one.
func (s *Source) NextAt() (at time.Duration, isThere bool) {
	if s.conditioner.Output.Len() == 0 {
		return 0, false
	}
	return s.conditioner.Output.At(0).At, true
}

// Linger extends each trial until so long after its last flash, unless the next one begins.
func (s *Source) Linger(d time.Duration) { s.screen.linger = d }

// View returns what was on the screen at the latest sample.
func (s *Source) View() *View { return &s.screen.View }

// Alignment returns the state of the photodiode or trigger channel.
func (s *Source) Alignment() Alignment { return s.state }

// Measured returns the present delay, or nil before the first reading.
func (s *Source) Measured() *Delay {
	if !s.hasDelay {
		return nil
	}
	return &Delay{s.state.By, s.state.Delay.Seconds()}
}

// AddFrame takes the next entry of the frame log.
func (s *Source) AddFrame(frame paradigm.Frame) {
	s.screen.add(frame)
	if s.meter != nil {
		s.meter.AddFrame(&frame)
	}
}

// AddBlock takes the next samples.
func (s *Source) AddBlock(block acquisition.Block) {
	s.conditioner.Add(block)
	if s.meter != nil {
		s.meter.AddBlock(block)
	}
}

// Next returns the next sample, or nil if there is none or its frames may still come. They are waited
// for until the signal is so far ahead.
func (s *Source) Next(wait time.Duration) *preprocess.Sample {
	at, isThere := s.NextAt()
	if !isThere || !s.screen.covers(at) && s.conditioner.Time-at <= wait {
		return nil
	}
	s.screen.step(at)
	if s.meter != nil {
		s.followDelay(at)
	}
	return s.conditioner.Output.Pop()
}

// Replay yields the samples of a recording, and stops after an error.
func (s *Source) Replay(r Recording) iter.Seq2[*preprocess.Sample, error] {
	return func(yield func(*preprocess.Sample, error) bool) {
		frames := r.Frames
		for block, err := range r.Blocks {
			if err != nil {
				yield(nil, err)
				return
			}
			s.AddBlock(block)
			for samples := &s.conditioner.Output; samples.Len() > 0; {
				for ; len(frames) > 0 && !s.screen.covers(samples.At(0).At); frames = frames[1:] {
					s.AddFrame(frames[0])
				}
				if !yield(s.Next(-time.Second), nil) {
					return
				}
			}
		}
	}
}

// Close ends the present trial, and returns the time of the last input.
func (s *Source) Close() time.Duration {
	s.screen.Flickering = false
	return s.conditioner.Time
}

// Recording is a run's signal with its frame log.
type Recording struct {
	Info   acquisition.Info
	Layout *paradigm.Layout
	Frames []paradigm.Frame
	Blocks iter.Seq2[acquisition.Block, error]
}

// followDelay sets the delay for the samples after this one.
func (s *Source) followDelay(at time.Duration) {
	reading, isComplete := s.meter.Read(at)
	if !isComplete {
		return
	}
	s.misses++
	if reading.Found {
		if !s.hasDelay {
			s.state.Delay = reading.Delay
		}
		if !s.hasOffset {
			s.offset = s.screen.delay - reading.Delay
		}
		s.state.Delay = align.Follow(s.state.Delay, reading)
		s.screen.delay, s.hasOffset, s.hasDelay, s.misses = s.state.Delay+s.offset, true, true, 0
	}
	s.state.Lost = s.misses >= lostAfter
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
