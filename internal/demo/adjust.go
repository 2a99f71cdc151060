package demo

import (
	"fovea/internal/demo/panel"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/sim/arena"
	"fovea/paradigm"
)

// Adjust makes a session's configuration the scene's: in simulated time, or else with the panel.
func (scene Scene) Adjust(config *session.Config, isHeadless, isFromCamera bool) {
	if config.Arena != nil {
		config.Arena = arena.New(scene.SpeedCmPerS)
		if isFromCamera {
			config.Arena.UseCamera()
		}
	}
	if isHeadless {
		config.Clock = monotonic.SimulatedTime()
		return
	}
	config.Panel = new(panel.Panel)
	if !config.AcceptFlicker {
		config.Layout = faintAndLarge(config.Layout, config.BrightnessCdM2)
	}
}

// faintAndLarge makes up in area for some of the contrast that safety costs.
func faintAndLarge(layout *paradigm.Layout, brightnessCdM2 float64) *paradigm.Layout {
	layout = layout.SubduedAt(brightnessCdM2)
	if layout.Writes() || len(layout.Pages) > 0 {
		return layout
	}
	for k := range layout.Targets {
		layout.Targets[k].Width = paradigm.Length{Value: 0.15}
		layout.Targets[k].Height = paradigm.Length{Value: 0.18}
	}
	return layout
}
