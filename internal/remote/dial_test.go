package remote

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"fovea/internal/remote/stage"
	"fovea/internal/remote/wire"
	"fovea/internal/testutil/errtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func listen(t *testing.T) net.Listener {
	listener, err := stage.Listen("127.0.0.1:0", secret)
	check(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener
}

// serve starts a host that never draws.
func serve(t *testing.T) (address string) {
	listener := listen(t)
	t.Cleanup(stage.Open(listener, secret, desktop, 0).Close)
	return listener.Addr().String()
}

func dial(t *testing.T, address, secret string) (*Host, error) {
	start := time.Now()
	h, err := Dial(t.Context(), address, secret, func() time.Duration { return time.Since(start) })
	if err == nil {
		t.Cleanup(func() { h.Close() })
	}
	return h, err
}

func TestOneControllerAtATimeAndOnlyWithTheSecret(t *testing.T) {
	address := serve(t)
	first, err := dial(t, address, secret)
	check(t, err)
	if status := first.Status(); status.Viewing != desktop || status.RefreshHz != 0 {
		t.Errorf("the first status is %+v", status)
	}
	_, err = dial(t, address, secret+"!")
	errtest.Says(t, err, "the secret is wrong")
	_, err = dial(t, address, secret)
	errtest.Says(t, err, "already controlled")
	check(t, first.Status().Err)

	check(t, first.Close())
	_, err = dial(t, address, secret)
	check(t, err)
}

func TestDialNamesTheCause(t *testing.T) {
	gone := listen(t)
	gone.Close()
	_, err := dial(t, gone.Addr().String(), secret)
	errtest.Says(t, err, "start the host program")
	_, err = dial(t, gone.Addr().String(), "")
	errtest.Says(t, err, "FOVEA_OVERLAY_SECRET")
	_, err = dial(t, "7420", secret)
	errtest.Says(t, err, "HOST:PORT")

	const hello = `{"type":"hello","version":1,"challenge":"x"}` + "\n"
	for words, says := range map[string]string{
		"speaks version 2":         `{"type":"hello","version":2}` + "\n",
		"does not greet like":      "220 mail is ready\r\n",
		"does not know the secret": hello + `{"type":"welcome","proof":"00"}` + "\n",
		"plain [2Jtext":            hello + `{"type":"error","message":"plain\u001b[2Jtext"}` + "\n",
	} {
		impostor := listen(t)
		go func() {
			if conn, err := impostor.Accept(); err == nil {
				defer conn.Close()
				fmt.Fprint(conn, says)
				_, _ = io.Copy(io.Discard, conn)
			}
		}()
		_, err = dial(t, impostor.Addr().String(), secret)
		errtest.Says(t, err, words)
	}

	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err = Dial(ctx, listen(t).Addr().String(), secret, func() time.Duration { return 0 })
	errtest.Says(t, err, "deadline exceeded")
}

func TestHostRefusesWhatBreaksTheProtocol(t *testing.T) {
	const hello = `{"type":"hello","version":1,"proof":"PROOF"}` + "\n"
	address := serve(t)
	for name, c := range map[string]struct{ sent, code, words string }{
		"no hello":       {`{"type":"state","trial":1}`, "secret", "hello first"},
		"no proof":       {`{"type":"hello","version":1}`, "secret", "wrong"},
		"other version":  {`{"type":"hello","version":2,"proof":"PROOF"}`, "version", "version 1"},
		"a browser":      {"GET / HTTP/1.1\r", "message", "one JSON object"},
		"huge greeting":  {strings.Repeat(" ", 1<<20), "message", "limit of 1024 bytes"},
		"huge message":   {hello + strings.Repeat(" ", 49<<20), "message", "limit of 50331648 bytes"},
		"unknown type":   {hello + `{"type":"dance"}`, "message", `"dance"`},
		"wrong field":    {hello + `{"type":"state","trial":"one"}`, "message", "trial"},
		"negative trial": {hello + `{"type":"state","trial":-1}`, "message", "no trial -1"},
	} {
		t.Run(name, func(t *testing.T) {
			conn, err := net.Dial("tcp", address)
			check(t, err)
			defer conn.Close()
			var got struct{ Type, Challenge, Code, Message string }
			lines := json.NewDecoder(bufio.NewReader(conn))
			check(t, lines.Decode(&got))
			proof := wire.Controller.Prove(secret, got.Challenge)
			_, err = fmt.Fprintln(conn, strings.Replace(c.sent, "PROOF", proof, 1))
			check(t, err)
			for got.Type != "error" {
				check(t, lines.Decode(&got))
			}
			if got.Code != c.code || !strings.Contains(got.Message, c.words) {
				t.Errorf("got %+v", got)
			}
		})
	}
	_, err := dial(t, address, secret)
	check(t, err)
}
