package xvfbtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const dummyConfig = `Section "ServerFlags"
	Option "AutoAddDevices" "false"
	Option "AutoAddGPU" "false"
EndSection
Section "Device"
	Identifier "dummy"
	Driver "dummy"
	VideoRam 32000
EndSection
Section "Screen"
	Identifier "screen"
	Device "dummy"
	DefaultDepth 24
	SubSection "Display"
		Virtual 1440 600
	EndSubSection
EndSection
`

// Desktop points DISPLAY at another private server until the test ends. It runs Openbox, with these
// rules for applications, and has two monitors: DUMMY0 of 800 x 600, and to its right DUMMY1 of
// 640 x 480.
func Desktop(t *testing.T, rules string) {
	t.Helper()
	const xorg = "/usr/lib/xorg/Xorg" // the one on the PATH may insist on a console
	for _, file := range []string{xorg, "xrandr", "openbox"} {
		if _, err := exec.LookPath(file); err != nil {
			t.Skip("on Debian, install xserver-xorg-video-dummy, x11-xserver-utils and openbox")
		}
	}
	dir := t.TempDir()
	write := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	setenv := func(key, value string) error { t.Setenv(key, value); return nil }
	stop, err := startServer(setenv, xorg,
		"-config", write("xorg.conf", dummyConfig), "-configdir", dir, "-logfile", write("log", ""))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	Xrandr(t, "--addmode DUMMY1 640x480")
	Xrandr(t, "--output DUMMY0 --primary --mode 800x600 --output DUMMY1 --mode 640x480 --right-of DUMMY0")
	Xrandr(t, "--query") // the server finds the second one connected only when it looks again
	startOpenbox(t, rules)
}

// Xrandr changes the monitors of a [Desktop].
func Xrandr(t *testing.T, arguments string) {
	t.Helper()
	if output, err := exec.Command("xrandr", strings.Fields(arguments)...).CombinedOutput(); err != nil {
		t.Fatalf("xrandr %s: %v: %s", arguments, err, output)
	}
}
