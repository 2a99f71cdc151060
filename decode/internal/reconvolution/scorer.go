package reconvolution

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// stream keeps the recent signal and events of a stream, and has a [scorer] weigh them.
type stream struct {
	*scorer
	given   *Model
	header  *method.Header
	faults  []preprocess.Fault
	adapter *adapter // nil unless it gives commands for codes

	signal    ring.History
	events    *stimulus.Events
	histories []ring.History // of each target's events
	row       []float64      // the latest sample, over the channels' sizes
}

// NewScoring implements [method.Model].
func (m *Model) NewScoring(h *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	d, channels := m.design(), len(h.Sizes)
	history := func(int) ring.History { return ring.NewHistory(m.Length, d.kinds) }
	w := &stream{
		scorer: newScorer(m, len(layout.Targets), config.Mode == stopping.Continuous),
		given:  m, header: h, faults: make([]preprocess.Fault, channels),
		signal: ring.NewHistory(m.Past+1, channels), events: stimulus.NewEvents(d.Band, layout),
		histories: linalg.Tabulate(len(layout.Targets), history), row: make([]float64, channels),
	}
	s := method.Scoring{Scorer: w, Spec: stopping.Spec{
		Scale: m.Scale, Linger: d.linger, RateHz: d.RateHz, Null: m.Idle, HasEager: w.latest.Eager != nil,
	}}
	if config.Mode == stopping.Continuous && !d.isMatrix() {
		w.adapter = &adapter{stream: w, config: config, spec: s.Spec}
		s.Adapter = w.adapter
	}
	return s, nil
}

func (w *stream) Start(time.Duration) {
	for k := range w.histories {
		w.histories[k].Clear()
	}
}

func (w *stream) Step(in method.Input) *stopping.Evidence {
	w.signal.Push(floats.DivTo(w.row, in.Values, w.header.Sizes)...)
	if in.View.Flickering {
		w.events.Step(in.View)
		for k := range w.histories {
			w.histories[k].Push(w.events.Values[k][:w.design.kinds]...)
		}
	}
	return w.score(in, w)
}

func (w *stream) LeaveOut(faults []preprocess.Fault) {
	w.faults = faults
	if w.adapter != nil {
		w.adapter.leaveOut()
	} else {
		w.use(w.given, w.given.without(faults, w.header.Sizes))
	}
}

// scorer gives each target's log-likelihood ratio under one model, for a response of gain g:
//
//	l_k = weight · g (m_k·z - g |m_k|²/2)
type scorer struct {
	design     design
	usual      noiseLevel
	components []component // none when too few channels are left
	meter      *noiseMeter
	guard      *noiseGuard // nil unless it scores for commands
	z          []float64
	latest     stopping.Evidence
}

func newScorer(model *Model, targets int, isForCommands bool) *scorer {
	d := model.design()
	s := &scorer{
		design: d, meter: newNoiseMeter(d, model.Components, model.UsualNoise),
		latest: stopping.Evidence{Scores: make([]float64, targets)},
	}
	if isForCommands {
		s.guard = newNoiseGuard(d, model.Components, model.IdleNarrow)
		if !d.isMatrix() {
			s.latest.Eager = make([]float64, targets)
		}
	}
	s.use(model, model.Components)
	return s
}

// use changes the model in mid-stream. The noise levels carry over.
func (s *scorer) use(model *Model, components []component) {
	s.usual, s.components, s.z = model.UsualNoise, components, make([]float64, len(components))
	if len(components) == 0 {
		return
	}
	s.meter, s.latest.Null = newNoiseMeter(s.design, components, s.meter.level), model.Idle
	if s.guard != nil {
		excess := s.guard.excess
		s.guard = newNoiseGuard(s.design, components, model.IdleNarrow)
		s.guard.excess = excess
	}
}

func (s *scorer) score(in method.Input, from *stream) *stopping.Evidence {
	weight, trusted := s.whiten(&from.signal)
	if !in.View.Flickering {
		return nil
	}
	gain, newWeight, skip := 1.0, 1.0, time.Duration(0)
	if s.guard != nil { // the flicker's onset excites every target, and must start no command
		gain, skip = stopping.TestedGain, stimulus.OnsetResponse
		newWeight = s.guard.step(s.z, s.components, from.histories, in.Leader)
	}
	if !in.IsPresent || in.At-in.View.Onset < skip {
		weight, trusted = 0, false
	}
	for k := range s.latest.Scores {
		var match, power float64
		for i, c := range s.components {
			m := floats.Dot(c.Response, from.histories[k].Values())
			match, power = match+m*s.z[i], power+m*m
		}
		share := weight
		if k != in.Active { // the present command is let go as fast as ever
			share *= newWeight
		}
		s.latest.Scores[k] = share * gain * (match - gain*power/2)
		if s.latest.Eager != nil {
			s.latest.Eager[k] = share * stopping.EagerGain * (match - stopping.EagerGain*power/2)
		}
	}
	s.latest.Trusted = trusted
	return &s.latest
}

// whiten sets z, and returns how much it counts.
func (s *scorer) whiten(signal *ring.History) (weight float64, trusted bool) {
	if len(s.components) == 0 {
		return 0, false
	}
	for i, c := range s.components {
		s.z[i] = floats.Dot(c.Signal, signal.Values())
	}
	return s.meter.step(s.z).weight(s.usual)
}

// noiseLevel is the recent power of z: over all frequencies, and weighted by the response's spectrum.
// The second rises with alpha or a seizure, whose power sits where it imitates a response.
type noiseLevel struct {
	Broad  float64 `json:"broad"`
	Narrow float64 `json:"narrow"`
}

// weight returns how much a sample counts: a Gaussian's evidence falls with its variance.
func (l noiseLevel) weight(usual noiseLevel) (weight float64, trusted bool) {
	excess := max(l.Broad/usual.Broad, l.Narrow/usual.Narrow)
	return 1 / max(1, excess/noiseSlack), excess <= noiseLimit
}

// noiseMeter follows the noise level, sample by sample.
type noiseMeter struct {
	level                 noiseLevel
	broadRate, narrowRate float64
	recent                ring.History
	// kernels are the matched filters, over recent, for a flash and for an edge of either kind.
	kernels [2][]float64
}

func newNoiseMeter(d design, components []component, start noiseLevel) *noiseMeter {
	width, length := len(components), len(components[0].Response)/d.kinds
	meter := &noiseMeter{
		level: start, recent: ring.NewHistory(length, width),
		broadRate:  1 / float64(d.Samples(d.broadMemory)),
		narrowRate: 1 / float64(d.Samples(d.narrowMemory)),
		kernels:    [2][]float64{make([]float64, length*width), make([]float64, length*width)},
	}
	const flashSamples = 2
	for i, c := range components {
		for lag := range length {
			at := (length-1-lag)*width + i
			if d.kinds == 1 {
				meter.kernels[0][at] = c.Response[lag]
				continue
			}
			rise, fall := c.Response[lag*edgeKinds], c.Response[lag*edgeKinds+1]
			meter.kernels[0][at] += rise - fall
			if later := at - flashSamples*width; later >= 0 {
				meter.kernels[0][later] -= rise - fall
			}
			meter.kernels[1][at] = rise + fall
		}
	}
	norm := math.Hypot(floats.Norm(meter.kernels[0], 2), floats.Norm(meter.kernels[1], 2))
	for _, kernel := range meter.kernels {
		floats.Scale(1/max(norm, 1e-15), kernel)
	}
	return meter
}

func (m *noiseMeter) step(z []float64) noiseLevel {
	// The cap keeps one huge artefact from blinding the decoder for many seconds.
	const most = 100
	m.recent.Push(z...)
	recent := m.recent.Values()
	flash, edge := floats.Dot(m.kernels[0], recent), floats.Dot(m.kernels[1], recent)
	broad := floats.Dot(z, z) / float64(len(z))
	m.level.Broad += (min(broad, most*max(1, m.level.Broad)) - m.level.Broad) * m.broadRate
	m.level.Narrow += (min(flash*flash+edge*edge, most) - m.level.Narrow) * m.narrowRate
	return m.level
}

func (p *prediction) noiseLevels(fit []component, s linalg.Span) []noiseLevel {
	meter, z := newNoiseMeter(p.design, fit, noiseLevel{1, 1}), make([]float64, len(fit))
	levels := make([]noiseLevel, s.Length())
	for t := range levels {
		for i := range z {
			z[i] = p.z[i][s.From+t]
		}
		levels[t] = meter.step(z)
	}
	return levels
}

func usualNoise(levels []noiseLevel) noiseLevel {
	broad := stats.LowerMedian(linalg.Map(levels, func(l noiseLevel) float64 { return l.Broad }))
	narrow := stats.LowerMedian(linalg.Map(levels, func(l noiseLevel) float64 { return l.Narrow }))
	return noiseLevel{max(broad, 1e-3), max(narrow, 1e-3)}
}

func meanNarrow(levels []noiseLevel) (mean float64) {
	for _, level := range levels {
		mean += min(level.Narrow, noiseLimit) / float64(len(levels))
	}
	return mean
}

func (p *prediction) weigh(levels []noiseLevel, usual noiseLevel) {
	p.weights = make([]float64, len(levels))
	for t, level := range levels {
		p.weights[t], _ = level.weight(usual)
	}
}

// noiseGuard makes a new command harder while the background has grown where the response lies, as it
// does with the eyes closed. The usual noise level cannot show that, for it includes the response. This
// one is taken with and without the likeliest target's response, and the lower counts, so that a gaze
// that comes or goes adds little.
type noiseGuard struct {
	whole, less *noiseMeter
	usual       float64 // the narrow level with no response
	excess      float64
	memory      float64 // in samples
	residual    []float64
}

func newNoiseGuard(d design, components []component, usual float64) *noiseGuard {
	meter := func() *noiseMeter { return newNoiseMeter(d, components, noiseLevel{1, usual}) }
	return &noiseGuard{
		whole: meter(), less: meter(), usual: usual, excess: 1,
		memory: float64(d.Samples(guardMemory)), residual: make([]float64, len(components)),
	}
}

// step takes z, each target's events and the likeliest target, and returns a weight.
func (g *noiseGuard) step(z []float64, fit []component, events []ring.History, leader int) float64 {
	if len(fit) == 0 {
		return 0
	}
	for i, component := range fit {
		g.residual[i] = z[i]
		if leader != stopping.Idle {
			g.residual[i] -= floats.Dot(component.Response, events[leader].Values())
		}
	}
	return g.weigh(min(g.whole.step(z).Narrow, g.less.step(g.residual).Narrow))
}

func (g *noiseGuard) weigh(narrow float64) float64 {
	excess := min(narrow/g.usual, noiseLimit)
	g.excess += (excess - g.excess) / g.memory
	beyond := max(1, g.excess/guardSlack)
	return 1 / (beyond * beyond)
}
