package inject

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/godbus/dbus/v5"

	"fovea/internal/atomicfile"
	"fovea/internal/keysym"
)

// The names and numbers are from xdg-desktop-portal's org.freedesktop.portal.RemoteDesktop.xml and
// ScreenCast.xml.
const (
	portalName    = "org.freedesktop.portal.Desktop"
	portalPath    = "/org/freedesktop/portal/desktop"
	remoteDesktop = "org.freedesktop.portal.RemoteDesktop"
	screenCast    = "org.freedesktop.portal.ScreenCast"
	portalRequest = "org.freedesktop.portal.Request"

	keyboardAndPointer uint32 = 1 | 2
	monitorSource      uint32 = 1
	untilRevoked       uint32 = 2
)

// evdevButtons is BTN_LEFT and its neighbours in linux/input-event-codes.h.
var evdevButtons = map[keysym.Key]int32{
	keysym.LeftButton: 0x110, keysym.RightButton: 0x111, keysym.MiddleButton: 0x112,
}

type options = map[string]dbus.Variant

// stream is a shared monitor. The portal places the pointer only within one. Its pictures are never
// read.
type stream struct {
	node   uint32
	bounds image.Rectangle
}

// portal sends input through the RemoteDesktop portal, whose session ends with the connection.
type portal struct {
	bus       *dbus.Conn
	responses chan *dbus.Signal
	session   dbus.ObjectPath
	streams   []stream
	movedTo   *image.Point
}

func openPortal() (backend, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err == nil {
		p := &portal{bus: bus, responses: make(chan *dbus.Signal, 16)}
		if err = p.start(); err == nil {
			return p, nil
		}
		p.close()
	}
	return nil, fmt.Errorf("on Wayland, keys go through the desktop's RemoteDesktop portal, and %w: "+
		"allow remote control when the desktop asks, or log in to an X11 session", err)
}

func (p *portal) start() error {
	ctx, cancel := context.WithTimeout(context.Background(), consentLimit)
	defer cancel()
	err := p.bus.Auth(nil)
	if err == nil {
		err = p.bus.Hello()
	}
	if err == nil {
		err = p.bus.AddMatchSignal(dbus.WithMatchSender(portalName), dbus.WithMatchInterface(portalRequest))
	}
	if err != nil {
		return fmt.Errorf("the session's bus fails (%w)", err)
	}
	p.bus.Signal(p.responses)
	defer p.bus.RemoveSignal(p.responses)
	created, err := p.request(ctx, remoteDesktop+".CreateSession",
		options{"session_handle_token": dbus.MakeVariant("fovea")})
	if err != nil {
		return err
	}
	// The XML has promised a path, and the portal sends a string.
	p.session = dbus.ObjectPath(fmt.Sprint(created["session_handle"].Value()))
	// Version 1 passes over the options that keep the consent.
	devices := options{
		"types": dbus.MakeVariant(keyboardAndPointer), "persist_mode": dbus.MakeVariant(untilRevoked),
	}
	if token := takeToken(); token != "" {
		devices["restore_token"] = dbus.MakeVariant(token)
	}
	if _, err := p.request(ctx, remoteDesktop+".SelectDevices", devices, p.session); err != nil {
		return err
	}
	sources := options{"types": dbus.MakeVariant(monitorSource), "multiple": dbus.MakeVariant(true)}
	if _, err := p.request(ctx, screenCast+".SelectSources", sources, p.session); err != nil {
		return err
	}
	started, err := p.request(ctx, remoteDesktop+".Start", options{}, p.session, "")
	if err != nil {
		return err
	}
	granted, _ := started["devices"].Value().(uint32)
	if granted&keyboardAndPointer != keyboardAndPointer {
		return errors.New("it did not grant both the keyboard and the pointer")
	}
	p.streams = readStreams(started["streams"])
	if token, isGiven := started["restore_token"].Value().(string); isGiven {
		keepToken(token)
	}
	return nil
}

// request calls a method whose last argument is options, and whose results come later, in a signal.
func (p *portal) request(
	ctx context.Context, method string, with options, before ...any,
) (options, error) {
	name := method[strings.LastIndexByte(method, '.')+1:]
	with["handle_token"] = dbus.MakeVariant("fovea" + name)
	var handle dbus.ObjectPath
	call := p.bus.Object(portalName, portalPath).CallWithContext(ctx, method, 0, append(before, with)...)
	if err := call.Store(&handle); err != nil {
		return nil, fmt.Errorf("its %s fails (%w)", name, err)
	}
	for {
		select {
		case <-ctx.Done():
			return nil, fmt.Errorf("it had no answer within %v", consentLimit)
		case signal, isConnected := <-p.responses:
			if !isConnected {
				return nil, errors.New("the session's bus has gone")
			}
			if signal.Path != handle || signal.Name != portalRequest+".Response" {
				continue
			}
			var response uint32
			var results options
			if dbus.Store(signal.Body, &response, &results) != nil || response != 0 {
				return nil, errors.New("it refused")
			}
			return results, nil
		}
	}
}

// readStreams leaves out those whose size is not told.
func readStreams(value dbus.Variant) (streams []stream) {
	var told []struct {
		Node       uint32
		Properties options
	}
	if value.Value() == nil || value.Store(&told) != nil {
		return nil
	}
	for _, s := range told {
		corner := readPair(s.Properties["position"])
		if size := readPair(s.Properties["size"]); size != (image.Point{}) {
			streams = append(streams, stream{s.Node, image.Rectangle{Min: corner, Max: corner.Add(size)}})
		}
	}
	return streams
}

func readPair(value dbus.Variant) image.Point {
	var pair struct{ X, Y int32 }
	if value.Value() == nil || value.Store(&pair) != nil {
		return image.Point{}
	}
	return image.Pt(int(pair.X), int(pair.Y))
}

// tokenFile is with the user's caches, since the consent is this desktop's and must not travel with
// data.
func tokenFile() (string, error) {
	caches, err := os.UserCacheDir()
	return filepath.Join(caches, "fovea", "portal-token"), err
}

// takeToken removes the token, which is good for one use. With none the desktop asks again, so neither
// it nor keepToken fails.
func takeToken() string {
	path, err := tokenFile()
	if err != nil {
		return ""
	}
	token, _ := os.ReadFile(path)
	_ = os.Remove(path)
	return string(token)
}

func keepToken(token string) {
	if path, err := tokenFile(); err == nil && os.MkdirAll(filepath.Dir(path), 0o700) == nil {
		_ = atomicfile.Write(path, []byte(token))
	}
}

func (p *portal) notify(method string, arguments ...any) error {
	ctx, cancel := context.WithTimeout(context.Background(), answerLimit)
	defer cancel()
	return broken(p.bus.Object(portalName,
		portalPath).CallWithContext(ctx, remoteDesktop+".Notify"+method, 0,
		append([]any{p.session, options{}}, arguments...)...).Err)
}

// resolve leaves it to the compositor to find the key.
func (*portal) resolve(key keysym.Key, _ bool) ([]input, error) {
	return []input{{Code: uint32(key)}}, nil
}

func (p *portal) send(in input, isDown bool) error {
	var state uint32
	if isDown {
		state = 1
	}
	switch {
	case in.Button == 0:
		return p.notify("KeyboardKeysym", int32(in.Code), state)
	case !in.Button.IsWheel():
		return p.notify("PointerButton", evdevButtons[in.Button], state)
	case !isDown:
		return nil
	}
	// Up, down, left and right are -1 and 1 on the axis 0, and then on the axis 1.
	notch := int32(in.Button - keysym.WheelUp)
	return p.notify("PointerAxisDiscrete", uint32(notch/2), notch%2*2-1)
}

func (p *portal) move(to image.Point) error {
	i := slices.IndexFunc(p.streams, func(s stream) bool { return to.In(s.bounds) })
	if i < 0 {
		return errors.New("the pointer's place is on no shared screen: share every screen when the " +
			"desktop asks")
	}
	p.movedTo = &to
	within := to.Sub(p.streams[i].bounds.Min)
	return p.notify("PointerMotionAbsolute", p.streams[i].node, float64(within.X), float64(within.Y))
}

func (p *portal) pointer() (image.Point, error) {
	if p.movedTo == nil {
		return image.Point{}, errors.New("on Wayland a drag needs a place to start: move the pointer first")
	}
	return *p.movedTo, nil
}

func (*portal) hasOwnFocus() bool         { return false }
func (*portal) isOwnAt(*image.Point) bool { return false }
func (*portal) rest() error               { return nil }
func (p *portal) close()                  { _ = p.bus.Close() }
