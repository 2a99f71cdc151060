package figures

import (
	"fmt"
	"slices"

	"fovea/decode"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Learning is how the model changed while a run used it.
type Learning struct {
	// FromNothing is true for a run that began with no model. Learnt is when it had one, if it ever did.
	FromNothing bool     `json:"from_nothing"`
	Learnt      *float64 `json:"learnt"`
	// Adapting has the periods in which adaptation was switched on.
	Adapting  []Period `json:"adapting"`
	Fallbacks int      `json:"fallbacks"`
}

// canAdapt is false for a paradigm or a method on which the switch has no effect.
func (r *run) canAdapt() bool {
	if r.Layout == nil || r.Layout.Paradigm != paradigm.CVEP {
		return false
	}
	model, err := decode.ParseModel(r.Model)
	return err != nil || model.Method() == decode.Whitened // with none, it learns that method's
}

// learning returns nil for a run whose model stayed as it was.
func (r *Recording) learning(noted record.Settings) *Learning {
	l := &Learning{
		FromNothing: noted.Learns, Adapting: []Period{}, Fallbacks: len(r.Times(record.FallbackEvent)),
	}
	if learnt := r.Times(record.LearntEvent); len(learnt) > 0 {
		l.Learnt = &learnt[0]
	}
	isOn, since := noted.Adapt, 0.0
	turn := func(on bool, at float64) {
		at = max(0, at)
		if on && !isOn {
			since = at
		} else if !on && isOn && at > since {
			l.Adapting = append(l.Adapting, Period{record.AdaptEvent, since, at})
		}
		isOn = on
	}
	for _, e := range r.Events {
		if e.Kind == record.AdaptEvent {
			turn(e.Text == "true", e.Time)
		}
	}
	turn(false, tidy(r.Seconds))
	if !l.FromNothing && len(l.Adapting) == 0 {
		return nil
	}
	return l
}

func hasLearnt(r Recording) bool { return r.Learning != nil && r.Learning.Learnt != nil }

// isSelfTaught is true if a run learnt a model, and there is no calibration to have made another.
func (b *builder) isSelfTaught() bool {
	return slices.ContainsFunc(b.Recordings, hasLearnt) && len(b.trialsOf(calibration)) == 0
}

func (b *builder) summariseLearning(r Recording) {
	l := r.Learning
	switch {
	case l == nil:
		return
	case l.Learnt != nil:
		b.say("%s began with no model, and had learnt one after %s.", r.Name, Length(*l.Learnt))
	case l.FromNothing:
		b.say("%s began with no model and ended before it had learnt one, so it gave no command.", r.Name)
		return
	}
	seconds := 0.0
	for _, p := range l.Adapting {
		seconds += p.To - p.From
	}
	switch {
	case l.Fallbacks > 0:
		times := "once"
		if l.Fallbacks > 1 {
			times = Counted(l.Fallbacks, "time")
		}
		b.warn("In %s adapting made the decoder worse, and it fell back %s: check the electrodes, and "+
			"calibrate.", r.Name, times)
	case seconds > 0:
		b.say("Adaptation was on for %s of %s, and never fell back.", Length(seconds), r.Name)
	}
}

// Words gives the event's text as the page lists it.
func (e Event) Words() string {
	switch {
	case e.Kind == record.RateEvent:
		return fmt.Sprintf("Set to %s an hour", e.Text)
	case e.Kind == record.AdaptEvent && e.Text == "true":
		return "Switched on"
	case e.Kind == record.AdaptEvent:
		return "Switched off"
	}
	return e.Text
}
