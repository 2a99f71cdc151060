package awake

import (
	"context"
	"syscall"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	application = "Fovea"
	reason      = "A participant is connected"

	// patience is for a bus or a service that does not answer.
	patience = time.Second
)

// Inhibit asks for the computer to stay awake, and perhaps the screen too. No one way works on every
// desktop, so it tries them all.
func Inhibit(screenToo bool) *Inhibitor {
	i := new(Inhibitor)
	if screenToo {
		if release, err := SuspendScreenSaver(); err == nil {
			i.Screen, i.releases = append(i.Screen, "the X server"), append(i.releases, release)
		}
	}
	i.askDesktop(screenToo)
	i.askLogind()
	return i
}

// connect returns nil if there is no such bus. Its services drop our requests when we leave it.
func (i *Inhibitor) connect(open func(...dbus.ConnOption) (*dbus.Conn, error)) *dbus.Conn {
	bus, err := open()
	if err != nil {
		return nil
	}
	leave := func() { _ = bus.Close() } // there is nothing to be done about a failure
	defer time.AfterFunc(patience, leave).Stop()
	if bus.Auth(nil) != nil || bus.Hello() != nil {
		leave()
		return nil
	}
	i.releases = append(i.releases, leave)
	return bus
}

// inhibit calls a service's method of that name.
func inhibit(service dbus.BusObject, face string, answer any, arguments ...any) (isGranted bool) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	call := service.CallWithContext(ctx, face+".Inhibit", dbus.FlagNoAutoStart, arguments...)
	return call.Store(answer) == nil
}

func (i *Inhibitor) askDesktop(screenToo bool) {
	const saver, power = "org.freedesktop.ScreenSaver", "org.freedesktop.PowerManagement"
	bus := i.connect(dbus.SessionBusPrivateNoAutoStartup)
	if bus == nil {
		return
	}
	var cookie uint32
	service := bus.Object(saver, "/org/freedesktop/ScreenSaver")
	if screenToo && inhibit(service, saver, &cookie, application, reason) {
		i.Screen = append(i.Screen, "the desktop")
	}
	service = bus.Object(power, "/org/freedesktop/PowerManagement/Inhibit")
	if inhibit(service, power+".Inhibit", &cookie, application, reason) {
		i.Computer = append(i.Computer, "the desktop")
	}
}

// askLogind takes a lock that lasts as long as its file is open.
func (i *Inhibitor) askLogind() {
	const login = "org.freedesktop.login1"
	bus := i.connect(dbus.SystemBusPrivate)
	if bus == nil {
		return
	}
	service := bus.Object(login, "/org/freedesktop/login1")
	for _, what := range []string{"idle:sleep", "idle"} { // a remote user may block only the second
		var lock dbus.UnixFD
		if inhibit(service, login+".Manager", &lock, what, application, reason, "block") {
			i.Computer = append(i.Computer, "logind")
			i.releases = append(i.releases, func() { _ = syscall.Close(int(lock)) })
			return
		}
	}
}
