package freeuse

import (
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/pipeline"
	"fovea/internal/pointer"
	"fovea/internal/session"
	"fovea/internal/sim"
	"fovea/paradigm"
)

// Start says how a run begins. The zero Start is on the first page.
type Start struct {
	IsResting bool
	Status    string // a sentence for the participant
}

// Use is one free run.
type Use struct {
	session  *session.Session
	layout   *paradigm.Layout
	pipeline *pipeline.Pipeline
	start    Start
	now      time.Duration // of the latest frame
	isOver   atomic.Bool

	pages    pages
	writing  *writing // nil unless some page writes
	computer computer
	speech   speech
	settings settings
	faults   faults
	shown    shown
	// situation is kept up to date for the virtual participant, and holds the latest choice.
	situation       sim.Situation
	asksToCalibrate bool
}

// Add makes a run the participant's to use. The session must have a live signal.
func Add(s *session.Session, run *session.Run, how Writing, start Start) (u *Use, err error) {
	u = &Use{session: s, layout: s.Layout, start: start, speech: speech{isSilent: how.Silent}}
	u.speech.hasChime = !how.Silent && !how.NoChime
	u.situation.Command, u.computer.pointer = paradigm.Idle, pointer.New()
	u.computer.refusals, _ = s.Refusals()
	if s.Layout.AnyPage((*paradigm.Layout).Writes) {
		if u.writing, err = newWriting(s, how); err != nil {
			return nil, err
		}
		u.situation.Speller, u.situation.Keyboard = u.writing.speller, u.writing.keyboard
	}
	if s.Virtual != nil && u.hasPages() && how.Dictation != "" {
		s.Virtual.Plan(sim.Write(how.Dictation))
	}
	run.Follower = pipeline.Follower{Begin: u.begin, Item: u.follow, Decided: u.decided, End: u.end}
	run.Ends = func(paradigm.Phase) bool { return u.isOver.Load() }
	return u, nil
}

// AsksToCalibrate reports whether the participant ended the run for a new calibration.
func (u *Use) AsksToCalibrate() bool { return u.asksToCalibrate }

// Draft returns the text to go on from in the next run.
func (u *Use) Draft() string {
	if u.writing == nil {
		return ""
	}
	return u.writing.speller.Draft()
}

func (u *Use) hasPages() bool { return len(u.layout.Pages) > 0 }

func (u *Use) begin(p *pipeline.Pipeline) error {
	u.pipeline, u.now, u.situation.IsHeldBack = p, u.session.Clock.Now(), p.Decoder.IsHeldBack
	if u.writing != nil {
		if err := u.writing.open(p); err != nil {
			return err
		}
	}
	u.faults.lastSignal = u.now
	_, u.shown.acknowledged = u.session.Bell.Calls()
	u.loadSettings()
	u.speech.open(u.session, p)
	u.tell(u.start.Status)
	u.enterFirst()
	u.show()
	u.dictate("")
	return nil
}

// follow sees each frame and block before the decoder does.
func (u *Use) follow(next *analysis.Item) {
	if next.IsBlock() {
		u.faults.noteBlock(u.session, next.Block)
		u.showEvidence()
		return
	}
	u.followFaults(next.Frame.Time)
	u.followTime()
	u.followCalls()
	u.followContrast()
	u.followRefusals()
	u.show()
	if s := &u.situation; u.session.Virtual != nil && u.hasPages() {
		s.Now, s.Page, s.IsFlickering = u.now, u.pages.index, next.Frame.Trial != 0 && !u.isHalted()
		if u.session.Virtual.Act(s) {
			u.isOver.Store(true)
		}
	}
}

func (u *Use) decided(d decode.Decision) {
	u.situation.Command = d.Target
	// A decision may still come from the flicker before a halt.
	isCurrent := !u.isHalted() && d.Time > u.pages.flickersFrom &&
		u.pipeline.Decoder.Page() == u.pages.index
	if k, found := u.page().Find(d.Target); found && isCurrent && !u.isOver.Load() {
		u.choose(k, d.Time)
	}
	u.show()
	u.dictate(d.Target)
}

// choose does what the k-th target of the page stands for.
func (u *Use) choose(k int, at time.Duration) {
	t, does := &u.page().Targets[k], paradigm.Function("")
	if u.page().Writes() {
		u.writing.noteUndo(u.pipeline, t)
	}
	if u.isStill(k) {
		return
	}
	u.situation.Chosen, u.situation.Choices = t, u.situation.Choices+1
	u.keepContrast()
	u.confirm(t)
	say, isInput := t.Phrase, u.page().IsInput(t)
	if u.page().Writes() && !t.IsControl() && !isInput {
		say, does = u.press(k, at)
	} else {
		does = t.Does
		u.tell(quoted(say))
	}
	if isInput {
		u.input(t)
	}
	if say != "" {
		u.speech.say(say, u.settings.volume(), at)
	}
	u.perform(does, t)
	if to, opens := u.layout.FindPage(t.Opens); opens && (to != u.pages.index || !isInput) {
		u.turnFrom(t, to)
	}
}

func (u *Use) perform(does paradigm.Function, t *paradigm.Target) {
	switch does {
	case paradigm.Call:
		u.call(t.Phrase)
	case paradigm.Rest:
		u.restFrom(t)
	case paradigm.Recalibrate:
		u.asksToCalibrate = true
		u.isOver.Store(true)
	default:
		u.adjust(does)
	}
}

func (u *Use) end(error) {
	if u.writing != nil {
		u.writing.close(u.pipeline)
	}
	u.speech.close()
	u.session.Bell.WithdrawFaults()
	u.showEnded()
}
