package display

import (
	"errors"
	"fmt"
	"time"

	"fovea/internal/blank"
)

// ErrHidden ends a check of the display. Anything else waits until the window is shown again.
var ErrHidden = errors.New("the participant's window gets about one frame a second, as when it is " +
	"hidden or the screen has blanked: uncover the window, or wake the screen")

// stallNews is what the operator has yet to hear of a stall.
type stallNews struct {
	isOn, isAlarmed, brokeTrial bool
	began                       time.Duration
}

// tellOfStall follows the frame that has just been shown. d.shown is still the one before.
func (d *Display) tellOfStall(now time.Duration) {
	news, stall := &d.stall, d.screen.Stall()
	if stall != blank.NoStall && !news.isOn {
		*news = stallNews{isOn: true, began: d.shown.Time, brokeTrial: d.shown.Flickering}
	}
	if stall == blank.Hidden && !news.isAlarmed && !d.IsCheck {
		news.isAlarmed = true
		d.Events.Alarm(fmt.Sprintf("Nothing flickers and there are no commands, because %v. "+
			"Fovea then goes on by itself.", ErrHidden))
	}
	if stall == blank.NoStall && news.isOn {
		if news.isAlarmed || news.brokeTrial {
			d.Events.Notice(fmt.Sprintf("Frames are shown steadily again, after a pause of %.0f s.",
				(now - news.began).Seconds()))
		}
		*news = stallNews{}
	}
}
