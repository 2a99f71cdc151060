package control

import (
	"cmp"
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"fovea/decode"
	"fovea/internal/call"
	"fovea/internal/datadir"
	"fovea/internal/freeuse"
	"fovea/internal/pipeline"
	"fovea/internal/redact"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
	"fovea/render"
)

// Options are what the command line decides for the whole time that the program runs.
type Options struct {
	DataDir   datadir.Dir
	Setup     setup.Setup // what the page starts with
	Model     *decode.Model
	ModelName string
	Writing   freeuse.Writing
	Training  decode.Options
	// Timing gives the runs' lengths for a preset. The empty name stands for the default.
	Timing func(layout *paradigm.Layout, preset string) paradigm.Timing
	// FalseCommands is the rate an hour to begin with. 0 means a replay's own, or else the default.
	FalseCommands float64
	// Adapt is whether free runs adapt, to begin with. Nil means as a replay did, or else that they do.
	Adapt *bool
	// Afresh keeps a returning participant from starting with their last model.
	Afresh, NoReports bool
	// Adjust, unless nil, changes each session's configuration before it is opened.
	Adjust   func(*session.Config)
	Terminal Terminal
	Log      *slog.Logger // nil for none
}

// Terminal is told all that happens, for whoever started the program.
type Terminal interface {
	pipeline.Observer
	Finished(result task.Result, simulated bool)
}

// Controller serves one operator. Any goroutine may use it, but for the methods that say otherwise.
type Controller struct {
	options  Options
	observer observer
	latch    safety.Latch
	bell     call.Bell
	sounding sync.WaitGroup
	jobs     chan func() error // long work for the main goroutine
	ctx      context.Context
	closeErr error // of the last connection; the main goroutine's own
	isToArm  bool  // for a script's task, once; likewise

	mutex    sync.Mutex
	state    State
	revision int
	session  *session.Session // nil while disconnected; only the main goroutine changes it
	model    *decode.Model
	// verifiedOn is the connection on which the model was made or checked.
	verifiedOn *session.Session
	monitors   []render.Monitor
	quit       context.CancelCauseFunc // nil before it serves or follows
	// running is the activity of the present task, whenever that records.
	running             Activity
	isScripted, hasUsed bool
	hasRecorded         bool    // this participant
	calibration         string  // the recording that the model in use came from
	cannotLearn         error   // why this connection allows no free run without a model
	draft               string  // the text of their last free run
	participant         *string // nil before the first connection
}

// New returns a controller with nothing connected.
func New(options Options) *Controller {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	c := &Controller{options: options, jobs: make(chan func() error, 1)}
	c.observer = observer{options.Terminal, c}
	c.bell.Changed = func() { c.change(func(*State) {}) }
	c.state = State{
		Activity: Disconnected, Setup: options.Setup, LeftOut: slices.Clone(options.Training.LeaveOut),
		FalseCommands: options.FalseCommands, Adapts: options.Adapt == nil || *options.Adapt,
	}
	if options.Model != nil {
		c.adopt(options.Model, options.ModelName, "")
	}
	return c
}

// change alters the state under the lock.
func (c *Controller) change(alter func(*State)) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	alter(&c.state)
	c.revision++
}

// State returns where the session stands, and a number that is different after each change.
func (c *Controller) State() (state State, revision int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	state = c.state // its lists are replaced and never altered, so they may be shared
	state.Next, state.Blocked, state.FalseCommands = c.next(), c.blocked(), cmp.Or(c.falseCommands(), 1)
	state.Calls, _ = c.bell.Calls()
	return state, c.revision
}

// falseCommands is the session's rate, which the participant may have changed. It is called under the
// lock.
func (c *Controller) falseCommands() float64 {
	if c.session != nil {
		return c.session.Rule(false).FalseCommandsAnHour
	}
	return c.state.FalseCommands
}

// Session returns the connected session, or nil.
func (c *Controller) Session() *session.Session {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.session
}

// onRecording follows a task from each run's flicker to the work on its recording.
func (c *Controller) onRecording(isOpen bool) {
	c.change(func(s *State) {
		s.Activity = c.running
		if !isOpen {
			s.Activity, s.Recordings, c.hasRecorded = Working, s.Recordings+1, true
		}
	})
}

const maxEntries = 100

// addEntry adds to the log that the page shows.
func (c *Controller) addEntry(kind, text string) {
	entry := Entry{At: time.Now(), Kind: kind, Text: text}
	add := func(entries []Entry) []Entry {
		return slices.Concat(entries[max(0, len(entries)+1-maxEntries):], []Entry{entry})
	}
	c.change(func(s *State) {
		s.Log = add(s.Log)
		if kind == "alarm" {
			s.Alarms = add(s.Alarms)
		}
	})
}

// observer passes what a session tells to the page, the terminal and the diagnostic log.
type observer struct {
	Terminal
	controller *Controller
}

func (o observer) Notice(text string) {
	o.controller.addEntry("notice", text)
	o.Terminal.Notice(text)
	o.controller.options.Log.Info("notice", "text", redact.Words(text))
}

func (o observer) Alarm(text string) {
	o.controller.addEntry("alarm", text)
	o.Terminal.Alarm(text)
	o.controller.options.Log.Warn("alarm", "text", redact.Words(text))
}
