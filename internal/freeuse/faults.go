package freeuse

import (
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/input"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/paradigm"
)

const (
	// A fault is over once its cause has been gone for steadyTime.
	steadyTime = time.Second
	// ringingTime lets a brief one pass without fetching anybody.
	ringingTime = 5 * time.Second
)

// fault is why the participant cannot choose, in the operator's words. It is recorded, and so is never
// translated. The zero fault is none.
type fault string

const (
	noSignal     fault = "too little signal comes from the amplifier"
	noContact    fault = "too many electrodes have lost contact"
	screenHidden fault = "their screen is asleep or covered"
	modelUnfit   fault = "the model no longer fits the signal"
)

// halts is false for an unfit model, since only flicker can show that it fits again.
func (f fault) halts() bool { return f != "" && f != modelUnfit }

func (f fault) forParticipant() string {
	return map[fault]string{
		noSignal: signalLost, noContact: contactLost, screenHidden: screenLost, modelUnfit: modelLost,
	}[f]
}

type faults struct {
	present     fault
	began, seen time.Duration // its cause
	isToRing    bool
	lastSignal  time.Duration
}

func (f *faults) noteBlock(s *session.Session, block acquisition.Block) {
	if s.Signal.IsUsable(block) {
		f.lastSignal = max(f.lastSignal, block.Arrival, block.Times[len(block.Times)-1])
	}
}

func (u *Use) cause() fault {
	flow, health := u.session.Signal.Flow(), u.pipeline.Decoder.Health()
	switch {
	case u.session.Display.Status().IsHidden:
		return screenHidden
	case u.now-u.faults.lastSignal > input.UsualSilence || flow.IsLossy():
		return noSignal
	case health.LacksChannels:
		return noContact
	case health.Fit == decode.Unfit:
		return modelUnfit
	}
	return ""
}

// followFaults takes the time of the next frame.
func (u *Use) followFaults(now time.Duration) {
	f, hasSlept := &u.faults, now-u.now > input.UsualSilence
	u.now = now
	if hasSlept { // so the amplifier is not to blame, and the participant may be anywhere
		f.lastSignal = now
		u.rest()
	}
	cause := u.cause()
	if cause == f.present {
		f.seen = now
	} else if cause != "" && f.present == "" || now-f.seen > steadyTime {
		u.changeFault(cause)
	}
	if f.isToRing && now-f.began >= ringingTime {
		f.isToRing = false
		text := "The participant cannot choose or call, because " + string(f.present) + "."
		u.session.Bell.RingForFault(text)
		u.pipeline.AddEvent(now, record.CallEvent, text)
	}
}

func (u *Use) changeFault(cause fault) {
	f, wasResting := &u.faults, u.page().Role == paradigm.Resting
	_, isAlone := u.layout.FindRole(paradigm.Resting)
	if f.present.halts() && !cause.halts() {
		u.pages.flickersFrom = u.now
	}
	if !cause.halts() {
		u.rest()
	}
	f.present, f.began, f.seen, u.shown.isStale = cause, u.now, u.now, true
	// Sleep changes the signal too, and must not fetch a carer every night.
	f.isToRing = isAlone && cause != "" && (cause != modelUnfit || !wasResting)
	u.pipeline.AddEvent(u.now, record.FaultEvent, string(cause))
	switch {
	case cause == "":
		u.session.Bell.WithdrawFaults()
		if isAlone {
			u.session.Events.Notice("The participant can choose again, and is resting.")
		}
	case isAlone:
		u.session.Events.Alarm("The participant cannot choose, because " + string(cause) + ". Once that " +
			"is mended, Fovea goes on by itself.")
	}
}
