package lsl

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"strings"
	"time"
)

const (
	maxConsumers   = 16
	maxConnections = 2 * maxConsumers // leaves room to ask for the description
	farewell       = 500 * time.Millisecond
)

// consumer is a program that reads an outlet.
type consumer struct {
	conn  net.Conn
	wake  chan struct{}
	queue []byte // under the outlet's lock
}

// answerDatagrams serves queries and time probes until the socket is closed.
func (o *Outlet) answerDatagrams(conn *net.UDPConn, shared bool) {
	brief := o.description
	brief.Details = nil
	document := brief.document()
	buffer := make([]byte, maxLine+1)
	for {
		n, from, err := conn.ReadFromUDPAddrPort(buffer)
		received := o.seconds(o.now())
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil || n > maxLine || !o.scope.admits(from.Addr()) {
			continue
		}
		switch r := parseDatagram(string(buffer[:n])); {
		case r.method == timeMethod:
			// The asker repeats what gets lost.
			_, _ = conn.WriteToUDPAddrPort(r.timeReply(received, o.seconds(o.now())), from)
		case r.method != queryMethod:
		case shared && from.Addr().Unmap() == loopback:
			// Only one of the outlets that share the port gets such a query. Passing it on keeps this
			// one from hiding the rest, which answer the asker directly.
			o.scope.sendToOutlets(conn, buffer[:n], loopback)
		case matches(r.query, o.description):
			reply := append([]byte(r.queryID+"\r\n"), document...)
			_, _ = conn.WriteToUDPAddrPort(reply, netip.AddrPortFrom(from.Addr(), r.replyPort))
		}
	}
}

const timeMethod, queryMethod = "LSL:timedata", "LSL:shortinfo"

// datagram is a time probe or a query. One that makes no sense has no method.
type datagram struct {
	method string

	probeID int32
	sent    float64

	query, queryID string
	replyPort      uint16
}

func parseDatagram(text string) (d datagram) {
	method, body, _ := strings.Cut(text, "\n")
	var err error
	d.method = strings.TrimSpace(method)
	switch d.method {
	case timeMethod:
		_, err = fmt.Sscan(body, &d.probeID, &d.sent)
	case queryMethod:
		d.query, body, _ = strings.Cut(body, "\n")
		_, err = fmt.Sscan(body, &d.replyPort, &d.queryID)
	}
	if err != nil {
		return datagram{}
	}
	return d
}

func (d datagram) timeReply(received, now float64) []byte {
	return fmt.Appendf(nil, " %d %.17g %.9f %.9f", d.probeID, d.sent, received, now)
}

func (o *Outlet) acceptConnections(listener *net.TCPListener) {
	slots := make(chan struct{}, maxConnections)
	for {
		conn, err := listener.AcceptTCP()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			time.Sleep(waveInterval) // out of file descriptors, most likely
			continue
		}
		if len(slots) == cap(slots) || !o.scope.admits(conn.RemoteAddr().(*net.TCPAddr).AddrPort().Addr()) {
			conn.Close()
			continue
		}
		slots <- struct{}{}
		o.done.Go(func() {
			o.serve(conn)
			conn.Close()
			<-slots
		})
	}
}

// serve answers one request. A client that has gone needs no answer, so errors only end it.
func (o *Outlet) serve(conn net.Conn) {
	_ = conn.SetDeadline(time.Now().Add(silence))
	stop := context.AfterFunc(o.ctx, func() { conn.Close() })
	defer stop()
	r := bufio.NewReaderSize(conn, maxLine)
	request, err := readLine(r)
	if err != nil {
		return
	}
	if request == "LSL:fullinfo" {
		_, _ = conn.Write(o.description.document())
		return
	}
	method, uid, _ := strings.Cut(request, " ")
	version, isFeed := strings.CutPrefix(method, "LSL:streamfeed/")
	if !isFeed {
		return
	}
	if _, err := readHeaders(r); err != nil {
		return
	}
	c := &consumer{conn: conn, wake: make(chan struct{}, 1)}
	switch {
	case len(version) != 3 || version < "110" || version > "199":
		_, _ = io.WriteString(conn, "LSL/110 505 Version not supported")
	case uid != "" && uid != o.description.UID:
		_, _ = io.WriteString(conn, "LSL/110 404 Not found")
	case !o.admit(c):
		_, _ = fmt.Fprintf(conn, "LSL/110 503 The limit of %d consumers is reached", maxConsumers)
	default:
		stop()
		o.feed(c)
	}
}

func (o *Outlet) admit(c *consumer) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.consumers) == maxConsumers {
		return false
	}
	_ = c.conn.SetDeadline(time.Time{})
	o.consumers[c] = struct{}{}
	return true
}

// feed sends a consumer its samples until it leaves, falls behind or the outlet is closed.
func (o *Outlet) feed(c *consumer) {
	defer func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		delete(o.consumers, c)
	}()
	defer context.AfterFunc(o.ctx, func() { _ = c.conn.SetWriteDeadline(time.Now().Add(farewell)) })()
	left := make(chan struct{})
	o.done.Go(func() {
		_, _ = c.conn.Read(make([]byte, 1)) // a consumer has nothing more to say
		close(left)
	})

	sending := feedReply(o.description)
	for closing := false; ; {
		if _, err := c.conn.Write(sending); err != nil || closing {
			return
		}
		select {
		case <-left:
			return
		case <-c.wake:
		case <-o.ctx.Done():
			closing = true
		}
		o.mu.Lock()
		sending, c.queue = c.queue, sending[:0]
		o.mu.Unlock()
	}
}
