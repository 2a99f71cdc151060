package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os/exec"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

const idleLine = `{"time":7,"target":"idle","confidence":1}` + "\n"

func listenUDP(t *testing.T, address string) (*net.UDPConn, string) {
	receiver, err := net.ListenPacket("udp", address)
	must(t, err)
	t.Cleanup(func() { receiver.Close() })
	must(t, receiver.SetDeadline(time.Now().Add(10*time.Second)))
	return receiver.(*net.UDPConn), receiver.LocalAddr().String()
}

func listenTCP(t *testing.T) (net.Listener, string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener, "tcp:" + listener.Addr().String()
}

func accept(t *testing.T, listener net.Listener) net.Conn {
	receiver, err := listener.Accept()
	must(t, err)
	t.Cleanup(func() { receiver.Close() })
	must(t, receiver.SetDeadline(time.Now().Add(10*time.Second)))
	return receiver
}

func wantLines(t *testing.T, from io.Reader, want ...string) {
	t.Helper()
	lines := bufio.NewReader(from)
	for _, line := range want {
		if got, err := lines.ReadString('\n'); got != line {
			t.Fatalf("got %q, %v, want %q", got, err, line)
		}
	}
}

func testLines(t *testing.T, o Output, receiver io.Reader) {
	must(t, o.Send(Command{Time: 12300 * time.Millisecond, Target: "forward", Confidence: 0.999}))
	must(t, o.Send(Command{Target: "<b>\"é\"\n", Confidence: 2.0 / 3, Action: paradigm.TurnLeft}))
	must(t, o.Close())
	wantLines(t, receiver, idleLine,
		`{"time":12.3,"target":"forward","confidence":0.999}`+"\n",
		`{"time":0,"target":"<b>\"é\"\n","confidence":0.666667,"action":"left"}`+"\n", idleLine)
}

func TestUDPCarriesLinesBetweenTwoStops(t *testing.T) {
	receiver, address := listenUDP(t, "127.0.0.1:0")
	testLines(t, open(t, "udp:"+address), receiver)
}

func TestTCPCarriesLinesBetweenTwoStops(t *testing.T) {
	listener, spec := listenTCP(t)
	o := open(t, spec)
	testLines(t, o, accept(t, listener))
}

func TestAUDPReceiverMayStartLate(t *testing.T) {
	receiver, address := listenUDP(t, "127.0.0.1:0")
	receiver.Close()
	o := open(t, "udp:"+address)
	sendUntil(t, o, goOn, "the refusal is told", fails)
	receiver, _ = listenUDP(t, address)
	_ = o.Send(Idle(around.Now())) // it may tell of the last refusal, but must arrive
	wantLines(t, receiver, idleLine)
	must(t, o.Send(goOn))
}

func TestTCPNeedsItsReceiverAtTheStart(t *testing.T) {
	listener, spec := listenTCP(t)
	listener.Close()
	_, err := Open(spec, around)
	errtest.Says(t, err, spec, "refused", "start the program")
}

func TestTCPReconnectsWithAStop(t *testing.T) {
	listener, spec := listenTCP(t)
	o := open(t, spec)
	accept(t, listener).Close()
	sendUntil(t, o, goOn, "the loss is told", fails)
	sendUntil(t, o, goOn, "it is back", works)
	wantLines(t, accept(t, listener), idleLine,
		`{"time":0,"target":"go","confidence":0,"action":"forward"}`+"\n")
}

func TestATCPReceiverThatNeverReadsIsCutOffWithItsBacklog(t *testing.T) {
	listener, spec := listenTCP(t)
	o := open(t, spec)
	deaf := accept(t, listener)
	sendUntil(t, o, Command{Target: strings.Repeat("x", 1<<16)}, "the buffers are full", fails)
	wantLines(t, accept(t, listener), idleLine)
	_, err := io.Copy(io.Discard, deaf)
	errtest.Says(t, err, "reset")
}

func TestThePythonExampleTakesSilenceForIdle(t *testing.T) {
	if exec.Command("python3", "-c", "import sys; sys.exit(sys.version_info < (3, 10))").Run() != nil {
		t.Skip("the example needs python3, 3.10 or later")
	}
	t.Parallel()
	python := exec.CommandContext(t.Context(), "python3", "../../examples/receive.py", "0")
	printed, _ := python.StdoutPipe()
	said, _ := python.StderrPipe()
	must(t, python.Start())
	t.Cleanup(func() { _ = python.Wait() })
	defer time.AfterFunc(10*time.Second, func() { _ = python.Process.Kill() }).Stop()
	var port int
	_, err := fmt.Fscanf(said, "listening on port %d", &port)
	must(t, err)
	o := open(t, fmt.Sprint("udp:127.0.0.1:", port))
	must(t, o.Send(goOn))
	wantLines(t, printed, "idle\n", "go\n", "idle\n")

	stranger, err := net.Dial("udp", fmt.Sprint("127.0.0.1:", port))
	must(t, err)
	defer stranger.Close()
	must(t, o.Send(goOn))
	must(t, json.NewEncoder(stranger).Encode("not a command"))
	must(t, o.Send(goOn))
	wantLines(t, printed, "go\n", "idle\n", "go\n")
}
