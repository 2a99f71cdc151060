package record

import (
	"encoding/json"

	"fovea/paradigm"
)

// Settings are what a recording notes of how it was made.
type Settings struct {
	RefreshHz      float64 `json:"refresh_hz"`
	Vsync          bool    `json:"vsync"`
	WindowWidthCm  float64 `json:"window_width_cm"`
	WindowHeightCm float64 `json:"window_height_cm"`
	DistanceCm     float64 `json:"distance_cm"`
	Video          string  `json:"video,omitempty"`
	AcceptFlicker  bool    `json:"accept_flicker"`
	Mode           string  `json:"mode"`
	Replay         bool    `json:"replay"`
	// The rate of false commands, 0 for the default, and the adaptation that the run began with.
	FalseCommandsAnHour float64 `json:"false_commands_an_hour,omitempty"`
	Adapt               bool    `json:"adapt,omitempty"`
	// FrameTiming is what gave the frames' times at the start: a driver's interface, "swaps" or "timer".
	FrameTiming string `json:"frame_timing,omitempty"`
	// BrightnessCdM2 is the monitor's white, as given or assumed for the flash rating.
	BrightnessCdM2 float64 `json:"brightness_cd_m2,omitempty"`
	// Learns is set for a run that began with no model.
	Learns bool `json:"learns,omitempty"`
}

// Viewing returns the window's size and distance.
func (s Settings) Viewing() paradigm.Viewing {
	return paradigm.Viewing{
		WidthCm: s.WindowWidthCm, HeightCm: s.WindowHeightCm, DistanceCm: s.DistanceCm,
	}
}

// Noted returns the settings. Someone else's recording has the zero value.
func (h *Header) Noted() (noted Settings) {
	if json.Unmarshal(h.Settings, &noted) != nil {
		return Settings{}
	}
	return noted
}
