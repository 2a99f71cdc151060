package reconvolution

import (
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// scorer gives each target's log-likelihood ratio under one model, for a response of gain g that comes
// d samples late:
//
//	l_k(t) = weight · g (m_k(t-d)·z(t) - g |m_k(t-d)|²/2)
//
// For an early response it is z that waits, since the frames to come are not known.
type scorer struct {
	design     design
	usual      noiseLevel
	idleNarrow float64
	keptGain   float64
	components []component // none when too few channels are left
	meter      *noiseMeter
	guard      *noiseGuard // nil unless it scores for commands
	delays     *delayBank  // nil for a matrix, whose response is slow
	latest     stopping.Evidence
	weight     float64 // of the latest sample

	// Each row of z and m has width values, of which those beyond the components are 0.
	width       int
	z, m, idle  []float64 // the latest z, room for an m, and z less the active target's response
	signals     ring.History
	predictions []ring.History // for each target, through flicker only
	sinceOnset  int
	hasShifts   bool
	all, open   []int // the targets, and those that can be chosen
}

func newScorer(model *Model, layout *paradigm.Layout, isForCommands bool) *scorer {
	d, width, targets := model.design(), len(model.Components), len(layout.Targets)
	row := func() []float64 { return make([]float64, width) }
	history := func(int) ring.History { return ring.NewHistory(d.Samples(surrogateSpan), width) }
	s := &scorer{
		design: d, meter: newNoiseMeter(d, model.Components, model.UsualNoise),
		latest: stopping.Evidence{Scores: make([]float64, targets)},
		width:  width, z: row(), m: row(), idle: row(),
		signals: history(0), predictions: linalg.Tabulate(targets, history),
		all: linalg.Indices(targets),
	}
	if !d.isMatrix() {
		s.delays = newDelayBank(d, layout, width)
		_, s.hasShifts = layout.ClosestShift()
	}
	if isForCommands {
		s.guard = newNoiseGuard(d, model.Components, model.IdleNarrow)
		if !d.isMatrix() {
			s.latest.Eager, s.latest.Surrogates = make([]float64, targets), make([]float64, runningSurrogates)
		}
	}
	s.use(model, model.Components)
	return s
}

// use changes the model in mid-stream. The noise levels carry over.
func (s *scorer) use(model *Model, components []component) {
	if len(components) > 0 && len(s.components) > 0 && &components[0] == &s.components[0] {
		return
	}
	s.usual, s.idleNarrow, s.components = model.UsualNoise, model.IdleNarrow, components
	s.keptGain = 1 - model.Fading
	clear(s.z)
	clear(s.m)
	if len(components) == 0 {
		return
	}
	s.meter = newNoiseMeter(s.design, components, s.meter.level)
	// The scale was fitted to the leads between targets, which the kept gain must not shrink again.
	s.latest.Null, s.latest.Scale = model.Idle, model.Scale/s.keptGain
	if s.guard != nil {
		excess := s.guard.excess
		s.guard = newNoiseGuard(s.design, components, model.IdleNarrow)
		s.guard.excess = excess
	}
}

// restartLevels forgets the noise that was measured under another gain.
func (s *scorer) restartLevels() {
	s.signals.Clear()
	if len(s.components) == 0 {
		return
	}
	s.meter = newNoiseMeter(s.design, s.components, s.usual)
	if s.guard != nil {
		s.guard = newNoiseGuard(s.design, s.components, s.idleNarrow)
	}
}

// rowOf returns the components' values so many samples ago.
func (s *scorer) rowOf(h *ring.History, ago int) []float64 {
	return h.Values()[ago*s.width:][:len(s.components)]
}

func (s *scorer) score(in method.Input, from *stream) *stopping.Evidence {
	for i, c := range s.components {
		s.z[i] = floats.Dot(c.Signal, from.signal.Values())
	}
	s.signals.Push(s.z...)
	z, late := s.rowOf(&s.signals, max(0, -s.shift())), max(0, s.shift())
	s.weight, s.latest.Trusted = 0, false
	if len(z) > 0 {
		s.weight, s.latest.Trusted = s.meter.step(z).weight(s.usual)
	}
	if !in.View.Flickering {
		return nil
	}
	s.open = s.all
	if in.Open != nil {
		s.open = in.Open
	}
	s.predict(from.histories, in.View.Began)
	gain, newWeight, skip := s.keptGain, 1.0, time.Duration(0)
	if s.guard != nil { // the flicker's onset excites every target, and must start no command
		gain, skip = stopping.TestedGain, stimulus.OnsetResponse
		newWeight = s.guard.step(z, s.less(z, in.Leader, late))
	}
	if !in.IsPresent || in.At-in.View.Onset < skip || s.sinceOnset < late {
		s.weight, s.latest.Trusted = 0, false
	}
	for k := range s.latest.Scores {
		s.latest.Scores[k] = closedScore
	}
	for _, k := range s.open {
		match, power := products(s.rowOf(&s.predictions[k], late), z)
		share := s.weight
		if k != in.Active { // the present command is let go as fast as ever
			share *= newWeight
		}
		s.latest.Scores[k] = share * gain * (match - gain*power/2)
		if s.latest.Eager != nil {
			s.latest.Eager[k] = share * eagerRatio(match, power)
		}
	}
	if s.latest.Surrogates != nil {
		s.scoreSurrogates(s.less(z, in.Active, late), s.weight*newWeight)
	}
	if s.delays != nil {
		s.delays.step(s, in.View.Began)
		s.latest.Withheld = s.delays.isInDoubt
	}
	return &s.latest
}

// shift returns by how many samples the response is taken to come late.
func (s *scorer) shift() int {
	if s.delays == nil {
		return 0
	}
	return s.delays.shift
}

func (s *scorer) predict(events []ring.History, isOnset bool) {
	s.sinceOnset++
	if isOnset {
		s.sinceOnset = 0
	}
	if isOnset && len(s.open) < len(s.all) { // an earlier page's would be stale
		for k := range s.predictions {
			s.predictions[k].Clear()
		}
	}
	for _, k := range s.open {
		for i, c := range s.components {
			s.m[i] = floats.Dot(c.Response, events[k].Values())
		}
		s.predictions[k].Push(s.m...)
	}
}

// less returns z without a target's response. It holds until the next call.
func (s *scorer) less(z []float64, target, late int) []float64 {
	if target == stopping.Idle {
		return z
	}
	return floats.SubTo(s.idle[:len(z)], z, s.rowOf(&s.predictions[target], late))
}

// scoreSurrogates scores codes that nobody can be watching: the targets' own responses, delayed and
// upside down. They keep the targets' spectrum, and so meet the same trouble in the background. Where
// targets are shifts of one code they would follow a look, so there they turn over at random.
func (s *scorer) scoreSurrogates(z []float64, weight float64) {
	first, span := s.design.Samples(maxDelay+maxDelay), s.design.Samples(surrogateSpan)
	signs := uint64(0)
	if s.hasShifts {
		signs = rand.NewPCG(uint64(s.sinceOnset/(2*s.design.chunkSamples)), 0).Uint64()
	}
	for j := range s.latest.Surrogates {
		ago := first + j*(span-first)/len(s.latest.Surrogates)
		match, power := products(s.rowOf(&s.predictions[s.open[j%len(s.open)]], ago), z)
		if signs>>j&1 == 0 {
			match = -match
		}
		s.latest.Surrogates[j] = weight * eagerRatio(match, power)
	}
}

func products(m, z []float64) (match, power float64) {
	for i, value := range m {
		match, power = match+value*z[i], power+value*value
	}
	return match, power
}

func eagerRatio(match, power float64) float64 {
	return stopping.EagerGain * (match - stopping.EagerGain*power/2)
}
