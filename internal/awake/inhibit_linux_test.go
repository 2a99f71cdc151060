package awake

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"
	"github.com/jezek/xgb"
	"github.com/jezek/xgb/screensaver"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

const holderVariable = "AWAKE_TEST_HOLDER"

func TestMain(m *testing.M) {
	if os.Getenv(holderVariable) != "" {
		fmt.Println(Inhibit(true).Screen)
		_, _ = io.Copy(io.Discard, os.Stdin)
		return
	}
	xvfbtest.Main(m)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// startChild returns a process's first line, and what kills it.
func startChild(t *testing.T, child *exec.Cmd) (line string, kill func()) {
	output := must(child.StdoutPipe())
	must(child.StdinPipe())
	child.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	kill = sync.OnceFunc(func() {
		_ = child.Process.Kill()
		_ = child.Wait()
	})
	t.Cleanup(kill)
	return strings.TrimSpace(must(bufio.NewReader(output).ReadString('\n'))), kill
}

// desktop is a private bus with the three services, and the private X server.
type desktop struct {
	bus    *dbus.Conn
	server *xgb.Conn

	mutex   sync.Mutex
	callers []dbus.Sender
	locks   []*os.File // our ends of logind's pipes
	given   []*os.File
}

func newDesktop(t *testing.T) *desktop {
	xvfbtest.Do(t, func() {}) // skips without Xvfb
	if _, err := exec.LookPath("dbus-daemon"); err != nil {
		t.Skip("dbus-daemon is not installed")
	}
	address, _ := startChild(t, exec.Command("dbus-daemon", "--session", "--nofork", "--print-address",
		"--address=unix:dir="+t.TempDir()))
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", address)
	t.Setenv("DBUS_SYSTEM_BUS_ADDRESS", address)
	d := &desktop{bus: must(dbus.Connect(address)), server: must(xgb.NewConn())}
	t.Cleanup(func() {
		_ = d.bus.Close()
		d.server.Close()
	})
	serve := func(name, path, face string, method any) {
		must(d.bus.RequestName(name, dbus.NameFlagDoNotQueue))
		must(0, d.bus.ExportMethodTable(map[string]any{"Inhibit": method}, dbus.ObjectPath(path), face))
	}
	const free = "org.freedesktop."
	serve(free+"ScreenSaver", "/org/freedesktop/ScreenSaver", free+"ScreenSaver", d.giveCookie)
	serve(free+"PowerManagement", "/org/freedesktop/PowerManagement/Inhibit",
		free+"PowerManagement.Inhibit", d.giveCookie)
	serve(free+"login1", "/org/freedesktop/login1", free+"login1.Manager", d.giveLock)
	must(0, screensaver.Init(d.server))
	must(0, xproto.SetScreenSaverChecked(d.server, 1, 0, xproto.BlankingPreferred, 0).Check())
	return d
}

func (d *desktop) giveCookie(caller dbus.Sender, _, _ string) (uint32, *dbus.Error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.callers = append(d.callers, caller)
	return uint32(len(d.callers)), nil
}

func (d *desktop) giveLock(what, _, _, mode string) (dbus.UnixFD, *dbus.Error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	ours, theirs, err := os.Pipe()
	if err != nil || what != "idle:sleep" || mode != "block" {
		return 0, &dbus.ErrMsgInvalidArg
	}
	d.locks, d.given = append(d.locks, ours), append(d.given, theirs)
	return dbus.UnixFD(theirs.Fd()), nil
}

// held counts the requests whose maker is still on the bus, or still has the lock open.
func (d *desktop) held() (count int) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for _, file := range d.given {
		_ = file.Close()
	}
	for _, caller := range d.callers {
		var isThere bool
		must(0, d.bus.BusObject().Call("org.freedesktop.DBus.NameHasOwner", 0, caller).Store(&isThere))
		if isThere {
			count++
		}
	}
	for _, lock := range d.locks {
		_ = lock.SetReadDeadline(time.Now().Add(10 * time.Millisecond))
		if _, err := lock.Read(make([]byte, 1)); os.IsTimeout(err) {
			count++
		}
	}
	return count
}

func (d *desktop) isBlanked() bool {
	root := xproto.Drawable(xproto.Setup(d.server).DefaultScreen(d.server).Root)
	return must(screensaver.QueryInfo(d.server, root).Reply()).State == screensaver.StateOn
}

func TestAwakeUntilClosedOrKilled(t *testing.T) {
	slow.Test(t)
	d := newDesktop(t)
	for name, hold := range map[string]func() (end func()){
		"closed": func() func() {
			i := Inhibit(true)
			return func() { _ = i.Close() }
		},
		"killed": func() func() {
			holder := exec.Command(os.Args[0])
			holder.Env = append(os.Environ(), holderVariable+"=1")
			_, kill := startChild(t, holder)
			return kill
		},
	} {
		end := hold()
		time.Sleep(1500 * time.Millisecond) // the saver's time-out is 1 s
		if d.held() != 3 || d.isBlanked() {
			t.Errorf("before it is %s: %d requests, and blanked is %t", name, d.held(), d.isBlanked())
		}
		end()
		for start := time.Now(); d.held() > 0 || !d.isBlanked(); time.Sleep(20 * time.Millisecond) {
			if time.Since(start) > 10*time.Second {
				t.Fatalf("once %s: %d requests, and blanked is %t", name, d.held(), d.isBlanked())
			}
		}
	}
}

func TestWithNoWindowTheScreenMaySleep(t *testing.T) {
	d := newDesktop(t)
	i := Inhibit(false)
	defer i.Close()
	if i.Screen != nil || !slices.Equal(i.Computer, []string{"the desktop", "logind"}) || d.held() != 2 {
		t.Errorf("got %+v, and %d requests", i, d.held())
	}
}

func TestABusThatNeverAnswersIsGivenUp(t *testing.T) {
	slow.Test(t)
	path := filepath.Join(t.TempDir(), "bus")
	defer must(net.Listen("unix", path)).Close()
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+path)
	t.Setenv("DISPLAY", "")
	i := Inhibit(true)
	defer i.Close()
	if i.Screen != nil || i.Computer != nil {
		t.Errorf("got %+v", i)
	}
}
