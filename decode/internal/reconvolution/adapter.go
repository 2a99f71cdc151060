package reconvolution

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// adapter keeps a [stream]'s model up to date. The given model runs beside it as a baseline,
// whose decisions go nowhere.
type adapter struct {
	stream             *stream
	layout             *paradigm.Layout
	config             stopping.Config
	spec               stopping.Spec
	isOn, hasUndo      bool
	updates, fallbacks int
	rule               *stopping.CUSUM // the stream's own, once it has been seen

	// All of these count only while it is on.
	buffer               *buffer
	learnt               *estimate
	baseline             *scorer
	baselineRule         *stopping.CUSUM // nil for selections
	trial, baselineTrial trialSums
	// nats and baselineNats are the recent evidence for each one's own commands.
	nats, baselineNats float64
	dropouts           []dropout // the earliest first
}

// dropout is a channel that has gone bad. What has been learnt since is wrong about that channel, and
// is dropped when it comes back.
type dropout struct {
	channel int
	before  *estimate
}

func (a *adapter) Enable(on bool) {
	if on == a.isOn {
		return
	}
	a.isOn = on
	if !on {
		a.takeBaseline()
	} else {
		targets := len(a.stream.histories)
		a.startBaseline()
		a.trial, a.baselineTrial = make(trialSums, targets), make(trialSums, targets)
		_, a.baselineRule = stopping.New(a.config, a.spec, targets, func(time.Duration, int, float64) {})
		a.baselineRule.TakeHistory(a.rule)
	}
	a.restart()
}

func (a *adapter) Counts() (updates, fallbacks int) { return a.updates, a.fallbacks }

func (a *adapter) startBaseline() {
	a.baseline = newScorer(a.stream.given, a.layout, a.config.Mode == stopping.Continuous)
	a.baseline.delays.takeOver(a.stream.delays)
}

// takeBaseline takes over what has been measured with the given model.
func (a *adapter) takeBaseline() {
	a.rule.TakeHistory(a.baselineRule)
	a.stream.scorer = a.baseline
	a.startBaseline()
}

// restart returns to the given model.
func (a *adapter) restart() {
	given := a.stream.given
	gains := linalg.Map(given.Corrections, func(c correction) float64 { return c.Gain })
	a.learnt = &estimate{header: a.stream.header, given: given, model: given, gains: gains}
	a.nats, a.baselineNats, a.dropouts = 0, 0, nil
	a.leaveOut()
}

func (a *adapter) leaveOut() {
	w := a.stream
	given := w.given.without(w.faults, w.header.Sizes)
	if !a.isOn {
		w.adopt(w.given, given)
		return
	}
	a.baseline.use(w.given, given)
	a.noteDropouts(w.faults)
	// A fault is found late, so the buffer already holds some of it.
	a.newBuffer()
	w.adopt(a.learnt.model, a.learnt.model.without(w.faults, w.header.Sizes))
}

func (a *adapter) newBuffer() {
	w := a.stream
	a.buffer = newBuffer(w.design, len(w.row), len(w.histories), w.shift())
}

func (a *adapter) noteDropouts(faults []preprocess.Fault) {
	isOver := func(gone dropout) bool { return faults[gone.channel] == preprocess.Healthy }
	if i := slices.IndexFunc(a.dropouts, isOver); i >= 0 {
		a.learnt, a.dropouts = a.dropouts[i].before, a.dropouts[:i]
	}
	for c, f := range faults {
		isNoted := func(gone dropout) bool { return gone.channel == c }
		if f != preprocess.Healthy && !slices.ContainsFunc(a.dropouts, isNoted) {
			a.dropouts = append(a.dropouts, dropout{c, a.learnt})
		}
	}
}

func (a *adapter) Model() method.Model {
	switch {
	case !a.isOn:
		return a.stream.given
	case len(a.dropouts) > 0:
		return a.dropouts[0].before.model
	}
	return a.learnt.model
}

func (a *adapter) Observe(in method.Input, rule *stopping.CUSUM) {
	a.rule = rule
	if !a.isOn {
		return
	}
	w := a.stream
	if rule != nil {
		a.baselineRule.Follow(rule)
		if in.View.Began {
			a.baselineRule.Start(in.View.Onset)
		}
	}
	in.State = a.baselineRule.State()
	e := a.baseline.score(in, w)
	if e == nil {
		return
	}
	a.buffer.add(w)
	var chosen, baselineChosen int
	if rule != nil {
		a.baselineRule.Add(in.Known, e)
		chosen, baselineChosen = rule.State().Active, a.baselineRule.State().Active
		a.buffer.followCommand(rule, &w.latest, in.View.Began)
	} else {
		chosen = a.trial.add(&w.latest, in.View.Began)
		baselineChosen = a.baselineTrial.add(e, in.View.Began)
		a.buffer.followSelection(chosen, slices.Max(a.trial), in.View.Began)
	}
	a.nats = w.recentNats(a.nats, chosen)
	a.baselineNats = a.baseline.recentNats(a.baselineNats, baselineChosen)
	if a.learnt.model != w.given && a.baselineNats > fallbackRatio*a.nats+fallbackNats {
		a.fallbacks++
		a.takeBaseline()
		a.restart()
		return
	}
	if every, wait := a.schedule(); len(a.buffer.usable) >= w.design.Samples(every+wait) {
		a.learn(a.buffer.oldest(w.design.Samples(every)))
	}
}

// schedule returns how much to learn from at a time, and how old that must be.
func (a *adapter) schedule() (every, wait time.Duration) {
	every, wait = adaptEvery, holdBack
	seconds := max(a.learnt.model.LearntSeconds, a.learnt.givenSeconds())
	if seconds < youngSeconds && a.updates < youngUpdates {
		every = firstEvery
	}
	if a.config.IsSpeller || a.hasUndo {
		wait = undoTime
	}
	return every, wait
}

// recentNats adds the latest evidence for a command or a selection to a sum that decays.
func (s *scorer) recentNats(nats float64, chosen int) float64 {
	if chosen != stopping.Idle {
		nats += s.latest.Null.Exponent * s.latest.Scores[chosen]
	}
	return nats * (1 - 1/(baselineMemory.Seconds()*s.design.RateHz))
}

// trialSums has each target's evidence since the trial began. It goes on after the selection, and so
// gives a surer label than that.
type trialSums []float64

// add returns the target that surely leads, or else [stopping.Idle].
func (t trialSums) add(e *stopping.Evidence, isOnset bool) int {
	if isOnset {
		clear(t)
	}
	floats.AddScaled(t, e.Scale, e.Scores)
	leader := floats.MaxIdx(t)
	for k, sum := range t {
		if k != leader && t[leader]-sum < sureNats || t[leader] < 0 {
			return stopping.Idle
		}
	}
	return leader
}

func (a *adapter) learn(from batch) {
	w := a.stream
	// To learn a background that no longer fits would hide that the response has gone with it.
	if len(w.components) == 0 || w.shape.off > 0 && len(from.watched) == 0 {
		return
	}
	// A fit that fails leaves the model as it is.
	if next, err := a.learnt.with(from, w.components, w.faults); err == nil {
		a.learnt = next
		a.updates++
		w.adopt(next.model, next.model.Components)
	}
}

func (a *adapter) Undo() {
	a.hasUndo = true
	if a.isOn {
		a.buffer.undo()
	}
}
