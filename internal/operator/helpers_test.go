package operator

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"

	"fovea/decode"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
)

type quiet struct{}

func (quiet) Notice(string)                 {}
func (quiet) Alarm(string)                  {}
func (quiet) Progress(string, float64)      {}
func (quiet) Saved(string)                  {}
func (quiet) Decided(decode.Decision) error { return nil }
func (quiet) Finished(task.Result, bool)    {}

// serve starts a controller and its page on loopback.
func serve(t testing.TB, dataDir string) *Server {
	t.Setenv("DISPLAY", "")
	d := control.New(control.Options{
		DataDir: datadir.Dir(dataDir), Terminal: quiet{},
		Timing: func(*paradigm.Layout, string) paradigm.Timing { return paradigm.Timing{Cycles: 50} },
	})
	s, err := Listen(DefaultAddress, d, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	var serving sync.WaitGroup
	serving.Go(func() { _ = d.Serve(t.Context()) })
	t.Cleanup(func() {
		serving.Wait()
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

// ask makes a request, with a body unless that is nil, and with pairs of header names and values.
func ask(t testing.TB, url string, body any, headers ...string) (status int, text string) {
	method, data := http.MethodGet, []byte(nil)
	if body != nil {
		method = http.MethodPost
		data, _ = json.Marshal(body)
	}
	request, err := http.NewRequestWithContext(t.Context(), method, url, bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	data, _ = io.ReadAll(response.Body)
	return response.StatusCode, string(data)
}

func order(t testing.TB, s *Server, o control.Order) {
	t.Helper()
	if status, text := ask(t, s.URL+"api/order", o); status != http.StatusNoContent {
		t.Fatalf("%s: %d %s", o.Do, status, text)
	}
}

func await(t testing.TB, s *Server, what string, holds func(control.State, control.Live) bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		state, _ := s.controller.State()
		if holds(state, s.controller.Live()) {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s: %s, %s", what, state.Activity, state.Failure)
		}
	}
}

func connect(t testing.TB, s *Server, source string) {
	order(t, s, control.Order{Do: control.Connect, Setup: &setup.Setup{Source: source, Headless: true}})
	await(t, s, "the connection",
		func(state control.State, _ control.Live) bool { return state.Activity == control.Ready })
}

func watchSignal(ctx context.Context, t testing.TB, s *Server) *websocket.Conn {
	socket, _, err := websocket.Dial(ctx, strings.Replace(s.URL, "http", "ws", 1)+"api/live", nil)
	if err == nil {
		socket.SetReadLimit(-1)
		err = socket.Write(ctx, websocket.MessageText, []byte(`{"signal": true, "channel": "Oz"}`))
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = socket.CloseNow() })
	return socket
}
