package inject

import (
	"bufio"
	"fmt"
	"image"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/godbus/dbus/v5"
)

// mockPortal has the methods' signatures as the portal's XML gives them, and the bus's library refuses
// a call that does not fit.
type mockPortal struct {
	bus               *dbus.Conn
	calls             list[string]
	response, devices atomic.Uint32
	isEnded           atomic.Bool
}

const mockSession = "/org/freedesktop/portal/desktop/session/1_1/fovea"

func newMockPortal(t *testing.T) *mockPortal {
	if _, err := exec.LookPath("dbus-daemon"); err != nil {
		t.Skip("dbus-daemon is not installed")
	}
	daemon := exec.Command("dbus-daemon", "--config-file", busConfig(t), "--nofork", "--print-address")
	daemon.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	output := must(daemon.StdoutPipe())
	must(0, daemon.Start())
	t.Cleanup(func() { _, _ = daemon.Process.Kill(), daemon.Wait() })
	address := strings.TrimSpace(must(bufio.NewReader(output).ReadString('\n')))
	for name, value := range map[string]string{
		"DBUS_SESSION_BUS_ADDRESS": address, "DISPLAY": "", "WAYLAND_DISPLAY": "none",
		"XDG_CACHE_HOME": t.TempDir(),
	} {
		t.Setenv(name, value)
	}
	m := &mockPortal{bus: must(dbus.Connect(address))}
	t.Cleanup(func() { _ = m.bus.Close() })
	m.devices.Store(3)
	must(m.bus.RequestName(portalName, dbus.NameFlagDoNotQueue))
	type path = dbus.ObjectPath
	must(0, m.bus.ExportMethodTable(map[string]any{
		"CreateSession": func(with options) (path, *dbus.Error) {
			return m.respond("CreateSession", mockSession, with, 0, "session_handle", mockSession)
		},
		"SelectDevices": func(session path, with options) (path, *dbus.Error) {
			return m.respond("SelectDevices", session, with, 0)
		},
		"Start": m.start,
		"NotifyKeyboardKeysym": func(session path, _ options, key int32, state uint32) *dbus.Error {
			return m.note(session, "key %#x %d", key, state)
		},
		"NotifyPointerButton": func(session path, _ options, button int32, state uint32) *dbus.Error {
			return m.note(session, "button %d %d", button, state)
		},
		"NotifyPointerAxisDiscrete": func(session path, _ options, axis uint32, steps int32) *dbus.Error {
			return m.note(session, "axis %d %d", axis, steps)
		},
		"NotifyPointerMotionAbsolute": func(
			session path, _ options, node uint32, x, y float64,
		) *dbus.Error {
			return m.note(session, "stream %d %g %g", node, x, y)
		},
	}, "/org/freedesktop/portal/desktop", "org.freedesktop.portal.RemoteDesktop"))
	must(0, m.bus.ExportMethodTable(map[string]any{
		"SelectSources": func(session path, with options) (path, *dbus.Error) {
			return m.respond("SelectSources", session, with, 0)
		},
	}, "/org/freedesktop/portal/desktop", "org.freedesktop.portal.ScreenCast"))
	return m
}

// busConfig names no services, so that the bus cannot start a real portal.
func busConfig(t *testing.T) string {
	dir := t.TempDir()
	must(0, os.WriteFile(dir+"/bus.xml", []byte(`<busconfig><listen>unix:dir=`+dir+`</listen>
		<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
		</policy></busconfig>`), 0o600))
	return dir + "/bus.xml"
}

func (m *mockPortal) start(
	session dbus.ObjectPath, _ string, with options,
) (dbus.ObjectPath, *dbus.Error) {
	type pair struct{ X, Y int32 }
	type stream struct {
		Node       uint32
		Properties options
	}
	monitor := func(node uint32, x int32) stream {
		return stream{node, options{
			"position": dbus.MakeVariant(pair{x, 0}), "size": dbus.MakeVariant(pair{1920, 1080}),
		}}
	}
	return m.respond("Start", session, with, m.response.Load(), "devices", m.devices.Load(),
		"restore_token", "kept", "streams", []stream{monitor(41, 0), monitor(42, 1920), {43, options{}}})
}

// respond signals before the call returns, as the portal may, and behind another request's refusal.
func (m *mockPortal) respond(name string, session dbus.ObjectPath, with options, response uint32,
	pairs ...any,
) (dbus.ObjectPath, *dbus.Error) {
	handle := dbus.ObjectPath(fmt.Sprint("/org/freedesktop/portal/desktop/request/1_1/",
		with["handle_token"].Value()))
	delete(with, "handle_token")
	results := options{}
	for pair := range slices.Chunk(pairs, 2) {
		results[pair[0].(string)] = dbus.MakeVariant(pair[1])
	}
	failure := m.note(session, "%s %v", name, with)
	must(0, m.bus.Emit(handle+"x", "org.freedesktop.portal.Request.Response", uint32(2), options{}))
	must(0, m.bus.Emit(handle, "org.freedesktop.portal.Request.Response", response, results))
	return handle, failure
}

func (m *mockPortal) note(session dbus.ObjectPath, format string, values ...any) *dbus.Error {
	if session != mockSession || m.isEnded.Load() {
		return dbus.NewError("org.freedesktop.DBus.Error.AccessDenied", []any{"Invalid session"})
	}
	m.calls.add(fmt.Sprintf(format, values...))
	return nil
}

func TestThePortalIsCalledAsItsInterfaceSays(t *testing.T) {
	m := newMockPortal(t)
	u := newUser(t)
	u.Strike(Stroke{MoveTo: &image.Point{2000, 5}, Press: chord("ctrl+right-button"), Text: "ж"})
	u.Strike(Stroke{Press: chord("wheel-up+wheel-down+wheel-left+wheel-right")})
	u.Strike(Stroke{MoveTo: &image.Point{0, 1080}, Press: chord("left-button")})
	await(t, "a refusal", func() bool { return len(u.refusals.all()) == 1 })
	u.holdUntil(t, chord("up"), "a key",
		func() bool { return slices.Contains(m.calls.all(), "key 0xff52 1") })
	u.Close()
	newUser(t)
	const create = `CreateSession map[session_handle_token:"fovea"]`
	const sources = "SelectSources map[multiple:true types:@u 1]"
	want := []string{
		create, "SelectDevices map[persist_mode:@u 2 types:@u 3]", sources, "Start map[]",
		"stream 42 80 5", "key 0xffe3 1", "button 273 1", "button 273 0", "key 0xffe3 0",
		"key 0x1000436 1", "key 0x1000436 0", "axis 0 -1", "axis 0 1", "axis 1 -1", "axis 1 1",
		"key 0xff52 1", "key 0xff52 0",
		create, `SelectDevices map[persist_mode:@u 2 restore_token:"kept" types:@u 3]`,
		sources, "Start map[]",
	}
	if got := m.calls.all(); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestAPortalThatRefusesOrEndsIsToldOf(t *testing.T) {
	m := newMockPortal(t)
	u := newUser(t)
	m.isEnded.Store(true)
	await(t, "an alarm", func() bool { return u.Hold("a", chord("up")) != nil })
	u.Close()
	m.isEnded.Store(false)
	for _, c := range []struct {
		change func()
		want   string
	}{
		{func() { m.devices.Store(2) }, "did not grant both"},
		{func() { m.response.Store(1) }, "it refused: allow remote control"},
		{func() { must(m.bus.ReleaseName(portalName)) }, "CreateSession fails"},
	} {
		c.change()
		if _, err := Open(nil, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
