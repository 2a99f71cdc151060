package wire

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"time"
)

// Version changes when a peer that ignores unknown fields would no longer understand the other.
const Version = 1

// The values of a message's "type".
const (
	TypeHello   = "hello"
	TypeWelcome = "welcome"
	TypeError   = "error"
	TypeLayout  = "layout"
	TypeLoaded  = "loaded"
	TypeState   = "state"
	TypeProbe   = "probe"
	TypeStatus  = "status"
	TypeOnset   = "onset"
	TypeFrame   = "frame"
)

// Greeting is the host's hello, the controller's hello in reply, and the host's welcome.
type Greeting struct {
	Version   int    `json:"version"`
	Challenge string `json:"challenge,omitempty"`
	Proof     string `json:"proof,omitempty"`
}

// Role is part of a proof, so that neither side's can be played back as the other's.
type Role string

// The roles.
const (
	Controller Role = "controller"
	Host       Role = "host"
)

// Prove answers a challenge without giving the secret away.
func (r Role) Prove(secret, challenge string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(string(r) + " " + challenge))
	return hex.EncodeToString(mac.Sum(nil))
}

// HasProved checks a proof in constant time.
func (r Role) HasProved(secret, challenge, proof string) bool {
	return hmac.Equal([]byte(proof), []byte(r.Prove(secret, challenge)))
}

// Error is the last message before the host closes a connection.
type Error struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

func (e *Error) Error() string { return e.Message }

// The values of an error's "code".
const (
	CodeVersion = "version"
	CodeSecret  = "secret"
	CodeBusy    = "busy"
	CodeMessage = "message"
)

// Layout asks the host to load a layout.
type Layout struct {
	ID            int    `json:"id"`
	XML           string `json:"xml"`
	AcceptFlicker bool   `json:"accept_flicker"`
}

// Loaded answers the [Layout] with the same ID. Unless it has an error, later frames show that layout.
type Loaded struct {
	ID      int      `json:"id"`
	Targets []string `json:"targets,omitempty"`
	Error   string   `json:"error,omitempty"`
}

// State is all that the host is to show, and the controller's heartbeat.
type State struct {
	Trial    int    `json:"trial"`
	Watched  string `json:"watched,omitempty"`
	Alone    string `json:"alone,omitempty"`
	Cue      string `json:"cue,omitempty"`
	Feedback string `json:"feedback,omitempty"`
	Text     string `json:"text,omitempty"`
	Caption  string `json:"caption,omitempty"`
}

// Probe leaves with the controller's time, and returns with the host's as well.
type Probe struct {
	Sent time.Duration `json:"sent_ns"`
	Time time.Duration `json:"time_ns"`
}

// Status describes the host's display.
type Status struct {
	WidthCm    float64 `json:"width_cm"`
	HeightCm   float64 `json:"height_cm"`
	DistanceCm float64 `json:"distance_cm"`
	RefreshHz  float64 `json:"refresh_hz"`
	Problem    string  `json:"problem,omitempty"`
	Warning    string  `json:"warning,omitempty"`
	Refusal    string  `json:"refusal,omitempty"`
}

// Onset marks the first frame of a trial, and of each further cycle of the code.
type Onset struct {
	Time  time.Duration `json:"time_ns"`
	Blank int64         `json:"blank"`
	Trial int           `json:"trial"`
	Cycle int           `json:"cycle"`
}

// Frame is a frame that was shown, on the host's clock.
type Frame struct {
	Time    time.Duration `json:"time_ns"`
	Blank   int64         `json:"blank"`
	Trial   int           `json:"trial"`
	Bit     float64       `json:"bit"`
	Levels  []float32     `json:"levels"`
	Watched string        `json:"watched,omitempty"`
	Late    bool          `json:"late,omitempty"`
	Dropped int           `json:"dropped,omitempty"` // frames just before this one that were not sent
}
