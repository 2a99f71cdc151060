package browsertest

import (
	"encoding/json"
	"net"
	"sync/atomic"
	"testing"

	"fovea/paradigm"
)

// receiver stands at the far end of a UDP output or trigger, and counts what arrives.
type receiver struct {
	address       string
	all, commands atomic.Int64 // a command names a target other than idle
}

func listen(t *testing.T) *receiver {
	socket, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { socket.Close() })
	r := &receiver{address: socket.LocalAddr().String()}
	go func() {
		for datagram := make([]byte, 1000); ; r.all.Add(1) {
			n, _, err := socket.ReadFrom(datagram)
			if err != nil {
				return
			}
			message := struct{ Target string }{paradigm.Idle}
			if json.Unmarshal(datagram[:n], &message) != nil || message.Target != paradigm.Idle {
				r.commands.Add(1)
			}
		}
	}()
	return r
}
