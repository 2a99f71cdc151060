package decode

import (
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

// Alignment is the state of the channel by which a decoder aligns the signal with the screen.
type Alignment struct {
	// By is [acquisition.Photodiode] or [acquisition.Trigger], and "" when there is no such channel.
	By string
	// Delay is the one last measured, or 0 before the first.
	Delay time.Duration
	// Lost is true while the channel does not follow the screen. The last delay then holds.
	Lost bool
}

// aligner keeps the frames' times in step with the signal.
type aligner struct {
	meter  *align.Meter // nil when there is no channel to read
	screen *screen
	state  Alignment
	// offset turns the measured delay into the screen's. A model that was not aligned by the same
	// means has some delay built in, so for it only changes since the first reading count.
	offset    time.Duration
	hasOffset bool
	hasDelay  bool
	misses    int
}

func newAligner(info acquisition.Info, layout *paradigm.Layout, trained *calibratedDelay, s *screen,
) *aligner {
	a := &aligner{meter: align.NewMeter(info, layout), screen: s}
	if a.meter != nil {
		a.state.By = a.meter.Kind
	}
	if trained != nil {
		s.delay, a.hasOffset = seconds(trained.Seconds), trained.By == a.state.By
	}
	return a
}

func (a *aligner) addFrame(frame paradigm.Frame) {
	if a.screen.add(frame); a.meter != nil {
		a.meter.AddFrame(&frame)
	}
}

func (a *aligner) addBlock(block acquisition.Block) {
	if a.meter != nil {
		a.meter.AddBlock(block)
	}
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
func measureDelay(runs []Calibration) (*calibratedDelay, error) {
	for _, run := range runs {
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
