package xvfbtest

import (
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/jezek/xgb/xproto"
	"github.com/jezek/xgb/xtest"

	"fovea/internal/xconn"
)

// Kind is what runs on a [Screen] beside the test's own windows.
type Kind string

// The kinds of desktop.
const (
	Bare    Kind = "bare"
	Openbox Kind = "openbox"
	Picom   Kind = "picom" // with Openbox
)

// Kinds lists them all.
var Kinds = []Kind{Bare, Openbox, Picom}

// Screen is a private X server of one test.
type Screen struct {
	xconn.Conn
	Size image.Point
	t    testing.TB
}

// NewScreen points DISPLAY at a new Xvfb, which takes any further arguments, until the test ends. It
// skips the test if a program is missing, and needs no [Main].
func NewScreen(t testing.TB, kind Kind, width, height int, arguments ...string) *Screen {
	t.Helper()
	need(t, "Xvfb")
	setenv := func(key, value string) error { t.Setenv(key, value); return nil }
	stop, err := startServer(setenv, "Xvfb",
		append([]string{"-screen", "0", fmt.Sprintf("%dx%dx24", width, height)}, arguments...)...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	s := &Screen{Conn: connect(t), Size: image.Pt(width, height), t: t}
	t.Cleanup(s.Close)
	if err := xtest.Init(s.Conn.Conn); err != nil {
		t.Fatal(err)
	}
	if kind != Bare {
		startOpenbox(t, "")
	}
	if kind == Picom {
		s.StartPicom()
	}
	return s
}

// StartPicom starts a compositor, with any further arguments. Calling stop kills it before the test
// ends.
func (s *Screen) StartPicom(arguments ...string) (stop func()) {
	s.t.Helper()
	kill := startClient(s.t, "picom", append([]string{"--config", os.DevNull}, arguments...)...)
	isRunning := func() bool {
		owner, err := xproto.GetSelectionOwner(s.Conn.Conn, s.Atom("_NET_WM_CM_S0")).Reply()
		return err == nil && owner.Owner != xproto.WindowNone
	}
	Await(s.t, "picom to start", isRunning)
	return func() {
		kill()
		Await(s.t, "picom to end", func() bool { return !isRunning() })
	}
}

// Picture returns what the whole screen shows.
func (s *Screen) Picture() *image.RGBA {
	s.t.Helper()
	reply, err := xproto.GetImage(s.Conn.Conn, xproto.ImageFormatZPixmap, xproto.Drawable(s.Root), 0, 0,
		uint16(s.Size.X), uint16(s.Size.Y), 0xffffffff).Reply()
	if err != nil {
		s.t.Fatal(err)
	}
	pix := reply.Data
	for i := 0; i < len(pix); i += 4 {
		pix[i], pix[i+2], pix[i+3] = pix[i+2], pix[i], 255
	}
	return &image.RGBA{Pix: pix, Stride: 4 * s.Size.X, Rect: image.Rectangle{Max: s.Size}}
}

// Await fails the test unless a condition comes to hold.
func Await(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > startTimeout {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func need(t testing.TB, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed: run scripts/setup.sh test", program)
	}
}

func connect(t testing.TB) xconn.Conn {
	t.Helper()
	server, err := xconn.Open()
	if err != nil {
		t.Fatal(err)
	}
	return server
}

// startClient runs a program on DISPLAY until the test ends, or until kill is called.
func startClient(t testing.TB, program string, arguments ...string) (kill func()) {
	t.Helper()
	need(t, program)
	client := exec.Command(program, arguments...)
	client.Env, client.SysProcAttr = append(os.Environ(), "HOME="+t.TempDir()), endWithParent()
	if err := client.Start(); err != nil {
		t.Fatal(err)
	}
	kill = sync.OnceFunc(func() {
		_ = client.Process.Kill()
		_ = client.Wait()
	})
	t.Cleanup(kill)
	return kill
}

func startOpenbox(t testing.TB, rules string) {
	t.Helper()
	dir := t.TempDir()
	ready, settings := filepath.Join(dir, "ready"), filepath.Join(dir, "rc.xml")
	text := `<openbox_config xmlns="http://openbox.org/3.4/rc"><applications>` + rules +
		`</applications></openbox_config>`
	if err := os.WriteFile(settings, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	startClient(t, "openbox", "--sm-disable", "--config-file", settings, "--startup", "touch '"+ready+"'")
	Await(t, "Openbox to start", func() bool {
		_, err := os.Stat(ready)
		return err == nil
	})
}
