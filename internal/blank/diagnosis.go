package blank

import (
	"fmt"
	"math"
)

const (
	vsyncRemedy = `turn vsync ("sync to vblank") on in the graphics driver's settings, and unset ` +
		"vblank_mode and __GL_SYNC_TO_VBLANK"
	variableRemedy = "turn variable refresh (G-Sync, FreeSync, Adaptive-Sync) off in the display settings"
)

// diagnose says why the latest swaps follow no grid.
func (c *Clock) diagnose() error {
	swaps := latest(c.swaps, longSpan)
	intervalsMs := c.fitter.values[:0]
	for i := 1; i < len(swaps); i++ {
		intervalsMs = append(intervalsMs, 1000*(swaps[i]-swaps[i-1]))
	}
	usual := quantile(intervalsMs, 0.5)
	short, long := quantile(intervalsMs, 0.05), quantile(intervalsMs, 0.95)
	switch {
	case usual < 1000.0/maxHz || usual*c.reportedHz < 800 && c.reportedHz > 0:
		return fmt.Errorf("vsync is off: swaps return after %.1f ms, without waiting for the monitor; %s",
			usual, vsyncRemedy)
	case c.reportedHz == 0:
		return fmt.Errorf("no vsync was found: frames come every %.1f to %.1f ms, and the display "+
			"reports no refresh rate, like a virtual or remote one; use a monitor plugged into this "+
			"computer, with vsync on and variable refresh off", short, long)
	case long > 1.3*short:
		return fmt.Errorf("the refresh rate is not steady: frames come every %.1f to %.1f ms; %s; "+
			"failing that, close other programs, or %s", short, long, variableRemedy, vsyncRemedy)
	default:
		return fmt.Errorf("vsync seems off: frames come every %.1f ms or so, but not in step with the "+
			"monitor; %s; failing that, %s", usual, vsyncRemedy, variableRemedy)
	}
}

func stallProblem(seconds float64) error {
	return fmt.Errorf("each frame takes %.1f s to appear: uncover the window, and turn the screen saver "+
		"and the monitor's power saving off", seconds)
}

// warning is a message that is written anew only when there is something else to say.
type warning struct {
	text      string
	hz        float64
	oftenLate bool
}

func (w *warning) update(reportedHz, hz, lateShare float64) {
	// The two thresholds keep the message from coming and going.
	oftenLate := lateShare > 0.2 || w.oftenLate && lateShare > 0.1
	if oftenLate == w.oftenLate && math.Abs(hz-w.hz) < 0.01*hz {
		return
	}
	*w = warning{hz: hz, oftenLate: oftenLate}
	const lighten = "close other programs, or make the window or the video smaller"
	blanks := math.Round(reportedHz / hz)
	switch {
	case blanks > 1 && agrees(reportedHz, blanks*hz):
		w.text = fmt.Sprintf("the monitor reports %g Hz, but every swap takes %g blanks, so it shows %.1f "+
			"frames a second: %s", reportedHz, blanks, hz, lighten)
	case reportedHz > 0 && !agrees(reportedHz, hz):
		w.text = fmt.Sprintf("the monitor reported %g Hz but flips at %.1f Hz, which is used instead: go "+
			"full screen, or give all monitors the same refresh rate", reportedHz, hz)
	case hz < slowestMonitorHz:
		w.text = fmt.Sprintf("only %.1f frames a second are shown: raise the refresh rate, %s", hz, lighten)
	case oftenLate:
		w.text = "many frames are late: " + lighten
	}
}
