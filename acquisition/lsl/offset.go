package lsl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"
)

const (
	firstProbes   = 8 // go out without a pause
	probeInterval = 250 * time.Millisecond
	keptProbes    = 16
	// offsetLifetime is how long, in seconds, clocks 100 ppm apart take to drift by 2 ms.
	offsetLifetime = 20
)

// probe is one comparison of the clocks, in seconds. The true offset is within half the round trip.
type probe struct {
	offset    float64 // the sender's clock less ours
	roundTrip float64
	at        float64
}

// parseProbe reads the reply to the probe with an id, which left at t0 and came back at t3.
func parseProbe(reply []byte, id int32, t0, t3 float64) (probe, bool) {
	var replyID int32
	var echo, t1, t2 float64
	if _, err := fmt.Sscan(string(reply), &replyID, &echo, &t1, &t2); err != nil || replyID != id {
		return probe{}, false
	}
	p := probe{offset: (t1 - t0 + t2 - t3) / 2, roundTrip: max(t3-t0-(t2-t1), 0), at: t3}
	return p, t2 >= t1 && math.Abs(p.offset) < 1e15
}

// probes are the latest comparisons, oldest first.
type probes []probe

func (ps probes) best() probe {
	return slices.MinFunc(ps, func(a, b probe) int { return cmp.Compare(a.roundTrip, b.roundTrip) })
}

// add also drops the probes that the new one contradicts, as after a step of the sender's clock.
func (ps probes) add(p probe) probes {
	const drift = 0.001
	ps = slices.DeleteFunc(ps, func(old probe) bool {
		return math.Abs(old.offset-p.offset) > (old.roundTrip+p.roundTrip)/2+drift
	})
	return append(ps[max(len(ps)+1-keptProbes, 0):], p)
}

// offsetTracker keeps comparing a sender's clock with ours.
type offsetTracker struct {
	conn *net.UDPConn
	now  func() time.Duration
	id   int32
	stop chan struct{}
	done sync.WaitGroup

	mu     sync.Mutex
	probes probes
}

// trackOffset returns once the offset is known.
func trackOffset(
	ctx context.Context, to netip.AddrPort, now func() time.Duration,
) (*offsetTracker, error) {
	conn, err := net.DialUDP("udp4", nil, net.UDPAddrFromAddrPort(to))
	if err != nil {
		return nil, err
	}
	t := &offsetTracker{conn: conn, now: now, stop: make(chan struct{})}
	stop := context.AfterFunc(ctx, func() { conn.Close() })
	for range firstProbes {
		t.measure()
	}
	if !stop() || len(t.probes) == 0 {
		conn.Close()
		return nil, cmp.Or(ctx.Err(), t.unanswered())
	}
	t.done.Go(func() {
		ticker := time.NewTicker(probeInterval)
		defer ticker.Stop()
		for {
			select {
			case <-t.stop:
				return
			case <-ticker.C:
				t.measure()
			}
		}
	})
	return t, nil
}

func (t *offsetTracker) unanswered() error {
	return errors.New("its sender does not answer time probes: let UDP to " +
		t.conn.RemoteAddr().String() + " through the firewall")
}

// measure sends one probe. If it fails, the others serve.
func (t *offsetTracker) measure() {
	t.id++
	reply := make([]byte, 256)
	_ = t.conn.SetDeadline(time.Now().Add(probeInterval))
	t0 := t.now().Seconds()
	_, err := fmt.Fprintf(t.conn, "LSL:timedata\r\n%d %.9f\r\n", t.id, t0)
	for err == nil {
		var n int
		n, err = t.conn.Read(reply)
		if p, ok := parseProbe(reply[:n], t.id, t0, t.now().Seconds()); ok {
			t.mu.Lock()
			t.probes = t.probes.add(p)
			t.mu.Unlock()
			return
		}
	}
}

// offset returns the seconds by which the sender's clock is ahead, and an error if that is old news.
func (t *offsetTracker) offset(at time.Duration) (seconds float64, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if at.Seconds()-t.probes[len(t.probes)-1].at > offsetLifetime {
		err = t.unanswered()
	}
	return t.probes.best().offset, err
}

func (t *offsetTracker) close() {
	close(t.stop)
	t.conn.Close()
	t.done.Wait()
}
