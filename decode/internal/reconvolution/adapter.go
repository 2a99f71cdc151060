package reconvolution

import (
	"slices"
	"time"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
)

// adapter keeps a [stream]'s model up to date. The given model runs beside it as a baseline,
// whose decisions go nowhere.
type adapter struct {
	stream             *stream
	config             stopping.Config
	spec               stopping.Spec
	isOn               bool
	updates, fallbacks int

	// All of these count only while it is on.
	buffer       *buffer
	learnt       *estimate
	baseline     *scorer
	baselineRule *stopping.CUSUM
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
	if on {
		targets := len(a.stream.histories)
		a.baseline = newScorer(a.stream.given, targets, true)
		_, a.baselineRule = stopping.New(a.config, a.spec, targets, func(time.Duration, int, float64) {})
	}
	a.restart()
}

func (a *adapter) Counts() (updates, fallbacks int) { return a.updates, a.fallbacks }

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
		w.use(w.given, given)
		return
	}
	a.baseline.use(w.given, given)
	a.noteDropouts(w.faults)
	// A fault is found late, so the buffer already holds some of it.
	a.buffer = newBuffer(w.design, len(w.row), len(w.histories))
	w.use(a.learnt.model, a.learnt.model.without(w.faults, w.header.Sizes))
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
	if !a.isOn {
		return
	}
	w := a.stream
	a.baselineRule.Follow(rule)
	if in.View.Began {
		a.baselineRule.Start(in.View.Onset)
	}
	in.State = a.baselineRule.State()
	e := a.baseline.score(in, w)
	if e == nil {
		return
	}
	a.baselineRule.Add(in.Known, e)
	a.nats = w.recentNats(a.nats, rule)
	a.baselineNats = a.baseline.recentNats(a.baselineNats, a.baselineRule)
	if a.learnt.model != w.given && a.baselineNats > fallbackRatio*a.nats+fallbackNats {
		a.fallbacks++
		a.restart()
		return
	}
	a.buffer.add(w, in.View.Began, rule)
	if len(a.buffer.usable) >= w.design.Samples(adaptEvery+undoTime) {
		a.learn(a.buffer.oldest(w.design.Samples(adaptEvery)))
	}
}

// recentNats adds the latest evidence for a rule's command to a sum that decays.
func (s *scorer) recentNats(nats float64, rule *stopping.CUSUM) float64 {
	if k := rule.State().Active; k != stopping.Idle {
		nats += s.latest.Null.Exponent * s.latest.Scores[k]
	}
	return nats * (1 - 1/(baselineMemory.Seconds()*s.design.RateHz))
}

func (a *adapter) learn(from batch) {
	w := a.stream
	if len(w.components) == 0 {
		return
	}
	// A fit that fails leaves the model as it is.
	if next, err := a.learnt.with(from, w.components, w.faults); err == nil {
		a.learnt = next
		a.updates++
		w.use(next.model, next.model.Components)
	}
}

func (a *adapter) Undo() {
	if a.isOn {
		a.buffer.undo()
	}
}
