package participant

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

// State is what the participant is doing besides looking.
type State int32

// The states.
const (
	Alert      State = iota
	EyesClosed       // no light gets in, and alpha grows
	Chewing          // rhythmic muscle activity covers the response
	Seizure          // large spikes and waves, and no response
)

// Participant is one virtual person on a virtual amplifier. Any goroutine may call its methods.
// It reads no clock: all times are the caller's.
type Participant struct {
	profile  Profile
	info     acquisition.Info
	start    time.Duration
	state    atomic.Int32
	counting atomic.Bool

	// The render loop and the sample generator share nothing but queues of light, so neither
	// waits for the other's work.
	eyeMu  sync.Mutex
	eye    *eye
	steps  *queue[step]
	screen *queue[light] // nil without pickup

	signalMu sync.Mutex
	body     interface {
		sample(out []float32, state State)
	}
	amplifier  *amplifier
	photodiode *photodiode // nil if there is none
	taken      int         // samples so far, lost ones too
	// Samples are lost until unpluggedUntil, and the next block tells of them.
	unpluggedUntil time.Duration
	unplugged      int
}

// New returns a participant who looks at the middle of the window, and whose first sample is taken
// at start.
func New(p Profile, start time.Duration) *Participant {
	v := &Participant{
		profile: p, start: start, steps: newQueue[step](), eye: newEye(p.random(gazeStream)),
	}
	if p.PickupMicrovolts > 0 {
		v.screen = newQueue[light]()
	}
	if b := p.Background; b != nil {
		v.amplifier = newAmplifier(b.rateHz, p, start)
		v.body = newRecordedBody(p, v.amplifier.period, v.steps, v.screen)
		v.info = describe(p, b.rateHz, b.names)
	} else {
		a := newAnatomy(p.Electrodes, p.Person)
		v.amplifier = newAmplifier(a.rateHz, p, start)
		v.body = newBody(a, p, v.amplifier.period, v.steps, v.screen)
		v.info = describe(p, a.rateHz, a.names)
	}
	if p.Photodiode {
		v.photodiode = newPhotodiode(p.random(photodiodeStream))
	}
	return v
}

func describe(p Profile, rateHz float64, names []string) acquisition.Info {
	info := acquisition.Info{RateHz: rateHz, Simulated: true}
	for _, name := range names {
		info.Channels = append(info.Channels, acquisition.Channel{Name: name, Unit: acquisition.Microvolts})
	}
	if p.Photodiode {
		diode := acquisition.Channel{Name: "Photodiode", Unit: acquisition.Counts}
		info.Channels = append(info.Channels, diode)
	}
	if p.Background != nil {
		info.Warnings = p.Background.warnings
	} else if p.BackgroundPath != "" {
		info.Warnings = []string{"the background was not loaded, so the noise is synthetic"}
	}
	if p.BackgroundPath != "" { // its folders may name a patient
		p.BackgroundPath = filepath.Base(p.BackgroundPath)
	}
	info.Device = "virtual participant (" + p.String() + ")"
	return info
}

// Info describes the participant's signal.
func (p *Participant) Info() acquisition.Info {
	info := p.info
	info.Channels, info.Warnings = slices.Clone(info.Channels), slices.Clone(info.Warnings)
	return info
}

// Attend makes the participant decide to look at a point. The gaze arrives after a reaction time.
// Naming the same point again changes nothing.
func (p *Participant) Attend(now time.Duration, point paradigm.Point) {
	p.eyeMu.Lock()
	defer p.eyeMu.Unlock()
	p.eye.attend(p.since(now), point)
}

// Follow puts the gaze on a point at once, as when a mouse stands in for it.
func (p *Participant) Follow(now time.Duration, point paradigm.Point) {
	p.eyeMu.Lock()
	defer p.eyeMu.Unlock()
	p.eye.follow(p.since(now), point)
}

// Retina returns the points whose light the participant wants for this frame: always the same
// number, the gaze first. Some may lie outside the window. The next call reuses the slice.
func (p *Participant) Retina(now time.Duration, viewing paradigm.Viewing) []paradigm.Point {
	p.eyeMu.Lock()
	defer p.eyeMu.Unlock()
	return p.eye.retina(p.since(now), viewing)
}

// See gives the relative luminance, from 0 to 1, at the points of the last [Participant.Retina],
// from shown until the next call. A point with NaN or no value keeps its light.
//
// Call it before polling for samples 40 ms past shown, or the start of the response is lost.
func (p *Participant) See(shown time.Duration, luminance []float64) {
	at, ok := p.profile.appears(p.since(shown))
	if !ok {
		return
	}
	p.eyeMu.Lock()
	defer p.eyeMu.Unlock()
	s := p.eye.see(at, luminance)
	if !p.counting.Load() {
		s.surprise = 0
	}
	isBlind := p.profile.Blind && p.profile.During.Blind.covers(at)
	if s.on+s.off > 0 && !isBlind {
		p.steps.push(s)
	}
}

// Illuminate gives the relative luminance, from 0 to 1, under the photodiode, from shown until the
// next call. With NaN, or with no photodiode, it does nothing. It does not allocate.
//
// Call it for every frame, before polling for samples 20 ms past shown, or the edge comes late.
func (p *Participant) Illuminate(shown time.Duration, luminance float64) {
	if at, ok := p.profile.appears(p.since(shown)); ok && p.photodiode != nil && !math.IsNaN(luminance) {
		p.photodiode.lights.push(light{at, min(max(luminance, 0), 1)})
	}
}

// Leak gives the light of the whole screen, as a number of white targets, from shown until the next
// call. With no pickup it does nothing. It does not allocate.
//
// Call it for every frame, before polling for samples past shown, or the edge comes late.
func (p *Participant) Leak(shown time.Duration, targets float64) {
	if at, ok := p.profile.appears(p.since(shown)); ok && p.screen != nil {
		p.screen.push(light{at, targets})
	}
}

// SetState changes the state from the next sample to be delivered.
func (p *Participant) SetState(s State) { p.state.Store(int32(s)) }

// SetCounting says whether the participant counts the flashes at its gaze, from the next light that it
// sees. A counted flash evokes a P300, which is larger the longer the pause before it.
func (p *Participant) SetCounting(on bool) { p.counting.Store(on) }

// Poll returns, as one block, the samples that have been delivered by now and not yet returned.
// Their values and times do not depend on how often it is called.
func (p *Participant) Poll(now time.Duration) (acquisition.Block, bool) {
	p.signalMu.Lock()
	defer p.signalMu.Unlock()
	block, counters := p.amplifier.deliver(now)
	block.Samples = make([]float32, len(block.Times)*len(p.info.Channels))
	state := State(p.state.Load())
	for i, counter := range counters {
		for p.taken <= counter { // lost samples are taken too, and overwritten
			p.take(block.Sample(i), state)
		}
	}
	if now < p.unpluggedUntil {
		p.unplugged += block.Lost + len(block.Times)
		return acquisition.Block{}, false
	}
	if len(block.Times) > 0 {
		block.Lost, p.unplugged = block.Lost+p.unplugged, 0
	}
	return block, len(block.Times) > 0
}

// Unplug has the amplifier deliver nothing until a time.
func (p *Participant) Unplug(until time.Duration) {
	p.signalMu.Lock()
	defer p.signalMu.Unlock()
	p.unpluggedUntil = until
}

func (p *Participant) take(sample []float32, state State) {
	t := float64(p.taken) * p.amplifier.period
	p.body.sample(sample, state)
	if p.profile.Gain != 0 && p.profile.During.Gain.covers(t) {
		for c := range sample {
			sample[c] *= float32(p.profile.Gain)
		}
	}
	if p.photodiode != nil { // its input has no such gain
		sample[len(sample)-1] = p.photodiode.sample(t)
	}
	p.taken++
}

// Source returns the participant as an amplifier, for a clock that runs in real time.
func (p *Participant) Source(now func() time.Duration) acquisition.Source {
	return &source{participant: p, now: now}
}

func (p *Participant) due() time.Duration {
	p.signalMu.Lock()
	defer p.signalMu.Unlock()
	return p.amplifier.arrival
}

func (p *Participant) since(t time.Duration) float64 { return (t - p.start).Seconds() }

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

type source struct {
	participant *Participant
	now         func() time.Duration
	closed      atomic.Bool
}

func (s *source) Info() acquisition.Info { return s.participant.Info() }

func (s *source) Read(ctx context.Context) (acquisition.Block, error) {
	for ctx.Err() == nil {
		if s.closed.Load() {
			return acquisition.Block{}, errors.New("reading the virtual participant: the source is closed")
		}
		if block, ok := s.participant.Poll(s.now()); ok {
			return block, nil
		}
		select {
		case <-ctx.Done():
		case <-time.After(s.participant.due() - s.now()):
		}
	}
	return acquisition.Block{}, ctx.Err()
}

func (s *source) Close() error {
	s.closed.Store(true)
	return nil
}
