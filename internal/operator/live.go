package operator

import (
	"context"
	"encoding/binary"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"fovea/internal/quality"
)

const (
	livePeriod      = 100 * time.Millisecond
	qualityEvery    = 10 // periods
	maxMessageBytes = 4 << 10
	// A page that takes nothing for so long is cut off, and connects again when it can.
	writePatience = 10 * time.Second
)

// interest is what a page wants beyond the state.
type interest struct {
	Signal  bool   `json:"signal"`
	Channel string `json:"channel"`
}

// viewer is one page's WebSocket. It fetches what it sends, so nothing waits for a slow page.
type viewer struct {
	*Server
	socket   *websocket.Conn
	wants    atomic.Pointer[interest]
	revision int
	ticks    int
	tracer   quality.Tracer
	samples  []float32
	message  []byte
}

func (s *Server) live(w http.ResponseWriter, r *http.Request) {
	select {
	case s.sockets <- struct{}{}:
		defer func() { <-s.sockets }()
	default:
		http.Error(w, fmt.Sprintf("The limit of %d open pages is reached. Close one.", maxSockets),
			http.StatusTooManyRequests)
		return
	}
	socket, err := websocket.Accept(w, r, nil)
	if err != nil {
		return // Accept has answered
	}
	socket.SetReadLimit(maxMessageBytes)
	v := &viewer{Server: s, socket: socket, revision: -1}
	v.wants.Store(&interest{})
	ctx, cancel := context.WithCancel(s.ctx)
	heard := make(chan struct{})
	go func() {
		defer close(heard)
		defer cancel()
		v.listen(ctx)
	}()
	err = v.talk(ctx)
	if ctx.Err() == nil {
		s.log.Warn("a page was cut off", "error", err)
	}
	cancel()
	_ = socket.CloseNow()
	<-heard
}

func (v *viewer) listen(ctx context.Context) {
	for {
		var wants interest
		if wsjson.Read(ctx, v.socket, &wants) != nil {
			return
		}
		v.wants.Store(&wants)
	}
}

func (v *viewer) talk(ctx context.Context) error {
	ticker := time.NewTicker(livePeriod)
	defer ticker.Stop()
	for {
		if err := v.update(ctx); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
	}
}

func (v *viewer) update(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, writePatience)
	defer cancel()
	if state, revision := v.controller.State(); revision != v.revision {
		v.revision = revision
		if err := wsjson.Write(ctx, v.socket, map[string]any{"state": state}); err != nil {
			return err
		}
	}
	if err := wsjson.Write(ctx, v.socket, map[string]any{"live": v.controller.Live()}); err != nil {
		return err
	}
	wants, session := v.wants.Load(), v.controller.Session()
	if !wants.Signal || session == nil || !session.IsLive() {
		v.tracer, v.ticks = quality.Tracer{}, 0
		return nil
	}
	var stretch *quality.Stretch
	var rateHz float64
	v.samples = append(v.samples[:0], 0, float32(len(session.Info.Channels)))
	session.Signal.Read(func(_ *quality.Flow, recent *quality.Recent) {
		v.samples, rateHz = v.tracer.Append(v.samples, recent)
		if v.ticks%qualityEvery == 0 {
			stretch = new(recent.Copy())
		}
	})
	v.samples[0], v.ticks = float32(rateHz), v.ticks+1
	if stretch != nil {
		if err := wsjson.Write(ctx, v.socket,
			map[string]any{"quality": assess(stretch, wants.Channel)}); err != nil {
			return err
		}
	}
	if len(v.samples) == 2 {
		return nil
	}
	v.message, _ = binary.Append(v.message[:0], binary.LittleEndian, v.samples) // floats always encode
	return v.socket.Write(ctx, websocket.MessageBinary, v.message)
}
