package awake

import (
	"fmt"
	"io"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/screensaver"
	"github.com/jezek/xgb/xproto"
)

// The library would print a complaint about every server that needs no authority file.
func init() { xgb.Logger.SetOutput(io.Discard) }

// SuspendScreenSaver wakes the screen, and stops the X server's timers for its saver and for DPMS. The
// server starts them again when the connection closes.
func SuspendScreenSaver() (release func(), err error) {
	server, err := xgb.NewConn()
	if err != nil {
		return nil, fmt.Errorf("connecting to the X server: %w", err)
	}
	release = func() {
		server.Close()
		for { // until the library's goroutines have let go of the connection
			if event, failure := server.WaitForEvent(); event == nil && failure == nil {
				return
			}
		}
	}
	err = screensaver.Init(server)
	if err == nil {
		err = xproto.ForceScreenSaverChecked(server, xproto.ScreenSaverReset).Check()
	}
	if err == nil {
		err = screensaver.SuspendChecked(server, 1).Check()
	}
	if err != nil {
		release()
		return nil, fmt.Errorf("suspending the screen saver: %w", err)
	}
	return release, nil
}
