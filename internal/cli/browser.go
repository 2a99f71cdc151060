package cli

import (
	"errors"
	"os"
	"os/exec"
	"runtime"
)

// openBrowser asks the desktop to show a page.
func openBrowser(url string) error {
	var command *exec.Cmd
	switch {
	case runtime.GOOS == "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case runtime.GOOS == "darwin":
		command = exec.Command("open", url)
	case os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "":
		return errors.New("there is no desktop")
	default:
		command = exec.Command("xdg-open", url)
	}
	command.SysProcAttr = ownSession()
	if err := command.Start(); err != nil {
		return err
	}
	// It may be the browser itself, and outlive this program.
	go func() { _ = command.Wait() }()
	return nil
}
