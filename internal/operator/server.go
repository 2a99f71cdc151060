package operator

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"sync"
	"time"

	"fovea/internal/control"
)

// DefaultAddress is a free port that only this computer can reach.
const DefaultAddress = "127.0.0.1:0"

// Server is the page's HTTP server.
type Server struct {
	// URL is the page's address. Whoever knows it is the operator.
	URL string
	// IsExposed is true when other computers can reach the page.
	IsExposed bool

	controller *control.Controller
	log        *slog.Logger
	http       *http.Server
	ctx        context.Context
	stop       context.CancelFunc
	sockets    chan struct{} // holds one value for each open WebSocket
	workers    sync.WaitGroup
}

// Listen serves a controller's page at an address, under a new secret, until [Server.Close].
func Listen(address string, c *control.Controller, log *slog.Logger) (*Server, error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return nil, fmt.Errorf("%.60q is no address: give one such as 127.0.0.1:8080", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("serving the operator's page: %w", err)
	}
	bound := listener.Addr().(*net.TCPAddr)
	if bound.IP.IsUnspecified() {
		if host, err = os.Hostname(); err != nil {
			host = "localhost"
		}
	}
	access := access{rand.Text(), host, fmt.Sprint(bound.Port), !bound.IP.IsLoopback()}
	s := &Server{
		URL:       fmt.Sprintf("http://%s/%s/", net.JoinHostPort(host, access.port), access.secret),
		IsExposed: access.isExposed, controller: c, log: log, sockets: make(chan struct{}, maxSockets),
	}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.http = &http.Server{
		Handler: access.guard(s.routes()), BaseContext: func(net.Listener) context.Context { return s.ctx },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 30 * time.Second, IdleTimeout: time.Minute,
		MaxHeaderBytes: maxHeaderBytes, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelError),
	}
	s.workers.Go(func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error("the page is no longer served", "error", err)
		}
	})
	return s, nil
}

// Close lets answers that are under way go out, and ends every connection.
func (s *Server) Close() error {
	s.stop()
	patience, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	err := s.http.Shutdown(patience)
	if errors.Is(err, context.DeadlineExceeded) {
		err = s.http.Close()
	}
	s.workers.Wait()
	for range maxSockets { // the server does not wait for connections that it has handed over
		s.sockets <- struct{}{}
	}
	return err
}
