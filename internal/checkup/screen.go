package checkup

import (
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/align"
	"fovea/internal/awake"
	"fovea/internal/blank"
)

// Display is how the window's swaps behaved.
type Display struct {
	RefreshHz    float64
	Frames, Late int
	// Jitter is how much later than the quickest swap 95 % of them returned, after their blanks.
	Jitter time.Duration
	// Problem says why there is no steady vertical blank, with the remedy.
	Problem error
	Warning string
	// Timing and RejectedTiming are as [blank.Pacer.Timing] gives them.
	Timing, RejectedTiming string
	Awake                  *awake.Inhibitor // nil if it was not asked for
	IsWayland              bool
	// These are for targets that lie over the desktop.
	IsDesktop, IsComposited, HasPhotodiode bool
}

func (d *Display) findings() []Finding {
	findings := d.pacing()
	if d.IsDesktop {
		findings = append(findings, d.overlay())
	} else if d.IsWayland {
		findings = append(findings, find("Desktop", Warn, "The compositor can delay frames unseen, and "+
			"without a graphics driver gives no vsync. Check with a photodiode, or log in to an X11 (Xorg) "+
			"session.", "Wayland, through XWayland"))
	}
	if d.Awake != nil {
		findings = append(findings, stayingAwake(d.Awake))
	}
	return findings
}

func (d *Display) overlay() Finding {
	const name = "Overlay"
	switch {
	case !d.IsComposited:
		return find(name, OK, "", "cut to shape, with no compositor")
	case d.HasPhotodiode:
		return find(name, OK, "", "blended by a compositor, whose delay is in the photodiode's")
	}
	return find(name, Warn, "A compositor can delay or drop frames after their swaps. Measure that with "+
		"--photodiode, and calibrate with --video desktop too.", "blended by a compositor")
}

func (d *Display) pacing() []Finding {
	if d.Problem != nil {
		return []Finding{find("Refresh rate", Fail, d.Problem.Error(), "no steady vertical blank")}
	}
	rate := find("Refresh rate", OK, "", "%.2f Hz, with vsync", d.RefreshHz)
	if d.Warning != "" {
		rate.Verdict, rate.Remedy = Warn, d.Warning
	}
	busyRemedy := "Close other programs, plug in the power, and use --fullscreen."
	if d.IsDesktop {
		busyRemedy = "Close unneeded programs, plug in the power, and turn off the compositor."
	}
	share, period := float64(d.Late)/float64(max(1, d.Frames)), time.Duration(1e9/d.RefreshHz)
	return []Finding{
		rate,
		find("Late frames", grade(share, 0.01, 0.1), busyRemedy,
			"%d of %d (%.1f %%)", d.Late, d.Frames, 100*share),
		find("Swap jitter", grade(d.Jitter, period/4, period*3/4), busyRemedy, "%.1f ms", ms(d.Jitter)),
		d.timing(),
	}
}

func (d *Display) timing() Finding {
	const name = "Frame timing"
	switch {
	case d.RejectedTiming != "":
		return find(name, Warn, "Use --fullscreen on the primary monitor, or update the graphics driver. "+
			"A photodiode shows whether the swaps can be trusted.",
			"by the swaps' return: the driver's times (%s) are implausible", d.RejectedTiming)
	case d.Timing == blank.BySwaps:
		return find(name, OK, "", "by the swaps' return: the driver offers no times")
	}
	return find(name, OK, "", "by the driver (%s)", d.Timing)
}

func stayingAwake(i *awake.Inhibitor) Finding {
	verdict := OK
	by := func(granters []string) string {
		if len(granters) == 0 {
			verdict = Warn
			return "no"
		}
		return "by " + strings.Join(granters, " and ")
	}
	screen, computer := by(i.Screen), by(i.Computer)
	return find("Kept awake", verdict, "Turn the screen saver and automatic sleep off in the desktop's "+
		"settings, since a participant touches no key.", "screen: %s; computer: %s", screen, computer)
}

// Alignment is what a photodiode or a trigger channel showed.
type Alignment struct {
	By string
	align.Summary
}

func (a *Alignment) findings() []Finding {
	name, wiring := "Photodiode", "Hold it against the patch, shade it from the room's light, and check "+
		"its wiring and the channel's name. A delay over 300 ms cannot be measured."
	slipping := "Frames reach the screen later than their swaps say, or the amplifier's stamps step. " +
		"Use --fullscreen, turn off the compositor, triple buffering and the monitor's picture " +
		"processing, and keep the photodiode in use: it corrects for a slip after about a second."
	if a.By == acquisition.Trigger {
		name, wiring = "Trigger", "Check the trigger box's port, its cable and the channel's name."
		slipping = "The trigger or the amplifier's stamps are unsteady. Set the trigger box's latency " +
			"timer to 1 ms, and close other programs."
	}
	if a.Found == 0 || 4*a.Found < 3*a.Readings {
		return []Finding{
			find(name, Fail, wiring, "followed the screen in %d of %d readings", a.Found, a.Readings),
		}
	}
	slips := find(name+" slips", OK, "", "none")
	if a.Slips > 0 {
		slips = find(name+" slips", Fail, slipping,
			"%d, which moved the delay by up to %.1f ms", a.Slips, ms(a.Spread))
	}
	findings := []Finding{
		find(name+" delay", grade(a.Delay, 120*time.Millisecond, align.MaxDelay),
			"It is corrected for, but slows every command. Turn on the monitor's game mode.",
			"%.1f ms", ms(a.Delay)),
		slips,
	}
	if a.By == acquisition.Photodiode { // a trigger's reading is a single edge
		findings = append(findings, find(name+" jitter",
			grade(a.Jitter, 3500*time.Microsecond, 6*time.Millisecond),
			"Turn the backlight to full so that it does not pulse, and turn off variable refresh.",
			"%.1f ms from edge to edge, sampling included", ms(a.Jitter)))
	}
	return findings
}

func ms(d time.Duration) float64 { return 1000 * d.Seconds() }
