package ssvep

import (
	"fmt"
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

// scorer scores each tick of a stream.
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

func (m *model) NewScoring(header *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	classes, err := MatchFrequencies(m.Frequencies, layout)
	if err != nil {
		return method.Scoring{}, err
	}
	s := &scorer{
		model: m, sizes: header.Sizes, classes: classes, allowances: linalg.Pick(m.Allowances, classes),
		prewhitener: newPrewhitener(m, header.Sizes), mode: config.Mode,
		latest: stopping.Evidence{Scores: make([]float64, len(classes)), Null: m.Idle},
	}
	s.LeaveOut(make([]preprocess.Fault, len(header.Sizes)))
	if s.isBlind {
		return method.Scoring{}, fmt.Errorf("the model is damaged (%w): train it again", linalg.ErrDegenerate)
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
