package awake

import (
	"errors"
	"fmt"

	"github.com/jezek/xgb/screensaver"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/xconn"
)

// SuspendScreenSaver wakes the screen, and stops the X server's timers for its saver and for DPMS. The
// server starts them again when the connection closes.
func SuspendScreenSaver() (release func(), err error) {
	server, err := xconn.Open()
	if err != nil {
		return nil, err
	}
	err = errors.New("the X server has no extension for it")
	if server.Has("MIT-SCREEN-SAVER") {
		err = xproto.ForceScreenSaverChecked(server.Conn, xproto.ScreenSaverReset).Check()
	}
	if err == nil {
		err = screensaver.SuspendChecked(server.Conn, 1).Check()
	}
	if err != nil {
		server.Close()
		return nil, fmt.Errorf("suspending the screen saver: %w", err)
	}
	return server.Close, nil
}
