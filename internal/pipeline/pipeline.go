package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/paradigm"
)

// Config describes one run's recording and decoding.
type Config struct {
	Path     string
	Work     string // its name beside its progress
	Header   record.Header
	Settings record.Settings // but for the rule
	Layout   *paradigm.Layout
	Events   *Events
	Fail     func(error) // ends the run

	// Model decodes. With none, nothing is decoded unless the decoder learns.
	Model  *decode.Model
	Learns bool
	// Rule gives the operator's present wishes.
	Rule func() decode.Rule
	// Changes, unless nil, schedules an earlier run's changes in the decoder, and returns them.
	Changes  func(*decode.Decoder) ([]record.Event, error)
	Gate     *safety.Gate // nil unless the run's commands count
	Follower Follower
	// Offset turns the session's time into the recording's.
	Offset time.Duration
}

// Follower is a task's part in a run. Its functions may be nil. Item and Decided run on the decoder's
// goroutine, so what they change in the decoder is in place before the next sample.
type Follower struct {
	Begin   func(*Pipeline) error
	Item    func(*analysis.Item)
	Decided func(decode.Decision)
	End     func(failure error) // the recording is still open
}

// Status is a run at one moment.
type Status struct {
	Recording string
	Run       string // its name
	IsFree    bool   // whether its commands count
	// Evidence is as [decode.Decoder.AppendEvidence] gives it, for the targets of Page.
	Evidence []float64
	Page     int
	// Latest is the last decision that was not idle, of so many Commands.
	Latest     Command
	Commands   int
	Learning   bool // until a decoder with no model is sure
	Adaptation decode.Adaptation
	Estimates  []Estimate // so far, in a calibration that ends itself
}

// Command is a decision for a target of a page.
type Command struct {
	Target string
	Page   int
	Stands bool // until the next decision
}

// Estimate is a training on the part of a calibration that had come by then.
type Estimate struct {
	Seconds float64        // of flicker
	Figures decode.Figures // the zero value when no response was found
}

// HasResponse reports whether there was enough of one for a model.
func (e Estimate) HasResponse() bool { return e.Figures.Significance > 0 }

// Pipeline records and decodes one run. One goroutine may record while another decodes.
type Pipeline struct {
	Config
	Decoder *decode.Decoder // nil when nothing is decoded

	writer   *record.Writer
	recorded atomic.Int64

	// The decoder's goroutine owns these.
	rule                    decode.Rule
	start                   time.Duration
	hasStarted, isUnaligned bool
	leftOut                 []decode.LeftOut
	news                    analysis.HealthNews

	mutex  sync.Mutex
	status Status
}

// Open makes the decoder, if there is to be one, and then the recording. Call [Pipeline.Close].
func Open(c Config) (p *Pipeline, err error) {
	p = &Pipeline{Config: c, rule: c.Rule(), status: Status{
		Recording: c.Path, Run: c.Header.Run, IsFree: c.Gate != nil, Learning: c.Learns,
	}}
	c.Settings.Mode, c.Settings.FalseCommandsAnHour = string(p.rule.Mode), p.rule.FalseCommandsAnHour
	c.Settings.Adapt, c.Settings.Learns = p.rule.Adapt, c.Learns
	if c.Header.Layout != nil { // else there is only a signal
		c.Header.Settings, err = json.Marshal(c.Settings)
	}
	if err == nil && c.Model != nil {
		c.Header.Model, err = json.Marshal(c.Model)
	}
	if err == nil && (c.Model != nil || c.Learns) {
		p.Decoder, err = decode.NewDecoder(c.Model, c.Header.Info, c.Layout, p.rule)
	}
	var changes []record.Event
	if err == nil && p.Decoder != nil && c.Changes != nil {
		changes, err = c.Changes(p.Decoder)
	}
	if err == nil {
		p.writer, err = record.Create(c.Path, c.Header)
	}
	if err != nil {
		return nil, err
	}
	for _, change := range changes {
		p.writer.AddEvent(change)
	}
	c.Events.attach(p)
	return p, nil
}

// Add records and decodes an item on the caller's goroutine. In real time, use [Pipeline.StartQueues].
func (p *Pipeline) Add(next *analysis.Item) {
	p.record(next)
	p.decode(next)
}

func (p *Pipeline) record(next *analysis.Item) {
	if !next.IsBlock() {
		p.writer.AddFrame(next.Frame)
		return
	}
	p.writer.AddBlock(next.Block)
	p.recorded.Store(int64(next.Block.Times[len(next.Block.Times)-1]))
}

// Recorded returns the time of the last recorded sample.
func (p *Pipeline) Recorded() time.Duration { return time.Duration(p.recorded.Load()) }

// AddEvent records an event at a time of the recording's.
func (p *Pipeline) AddEvent(at time.Duration, kind, text string) {
	p.writer.AddEvent(record.Event{Time: at, Kind: kind, Text: text})
}

// Alarm records one at such a time, and waits for the observer.
func (p *Pipeline) Alarm(at time.Duration, text string) {
	p.AddEvent(at, record.AlarmEvent, text)
	p.Events.Observer.Alarm(text)
}

// Status may be called from any goroutine.
func (p *Pipeline) Status() Status {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	status := p.status
	status.Evidence = slices.Clone(status.Evidence)
	return status
}

// SetEstimates keeps a list for the status, which must not be altered.
func (p *Pipeline) SetEstimates(all []Estimate) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.status.Estimates = all
}

// Supervise is called a few times a second. A run that is not being recorded must not go on.
func (p *Pipeline) Supervise(progress float64) {
	if err := p.writer.Err(); err != nil {
		p.Fail(fmt.Errorf("the run was stopped because recording failed: %w", err))
	}
	if progress > 0 {
		p.Events.Observer.Progress(p.Work, progress)
	}
}

// Close is called once nothing more is added, with why the run was cut short, if it was. It returns
// that, or else the recording's failure, which also outranks a stop.
func (p *Pipeline) Close(failure error) error {
	if failure != nil {
		p.Events.Add(record.EndEvent, failure.Error())
	}
	if p.Decoder != nil {
		p.publish(p.Decoder.Flush())
	}
	if p.Gate != nil {
		p.Gate.Clear()
	}
	if p.Follower.End != nil {
		p.Follower.End(failure)
	}
	p.Events.attach(nil)
	if err := p.writer.Close(); err != nil && (failure == nil || errors.Is(failure, safety.ErrStopped)) {
		failure = err
	}
	p.Events.Observer.Progress(p.Work, 1)
	p.Events.Observer.Saved(p.Path)
	return failure
}
