//go:build !linux

package render

// keepingSaverSettings has nothing to undo here.
func keepingSaverSettings(goFullScreen func()) (release func()) {
	goFullScreen()
	return nil
}
