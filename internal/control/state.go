package control

import (
	"time"

	"fovea/decode"
	"fovea/internal/amplifier"
	"fovea/internal/analysis"
	"fovea/internal/call"
	"fovea/internal/datadir"
	"fovea/internal/language"
	"fovea/internal/output"
	"fovea/internal/setup"
	"fovea/internal/sim/arena"
	"fovea/paradigm"
)

// Activity is what the main thread is doing.
type Activity string

// The activities.
const (
	Disconnected Activity = "disconnected"
	Connecting   Activity = "connecting"
	Ready        Activity = "ready"
	Calibrating  Activity = "calibrate"
	Evaluating   Activity = "evaluate"
	InUse        Activity = "use"
	// Working is training, scoring or writing the report, after a run.
	Working Activity = "working"
)

// State is where the session stands. It changes only with an order, an alarm or the end of some work.
// Lists may be null.
type State struct {
	Activity Activity    `json:"activity"`
	Setup    setup.Setup `json:"setup"` // in use, or else the last or the default one
	// Next is the step to take next: setup, signal, calibrate, evaluate, use or report. Blocked gives,
	// for each step that cannot be taken now, the reason in a sentence.
	Next    string            `json:"next"`
	Blocked map[string]string `json:"blocked"`
	// Failure says why the last connection or run did not succeed, until the next begins.
	Failure string `json:"failure"`

	Connection    *Connection    `json:"connection"` // null while disconnected
	LeftOut       []string       `json:"leftOut"`    // by the operator
	EarlierModels []datadir.File `json:"earlierModels"`
	// Calibration is that of the model in use, and Evaluation the last one of that model.
	Calibration *Calibration `json:"calibration"`
	Evaluation  *Evaluation  `json:"evaluation"`
	// Drives holds this participant's attempts at the track, oldest first. OnTrack is "decoder" or
	// "keyboard" during one, in which the activity is use.
	Drives  []Drive `json:"drives"`
	OnTrack string  `json:"onTrack"`

	FalseCommands float64 `json:"falseCommands"` // an hour
	Adapts        bool    `json:"adapts"`        // whether free runs are to
	// Log holds the latest notices and notes, oldest first. Alarms are those not yet acknowledged.
	Log    []Entry `json:"log"`
	Alarms []Entry `json:"alarms"`
	// Calls are the participant's that nobody has answered, oldest first.
	Calls []call.Call `json:"calls"`
	// NoSound says why this computer could not play the alarm when it last tried, or is empty.
	NoSound string `json:"noSound"`
	// Recovering is the failure that free use is trying to get over by itself, or empty.
	Recovering string `json:"recovering"`
	// Recordings counts this session's, so it changes when there is a new one to list.
	Recordings int `json:"recordings"`
}

// Connection describes what is connected.
type Connection struct {
	Device    string   `json:"device"`
	Simulated bool     `json:"simulated"`
	RateHz    float64  `json:"rateHz"`
	Channels  []string `json:"channels"` // in the order of the traces
	RefreshHz float64  `json:"refreshHz"`
	Outputs   []string `json:"outputs"`
	Paradigm  string   `json:"paradigm"`
	Writes    bool     `json:"writes"`   // whether the layout is a speller
	HasArena  bool     `json:"hasArena"` // without which there is no track
	// StopKey names the keys that work STOP from any program, as in "Pause or F9", or is empty.
	StopKey   string `json:"stopKey"`
	IsDesktop bool   `json:"isDesktop"` // whether the targets lie over other programs
	// Screen is the layout as it lies in the participant's window.
	Screen Preview `json:"screen"`
}

// Preview is a layout as it would lie in a window.
type Preview struct {
	WidthCm  float64  `json:"widthCm"`
	HeightCm float64  `json:"heightCm"`
	Targets  []Placed `json:"targets"`
	Fillers  []Box    `json:"fillers"`
	Patch    *Box     `json:"patch"`
	// Rating gives the flash rating in plain words, and Figures the numbers behind it.
	Rating  string `json:"rating"`
	Figures string `json:"figures"`
	Exceeds bool   `json:"exceeds"`
	// NeedsConfirming tells whether connecting needs [setup.Setup.AcceptFlicker].
	NeedsConfirming bool `json:"needsConfirming"`
	// Problem is why this layout cannot be shown in this window, if it cannot.
	Problem string `json:"problem"`
	// FontWarning says that no installed font has some characters, and the remedy, or is empty.
	// MissingCharacters names them all, each with its place.
	FontWarning       string   `json:"fontWarning"`
	MissingCharacters []string `json:"missingCharacters"`
	// Pages has all of them, also the first, whose targets and fillers are those above.
	Pages []Page `json:"pages"`
	// What the participant can do in it, on any page.
	CanCall     bool `json:"canCall"`
	CanRest     bool `json:"canRest"`
	HasSettings bool `json:"hasSettings"`
	// Pictures are those of the targets, as data URIs.
	Pictures []paradigm.Picture `json:"pictures,omitempty"`
	// SplitLayout, unless it is empty, is the set-up's layout with its boards split as they are here.
	SplitLayout string `json:"splitLayout,omitempty"`
	// Speller is the kind of its keyboard, or empty. Phrases are its care phrases, if they have a page.
	Speller string         `json:"speller"`
	Phrases []setup.Phrase `json:"phrases"`
}

// Page is one of a layout's, as it would lie in a window.
type Page struct {
	Name       string   `json:"name"`
	Title      string   `json:"title"`
	Background string   `json:"background"` // #rrggbb, or empty where the video shows
	Writes     bool     `json:"writes"`
	HasOutputs bool     `json:"hasOutputs"`
	SendsKeys  bool     `json:"sendsKeys"` // whether its choices reach the output keys
	Targets    []Placed `json:"targets"`
	Fillers    []Box    `json:"fillers"`
}

// Box is a part of the window, in fractions of it from the top left.
type Box struct {
	Left   float64 `json:"left"`
	Top    float64 `json:"top"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// Placed is a target in a window.
type Placed struct {
	Box
	ID      string  `json:"id"`
	Label   string  `json:"label"`
	Icon    string  `json:"icon"`
	Light   string  `json:"light"` // #rrggbb
	Dark    string  `json:"dark"`
	Opacity float64 `json:"opacity"`
	Outline string  `json:"outline"` // empty for none
	// Picture counts from 1 among the preview's, and is 0 for none.
	Picture int `json:"picture,omitempty"`
}

// Verdict is a result in plain words.
type Verdict struct {
	Grade    string `json:"grade"` // good, fair or poor
	Headline string `json:"headline"`
	Advice   string `json:"advice"`
	// Report is the address of the run's report, relative to the page, or empty.
	Report string `json:"report"`
}

// Calibration is what is known of the model in use.
type Calibration struct {
	Verdict
	Name    string           `json:"name"`
	Figures decode.Figures   `json:"figures"`
	LeftOut []decode.LeftOut `json:"leftOut"`
	// CommandSeconds is how long a command is expected to take on this layout, or 0 if that is not known.
	CommandSeconds float64 `json:"commandSeconds"`
	// Speller is null unless the layout has a choice of them.
	Speller *analysis.SpellerAdvice `json:"speller"`
	// Resumed marks the participant's last model, which was taken up on connecting.
	Resumed bool `json:"resumed"`
	// Response is the response to one flash, from 0 in steps of StepMs, in no particular unit.
	Response []float64 `json:"response"`
	StepMs   float64   `json:"stepMs"`
	// Carriers are the model's channels, the most important first. Their shares add up to 1.
	Carriers []Carrier `json:"carriers"`
}

// Carrier is a channel's share in a model.
type Carrier struct {
	Name  string  `json:"name"`
	Share float64 `json:"share"`
}

// Evaluation is the result of an evaluation run.
type Evaluation struct {
	Verdict
	Figures analysis.Evaluation `json:"figures"`
}

// Drive is an attempt at the track.
type Drive struct {
	arena.Drive
	Report string `json:"report"`
}

// Entry is a line of the log.
type Entry struct {
	At   time.Time `json:"at"`
	Kind string    `json:"kind"` // notice, alarm or note
	Text string    `json:"text"`
}

// Live is what changes from moment to moment. It is the zero value while disconnected.
type Live struct {
	Seconds  float64 `json:"seconds"`  // on the session's clock
	Progress float64 `json:"progress"` // of the run, from 0 to 1; 0 for one without an end
	// Recording is the name of the file being written, or empty.
	Recording  string `json:"recording"`
	Flickering bool   `json:"flickering"`
	Paused     bool   `json:"paused"`
	Armed      bool   `json:"armed"`
	// KeysArmed is whether the participant's keys and clicks can reach other programs.
	KeysArmed bool `json:"keysArmed"`
	// Frames and LateFrames count from the start of the last run, the samples from connecting.
	Frames      int `json:"frames"`
	LateFrames  int `json:"lateFrames"`
	Samples     int `json:"samples"`
	LostSamples int `json:"lostSamples"`
	// SignalAge is how many seconds old the newest sample is.
	SignalAge float64 `json:"signalAge"`
	// NoVsync says why a timer paces the frames in place of the monitor, or is empty.
	NoVsync string `json:"noVsync"`

	// What the participant sees: the one target shown alone, the cue, and the instruction.
	Alone string `json:"alone"`
	Cue   string `json:"cue"`
	Text  string `json:"text"`
	// Page is the index of the one that is up. Still marks its targets that cannot be chosen, and Status
	// is the sentence at its top.
	Page   int    `json:"page"`
	Still  []bool `json:"still"`
	Status string `json:"status"`
	// Written is a speller's text, and Labels its keys' present labels.
	Written string   `json:"written"`
	Labels  []string `json:"labels"`
	// Command is a target's id or "idle". Evidence has, for each target in a free run, how far it has
	// come from 0 towards a command at 1; for the present command, how firmly it is held.
	Command  string    `json:"command"`
	Evidence []float64 `json:"evidence"`
	// Learning is true in a free run with no model, until the decoder is sure.
	Learning bool `json:"learning"`
	// Adapting is whether the decoder does so now. Updates and Fallbacks count from the run's start.
	Adapting  bool `json:"adapting"`
	Updates   int  `json:"updates"`
	Fallbacks int  `json:"fallbacks"`
	// Looks are the results so far of a calibration that ends itself.
	Looks []Look `json:"looks"`
}

// Look is the held-out accuracy after so much flicker. It is null while there is no response.
type Look struct {
	Seconds  float64  `json:"seconds"`
	Accuracy *float64 `json:"accuracy"`
}

// Run is an earlier recording.
type Run struct {
	datadir.File
	Participant string `json:"participant"` // the folder's name
	Kind        string `json:"kind"`        // calibrate, evaluate, free or track
	Bytes       int64  `json:"bytes"`
	// Report is the report's address, relative to the page. One that is missing is made on request.
	Report string `json:"report"`
}

// Choices is what a set-up can be made of.
type Choices struct {
	// Monitors is empty when there is no display.
	Monitors []Monitor `json:"monitors"`
	// Layouts has the built-in ones, then those saved in the data folder.
	Layouts      []NamedLayout       `json:"layouts"`
	Participants []string            `json:"participants"` // who have a folder
	DataDir      string              `json:"dataDir"`
	Sources      []amplifier.Kind    `json:"sources"`
	Outputs      []output.Kind       `json:"outputs"`
	BrainFlow    amplifier.BrainFlow `json:"brainflow"`
	// Limits are the defaults.
	Limits setup.Limits `json:"limits"`
	// Languages are the built-in ones and those in the data folder.
	Languages []*language.Catalogue `json:"languages"`
}

// Days are those that the order [StartDay] can begin, and why any participant's set-up cannot be used.
type Days struct {
	Known    []Day    `json:"known"`
	Problems []string `json:"problems"`
}

// Day is a known participant's own set-up, in brief.
type Day struct {
	Participant string `json:"participant"`
	Source      string `json:"source"`
	LayoutName  string `json:"layoutName"`
	Exceeds     bool   `json:"exceeds"` // the flash limits
}

// Monitor is a screen. Its number in a set-up is its place in the list, from 1.
type Monitor struct {
	Name      string  `json:"name"`
	WidthPx   int     `json:"widthPx"`
	HeightPx  int     `json:"heightPx"`
	WidthCm   float64 `json:"widthCm"`
	RefreshHz float64 `json:"refreshHz"` // 0 when it reports none
}

// NamedLayout is a layout's XML, in which every target has all its attributes.
type NamedLayout struct {
	Name    string `json:"name"`
	XML     string `json:"xml"`
	BuiltIn bool   `json:"builtIn"`
}
