package display

import (
	"errors"
	"fmt"

	"fovea/paradigm"
)

// flashGuard keeps anything from flickering that the operator has to confirm first, or that would
// mislead the participant.
type flashGuard struct {
	layout             *paradigm.Layout
	isWaived, isPerson bool
	isReplay           bool
	brightnessCdM2     float64
	checked            paradigm.Viewing
}

// check rates the layout again whenever the window's size has changed.
func (g *flashGuard) check(viewing paradigm.Viewing) error {
	if viewing == g.checked || viewing.WidthCm <= 0 || viewing.HeightCm <= 0 {
		return nil
	}
	g.checked = viewing
	if err := g.layout.CheckOverlap(viewing); err != nil && !g.isReplay {
		return err
	}
	if g.isWaived {
		return nil
	}
	rating := g.layout.RateAt(viewing, g.brightnessCdM2)
	if g.isPerson {
		return errors.New("flicker can trigger seizures, so none is shown to a participant unless the " +
			"operator confirms it, on the page or with --accept-flicker. This layout is " + rating.String())
	}
	if rating.Exceeds() {
		return fmt.Errorf("in this window the layout is %v. Flicker can trigger seizures: use smaller, "+
			"fainter or more widely spaced targets, or confirm on the page or with --accept-flicker", rating)
	}
	return nil
}
