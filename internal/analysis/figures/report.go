package figures

import (
	"encoding/json"
	"time"

	"fovea/decode"
	"fovea/internal/analysis/evaluation"
)

// formatVersion rises when a key of the JSON changes its meaning or goes.
const formatVersion = 1

// Report holds every figure. A section that could not be made has only Missing, which says why.
type Report struct {
	Format        string `json:"format"`
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version"` // of the program
	Simulated     bool   `json:"simulated"`
	Paradigm      string `json:"paradigm,omitempty"`
	// Summary says in plain words what was found, and Warnings what limits it.
	Summary    []string    `json:"summary"`
	Warnings   []string    `json:"warnings"`
	Model      Model       `json:"model"`
	Cycles     Cycles      `json:"cycles,omitzero"`
	Channels   []Channel   `json:"channels"`
	Evaluation Evaluation  `json:"evaluation"`
	Recordings []Recording `json:"recordings"`
	// Idle is nil if nothing was decoded into commands.
	Idle *Idle `json:"idle,omitempty"`
	// Each of these belongs to one paradigm or study, and is nil for the others.
	Spectra   *Spectra   `json:"spectra,omitempty"`
	Bipolar   *Bipolar   `json:"bipolar,omitempty"`
	Sequences *Sequences `json:"sequences,omitempty"`
}

// Model describes the model that the report is about.
type Model struct {
	Missing string        `json:"missing,omitempty"`
	Method  decode.Method `json:"method,omitempty"`
	// Source is "given", "stored" or "trained".
	Source  string         `json:"source,omitempty"`
	HeldOut decode.Figures `json:"held_out,omitzero"`
	// Response is that to one flash, and ResponseChannel the one with the largest weight.
	Response        []float64 `json:"response,omitempty"`
	ResponseStep    float64   `json:"response_step,omitempty"`
	ResponseChannel string    `json:"response_channel,omitempty"`
	// BandHz has the edges of the band that it reads. Equipment tells of a long latency or a leak.
	BandHz    []float64 `json:"band_hz,omitempty"`
	Equipment []string  `json:"equipment,omitempty"`
	// ScreenDelay was measured by the channel AlignedBy, if there is one.
	AlignedBy   string   `json:"aligned_by,omitempty"`
	ScreenDelay *float64 `json:"screen_delay,omitempty"`
}

// Cycles describes what the channels' templates were averaged over.
type Cycles struct {
	Missing string  `json:"missing,omitempty"`
	Run     string  `json:"run,omitempty"`
	Count   int     `json:"count,omitempty"`
	Step    float64 `json:"step,omitempty"`
}

// Channel is what one channel showed.
type Channel struct {
	Name        string    `json:"name"`
	LeftOut     string    `json:"left_out,omitempty"` // the reason
	Weight      *float64  `json:"weight"`             // nil unless the model uses the channel
	Correlation *float64  `json:"correlation"`
	Template    []float64 `json:"template,omitempty"`
}

// Evaluation is how well the cued trials were decoded.
type Evaluation struct {
	Missing string `json:"missing,omitempty"`
	// Basis is "held-out", "cross-validated" or "unknown".
	Basis       string   `json:"basis,omitempty"`
	Targets     []string `json:"targets,omitempty"`
	Trials      int      `json:"trials"`
	Interrupted int      `json:"interrupted"`
	Step        float64  `json:"step,omitempty"`
	// Mode is select if each trial was one choice, and else continuous.
	Mode decode.Mode `json:"mode,omitempty"`
	// Pause is the usual time between choices, and EndedEarly whether their trials differ in length.
	Pause      float64 `json:"pause,omitempty"`
	EndedEarly bool    `json:"ended_early,omitempty"`
	// Decoders has the report's model first, and then the other method.
	Decoders []Decoder `json:"decoders,omitempty"`
}

// Decoder is one method's results.
type Decoder struct {
	Method  decode.Method `json:"method"`
	Missing string        `json:"missing,omitempty"`
	// Remark says what was done to make the method work at all.
	Remark    string              `json:"remark,omitempty"`
	Buffers   []Buffer            `json:"buffers,omitempty"`
	ZeroClass evaluation.Course   `json:"zero_class,omitzero"`
	Commands  evaluation.Commands `json:"commands,omitzero"`
	Transfer  evaluation.Transfer `json:"transfer,omitzero"`
	Confusion [][]int             `json:"confusion,omitempty"`

	models []*decode.Model // for each test
}

// Buffer is the course of the best target over so many seconds of signal, with no zero class.
type Buffer struct {
	Seconds float64 `json:"seconds"`
	evaluation.Course
}

// Recording is what happened in one file. Its times are seconds from its first sample.
type Recording struct {
	Name        string          `json:"name"`
	Format      string          `json:"format"`
	Version     string          `json:"version,omitempty"`
	Participant string          `json:"participant,omitempty"`
	Started     time.Time       `json:"started,omitzero"`
	Device      string          `json:"device,omitempty"`
	Simulated   bool            `json:"simulated"`
	Channels    int             `json:"channels"`
	RateHz      float64         `json:"rate"`
	Seconds     float64         `json:"duration"`
	Targets     int             `json:"targets"`
	Pages       int             `json:"pages,omitempty"` // if several; Targets is the first's
	Paradigm    string          `json:"paradigm,omitempty"`
	BitRate     float64         `json:"bit_rate,omitempty"`
	Settings    json.RawMessage `json:"settings,omitempty"`
	Trials      []Period        `json:"trials"`
	Frames      Frames          `json:"frames"`
	Samples     int             `json:"samples"`
	Lost        int             `json:"lost"`
	Gaps        []float64       `json:"gaps"`
	Free        *Free           `json:"free,omitempty"`
	Day         *Day            `json:"day,omitempty"`
	Learning    *Learning       `json:"learning,omitempty"`
	Track       *Track          `json:"track,omitempty"`
	Writing     *Writing        `json:"writing,omitempty"`
	Events      []Event         `json:"events"`
	Warnings    []string        `json:"warnings"`
}

// Period is a trial, named by its run, or a command, named by its target.
type Period struct {
	Name string  `json:"name"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// Frames is the timing of the frames that were shown during flicker.
type Frames struct {
	Missing   string  `json:"missing,omitempty"`
	Shown     int     `json:"shown,omitempty"`
	RefreshHz float64 `json:"refresh_hz,omitempty"`
	// Late has the time of each frame that missed its blank.
	Late         []float64 `json:"late,omitempty"`
	MissedBlanks int64     `json:"missed_blanks,omitempty"`
	Longest      float64   `json:"longest,omitempty"`
	Stalls       int       `json:"stalls,omitempty"`
}

// Free is the use of the targets without cues.
type Free struct {
	Missing string `json:"missing,omitempty"`
	// Live is true for the commands of the run itself, and false for those decoded afterwards.
	Live      bool      `json:"live"`
	Seconds   float64   `json:"seconds"`
	IdleShare float64   `json:"idle_share"`
	Commands  []Command `json:"commands"`
	// Choices has one target for each trial, in place of the commands, if each was one choice.
	Choices []string `json:"choices,omitempty"`
}

// Event is a note, an alarm, or another thing that the operator should know of.
type Event struct {
	Time float64 `json:"time"`
	Kind string  `json:"kind"`
	Text string  `json:"text"`
}
