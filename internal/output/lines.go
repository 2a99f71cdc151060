package output

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net"
	"strconv"
	"sync"
	"time"

	"fovea/paradigm"
)

// writeLine sends a command as one line of JSON, in one write.
func writeLine(to net.Conn, c Command) error {
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(struct {
		Time       float64         `json:"time"`
		Target     string          `json:"target"`
		Confidence float64         `json:"confidence"`
		Action     paradigm.Action `json:"action,omitempty"`
	}{round(c.Time.Seconds()), c.Target, round(c.Confidence), c.Action})
	if err != nil {
		return err
	}
	if err := to.SetWriteDeadline(time.Now().Add(writeLimit)); err != nil {
		return err
	}
	_, err = to.Write(line.Bytes())
	return err
}

func checkAddress(kind, address string) error {
	host, port, err := net.SplitHostPort(address)
	if n, _ := strconv.Atoi(port); err != nil || host == "" || n < 1 || n > math.MaxUint16 {
		return specErrorf("the output %s needs a host and a port from 1 to 65535, as in "+
			"%[1]s:127.0.0.1:5005, not %.60q", kind, address)
	}
	return nil
}

type udpOutput struct {
	connection net.Conn
	name       string
	now        func() time.Duration
}

func openUDP(address string, around Surroundings) (Output, error) {
	if err := checkAddress("udp", address); err != nil {
		return nil, err
	}
	connection, err := net.DialTimeout("udp", address, dialLimit)
	if err != nil {
		return nil, fmt.Errorf("opening the output udp:%s: %w: check the host's name and the network",
			address, err)
	}
	o := udpOutput{connection, "udp:" + address, around.Now}
	_ = o.Send(Idle(o.now())) // the receiver may start later
	return o, nil
}

func (o udpOutput) String() string { return o.name }

func (o udpOutput) Send(c Command) error {
	err := writeLine(o.connection, c)
	if err != nil {
		// A write that reports an earlier datagram's refusal sends nothing itself.
		_ = writeLine(o.connection, c)
	}
	return err
}

func (o udpOutput) Close() error {
	_ = o.Send(Idle(o.now())) // UDP cannot tell whether it arrives
	return o.connection.Close()
}

// tcpLink has no acknowledgements of its own: a line counts as answered once the system has taken it.
type tcpLink struct {
	connection *net.TCPConn
	now        func() time.Duration
	written    int
	failure    error
	draining   sync.WaitGroup
}

func openTCP(address string, around Surroundings) (Output, error) {
	if err := checkAddress("tcp", address); err != nil {
		return nil, err
	}
	return keep("tcp:"+address, func(ctx context.Context) (link, error) {
		connection, err := (&net.Dialer{Control: limitRetries}).DialContext(ctx, "tcp", address)
		if err != nil {
			return nil, fmt.Errorf("%w: start the program that listens there first", err)
		}
		l := &tcpLink{connection: connection.(*net.TCPConn), now: around.Now}
		// Replies left unread would block the receiver, and turn the close into a reset.
		l.draining.Go(func() { _, _ = io.Copy(io.Discard, connection) })
		if err := l.stop(); err != nil {
			l.close()
			return nil, fmt.Errorf("%w: check the program that listens there", err)
		}
		return l, nil
	})
}

func (l *tcpLink) tell(c Command) error {
	if l.failure == nil { // nothing may follow half a line
		l.failure = writeLine(l.connection, c)
		l.written++
	}
	return l.failure
}

func (l *tcpLink) stop() error { return l.tell(Idle(l.now())) }

func (l *tcpLink) answers() (n int, _ error) {
	n, l.written = l.written, 0
	return n, nil
}

func (l *tcpLink) close() {
	if l.failure != nil {
		_ = l.connection.SetLinger(0) // what has not left by now is stale
	}
	l.connection.Close()
	l.draining.Wait()
}
