package render

/*
#include <GL/glx.h>
*/
import "C"

import "fovea/internal/awake"

// keepingSaverSettings undoes what GLFW does on going full screen: it sets the screen saver's time-out
// to 0, and a crash would leave it so. A suspension takes its place, which ends with the process.
func keepingSaverSettings(goFullScreen func()) (release func()) {
	display := C.glXGetCurrentDisplay()
	var timeout, interval, blanking, exposures C.int
	C.XGetScreenSaver(display, &timeout, &interval, &blanking, &exposures)
	goFullScreen()
	release, err := awake.SuspendScreenSaver()
	if err != nil {
		return nil // GLFW's way is then the only one
	}
	C.XSetScreenSaver(display, timeout, interval, blanking, exposures)
	C.XSync(display, C.False)
	return release
}
