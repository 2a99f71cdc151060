package rig

// Setup is what a session is connected with.
type Setup struct {
	Participant string `json:"participant"`

	// Source is as the flag --source, such as "sim:ecog" or "cyton:/dev/ttyUSB0".
	Source string `json:"source"`
	// Channels renames the first channels. Photodiode and TriggerChannel each name one, or are empty.
	Channels       []string `json:"channels"`
	Photodiode     string   `json:"photodiode"`
	TriggerChannel string   `json:"triggerChannel"`
	LSLPeers       []string `json:"lslPeers"`
	LSLDiscover    bool     `json:"lslDiscover"`

	Headless      bool    `json:"headless"` // no window
	Monitor       int     `json:"monitor"`  // from 1; 0 is the primary one
	Fullscreen    bool    `json:"fullscreen"`
	DistanceCm    float64 `json:"distanceCm"`
	ScreenWidthCm float64 `json:"screenWidthCm"` // 0 asks the monitor
	// Video is as the flag --video. Empty means the arena if the layout has actions, and else none.
	Video string `json:"video"`

	// Layout is the layout's XML, and LayoutName what it was called when it was chosen or saved.
	Layout     string `json:"layout"`
	LayoutName string `json:"layoutName"`
	// AcceptFlicker is the operator's confirmation. It is never remembered.
	AcceptFlicker bool `json:"acceptFlicker"`

	// Outputs and Triggers are as the flags --output and --trigger.
	Outputs  []string `json:"outputs"`
	Triggers []string `json:"triggers"`
}
