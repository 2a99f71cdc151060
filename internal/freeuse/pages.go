package freeuse

import (
	"encoding/json"
	"slices"
	"time"

	"fovea/internal/record"
	"fovea/internal/speller"
	"fovea/paradigm"
)

const (
	// A choice that opens a page is shown for leavingTime, and the new page is still for enteringTime.
	leavingTime, enteringTime = 250 * time.Millisecond, 150 * time.Millisecond
	// wakingTime is how long the second step out of rest waits, from the page's first flicker.
	wakingTime = 12 * time.Second
)

// pages is where the participant is.
type pages struct {
	index        int
	flickersFrom time.Duration
	lastChoice   time.Duration // or the page's beginning
	leaving      *turn         // nil unless a choice is being shown before its page
	priors       []float64     // as the decoder has them, unless they are even
}

type turn struct {
	to   int
	from paradigm.Rect
	at   time.Duration
}

func (u *Use) page() *paradigm.Layout { return u.layout.PageAt(u.pages.index) }

func (u *Use) viewing() paradigm.Viewing { return u.session.Display.Status().Viewing }

func (u *Use) isHalted() bool {
	return u.pages.leaving != nil || u.now < u.pages.flickersFrom || u.faults.present.halts()
}

// enterFirst takes the gaze to be in the middle, where a calibration or an instruction left it.
func (u *Use) enterFirst() {
	if !u.hasPages() {
		u.shown.isStale = true
	} else if rest, canRest := u.layout.FindRole(paradigm.Resting); canRest && u.start.IsResting {
		u.enter(rest, paradigm.Rect{})
	} else {
		k, _ := u.layout.Find(u.layout.Reference)
		u.enter(0, u.viewing().CentredBounds(&u.layout.Targets[k]))
	}
}

func (u *Use) turnFrom(t *paradigm.Target, to int) {
	u.pages.leaving = &turn{to, u.viewing().Bounds(t), u.now + leavingTime}
}

// enter puts a page up. The gaze is somewhere in a rectangle, which is empty if that is not known.
func (u *Use) enter(index int, gaze paradigm.Rect) {
	p := &u.pages
	if columns, _ := u.layout.PageAt(index).GridSize(); columns == 0 {
		u.computer.pointer.Leave(p.index)
	}
	if !u.layout.PageAt(index).Keys { // someone else may use the computer meanwhile
		u.writing.loseCursor()
	}
	p.index, p.leaving, p.flickersFrom, p.lastChoice = index, nil, u.now+enteringTime, u.now
	u.shown.isStale, u.shown.mark = true, ""
	if u.page().Writes() {
		u.speller().Turn(u.page())
	}
	if u.hasPages() {
		u.pipeline.AddEvent(u.now, record.PageEvent, u.layout.PageName(index))
	}
	under, viewing := []int{}, u.viewing()
	for k := range u.page().Targets {
		if gaze.Overlaps(viewing.Bounds(&u.page().Targets[k])) {
			under = append(under, k)
		}
	}
	u.change(record.HoldEvent, under,
		func(at time.Duration) error { return u.pipeline.Decoder.HoldBack(at, under) })
}

// change alters the decoder from its next sample on, and records that.
func (u *Use) change(kind string, value any, apply func(after time.Duration) error) {
	at := u.pipeline.Decoder.Reached()
	if text, err := json.Marshal(value); err == nil && apply(at) == nil {
		u.pipeline.AddEvent(at, kind, string(text))
	}
}

// rest turns to the page of rest, if there is one and it is not up already.
func (u *Use) rest() (canRest bool) {
	rest, canRest := u.layout.FindRole(paradigm.Resting)
	if canRest && (u.pages.index != rest || u.pages.leaving != nil) {
		u.enter(rest, paradigm.Rect{})
	}
	return canRest
}

// restFrom is the participant's own wish. A speller with no page of rest pauses, in a new trial, since
// the command of a target that has fallen still would never end.
func (u *Use) restFrom(t *paradigm.Target) {
	if rest, canRest := u.layout.FindRole(paradigm.Resting); canRest {
		u.turnFrom(t, rest)
	} else if u.page().Writes() {
		u.speller().Pause()
		u.turnFrom(t, u.pages.index)
	}
}

// followTime ends a turn, and rests when nothing is chosen.
func (u *Use) followTime() {
	p, patience := &u.pages, u.session.Limits.RestAfter()
	if u.page().Role == paradigm.Waking {
		patience = wakingTime
	} else if u.holds() {
		p.lastChoice = u.now // a command that is held
	}
	switch {
	case p.leaving != nil && u.now >= p.leaving.at:
		u.enter(p.leaving.to, p.leaving.from)
	case p.leaving == nil && !u.isHalted() && u.now-p.lastChoice > patience:
		u.rest()
	}
}

// mayCommand reports whether the commands of a page with outputs would move anything.
func (u *Use) mayCommand() bool {
	return !u.hasPages() || u.session.Latch.IsArmed() || u.session.Arena != nil && u.page().Drives()
}

// isStill reports whether the k-th target would do nothing now. The papers' layouts flicker as theirs
// did.
func (u *Use) isStill(k int) bool {
	page := u.page()
	t := &page.Targets[k]
	switch {
	case u.layout.Study != "" || u.layout.Paradigm != paradigm.CVEP:
		return page.Writes() && u.speller().IsPaused() && t.Key != paradigm.PauseKey
	case page.Writes() && !u.speller().IsLive(k):
		return true
	case u.page().IsInput(t):
		return !u.canInput(t) && (t.Action == "" || !u.mayCommand())
	case page.Writes() && !t.IsControl():
		return speller.IsKeyboard(u.layout, page) && !u.maySendKeys()
	case t.Opens != "":
		return u.leadsNowhere(t) && t.Phrase == "" && t.Does == ""
	case t.IsControl():
		return !u.canPerform(t.Does)
	}
	commands := u.layout.HasOutputs(u.pages.index) && u.mayCommand()
	return t.Phrase == "" && !commands
}

// leadsNowhere reports whether a target opens the present page, or one for an output that is not there.
func (u *Use) leadsNowhere(t *paradigm.Target) bool {
	to, _ := u.layout.FindPage(t.Opens)
	page := u.layout.PageAt(to)
	return to == u.pages.index ||
		to > 0 && page.Keys && page.Role == "" && !u.page().Keys && !u.layout.HasOutputs(to) &&
			!u.session.HasKeys()
}

// holds reports whether the present command keeps something moving.
func (u *Use) holds() bool {
	k, found := u.page().Find(u.situation.Command)
	return found && (u.layout.HasOutputs(u.pages.index) || u.page().Targets[k].Input.Hold != "")
}

// setPriors tells the decoder what can be chosen, and how likely each target is.
func (u *Use) setPriors(still []bool) {
	priors := slices.Repeat([]float64{1}, len(still))
	if u.pages.priors == nil {
		u.pages.priors = slices.Clone(priors)
	}
	isPaused := false
	if u.page().Writes() {
		priors, isPaused = u.speller().Priors(), u.speller().IsPaused()
	}
	for k, isStill := range still {
		if isStill && !isPaused { // the one key of a pause needs as much evidence as ever
			priors[k] = 0
		}
	}
	if !slices.Equal(priors, u.pages.priors) {
		u.pages.priors = priors
		u.change(record.PriorsEvent, priors,
			func(at time.Duration) error { return u.pipeline.Decoder.SetPriors(at, priors) })
	}
}
