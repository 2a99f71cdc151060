package lsl

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"time"

	"fovea/acquisition"
)

// A consumer may be behind by backlogSeconds of signal, within these numbers of bytes.
const (
	backlogSeconds = 5
	minBacklog     = 1 << 20
	maxBacklog     = 32 << 20
)

// OutletInfo describes a stream to publish.
type OutletInfo struct {
	Name, Type string
	// SourceID lets consumers find the stream again after a restart.
	SourceID string
	// Channels may be left out of a text stream, which then has one.
	Channels []acquisition.Channel
	// RateHz is 0 for an irregular stream.
	RateHz float64
	// Text makes the values strings, in place of float32 numbers.
	Text bool
}

// Outlet publishes a stream. Any goroutine may use it. Pushing never waits for a consumer: one that
// falls five seconds behind, or a megabyte if that is more, is disconnected, so none misses a sample
// unawares.
type Outlet struct {
	description description
	scope       scope
	now         func() time.Duration
	origin      time.Duration // is added to every time that is sent
	backlog     int           // bytes

	sockets []io.Closer
	ctx     context.Context // ends with Close
	cancel  context.CancelFunc
	done    sync.WaitGroup

	mu        sync.Mutex
	consumers map[*consumer]struct{}
	encoded   []byte
}

// NewOutlet starts to offer a stream, whose times are those of the clock now.
func NewOutlet(info OutletInfo, network Network, now func() time.Duration) (*Outlet, error) {
	// On liblsl's own clock, the stamps also suit programs here that apply no time correction.
	o := &Outlet{now: now, origin: systemTime() - now(), consumers: map[*consumer]struct{}{}}
	o.backlog = int(min(max(backlogSeconds*info.RateHz*float64(1+stampSize+4*len(info.Channels)),
		minBacklog), maxBacklog))
	o.ctx, o.cancel = context.WithCancel(context.Background())
	if err := o.start(info, network); err != nil {
		o.Close()
		return nil, fmt.Errorf("offering the LSL stream %q: %w", info.Name, err)
	}
	return o, nil
}

func (o *Outlet) start(info OutletInfo, network Network) (err error) {
	if o.description, err = describeOutlet(info, o.seconds(o.now())); err != nil {
		return err
	}
	if o.scope, err = network.resolve(o.ctx); err != nil {
		return err
	}
	data, service, err := o.listen()
	if err != nil {
		return err
	}
	o.sockets = append(o.sockets, data, service)
	o.done.Go(func() { o.acceptConnections(data) })
	o.done.Go(func() { o.answerDatagrams(service, false) })
	// If another program will not share the port, the stream is still found on its own one.
	if shared, err := o.scope.listenShared(); err == nil {
		o.sockets = append(o.sockets, shared)
		o.done.Go(func() { o.answerDatagrams(shared, true) })
	}
	return nil
}

func describeOutlet(info OutletInfo, createdAt float64) (description, error) {
	host, _ := os.Hostname() // only informs
	d := description{
		Name: info.Name, Type: info.Type, SourceID: info.SourceID, Host: host,
		Channels: len(info.Channels), Format: floatFormat, RateHz: info.RateHz,
		Version: "1.1", CreatedAt: fmt.Sprintf("%.6f", createdAt), UID: strings.ToLower(rand.Text()),
		SessionID: "default",
	}
	if info.Text {
		d.Format, d.Channels = textFormat, max(d.Channels, 1)
	}
	for _, channel := range info.Channels {
		if channel.Unit == acquisition.Microvolts {
			channel.Unit = "microvolts" // as the XDF conventions spell it
		}
		d.Details = append(d.Details,
			channelDetails{Label: channel.Name, Unit: channel.Unit, Type: channel.Type})
	}
	if d.Name == "" {
		return d, errors.New("it needs a name")
	}
	return d, errors.Join(checkChannelCount(d.Channels), checkRate(cmp.Or(d.RateHz, minRateHz)))
}

// listen takes the first port that is free for both TCP and UDP.
func (o *Outlet) listen() (data *net.TCPListener, service *net.UDPConn, err error) {
	for _, port := range o.scope.own {
		if service, err = o.scope.listenUDP(port); err != nil {
			continue
		}
		data, err = net.ListenTCP("tcp4", net.TCPAddrFromAddrPort(o.scope.listenAddress(port)))
		if err == nil {
			o.description.DataPort, o.description.ServicePort = port, port
			return data, service, nil
		}
		service.Close()
	}
	return nil, nil, fmt.Errorf("none of LSL's %d ports is free (%w): close some other stream",
		len(o.scope.own), err)
}

func (o *Outlet) seconds(t time.Duration) float64 { return (t + o.origin).Seconds() }

// PushText sends one sample of a text stream. It panics unless there is a value for each channel.
func (o *Outlet) PushText(at time.Duration, values ...string) {
	if o.description.Format != textFormat || len(values) != o.description.Channels {
		panic("lsl: PushText needs a text outlet, and a value for each of its channels")
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.encoded = appendStamp(o.encoded[:0], o.seconds(at))
	for _, value := range values {
		o.encoded = appendText(o.encoded, value)
	}
	o.enqueue()
}

// PushBlock sends samples of a numeric stream. It panics unless they have the outlet's channels.
func (o *Outlet) PushBlock(block acquisition.Block) {
	if d := &o.description; d.Format != floatFormat || len(block.Samples) != len(block.Times)*d.Channels {
		panic("lsl: PushBlock needs a numeric outlet, and a block with its channels")
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.encoded = o.encoded[:0]
	for i, at := range block.Times {
		o.encoded = appendFloats(appendStamp(o.encoded, o.seconds(at)), block.Sample(i))
	}
	o.enqueue()
}

func (o *Outlet) enqueue() {
	for c := range o.consumers {
		if len(c.queue) > o.backlog {
			delete(o.consumers, c)
			_ = c.conn.SetDeadline(time.Now()) // unlike Close, this cannot wait
			continue
		}
		c.queue = append(c.queue, o.encoded...)
		select {
		case c.wake <- struct{}{}:
		default:
		}
	}
}

// Consumers returns how many programs are reading the stream. Each gets all that is pushed from now on.
func (o *Outlet) Consumers() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return len(o.consumers)
}

// Close gives consumers half a second to take what has been pushed, and ends the stream.
// What is pushed afterwards goes nowhere.
func (o *Outlet) Close() error {
	o.cancel()
	var failures []error
	for _, socket := range o.sockets {
		if err := socket.Close(); !errors.Is(err, net.ErrClosed) {
			failures = append(failures, err)
		}
	}
	o.done.Wait()
	return errors.Join(failures...)
}
