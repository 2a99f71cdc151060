package lsl

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"time"

	"fovea/acquisition"
)

const (
	// silence is how long a sender may take to answer or to send the next sample.
	silence = 2 * time.Second
	// readSize is the most bytes that go into one block. It holds several of the largest samples.
	readSize = 256 << 10
)

// Open connects to the stream with a name or, failing that, such a source id. An empty name means the
// only regular EEG or ECoG stream. Voltages are converted to microvolts, and stamps to the clock now.
//
// The source does not reconnect. When Read has failed, close it and call Open again, which also finds
// a sender that has been restarted.
func Open(
	ctx context.Context, name string, network Network, now func() time.Duration,
) (acquisition.Source, error) {
	offers, err := discover(ctx, network, func(o []offer) bool { return len(candidates(o, name)) > 0 })
	if err != nil {
		return nil, err
	}
	chosen, err := choose(offers, name)
	if err != nil {
		return nil, err
	}
	in, err := connect(ctx, chosen, now)
	if err != nil {
		return nil, fmt.Errorf("opening the LSL stream %q on %s: %w",
			chosen.Name, chosen.Host, cmp.Or(ctx.Err(), explain(err)))
	}
	return in, nil
}

type inlet struct {
	name     string
	info     acquisition.Info
	now      func() time.Duration
	conn     net.Conn
	offsets  *offsetTracker
	parser   sampleParser
	timeline *timeline
	buffer   []byte // what has been received and not yet parsed
	failure  error
	closed   bool
}

func connect(ctx context.Context, o offer, now func() time.Duration) (*inlet, error) {
	if err := o.checkSignal(); err != nil {
		return nil, err
	}
	if o.DataPort == 0 || o.ServicePort == 0 {
		return nil, errors.New("it is offered only over IPv6: allow IPv4 in the sender's lsl_api.cfg")
	}
	data := netip.AddrPortFrom(o.address, o.DataPort)
	var err error
	if o.Details, err = fetchDetails(ctx, data, o.UID); err != nil {
		return nil, err
	}
	channels, scales, warnings := describeChannels(o.description)
	in := &inlet{
		name: o.Name, now: now, buffer: make([]byte, 0, readSize),
		info: acquisition.Info{
			Device: "LSL " + o.Name, RateHz: o.RateHz, Channels: channels, Warnings: warnings,
		},
		parser: sampleParser{format: formats[o.Format], scales: scales, period: 1 / o.RateHz},
	}
	if in.offsets, err = trackOffset(ctx, netip.AddrPortFrom(o.address, o.ServicePort), now); err != nil {
		return nil, err
	}
	in.timeline = newTimeline(o.RateHz, o.Channels, now())
	in.conn, err = ask(ctx, data, feedRequest(o.description), func(r *bufio.Reader) (err error) {
		in.parser.bigEndian, err = readFeedReply(r, o.description)
		early, _ := r.Peek(r.Buffered())
		in.buffer = append(in.buffer, early...)
		return err
	})
	if err != nil {
		in.offsets.close()
		return nil, err
	}
	return in, nil
}

func fetchDetails(ctx context.Context, from netip.AddrPort, uid string) ([]channelDetails, error) {
	var document []byte
	conn, err := ask(ctx, from, []byte("LSL:fullinfo\r\n"), func(r *bufio.Reader) (err error) {
		document, err = io.ReadAll(io.LimitReader(r, maxDescription+1))
		return err
	})
	if err != nil {
		return nil, err
	}
	conn.Close()
	d, err := parseDescription(document)
	if err == nil && d.UID != uid {
		err = errors.New("its sender has just been restarted: try again")
	}
	return d.Details, err
}

// ask sends a request on a new connection, has its answer read, and returns the connection.
func ask(
	ctx context.Context, to netip.AddrPort, request []byte, read func(*bufio.Reader) error,
) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: silence}).DialContext(ctx, "tcp4", to.String())
	if err != nil {
		return nil, fmt.Errorf("%w: is the connector running, and the port open in its firewall?", err)
	}
	stop := context.AfterFunc(ctx, func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(silence)) // fails only as the write then does
	if _, err = conn.Write(request); err == nil {
		err = read(bufio.NewReaderSize(conn, maxLine))
	}
	if !stop() || err != nil {
		conn.Close()
		return nil, cmp.Or(ctx.Err(), err)
	}
	return conn, nil
}

// explain adds the remedy to a socket's error. It never passes on io.EOF, which means a proper end.
func explain(err error) error {
	var socket *net.OpError
	switch {
	case errors.As(err, &socket) && socket.Op == "dial":
		return err
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("it has been silent for %v: is the amplifier on, and its connector streaming?",
			silence)
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("its sender closed the connection: is the connector still running?")
	case socket != nil:
		return fmt.Errorf("%w: is the connector still running, and the network up?", err)
	}
	return err
}

func (in *inlet) Info() acquisition.Info { return in.info }

func (in *inlet) Read(ctx context.Context) (acquisition.Block, error) {
	_ = in.conn.SetReadDeadline(time.Now().Add(silence)) // fails only as the read then does
	defer context.AfterFunc(ctx, func() { _ = in.conn.SetReadDeadline(time.Now()) })()
	for in.failure == nil {
		if block := in.receive(ctx); len(block.Times) > 0 {
			return block, nil
		}
	}
	at := in.now()
	offset, _ := in.offsets.offset(at) // an old one is better than losing the samples
	if block := in.timeline.flush(offset, at); len(block.Times) > 0 {
		return block, nil
	}
	return acquisition.Block{}, fmt.Errorf("reading the LSL stream %q: %w", in.name, in.failure)
}

// receive waits for more of the feed. It notes a failure, and still returns what came before it.
func (in *inlet) receive(ctx context.Context) acquisition.Block {
	readErr := ctx.Err()
	if readErr == nil && len(in.buffer) < in.parser.sampleSize() {
		var n int
		n, readErr = in.conn.Read(in.buffer[len(in.buffer):cap(in.buffer)])
		in.buffer = in.buffer[:len(in.buffer)+n]
	}
	arrival := in.now()
	samples, used, parseErr := in.parser.parse(in.buffer)
	in.buffer = in.buffer[:copy(in.buffer, in.buffer[used:])]
	offset, offsetErr := in.offsets.offset(arrival)
	if err := cmp.Or(parseErr, readErr, offsetErr); err != nil {
		in.failure = cmp.Or(ctx.Err(), explain(err))
	}
	return in.timeline.add(samples, offset, arrival)
}

func (in *inlet) Close() error {
	if in.closed {
		return nil
	}
	in.closed = true
	in.offsets.close()
	return in.conn.Close()
}
