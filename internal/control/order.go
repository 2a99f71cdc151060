package control

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
)

// Verb is what an order asks for.
type Verb string

// The verbs. Each names the fields of [Order] that it reads.
const (
	Connect    Verb = "connect" // Setup; ends any earlier connection
	Disconnect Verb = "disconnect"
	Calibrate  Verb = "calibrate" // Preset
	Tune       Verb = "tune"      // short calibrations that choose a c-VEP layout's bit rate
	Evaluate   Verb = "evaluate"  // Preset; On adds a minute of rest, to count false commands in
	Use        Verb = "use"       // a free run, until Finish or Stop; with no model it learns one
	Track      Verb = "track"     // a free run that ends at the track's finish; On has the keyboard drive
	Steer      Verb = "steer"     // Text, an action or empty; it holds for 250 ms, so repeat it
	Pause      Verb = "pause"     // On
	// Stop ends the flicker and the run, keeps its recording, and disarms the outputs.
	Stop          Verb = "stop"
	Finish        Verb = "finish"        // as Stop, but recorded as a run's ordinary end
	Adapt         Verb = "adapt"         // On; takes effect at once
	StartAfresh   Verb = "startAfresh"   // puts the model out of use, and keeps its file
	Arm           Verb = "arm"           // On; only during a free run
	FalseCommands Verb = "falseCommands" // Rate, an hour, from 0.01 to 600; takes effect at once
	LeaveOut      Verb = "leaveOut"      // Text, a channel's name, and On; for the next calibration
	LoadModel     Verb = "loadModel"     // Text, a name from [State.EarlierModels]
	Note          Verb = "note"          // Text
	Acknowledge   Verb = "acknowledge"   // clears [State.Alarms]
	Answer        Verb = "answer"        // acknowledges [State.Calls], which the participant then sees
	// StartDay connects the set-up of the participant whose code is Text, and goes on to free use. It
	// confirms the flicker.
	StartDay Verb = "startDay"
	Quit     Verb = "quit" // ends the program
)

// Order is one thing that the operator asks for.
type Order struct {
	Do     Verb         `json:"do"`
	Setup  *setup.Setup `json:"setup,omitempty"`
	Preset string       `json:"preset,omitempty"` // "auto", which is the default, "quick" or "paper"
	On     bool         `json:"on,omitempty"`
	Rate   float64      `json:"rate,omitempty"`
	Text   string       `json:"text,omitempty"`
}

const (
	minFalseCommands = 0.01
	maxNoteRunes     = 2000
)

// Obey carries out an order, or begins to. An error says why it cannot be done now.
func (c *Controller) Obey(o Order) error {
	var err error
	if isSafe := o.Do == Stop || o.Do == Arm && !o.On; !isSafe {
		err = c.CheckNotStray()
	}
	if err == nil {
		err = c.obey(o)
	}
	if err == nil && (o.Do == FalseCommands || o.Do == Adapt) {
		c.tellIgnored()
	}
	if o.Do != Steer { // which comes ten times a second
		c.options.Log.Info("order", "do", fmt.Sprintf("%.40s", o.Do), "on", o.On, "refused", err)
	}
	return err
}

// CheckNotStray refuses what the page asks while the participant's own keys or clicks may have asked
// it. No page can tell those from the operator's.
func (c *Controller) CheckNotStray() error {
	if s := c.Session(); s != nil && s.IsSendingKeys() {
		return errors.New("the participant has just sent a key or a click, which might have landed on " +
			"this page: try again in a moment, or disarm the outputs first")
	}
	return nil
}

func (c *Controller) obey(o Order) (err error) {
	switch o.Do {
	case Stop:
		c.stop(safety.ErrStopped)
	case Finish:
		c.stop(safety.ErrFinished)
	case Answer:
		c.bell.Acknowledge()
	case Note:
		return c.note(o.Text)
	case LoadModel:
		return c.loadModel(o.Text)
	case FalseCommands:
		return c.setFalseCommands(o.Rate)
	case Pause, Arm, Steer:
		return c.control(o)
	default:
		c.change(func(*State) { err = c.obeyLocked(o) })
	}
	return err
}

// stop sets the latch before it takes any lock or looks at any state.
func (c *Controller) stop(cause error) {
	wasArmed := c.latch.Stop(cause)
	if s := c.Session(); wasArmed && s != nil {
		s.Events.Add(record.OutputsEvent, "disarmed")
	}
}

func (c *Controller) obeyLocked(o Order) error {
	switch o.Do {
	case Acknowledge:
		c.state.Alarms = nil
	case Adapt:
		c.state.Adapts, c.options.Adapt = o.On, &o.On
		if c.session != nil {
			c.session.SetAdapting(o.On)
		}
	case LeaveOut:
		return c.leaveOut(o.Text, o.On)
	case StartAfresh:
		if reason := c.busyReason(); reason != "" {
			return errors.New(reason)
		}
		c.forgetModel()
	case Quit:
		if c.quit != nil {
			c.quit(safety.ErrStopped)
		}
	case Connect:
		if o.Setup == nil || o.Setup.Source == "" {
			return errors.New("choose an amplifier first")
		}
		return c.begin("setup", Connecting, func() error { return c.connectAndSave(*o.Setup) })
	case StartDay:
		return c.startDay(o.Text)
	case Disconnect:
		return c.begin("setup", Connecting, func() error { c.disconnect(); return nil })
	default:
		return c.beginTask(o)
	}
	return nil
}

// control calls the session outside the lock, since it records what it does and the disk may be slow.
func (c *Controller) control(o Order) error {
	c.mutex.Lock()
	s, activity, isBusy := c.session, c.state.Activity, c.isRunning() || c.state.Activity == Working
	c.mutex.Unlock()
	switch {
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
	case !isBusy || !s.IsLive():
		return errors.New("only a live run can be paused")
	default:
		s.Pause(o.On)
	}
	return nil
}

func (c *Controller) setFalseCommands(rate float64) error {
	if !(rate >= minFalseCommands && rate <= 600) {
		return fmt.Errorf("%g false commands an hour are asked for: give %g to 600", rate, minFalseCommands)
	}
	c.change(func(state *State) { state.FalseCommands = rate })
	if s := c.Session(); s != nil {
		return s.SetFalseCommands(rate)
	}
	return nil
}

func (c *Controller) leaveOut(name string, on bool) error {
	if c.state.Connection == nil || !slices.Contains(c.state.Connection.Channels, name) {
		return fmt.Errorf("the signal has no channel %.40q", name)
	}
	c.state.LeftOut = slices.DeleteFunc(slices.Clone(c.state.LeftOut),
		func(n string) bool { return n == name })
	if on {
		c.state.LeftOut = append(c.state.LeftOut, name)
	}
	return nil
}

func (c *Controller) note(text string) error {
	s, text := c.Session(), strings.TrimSpace(text)
	switch {
	case text == "" || utf8.RuneCountInString(text) > maxNoteRunes:
		return fmt.Errorf("a note has 1 to %d characters: split a longer one", maxNoteRunes)
	case s == nil:
		return errors.New("a note belongs to a participant: connect first")
	}
	s.Events.Add(record.NoteEvent, text)
	c.addEntry("note", text)
	return c.options.DataDir.AddNote(s.Participant, text)
}

// beginTask and startDay are the only places that release the STOP latch. It is called under the lock.
func (c *Controller) beginTask(o Order) error {
	name := string(o.Do)
	if o.Do == Use {
		name = paradigm.Free
	} else if o.Do == Track && o.On {
		name = "keyboard"
	}
	t, found := task.Find(name)
	if !found {
		return fmt.Errorf("there is no order %.40q", o.Do)
	}
	if !slices.Contains([]string{"", "auto", "quick", "paper"}, o.Preset) {
		return fmt.Errorf("there is no preset %.40q: choose auto, quick or paper", o.Preset)
	}
	// A task is blocked when the step with the same need of a model is.
	steps := map[task.Need]string{
		task.NoModel: "calibrate", task.NeedsModel: "evaluate", task.MayLearn: "use",
	}
	if err := c.refusal(steps[t.Model]); err != nil {
		return err
	}
	request := c.Request(o.Preset)
	if o.Do == Evaluate && o.On {
		request.Timing.Idle = max(request.Timing.Idle, time.Minute)
	}
	c.latch.Release()
	return c.begin(steps[t.Model], Activity(t.Purpose), func() error {
		_, err := c.Run(name, request)
		return err
	})
}

// begin hands long work to the main goroutine. It is called under the lock.
func (c *Controller) begin(step string, activity Activity, work func() error) error {
	err := c.refusal(step)
	if err == nil {
		c.start(activity)
		c.jobs <- work
	}
	return err
}

func (c *Controller) refusal(step string) error {
	if reason := cmp.Or(c.busyReason(), c.blocked()[step]); reason != "" {
		return errors.New(reason)
	}
	return nil
}

func (c *Controller) start(activity Activity) {
	c.running, c.state.Activity, c.state.Failure = activity, activity, ""
}
