package desk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
)

const (
	minFalseCommands = 0.01
	maxNoteRunes     = 2000
)

// Obey carries out an order, or begins to. An error says why it cannot be done now.
func (d *Desk) Obey(o Order) (err error) {
	switch o.Do {
	case Stop:
		return d.stop(safety.ErrStopped)
	case Finish:
		return d.stop(safety.ErrFinished)
	case Note:
		return d.note(o.Text)
	case LoadModel:
		return d.loadModel(o.Text)
	case Pause, Arm, FalseCommands, Adapt, Steer:
		return d.control(o)
	}
	d.change(func(s *State) {
		switch o.Do {
		case Acknowledge:
			s.Alarms = nil
		case LeaveOut:
			err = d.leaveOut(o.Text, o.On)
		case StartAfresh:
			err = d.startAfresh()
		case Quit:
			if d.quit != nil {
				d.quit(safety.ErrStopped)
			}
		default:
			err = d.begin(o)
		}
	})
	return err
}

// stop sets the latch before it takes any lock or looks at any state.
func (d *Desk) stop(cause error) error {
	wasArmed := d.latch.Stop(cause)
	if s := d.Session(); wasArmed && s != nil {
		s.NoteDisarmed()
	}
	return nil
}

func (d *Desk) control(o Order) error {
	d.mutex.Lock()
	activity, isRunning := d.state.Activity, d.isRunning() || d.state.Activity == Working
	d.mutex.Unlock()
	s := d.Session()
	switch {
	case o.Do == FalseCommands:
		return d.setFalseCommands(o.Rate, s)
	case o.Do == Adapt:
		d.change(func(state *State) {
			if state.Adapts, d.adapt = o.On, &o.On; d.rig != nil {
				d.rig.SetAdapting(o.On)
			}
		})
	case s == nil:
		return errors.New("nothing is connected")
	case o.Do == Steer:
		s.Steer(paradigm.Action(o.Text))
	case o.Do == Arm && !o.On:
		s.Disarm()
	case o.Do == Arm && (activity != InUse || len(s.Outputs) == 0):
		return errors.New("outputs can be armed only during use, and only if the set-up has one")
	case o.Do == Arm:
		return s.Arm()
	case !isRunning || s.Input.Replay != nil:
		return errors.New("only a live run can be paused")
	default:
		s.Pause(o.On)
	}
	return nil
}

func (d *Desk) setFalseCommands(rate float64, s *session.Session) error {
	if !(rate >= minFalseCommands && rate <= 600) {
		return fmt.Errorf("%g false commands an hour are asked for: give %g to 600", rate, minFalseCommands)
	}
	d.change(func(state *State) { state.FalseCommands = rate })
	if s == nil {
		return nil
	}
	return s.SetFalseCommands(rate)
}

func (d *Desk) leaveOut(name string, on bool) error {
	if d.state.Connection == nil || !slices.Contains(d.state.Connection.Channels, name) {
		return fmt.Errorf("the signal has no channel %.40q", name)
	}
	names := slices.DeleteFunc(slices.Clone(d.state.LeftOut), func(n string) bool { return n == name })
	if d.state.LeftOut = names; on {
		d.state.LeftOut = append(names, name)
	}
	return nil
}

func (d *Desk) note(text string) error {
	s := d.Session()
	switch text = strings.TrimSpace(text); {
	case text == "" || utf8.RuneCountInString(text) > maxNoteRunes:
		return fmt.Errorf("a note has 1 to %d characters: split a longer one", maxNoteRunes)
	case s == nil:
		return errors.New("a note belongs to a participant: connect first")
	}
	s.Note(text)
	d.log("note", text)
	return d.store.addNote(s.Participant, text)
}

// begin hands long work to the main goroutine. It is called under the lock.
func (d *Desk) begin(o Order) error {
	if !slices.Contains([]string{"", "auto", "quick", "paper"}, o.Preset) {
		return fmt.Errorf("there is no preset %.40q: choose auto, quick or paper", o.Preset)
	}
	step, activity := string(o.Do), Activity(o.Do)
	var work func(context.Context) error
	var timing paradigm.Timing
	if d.state.Activity == Ready && d.rig != nil {
		timing = d.options.Timing(d.rig.Layout, o.Preset)
	}
	switch o.Do {
	case Connect:
		if o.Setup == nil || o.Setup.Source == "" {
			return errors.New("choose an amplifier first")
		}
		step, activity = "setup", Connecting
		work = func(context.Context) error { return d.connectAndRemember(*o.Setup) }
	case Disconnect:
		step, activity = "setup", Connecting
		work = func(context.Context) error { d.disconnect(); return nil }
	case Calibrate, Tune:
		step, activity = "calibrate", Calibrating
		work = func(ctx context.Context) error { return d.calibrate(ctx, timing, o.Do == Tune) }
	case Evaluate:
		if o.On {
			timing.Idle = max(timing.Idle, time.Minute)
		}
		work = func(ctx context.Context) error { return d.evaluate(ctx, timing) }
	case Use:
		work = func(ctx context.Context) error { return d.use(ctx, timing, 0) }
	case Track:
		// The decoder needs a model, as an evaluation does, and the keyboard none.
		if step, activity = "evaluate", InUse; o.On {
			step = "calibrate"
		}
		work = func(ctx context.Context) error { return d.drive(ctx, timing, o.On, 0) }
	default:
		return fmt.Errorf("there is no order %.40q", o.Do)
	}
	if reason := cmp.Or(d.busyReason(), d.blocked()[step]); reason != "" {
		return errors.New(reason)
	}
	if activity != Connecting {
		d.latch.Release()
	}
	d.start(activity)
	d.jobs <- work
	return nil
}

// start is called under the lock.
func (d *Desk) start(activity Activity) {
	d.task, d.state.Activity, d.state.Failure = activity, activity, ""
}
