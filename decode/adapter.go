package decode

import (
	"slices"
	"time"
)

const (
	// Every adaptEvery of flicker, the model learns from what is older than undoTime.
	adaptEvery, undoTime = 15 * time.Second, 15 * time.Second
	// The adapted model is given up when, over about rivalryMemory, the given one's commands have had
	// fallbackRatio times its evidence and fallbackNats more.
	rivalryMemory               = time.Minute
	fallbackRatio, fallbackNats = 1.3, 30
)

// adapter keeps a [whitenedMethod]'s model up to date. The given model runs beside it as a baseline,
// whose decisions go nowhere.
type adapter struct {
	stream             *whitenedMethod
	config             stopConfig
	spec               evidenceSpec
	isOn               bool
	updates, fallbacks int

	// All of these count only while it is on.
	diary        *diary
	learnt       *experience
	baseline     *scorer
	baselineRule *continuousRule
	// nats and baselineNats are the recent evidence for each one's own commands.
	nats, baselineNats float64
	absences           []absence // the earliest first
}

// absence is a channel that has gone bad. What has been learnt since is wrong about that channel, and
// is dropped when it comes back.
type absence struct {
	channel int
	before  *experience
}

func (a *adapter) Enable(on bool) {
	if on == a.isOn {
		return
	}
	a.isOn = on
	if on {
		targets := len(a.stream.histories)
		a.baseline = newScorer(a.stream.given, targets, true)
		_, a.baselineRule = newStopper(a.config, a.spec, targets, func(time.Duration, int, float64) {})
	}
	a.restart()
}

func (a *adapter) Counts() (updates, fallbacks int) { return a.updates, a.fallbacks }

// restart returns to the given model.
func (a *adapter) restart() {
	a.learnt, a.absences = newExperience(a.stream.given, a.stream.file), nil
	a.nats, a.baselineNats = 0, 0
	a.leaveOut()
}

func (a *adapter) leaveOut() {
	w := a.stream
	given := w.given.without(w.faults, w.file.Sizes)
	if !a.isOn {
		w.use(w.given, given)
		return
	}
	a.baseline.use(w.given, given)
	a.noteAbsences(w.faults)
	// A fault is found late, so the diary already holds some of it.
	a.diary = newDiary(w.design, len(w.row), len(w.histories))
	w.use(a.learnt.model, a.learnt.model.without(w.faults, w.file.Sizes))
}

func (a *adapter) noteAbsences(faults []fault) {
	isOver := func(gone absence) bool { return faults[gone.channel] == healthy }
	if i := slices.IndexFunc(a.absences, isOver); i >= 0 {
		a.learnt, a.absences = a.absences[i].before, a.absences[:i]
	}
	for c, f := range faults {
		isNoted := func(gone absence) bool { return gone.channel == c }
		if f != healthy && !slices.ContainsFunc(a.absences, isNoted) {
			a.absences = append(a.absences, absence{c, a.learnt})
		}
	}
}

func (a *adapter) Model() stored {
	switch {
	case !a.isOn:
		return a.stream.given
	case len(a.absences) > 0:
		return a.absences[0].before.model
	}
	return a.learnt.model
}

func (a *adapter) Observe(in input, rule *continuousRule) {
	if !a.isOn {
		return
	}
	w := a.stream
	a.baselineRule.Follow(rule)
	if in.shown.began {
		a.baselineRule.Start(in.shown.onset)
	}
	in.ruleState = a.baselineRule.State()
	e := a.baseline.score(in, &w.signal, w.histories)
	if e == nil {
		return
	}
	a.baselineRule.Add(in.known, e)
	a.nats = w.recentNats(a.nats, rule)
	a.baselineNats = a.baseline.recentNats(a.baselineNats, a.baselineRule)
	if a.learnt.model != w.given && a.baselineNats > fallbackRatio*a.nats+fallbackNats {
		a.fallbacks++
		a.restart()
		return
	}
	a.diary.add(w, in.shown.began, rule)
	if a.diary.length() >= w.design.samples(adaptEvery+undoTime) {
		a.learn(a.diary.take(w.design.samples(adaptEvery)))
	}
}

// recentNats adds the latest evidence for a rule's command to a sum that decays.
func (s *scorer) recentNats(nats float64, rule *continuousRule) float64 {
	if k := rule.State().Active; k != idleTarget {
		nats += s.latest.Null.Exponent * s.latest.ratios[k]
	}
	return nats * (1 - 1/(rivalryMemory.Seconds()*s.design.rateHz))
}

func (a *adapter) learn(from entry) {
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
	if a.diary != nil {
		a.diary.undo()
	}
}
