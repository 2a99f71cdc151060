package decode

import (
	"fmt"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// steadyMethod scores each tick of a stream, and hands the evidence to a rule.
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
	ratios    []float64 // of the last tick

	// One of window and rule is set, and commands is the rule again in the mode [Continuous].
	window   *steadyWindow
	rule     evidenceRule
	commands *continuousRule
}

func (m *steadyModel) start(file *modelFile, layout *paradigm.Layout, rule Rule) (method, error) {
	classes, err := matchFrequencies(m.Frequencies, layout)
	if err != nil {
		return nil, err
	}
	s := &steadyMethod{
		model: m, sizes: file.Sizes, classes: classes, tolls: pick(m.Tolls, classes),
		innovator: newInnovator(m, file.Sizes), ratios: make([]float64, len(classes)),
	}
	if s.leaveOut(make([]fault, len(file.Sizes))); s.isBlind {
		return nil, fmt.Errorf("the model is damaged (%w): train it again", errDegenerate)
	}
	s.fullPower, s.ticks = responsePower(s.bank.filters), make([]lineTick, len(s.bank.filters))
	if rule.Mode == Window {
		s.window = &steadyWindow{Rule: rule, scale: m.Scale, sums: make([]float64, len(classes))}
	} else {
		s.rule, s.commands = newEvidenceRule(rule, m.Scale, m.Idle, band{rateHz: ticksASecond},
			len(classes))
	}
	return s, nil
}

func (m *steadyMethod) commandRule() *continuousRule { return m.commands }

func (m *steadyMethod) step(s *sample, shown *screen, out *outbox) {
	m.innovator.predict(s.values)
	isThere := s.real && !m.isBlind
	trusted := isThere && m.innovator.even()
	if !shown.flickering {
		return
	}
	if shown.began {
		m.begin(shown.onset)
	}
	if m.window != nil {
		m.window.decideUntil(s.known-1, m.bank, out)
	} else if s.at-shown.onset < onsetResponse {
		return // the flicker's onset excites every target
	}
	if isThere {
		m.bank.add(m.ticks, m.innovator.values, s.at.Seconds())
	}
	m.trusted = m.trusted && trusted
	if m.filled++; m.filled == tickSamples {
		m.endTick(s.known, out)
		m.filled, m.trusted = 0, true
		clear(m.ticks)
	}
}

func (m *steadyMethod) begin(onset time.Duration) {
	m.filled, m.trusted = 0, true
	clear(m.ticks)
	if m.bank.start(); m.window != nil {
		m.window.due, m.window.held.size = m.window.firstDue(onset), 0
	} else {
		m.rule.start(onset)
	}
}

func (m *steadyMethod) endTick(known time.Duration, out *outbox) {
	if m.window != nil {
		slot := m.window.held.push()
		slot.known, slot.ticks = known, append(slot.ticks[:0], m.ticks...)
		return
	}
	if !m.trusted {
		clear(m.ticks)
	}
	copy(m.ratios, m.bank.step(m.ticks, m.commands != nil))
	if m.commands != nil {
		floats.AddScaled(m.ratios, -1/ticksASecond, m.tolls)
	} else if !m.trusted {
		clear(m.ratios)
	}
	m.rule.add(evidence{known: known, ratios: m.ratios, trusted: m.trusted}, out)
}

func (m *steadyMethod) stop(at time.Duration, out *outbox) {
	if m.window != nil {
		m.window.decideUntil(at, m.bank, out)
	} else {
		m.rule.stop(at, out)
	}
}

func (m *steadyMethod) leaveOut(faults []fault) {
	const leastShare = 0.1 // of the response's power, that the good channels must still carry
	white, filters, err := m.model.fit(faults, m.sizes)
	if m.isBlind = err != nil; m.isBlind {
		return
	}
	m.innovator.white, m.bank = transposed(white), newLineBank(pick(filters, m.classes))
	m.isBlind = responsePower(m.bank.filters) < leastShare*m.fullPower
	// The new directions have other phases, so what was held cannot be added to what comes.
	if clear(m.ticks); m.window != nil {
		m.window.held.size = 0
	}
}

func responsePower(filters []lineFilter) (power float64) {
	for _, f := range filters {
		power += floats.Sum(f.powers[:])
	}
	return power
}

// steadyWindow is the mode [Window]. It tracks each window afresh, so nothing before it counts.
type steadyWindow struct {
	Rule
	scale float64
	due   time.Duration
	held  queue[heldTick]
	sums  []float64
}

type heldTick struct {
	known time.Duration
	ticks []lineTick
}

func (w *steadyWindow) decideUntil(until time.Duration, bank *lineBank, out *outbox) {
	for ; w.due <= until; w.due += w.Step {
		for w.held.size > 0 && w.held.at(0).known <= w.due-w.Window {
			w.held.pop()
		}
		bank.start()
		clear(w.sums)
		for i := range w.held.size {
			floats.Add(w.sums, bank.step(w.held.at(i).ticks, false))
		}
		target, confidence := best(w.sums, w.scale)
		out.choose(w.due, target, confidence)
	}
}
