package stage

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"fovea/internal/monotonic"
	"fovea/internal/remote/wire"
)

const (
	maxConnections   = 16
	greetingPatience = 3 * time.Second
	// seatPatience lets a controller connect again before its last connection is seen to have closed.
	seatPatience = 500 * time.Millisecond
	acceptRetry  = 100 * time.Millisecond
	// farewell is how long a peer has to read an error. Closing on unread input would reset the
	// connection, and the error could be lost.
	farewell = time.Second
)

// server lets one controller in at a time.
type server struct {
	secret string
	watch  monotonic.Stopwatch
	seat   chan struct{}

	mutex  sync.Mutex // held only to copy
	link   *link
	orders orders
	status wire.Status
}

// orders are the controller's latest.
type orders struct {
	state wire.State
	heard time.Duration
	next  *performance // until the render thread takes it
}

func (s *server) now() time.Duration { return s.watch.Elapsed() }

func (s *server) takeOrders() (*link, orders) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	taken := s.orders
	s.orders.next = nil
	return s.link, taken
}

func (s *server) setLink(l *link) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.link, s.orders = l, orders{}
}

func (s *server) setStatus(status wire.Status) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.status = status
}

func (s *server) latestStatus() wire.Status {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.status
}

func (s *server) serve(ctx context.Context, listener net.Listener) {
	var running sync.WaitGroup
	defer running.Wait()
	running.Go(func() {
		<-ctx.Done()
		listener.Close()
	})
	room := make(chan struct{}, maxConnections)
	for ctx.Err() == nil {
		room <- struct{}{}
		conn, err := listener.Accept()
		if err != nil {
			<-room
			select { // the host may be out of file descriptors for a while
			case <-ctx.Done():
			case <-time.After(acceptRetry):
			}
			continue
		}
		running.Go(func() {
			defer func() { <-room }()
			s.attend(ctx, conn)
		})
	}
}

func (s *server) attend(ctx context.Context, conn net.Conn) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	peer := wire.NewConn(conn)
	err := contained(func() error { return s.admit(conn, peer) })
	if refusal, isRefusal := errors.AsType[*wire.Error](err); isRefusal {
		defer time.AfterFunc(farewell, func() { conn.Close() }).Stop()
		if peer.Write(wire.TypeError, refusal) == nil {
			_, _ = io.Copy(io.Discard, conn) // it ends with the connection, one way or another
		}
	}
}

// contained keeps a fault in the network's goroutines from ending the host's process.
func contained(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			message := fmt.Sprintf("a fault in the overlay: %v", cause)
			err = &wire.Error{Code: wire.CodeMessage, Message: message}
		}
	}()
	return work()
}

func (s *server) admit(conn net.Conn, peer *wire.Conn) error {
	timeout := time.AfterFunc(greetingPatience, func() { conn.Close() })
	hello, err := s.challenge(peer)
	timeout.Stop()
	if err != nil {
		return err
	}
	select {
	case s.seat <- struct{}{}:
		defer func() { <-s.seat }()
	case <-time.After(seatPatience):
		return &wire.Error{
			Code: wire.CodeBusy, Message: "it is already controlled: end the other controller first",
		}
	}
	welcome := wire.Greeting{Version: wire.Version, Proof: wire.Host.Prove(s.secret, hello.Challenge)}
	if err := peer.Write(wire.TypeWelcome, welcome); err != nil {
		return err
	}
	if err := peer.Write(wire.TypeStatus, s.latestStatus()); err != nil {
		return err
	}
	return s.obey(conn, peer)
}

// challenge returns the hello of a peer that knows the secret.
func (s *server) challenge(peer *wire.Conn) (hello wire.Greeting, err error) {
	ours := wire.Greeting{Version: wire.Version, Challenge: rand.Text()}
	if err := peer.Write(wire.TypeHello, ours); err != nil {
		return hello, err
	}
	kind, err := peer.Read(wire.MaxGreetingBytes)
	if err == nil {
		err = peer.Decode(&hello)
	}
	switch {
	case err != nil:
	case kind != wire.TypeHello:
		err = &wire.Error{Code: wire.CodeSecret, Message: "the secret is not proved: send a hello first"}
	case hello.Version != wire.Version:
		err = &wire.Error{Code: wire.CodeVersion, Message: fmt.Sprintf("the host speaks version %d of the "+
			"protocol, not %d: use a controller of the same release", wire.Version, hello.Version)}
	case !wire.Controller.HasProved(s.secret, ours.Challenge, hello.Proof):
		err = &wire.Error{
			Code: wire.CodeSecret, Message: "the secret is wrong: use the one that the host was started with",
		}
	}
	return hello, err
}
