package freeuse

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/paradigm"
)

const (
	markTime, tellingTime = 700 * time.Millisecond, 10 * time.Second
	// heardTime is how long the participant is told that their call was acknowledged.
	heardTime = time.Minute
	// After staringTime on a target that is held back, they are told how to choose it.
	staringTime = 5 * time.Second
)

// shown is what the window shows, and what that follows from.
type shown struct {
	view    display.View
	causes  causes
	isStale bool // for a change that is not among the causes

	// markedLabel is what the marked key said when it was chosen. It keeps that while the mark lasts.
	mark, markedLabel, told string
	// relabelled is a chosen key that has come to say something else, and so has no border.
	relabelled           string
	markUntil, toldUntil time.Duration
	isCalling            bool
	acknowledged         int
	heardUntil           time.Duration
	evidence             []float64
}

// causes are cheap to find in every frame. The rest of the view is made again only when they change.
type causes struct {
	choices                    int
	status                     string
	isUrgent, mayMove, mayType bool
	isMarked                   bool
	falseCommands              float64
}

// confirm marks a choice. A command that is held has its border instead.
func (u *Use) confirm(t *paradigm.Target) {
	u.pages.lastChoice, u.shown.told = u.now, ""
	if t.Action == "" && t.Input.Hold == "" && t.Outline.A != 0 {
		u.shown.mark, u.shown.markUntil = t.ID, u.now+markTime
		if k, _ := u.page().Find(t.ID); u.shown.view.Writing != nil {
			u.shown.markedLabel = u.shown.view.Writing.Labels[k]
		}
		u.speech.chime(u.settings.volume())
	}
}

// tell puts a sentence at the top of the window for a while.
func (u *Use) tell(text string) { u.shown.told, u.shown.toldUntil = text, u.now+tellingTime }

func (u *Use) call(phrase string) {
	text := record.OwnCall + "."
	if phrase != "" {
		text = record.OwnCall + ": " + quoted(phrase)
	}
	u.session.Bell.Ring(text)
	u.pipeline.AddEvent(u.now, record.CallEvent, text)
	u.session.Observer.Notice(text)
}

func (u *Use) followCalls() {
	open, acknowledged := u.session.Bell.Calls()
	if acknowledged != u.shown.acknowledged {
		u.shown.acknowledged, u.shown.heardUntil = acknowledged, u.now+heardTime
		u.tell("")
		u.pipeline.AddEvent(u.now, record.AcknowledgedEvent, "")
	}
	u.shown.isCalling = len(open) > 0
}

// status returns the one sentence that matters most.
func (u *Use) status() (text string, isUrgent bool) {
	switch {
	case u.shown.isCalling:
		return Calling, true
	case u.faults.present == modelUnfit && u.page().Role != paradigm.Resting:
		return gazeUnreadable, false
	case u.settings.trial != nil:
		return keepContrast, false
	case u.isStaring():
		return lookAway, false
	case u.now < u.shown.toldUntil && u.shown.told != "":
		return u.shown.told, false
	case u.now < u.shown.heardUntil:
		return CallHeard, false
	case u.layout.HasOutputs(u.pages.index) && !u.mayCommand(), u.lacksKeys():
		return outputsOff, false
	case u.page().Writes() && u.speller().IsPaused():
		return paused, false
	}
	return "", false
}

func (u *Use) isStaring() bool {
	if u.isHalted() || u.now-u.pages.lastChoice < staringTime {
		return false
	}
	for k := range u.page().Targets {
		if u.pipeline.Decoder.IsHeldBack(k) {
			return true
		}
	}
	return false
}

// show brings the window and the decoder up to date.
func (u *Use) show() {
	s := &u.shown
	now := causes{choices: u.situation.Choices, mayMove: u.mayCommand(), mayType: u.maySendKeys()}
	now.status, now.isUrgent = u.status()
	now.isMarked = u.now < s.markUntil
	now.falseCommands = u.session.Rule(true).FalseCommandsAnHour
	next := s.view
	if s.isStale || now != s.causes {
		s.isStale, s.causes = false, now
		next = u.makeView()
	}
	if s.relabelled != u.situation.Command {
		s.relabelled = ""
	}
	next.IsHalted, next.Mark, next.NoBorder = u.isHalted(), "", s.relabelled
	if now.isMarked {
		next.Mark = s.mark
	}
	if next != s.view {
		s.view = next
		u.session.Display.SetView(next)
	}
}

func (u *Use) makeView() display.View {
	state := &paradigm.PageState{
		Still: make([]bool, len(u.page().Targets)), Status: u.shown.causes.status,
		IsUrgent: u.shown.causes.isUrgent, Notes: u.settingNotes(),
		Grid: u.computer.pointer.Grid(u.page()),
	}
	for k := range state.Still {
		state.Still[k] = u.isStill(k)
	}
	u.setPriors(state.Still)
	u.situation.Grid = state.Grid
	if u.page().Role == "" { // waking must work whatever was chosen
		state.Dimming = float32(1 - u.settings.contrast())
	}
	view := display.View{Page: u.pages.index, State: state, Written: u.Draft()}
	if u.faults.present.halts() || u.page().Role == paradigm.Resting {
		view.Text = u.faults.present.forParticipant()
	}
	if u.page().Writes() {
		view.Writing = u.speller().Writing()
		u.translateOwnLabels(view.Writing.Labels)
		u.keepMarkedLabel(view.Writing.Labels)
	}
	return view
}

// translateOwnLabels serves the two keys that the speller relabels in words of its own.
func (u *Use) translateOwnLabels(labels []string) {
	for k, t := range u.page().Targets {
		if (t.Key == paradigm.PauseKey || t.Key == paradigm.Page) && labels[k] != t.Label {
			labels[k] = u.session.Catalogue.Translate(labels[k])
		}
	}
}

// keepMarkedLabel keeps the next suggestion from seeming to have been chosen.
func (u *Use) keepMarkedLabel(labels []string) {
	s := &u.shown
	k, found := u.page().Find(s.mark)
	switch {
	case !found || labels[k] == s.markedLabel:
	case s.causes.isMarked:
		labels[k] = s.markedLabel
	default:
		s.relabelled, s.mark = s.mark, ""
	}
}

// showEnded leaves the page and the text in view, with nothing to choose.
func (u *Use) showEnded() {
	view := display.View{Page: u.pages.index, Writing: u.shown.view.Writing, Written: u.Draft()}
	view.State = &paradigm.PageState{Still: slices.Repeat([]bool{true}, len(u.page().Targets))}
	u.session.Display.SetView(view)
}

// showEvidence lets the likeliest choice build up. One that has been made shows its mark instead.
func (u *Use) showEvidence() {
	evidence := u.pipeline.Decoder.AppendEvidence(u.shown.evidence[:0])
	u.shown.evidence = evidence
	if k, isMade := u.page().Find(u.situation.Command); isMade && k < len(evidence) {
		evidence[k] = 0
	}
	if len(evidence) == 0 || u.pipeline.Decoder.Page() != u.pages.index {
		u.session.Display.SetEvidence(0, 0)
		return
	}
	leader := floats.MaxIdx(evidence)
	u.session.Display.SetEvidence(leader, evidence[leader])
}
