package ssvep

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

var errDamaged = fmt.Errorf("the model is damaged (%w): train it again", linalg.ErrDegenerate)

// scorer scores each tick of a stream by power alone.
type scorer struct {
	model      *model
	sizes      []float64
	classes    []int // each target's frequency in the model
	allowances []float64
	fullPower  float64 // of the response, with every channel
	isBlind    bool    // too few channels are left

	prewhitener *prewhitener
	bank        *lineBank
	ticks       []lineTick
	filled      int // samples in ticks
	trusted     bool
	mode        stopping.Mode
	held        ring.Queue[heldTick] // for a window
	latest      stopping.Evidence
}

func (m *model) NewScoring(h *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	if m.Locked != nil {
		return m.newLockedScoring(h, layout, config)
	}
	classes, err := MatchFrequencies(m.Frequencies, layout)
	if err != nil {
		return method.Scoring{}, err
	}
	s := &scorer{
		model: m, sizes: h.Sizes, classes: classes, allowances: linalg.Pick(m.Allowances, classes),
		prewhitener: newPrewhitener(m, h.Sizes), mode: config.Mode,
		latest: stopping.Evidence{Scores: make([]float64, len(classes)), Null: m.Idle},
	}
	s.LeaveOut(make([]preprocess.Fault, len(h.Sizes)))
	if s.isBlind {
		return method.Scoring{}, errDamaged
	}
	s.fullPower, s.ticks = responsePower(s.bank.filters), make([]lineTick, len(s.bank.filters))
	spec := stopping.Spec{Scale: m.Scale, RateHz: ticksASecond, Null: m.Idle, Best: s.trackWindow}
	return method.Scoring{Scorer: s, Spec: spec}, nil
}

func (m *scorer) Start(time.Duration) {
	m.startTick()
	m.bank.start()
	m.held.Clear()
}

func (m *scorer) startTick() {
	m.filled, m.trusted = 0, true
	clear(m.ticks)
}

func (m *scorer) Step(in method.Input) *stopping.Evidence {
	m.prewhitener.predict(in.Values)
	isThere := in.IsPresent && !m.isBlind
	trusted := isThere && m.prewhitener.even()
	// The flicker's onset excites every target.
	if !in.View.Flickering || m.mode != stopping.Window && in.At-in.View.Onset < stimulus.OnsetResponse {
		return nil
	}
	if isThere {
		m.bank.add(m.ticks, m.prewhitener.values, in.At.Seconds())
	}
	m.filled, m.trusted = m.filled+1, m.trusted && trusted
	if m.filled < tickSamples {
		return nil
	}
	defer m.startTick()
	if m.mode == stopping.Window {
		slot := m.held.Push()
		slot.known, slot.ticks = in.Known, append(slot.ticks[:0], m.ticks...)
		return nil
	}
	if !m.trusted {
		clear(m.ticks)
	}
	copy(m.latest.Scores, m.bank.step(m.ticks, m.mode == stopping.Continuous))
	if m.mode == stopping.Continuous {
		floats.AddScaled(m.latest.Scores, -1/ticksASecond, m.allowances)
	} else if !m.trusted {
		clear(m.latest.Scores)
	}
	m.latest.Trusted = m.trusted
	return &m.latest
}

func (m *scorer) LeaveOut(faults []preprocess.Fault) {
	const leastShare = 0.1 // of the response's power, that the good channels must still carry
	white, filters, err := m.model.fit(faults, m.sizes)
	m.isBlind = err != nil
	if m.isBlind {
		return
	}
	m.prewhitener.white, m.bank = linalg.Transposed(white), newLineBank(linalg.Pick(filters, m.classes))
	m.isBlind = responsePower(m.bank.filters) < leastShare*m.fullPower
	// The new directions have other phases, so what was held cannot be added to what comes.
	clear(m.ticks)
	m.held.Clear()
}

func responsePower(filters []lineFilter) (power float64) {
	for _, f := range filters {
		power += floats.Sum(f.powers[:])
	}
	return power
}

type heldTick struct {
	known time.Duration
	ticks []lineTick
}

// trackWindow starts the trackers afresh, so that nothing before the window counts.
func (m *scorer) trackWindow(after time.Duration) (target int, confidence float64, ok bool) {
	for m.held.Len() > 0 && m.held.At(0).known <= after {
		m.held.Pop()
	}
	m.bank.start()
	clear(m.latest.Scores)
	for i := range m.held.Len() {
		floats.Add(m.latest.Scores, m.bank.step(m.held.At(i).ticks, false))
	}
	target, confidence = linalg.Softmax(m.latest.Scores, m.model.Scale)
	return target, confidence, true
}

// lineTick is one tick of one harmonic, in each of its directions.
type lineTick [lineDirections]float64

// add takes a sample at a time in seconds.
func (t *lineTick) add(f *lineFilter, values []float64, at float64) {
	sin, cos := math.Sincos(2 * math.Pi * f.hz * at)
	for d, weights := range f.weights {
		if n := len(values); f.powers[d] > 0 {
			sum := cos*floats.Dot(weights[:n], values) + sin*floats.Dot(weights[n:], values)
			t[d] += sum * math.Sqrt(2.0/tickSamples)
		}
	}
}

// lineTracker is a Kalman filter for a response of unknown, slowly drifting size and phase. With its
// prediction μ of variance v, a tick y of unit noise has the log-likelihood ratio (Schweppe 1965)
//
//	l = (y² - (y-μ)²/(1+v) - log(1+v)) / 2.
type lineTracker struct {
	prior, mean, variance [lineDirections]float64
	// residual is what it could not follow within about 1 Hz, and excess that power against noise's.
	residual [lineDirections]float64
	excess   float64
}

func (t *lineTracker) start(f *lineFilter) {
	*t = lineTracker{excess: t.excess}
	for d, power := range f.powers {
		t.prior[d] = min(power, mostPower) / ticksASecond
	}
	t.variance = t.prior
}

func (t *lineTracker) step(tick *lineTick) (ratio float64) {
	const kept = 1 - 1/(coherenceSeconds*ticksASecond)
	for d, y := range tick {
		if t.prior[d] == 0 {
			continue
		}
		miss, spread := y-t.mean[d], 1+t.variance[d]
		ratio += (y*y - miss*miss/spread - math.Log(spread)) / 2
		t.mean[d] = kept * (t.mean[d] + miss*t.variance[d]/spread)
		t.variance[d] = kept*kept*t.variance[d]/spread + (1-kept*kept)*t.prior[d]
	}
	return ratio
}

// stepRobustly is step for commands. A rhythm of the brain's own wanders in phase and size where a
// response does not, so a line counts for less the more of it the tracker fails to follow.
func (t *lineTracker) stepRobustly(tick *lineTick, hz float64) float64 {
	total := floats.Sum(t.prior[:])
	if total == 0 {
		return 0
	}
	power := 0.0
	for d, y := range tick {
		t.residual[d] += (y - t.mean[d] - t.residual[d]) / residualTicks
		power += t.residual[d] * t.residual[d] * (2*residualTicks - 1) * t.prior[d] / total
	}
	t.excess += (min(power, mostExcess) - t.excess) / excessTicks
	belief := math.Pow(max(1, t.excess/excessSlack), -2)
	ratio := t.step(tick)
	expected := floats.Dot(t.mean[:], t.mean[:]) / 2 * ticksASecond
	return belief*ratio/max(1, expected/mostNatsAt(hz)) - (1-belief)*incoherenceNats/ticksASecond
}

func mostNatsAt(hz float64) float64 {
	if hz >= alphaLowHz && hz <= alphaHighHz {
		return mostAlphaNats
	}
	return mostNats
}

// lineBank scores some frequencies, whose harmonics it holds side by side.
type lineBank struct {
	filters  []lineFilter
	owners   []int // each line's place in ratios
	trackers []lineTracker
	ratios   []float64
}

func newLineBank(filters [][]lineFilter) *lineBank {
	b := &lineBank{filters: slices.Concat(filters...), ratios: make([]float64, len(filters))}
	for k, lines := range filters {
		for range lines {
			b.owners, b.trackers = append(b.owners, k), append(b.trackers, lineTracker{excess: 1})
		}
	}
	b.start()
	return b
}

func (b *lineBank) start() {
	for i := range b.trackers {
		b.trackers[i].start(&b.filters[i])
	}
}

func (b *lineBank) add(ticks []lineTick, values []float64, at float64) {
	for i := range ticks {
		ticks[i].add(&b.filters[i], values, at)
	}
}

// step returns each frequency's evidence in a tick. The slice holds until the next call.
func (b *lineBank) step(ticks []lineTick, isRobust bool) []float64 {
	clear(b.ratios)
	for i, k := range b.owners {
		if isRobust {
			b.ratios[k] += b.trackers[i].stepRobustly(&ticks[i], b.filters[i].hz)
		} else {
			b.ratios[k] += b.trackers[i].step(&ticks[i])
		}
	}
	return b.ratios
}
