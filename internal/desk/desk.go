package desk

import (
	"context"
	"slices"
	"strings"
	"sync"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/rig"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
	"fovea/render"
)

// Options are what the command line decides for a whole sitting.
type Options struct {
	Version, DataDir string
	Setup            rig.Setup // what the page starts with
	Model            *decode.Model
	ModelName        string
	Writing          session.Writing
	Training         decode.Options
	// Timing gives the runs' lengths for a preset. The empty name stands for the default.
	Timing func(layout *paradigm.Layout, preset string) paradigm.Timing
	// FalseCommands is the rate an hour to begin with. 0 means a replay's own, or else the default.
	FalseCommands float64
	// Adapt is whether free runs adapt, to begin with. Nil means as a replay did, or else that they do.
	Adapt *bool
	// Afresh keeps a returning participant from starting with their last model.
	Afresh   bool
	Terminal Terminal
}

// Terminal is told all that happens, for whoever started the program.
type Terminal interface {
	session.Observer
	Trained(*decode.Model)
	Evaluated(result offline.Evaluation, simulated bool)
}

// Desk is one sitting of an operator. Any goroutine may use it, but [Desk.Serve] and [Desk.Follow]
// need the main one.
type Desk struct {
	options Options
	store   store
	jobs    chan job
	latch   safety.Latch
	ctx     context.Context // of the sitting

	mutex    sync.Mutex
	state    State
	revision int
	rig      *rig.Rig // nil while disconnected; only the main goroutine changes it
	model    *decode.Model
	monitors []render.Monitor
	task     Activity                // of the job under way, which has it whenever it records
	quit     context.CancelCauseFunc // nil unless the desk is being served or following a protocol
	// isScripted leaves the choice of runs to the protocol.
	isScripted bool
	// calibration is the recording that the model in use came from, and recording the last one.
	calibration, recording string
	closeErr               error // of the last connection; the main goroutine's own
	hasUsed                bool
	adapt                  *bool   // the operator's wish, as in the options
	canLearn               bool    // whether the connection allows a free run with no model
	savedModel             string  // the last one's path
	participant            *string // nil before the first connection
}

// job is long work for the main goroutine.
type job func(context.Context) error

// New returns a desk with nothing connected. Call it from the main goroutine.
func New(options Options) *Desk {
	d := &Desk{options: options, store: store{options.DataDir}, jobs: make(chan job, 1)}
	d.state = State{
		Activity: Disconnected, Setup: options.Setup, LeftOut: slices.Clone(options.Training.LeaveOut),
		FalseCommands: options.FalseCommands, Adapts: options.Adapt == nil || *options.Adapt,
	}
	d.adapt = options.Adapt
	if options.Model != nil {
		d.adopt(options.Model, options.ModelName, "")
	}
	return d
}

// change alters the state under the lock.
func (d *Desk) change(alter func(*State)) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	alter(&d.state)
	d.revision++
}

// State returns where the session stands, and a number that is different after each change.
func (d *Desk) State() (state State, revision int) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	state = d.state // its lists are replaced and never altered, so they may be shared
	state.Next, state.Blocked = d.next(), d.blocked()
	if state.FalseCommands == 0 {
		state.FalseCommands = 1
	}
	return state, d.revision
}

// Session returns the connected session, or nil. Only its methods for any goroutine may be used.
func (d *Desk) Session() *session.Session {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.rig == nil {
		return nil
	}
	return d.rig.Session
}

const maxEntries = 100

func (d *Desk) log(kind, text string) {
	entry := Entry{At: time.Now(), Kind: kind, Text: text}
	add := func(entries []Entry) []Entry {
		return slices.Concat(entries[max(0, len(entries)+1-maxEntries):], []Entry{entry})
	}
	d.change(func(s *State) {
		if s.Log = add(s.Log); kind == "alarm" {
			s.Alarms = add(s.Alarms)
		}
	})
}

// observer passes what a session tells to both the page and the terminal.
type observer struct {
	Terminal
	desk *Desk
}

func (d *Desk) observer() observer { return observer{d.options.Terminal, d} }

func (o observer) Notice(text string) {
	o.desk.log("notice", text)
	o.Terminal.Notice(text)
}

func (o observer) Alarm(text string) {
	o.desk.log("alarm", text)
	o.Terminal.Alarm(text)
}

// onRecording follows a job from each run's flicker to the work on its recording.
func (d *Desk) onRecording(path string, isOpen bool) {
	d.change(func(s *State) {
		s.Activity = d.task
		if !isOpen {
			d.recording, s.Activity = path, Working
			s.Recordings++
		}
	})
}

func (o observer) Saved(path string) {
	if strings.HasSuffix(path, modelSuffix) {
		o.desk.change(func(*State) { o.desk.savedModel = path })
	}
	o.Terminal.Saved(path)
}
