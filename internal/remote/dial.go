package remote

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"time"

	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

const dialPatience = 5 * time.Second

// Dial takes control of the host at HOST:PORT. The context bounds only the dialling. Frames are stamped
// by now, which must run in real time and be safe to call from any goroutine.
func Dial(ctx context.Context, address, secret string, now func() time.Duration) (*Host, error) {
	if secret == "" {
		return nil, errors.New("an overlay host needs its secret: set FOVEA_OVERLAY_SECRET to the one " +
			"that the host was started with")
	}
	if _, _, err := net.SplitHostPort(address); err != nil {
		return nil, fmt.Errorf("%q is not an overlay host's address: give HOST:PORT, as the host prints it",
			address)
	}
	conn, err := (&net.Dialer{Timeout: dialPatience}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("no overlay host answers at %s (%w): start the host program, and check the "+
			"address that it prints", address, err)
	}
	return control(ctx, conn, secret, now)
}

func control(
	ctx context.Context, conn net.Conn, secret string, now func() time.Duration,
) (*Host, error) {
	h := &Host{
		address: conn.RemoteAddr().String(), conn: conn, wire: wire.NewConn(conn), now: now,
		frames: make(chan paradigm.Frame, frameQueue), wake: make(chan struct{}, 1),
		layouts: make(chan wire.Layout), loaded: make(chan wire.Loaded, 1), ended: make(chan struct{}),
	}
	ctx, cancel := context.WithTimeoutCause(ctx, dialPatience,
		errors.New("it does not answer: check the address, and that the host program is not suspended"))
	defer cancel()
	keep := context.AfterFunc(ctx, func() { conn.Close() })
	err := h.greet(secret)
	if err == nil {
		err = h.align()
	}
	if !keep() {
		err = context.Cause(ctx)
	}
	if err != nil {
		conn.Close()
		return nil, fmt.Errorf("the overlay host at %s cannot be used: %w", h.address, err)
	}
	h.running.Go(func() { h.end(h.send()) })
	h.running.Go(func() {
		defer close(h.frames)
		for {
			if _, err := h.receive(); err != nil {
				h.end(err)
				return
			}
		}
	})
	return h, nil
}

// greet proves the secret, and has the host prove it too: its frames decide what a robot does.
func (h *Host) greet(secret string) error {
	hello, err := h.readGreeting(wire.TypeHello)
	if err != nil {
		return err
	}
	if hello.Version != wire.Version {
		return fmt.Errorf("it speaks version %d of the protocol, and this program version %d: build both "+
			"from the same release", hello.Version, wire.Version)
	}
	reply := wire.Greeting{
		Version: wire.Version, Challenge: rand.Text(),
		Proof: wire.Controller.Prove(secret, hello.Challenge),
	}
	if err := h.wire.Write(wire.TypeHello, reply); err != nil {
		return err
	}
	welcome, err := h.readGreeting(wire.TypeWelcome)
	if err == nil && !wire.Host.HasProved(secret, reply.Challenge, welcome.Proof) {
		return errors.New("it does not know the secret: check that the address is your host's")
	}
	return err
}

func (h *Host) readGreeting(want string) (greeting wire.Greeting, err error) {
	kind, err := h.wire.Read(wire.MaxGreetingBytes)
	if err == nil && kind == wire.TypeError {
		return greeting, h.readError()
	}
	if err != nil || kind != want || h.wire.Decode(&greeting) != nil {
		return greeting, errors.New("what listens there does not greet like an overlay: check the " +
			"address that the host program prints")
	}
	return greeting, nil
}

// align relates the clocks before the first frame. The host's status arrives meanwhile.
func (h *Host) align() error {
	for range probesKept {
		err := h.probe()
		for kind := ""; err == nil && kind != wire.TypeProbe; {
			kind, err = h.receive()
		}
		if err != nil {
			return err
		}
	}
	return nil
}
