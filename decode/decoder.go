package decode

import (
	"fmt"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

// Decision is what the decoder concluded at one moment.
type Decision struct {
	// Time is when it could first have been made. It depends on no later sample.
	Time time.Duration
	// Target is a target's id, or [paradigm.Idle].
	Target string
	// Confidence is the decoder's probability, from 0 to 1, that the decision is right.
	Confidence float64
}

// frameWait is how far the samples may run ahead of the frames before the display is taken to have
// stalled. Within it, the order in which frames and blocks are added changes nothing.
const frameWait = 5 * time.Second

// method is one way from conditioned samples to decisions.
type method interface {
	step(s *sample, shown *screen, out *outbox)
	// stop ends the present trial.
	stop(at time.Duration, out *outbox)
	leaveOut(faults []fault)
}

// Decoder applies a model to a stream. One goroutine uses it. The decisions that a call returns
// are final, and their slice holds until the next call.
type Decoder struct {
	given       *Model
	channels    []string
	conditioner *conditioner
	screen      *screen
	aligner     *aligner
	watch       *channelWatch // nil for a learner
	method      method
	out         outbox
	leftOut     []LeftOut
	changes     queue[change]
}

// NewDecoder returns a decoder for a signal and a layout, or says how the model does not fit them.
// With a nil model it learns one while in use, and gives no command until it is sure.
func NewDecoder(m *Model, info acquisition.Info, layout *paradigm.Layout, rule Rule) (*Decoder, error) {
	if err := rule.Check(); err != nil {
		return nil, err
	}
	if m == nil {
		return newLearningDecoder(info, layout, rule)
	}
	if m.file.Paradigm != layout.Paradigm {
		return nil, fmt.Errorf("the model is for the paradigm %q and the layout for %q: calibrate "+
			"with this layout", m.file.Paradigm, layout.Paradigm)
	}
	columns, err := findChannels(m.file.Channels, info)
	if err != nil {
		return nil, fmt.Errorf("the model does not fit the signal: %w", err)
	}
	d, err := newDecoder(m.file.band(), info, columns, layout, m.file.Delay)
	if err != nil {
		return nil, err
	}
	d.given, d.channels, d.watch = m, m.file.Channels, newChannelWatch(&m.file)
	rule.spells = layout.Writes()
	weights, err := m.file.weights()
	if err == nil {
		d.method, err = weights.start(&m.file, layout, rule)
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

func newDecoder(b band, info acquisition.Info, columns []int, layout *paradigm.Layout,
	delay *calibratedDelay,
) (d *Decoder, err error) {
	d = &Decoder{screen: newScreen(b, len(layout.Targets)), out: outbox{ids: layout.IDs()}}
	d.aligner = newAligner(info, layout, delay, d.screen)
	d.conditioner, err = newConditioner(b, info, columns)
	return d, err
}

// AddFrame takes the next entry of the log of shown frames, and copies its levels.
func (d *Decoder) AddFrame(frame paradigm.Frame) []Decision {
	d.aligner.addFrame(frame)
	return d.advance(frameWait)
}

// AddBlock takes the next samples.
func (d *Decoder) AddBlock(block acquisition.Block) []Decision {
	d.conditioner.add(block)
	d.aligner.addBlock(block)
	return d.advance(frameWait)
}

// Flush ends the stream: it decodes the samples that were waiting for frames, and closes the trial.
func (d *Decoder) Flush() []Decision {
	d.advance(-time.Second)
	if d.screen.flickering {
		d.screen.flickering = false
		d.method.stop(d.conditioner.time, &d.out)
	}
	return d.out.made
}

// Reached returns the time of the last sample that was decoded.
func (d *Decoder) Reached() time.Duration {
	return d.out.reached
}

// Model returns the model as it now stands, with what has been learnt in use. A decoder that began with
// none returns nil until it is sure.
func (d *Decoder) Model() *Model {
	if learns, is := d.method.(interface{ model() *Model }); is {
		return learns.model()
	}
	return d.given
}

// LeftOut returns those of the model's channels that are bad at present.
func (d *Decoder) LeftOut() []LeftOut {
	return d.leftOut
}

// Alignment returns the state of the photodiode or trigger channel, which is found by its unit.
func (d *Decoder) Alignment() Alignment {
	return d.aligner.state
}

func (d *Decoder) advance(wait time.Duration) []Decision {
	d.out.made = d.out.made[:0]
	for samples := &d.conditioner.out; samples.size > 0; {
		if at := samples.at(0).at; !d.screen.covers(at) && d.conditioner.time-at <= wait {
			break
		}
		s := samples.pop()
		if d.applyChanges(s); d.watch != nil && d.watch.step(s) {
			faults := d.watch.verdicts()
			d.leftOut = leftOut(d.channels, faults)
			d.method.leaveOut(faults)
		}
		d.aligner.step(s.at)
		if d.screen.ended {
			d.method.stop(d.screen.end, &d.out)
		}
		d.method.step(s, d.screen, &d.out)
		d.out.reached = s.known
	}
	return d.out.made
}

// outbox collects decisions.
type outbox struct {
	ids     []string
	made    []Decision
	reached time.Duration // no decision may be dated before the samples that it saw
}

func (o *outbox) choose(at time.Duration, target int, confidence float64) {
	o.made = append(o.made, Decision{max(at, o.reached), o.ids[target], confidence})
}

func (o *outbox) idle(at time.Duration, confidence float64) {
	o.made = append(o.made, Decision{max(at, o.reached), paradigm.Idle, confidence})
}
