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

// adapter keeps a [whitenedMethod]'s model up to date, and lets the given model run beside it as a
// rival whose decisions go nowhere.
type adapter struct {
	method *whitenedMethod // nil while there is no model, and it only keeps the switch
	rule   Rule
	state  Adaptation

	// All of these count only while it is in use.
	diary   *diary
	learnt  *experience
	rival   *scorer
	unheard outbox
	// earned and rivalEarned are the recent evidence for each one's own commands.
	earned, rivalEarned float64
	absences            []absence // the earliest first
}

// absence is a channel that has gone bad. What has been learnt since is wrong about that channel, and
// is dropped when it comes back.
type absence struct {
	channel int
	before  *experience
}

func (a *adapter) enable(on bool) {
	if on == a.state.InUse {
		return
	}
	w := a.method
	if a.state.InUse = on; w == nil {
		return
	}
	if on {
		a.rival = newScorer(w.file.Whitened, len(w.histories), a.rule)
		a.unheard.ids = make([]string, len(w.histories))
	}
	a.restart()
}

// restart returns to the given model.
func (a *adapter) restart() {
	a.learnt, a.absences = newExperience(a.method.file), nil
	a.earned, a.rivalEarned = 0, 0
	a.leaveOut()
}

func (a *adapter) leaveOut() {
	w := a.method
	given := w.file.Whitened.without(w.faults, w.file.Sizes)
	if !a.state.InUse {
		w.use(w.file.Whitened, given)
		return
	}
	a.rival.use(w.file.Whitened, given)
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

// keepsake returns the model that is worth starting from next time.
func (a *adapter) keepsake() *whitenedModel {
	switch {
	case !a.state.InUse:
		return a.method.file.Whitened
	case len(a.absences) > 0:
		return a.absences[0].before.model
	}
	return a.learnt.model
}

func (a *adapter) step(in moment) {
	if !a.state.InUse {
		return
	}
	w, rival := a.method, a.rival.commands
	if rival.biases = w.commands.biases; rival.falseCommandsAnHour != w.commands.falseCommandsAnHour {
		rival.allow(w.commands.falseCommandsAnHour)
	}
	a.unheard.made = a.unheard.made[:0]
	if a.rival.judge(in, &a.unheard); !in.shown.flickering {
		return
	}
	a.earned, a.rivalEarned = earn(a.earned, w.scorer), earn(a.rivalEarned, a.rival)
	if a.learnt.model != w.file.Whitened && a.rivalEarned > fallbackRatio*a.earned+fallbackNats {
		a.state.Fallbacks++
		a.restart()
		return
	}
	a.diary.add(in, w.row, w.events, w.scorer)
	if a.diary.length() >= w.design.samples(adaptEvery+undoTime) {
		a.learn(a.diary.take(w.design.samples(adaptEvery)))
	}
}

func earn(earned float64, s *scorer) float64 {
	if k := s.active(); k >= 0 {
		earned += s.commands.idle.Exponent * s.latest.ratios[k]
	}
	return earned * (1 - 1/(rivalryMemory.Seconds()*s.design.rateHz))
}

func (a *adapter) learn(from entry) {
	w := a.method
	if len(w.components) == 0 {
		return
	}
	// A fit that fails leaves the model as it is.
	if next, err := a.learnt.with(from, w.components, w.faults); err == nil {
		a.learnt = next
		a.state.Updates++
		w.use(next.model, next.model.Components)
	}
}

func (a *adapter) stop(at time.Duration) {
	if a.state.InUse {
		a.rival.rule.stop(at, &a.unheard)
	}
}

func (a *adapter) undo() {
	if a.diary != nil {
		a.diary.undo()
	}
}
