package decode

import (
	"fmt"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// steadyMethod scores each tick of a stream.
type steadyMethod struct {
	model     *steadyModel
	sizes     []float64
	classes   []int // each target's frequency in the model
	tolls     []float64
	fullPower float64 // of the response, with every channel
	isBlind   bool    // too few channels are left

	innovator *innovator
	bank      *lineBank
	ticks     []lineTick
	filled    int // samples in ticks
	trusted   bool
	mode      stopMode
	held      queue[heldTick] // for a window
	latest    evidence
}

func (m *steadyModel) NewScoring(file *modelFile, layout *paradigm.Layout, config stopConfig,
) (scoring, error) {
	classes, err := matchFrequencies(m.Frequencies, layout)
	if err != nil {
		return scoring{}, err
	}
	s := &steadyMethod{
		model: m, sizes: file.Sizes, classes: classes, tolls: pick(m.Tolls, classes),
		innovator: newInnovator(m, file.Sizes), mode: config.Mode,
		latest: evidence{ratios: make([]float64, len(classes)), Null: m.Idle},
	}
	if s.LeaveOut(make([]fault, len(file.Sizes))); s.isBlind {
		return scoring{}, fmt.Errorf("the model is damaged (%w): train it again", errDegenerate)
	}
	s.fullPower, s.ticks = responsePower(s.bank.filters), make([]lineTick, len(s.bank.filters))
	spec := evidenceSpec{Scale: m.Scale, RateHz: ticksASecond, Null: m.Idle, Best: s.trackWindow}
	return scoring{Scorer: s, Spec: spec}, nil
}

func (m *steadyMethod) Start(time.Duration) {
	m.startTick()
	m.bank.start()
	m.held.Clear()
}

func (m *steadyMethod) startTick() {
	m.filled, m.trusted = 0, true
	clear(m.ticks)
}

func (m *steadyMethod) Step(in input) *evidence {
	m.innovator.predict(in.values)
	isThere := in.real && !m.isBlind
	trusted := isThere && m.innovator.even()
	// The flicker's onset excites every target.
	if !in.shown.flickering || m.mode != windowMode && in.at-in.shown.onset < onsetResponse {
		return nil
	}
	if isThere {
		m.bank.add(m.ticks, m.innovator.values, in.at.Seconds())
	}
	m.filled, m.trusted = m.filled+1, m.trusted && trusted
	if m.filled < tickSamples {
		return nil
	}
	defer m.startTick()
	if m.mode == windowMode {
		slot := m.held.push()
		slot.known, slot.ticks = in.known, append(slot.ticks[:0], m.ticks...)
		return nil
	}
	if !m.trusted {
		clear(m.ticks)
	}
	copy(m.latest.ratios, m.bank.step(m.ticks, m.mode == continuousMode))
	if m.mode == continuousMode {
		floats.AddScaled(m.latest.ratios, -1/ticksASecond, m.tolls)
	} else if !m.trusted {
		clear(m.latest.ratios)
	}
	m.latest.trusted = m.trusted
	return &m.latest
}

func (m *steadyMethod) LeaveOut(faults []fault) {
	const leastShare = 0.1 // of the response's power, that the good channels must still carry
	white, filters, err := m.model.fit(faults, m.sizes)
	if m.isBlind = err != nil; m.isBlind {
		return
	}
	m.innovator.white, m.bank = transposed(white), newLineBank(pick(filters, m.classes))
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
func (m *steadyMethod) trackWindow(after time.Duration) (target int, confidence float64, ok bool) {
	for m.held.Len() > 0 && m.held.at(0).known <= after {
		m.held.pop()
	}
	m.bank.start()
	clear(m.latest.ratios)
	for i := range m.held.Len() {
		floats.Add(m.latest.ratios, m.bank.step(m.held.at(i).ticks, false))
	}
	target, confidence = best(m.latest.ratios, m.model.Scale)
	return target, confidence, true
}
