package control

import "fovea/internal/setup"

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
	Quit          Verb = "quit"          // ends the program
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
