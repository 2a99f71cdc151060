package render

import "fovea/internal/blank"

// Stamp is the graphics driver's word on a vertical blank:
//
//   - Source names the driver's interface, "GLX_OML_sync_control" or "DWM", and is empty if none is
//     offered.
//   - Count is the number of blanks since some start, or 0 if the driver failed to answer.
//   - Age is the time since that blank.
//
// Drivers get these wrong, and count blanks also without vsync. Check them against a [Clock].
type Stamp = blank.Stamp

// Stamp returns the blank of the last [Window.Swap]. Read the time straight afterwards.
func (w *Window) Stamp() Stamp { return w.driver.stamp() }
