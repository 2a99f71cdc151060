package serialport

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// sysfs builds a tree and returns its tty class. A text that starts with an arrow makes a link.
func sysfs(t *testing.T, files map[string]string) string {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, name)
		err := os.MkdirAll(filepath.Dir(path), 0o700)
		if target, link := strings.CutPrefix(text, "->"); err == nil && link {
			err = os.Symlink(filepath.Join(root, target), path)
		} else if err == nil {
			err = os.WriteFile(path, []byte(text+"\n"), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(root, "tty")
}

func TestListDescribesEachKindOfPort(t *testing.T) {
	ports, err := portsIn(sysfs(t, map[string]string{
		"usb/idVendor":      "1d6b",
		"usb/1-1/idVendor":  "0403",
		"usb/1-1/idProduct": "6015",
		"usb/1-1/product":   "FT231X USB UART",
		"usb/1-2/idVendor":  "2341",
		"usb/1-2/idProduct": "0043",

		"usb/1-1/1-1:1.0/ttyUSB0/uevent": "",
		"usb/1-2/1-2:1.0/uevent":         "",
		"platform/serial/uevent":         "",

		"tty/ttyUSB0/device":  "->usb/1-1/1-1:1.0/ttyUSB0",
		"tty/ttyACM0/device":  "->usb/1-2/1-2:1.0",
		"tty/rfcomm0/address": "84:2e:14:00:00:01",
		"tty/ttyS0/device":    "->platform/serial",
		"tty/ttyS0/type":      "4",
		"tty/ttyS1/device":    "->platform/serial",
		"tty/ttyS1/type":      "0",
		"tty/tty1/dev":        "4:1",
	}), "/dev")
	want := []Description{
		{Name: "/dev/rfcomm0", Product: "Bluetooth 84:2E:14:00:00:01", Hint: "may be a Unicorn"},
		{Name: "/dev/ttyACM0", VendorID: "2341", ProductID: "0043"},
		{Name: "/dev/ttyS0"},
		{"/dev/ttyUSB0", "FT231X USB UART", "0403", "6015", "may be an OpenBCI dongle"},
	}
	if got := annotate(ports); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
}

func TestListNeitherOpensAPortNorSendsToIt(t *testing.T) {
	port, board := openQuiet(t)
	port.Close()
	watcher, err := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	if err != nil {
		t.Skip("opening cannot be watched:", err)
	}
	defer unix.Close(watcher)
	if _, err := unix.InotifyAddWatch(watcher, board.Port(), unix.IN_OPEN); err != nil {
		t.Fatal(err)
	}
	opened := func() bool {
		n, _ := unix.Read(watcher, make([]byte, 1024))
		return n > 0
	}

	dev := t.TempDir()
	name := filepath.Join(dev, "ttyS0")
	if err := os.Symlink(board.Port(), name); err != nil {
		t.Fatal(err)
	}
	ports, err := portsIn(sysfs(t, map[string]string{"tty/ttyS0/device": "->tty"}), dev)
	if err != nil || len(ports) != 1 || ports[0].Name != name {
		t.Fatalf("listed %q, %v", ports, err)
	}
	if opened() || len(board.Received()) > 0 {
		t.Errorf("listing opened the port, and sent %q", board.Received())
	}
	if port, err = Open(name); err != nil {
		t.Fatal(err)
	}
	defer port.Close()
	if !opened() {
		t.Error("the watch does not notice an opening")
	}
}

func TestLatencyTimer(t *testing.T) {
	port, board := openQuiet(t)
	device, err := filepath.EvalSymlinks(board.Port())
	if err != nil {
		t.Fatal(err)
	}
	name := filepath.Join(filepath.Base(device), "device", "latency_timer")

	if warning := port.shortenLatency(sysfs(t, nil)); warning != "" {
		t.Errorf("with no timer: %s", warning)
	}
	class := sysfs(t, map[string]string{"tty/" + name: "16"})
	timer := filepath.Join(class, name)
	if warning := port.shortenLatency(class); warning != "" || attribute(timer) != "1" {
		t.Errorf("the timer is %s: %s", attribute(timer), warning)
	}
	if warning := latencyWarning("/dev/ttyUSB0", timer); warning != "" {
		t.Errorf("with a short timer: %s", warning)
	}
	timer = filepath.Join(sysfs(t, map[string]string{"tty/" + name: "16"}), name)
	warning := latencyWarning("/dev/ttyUSB0", timer)
	if !strings.Contains(warning, "is 16 ms") || !strings.Contains(warning, "sudo tee "+timer) {
		t.Errorf("with a timer that stays long: %q", warning)
	}
}
