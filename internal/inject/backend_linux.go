package inject

import (
	"os"
	"strconv"

	"fovea/internal/xconn"
)

// isWayland decides against XTest, which under Xwayland reaches only some of the programs.
func isWayland() bool {
	server, err := xconn.Open()
	if err != nil {
		return os.Getenv("WAYLAND_DISPLAY") != ""
	}
	defer server.Close()
	return server.IsXwayland()
}

func openBackend(us owner, j *journal) (backend, error) {
	if isWayland() {
		return openPortal()
	}
	return openXTest(us, j)
}

// endsWithItsProcess reports whether it is the desktop that lets go for a guardian that has died.
func endsWithItsProcess() bool { return isWayland() }

// terminal knows those that name their window, as xterm and Konsole do.
func terminal() uint64 {
	window, _ := strconv.ParseUint(os.Getenv("WINDOWID"), 0, 32) // or 0
	return window
}
