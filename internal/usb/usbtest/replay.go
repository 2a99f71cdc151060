package usbtest

import (
	"bytes"
	_ "embed" // for the C source
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const insideVariable = "FOVEA_USB_REPLAY"

//go:embed testdata/set_interface.c
var setInterface string

// Replay runs the calling test again, in a process that sees only these devices, at positions 1-1,
// 1-2 and so on. That process calls body. The test is skipped if umockdev is not installed.
func Replay(t *testing.T, devices []*Device, body func()) {
	t.Helper()
	if os.Getenv(insideVariable) != "" {
		body()
		return
	}
	if _, err := exec.LookPath("umockdev-run"); err != nil {
		t.Skip("umockdev-run is not installed, so no USB device can be replayed")
	}

	folder := t.TempDir()
	write := func(name string, content []byte) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	var arguments []string
	for i, d := range devices {
		port, address := i+1, i+2
		traffic, err := capture(d.events, address)
		if err != nil {
			t.Fatal(err)
		}
		arguments = append(arguments,
			"-d", write(fmt.Sprint(port, ".umockdev"), []byte(d.description(port, address))),
			"-p", fmt.Sprintf("/sys/devices/usb1/1-%d=%s", port, write(fmt.Sprint(port, ".pcap"), traffic)))
	}
	pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta(t.Name()), "/", "$/^") + "$"
	arguments = append(arguments, "--", os.Args[0], "-test.v", "-test.timeout=1m", "-test.run="+pattern)

	replay := exec.CommandContext(t.Context(), "umockdev-run", arguments...)
	replay.Env = append(os.Environ(), insideVariable+"=1", "LD_PRELOAD="+compileSetInterface(t, folder))
	output, err := replay.CombinedOutput()
	if err != nil || !bytes.Contains(output, []byte("--- PASS: "+t.Name()+" ")) {
		t.Fatalf("under umockdev: %v\n%s", err, output)
	}
}

func compileSetInterface(t *testing.T, folder string) string {
	t.Helper()
	library := filepath.Join(folder, "set_interface.so")
	compile := exec.CommandContext(t.Context(), "sh", "-c",
		`${CC:-cc} -shared -fPIC -o "$0" -x c - $(pkg-config --cflags --libs libusb-1.0)`, library)
	compile.Stdin = strings.NewReader(setInterface)
	if output, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("compiling set_interface.c: %v\n%s", err, output)
	}
	return library
}
