package stage

import (
	"encoding/json"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/blank"
	"fovea/internal/monotonic"
	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

// bench is a stage with a controller but no network, and with a monitor at 60 Hz.
type bench struct {
	*Stage
	link *link
}

func newBench(t *testing.T) *bench {
	viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
	show, err := newPerformance(wire.Layout{XML: `<layout version="1" paradigm="cvep" bit-rate="60">
		<code>1110100</code><target id="a" x="0.5" y="0.5" width="1cm" height="1cm"/></layout>`}, viewing)
	if err != nil {
		t.Fatal(err)
	}
	l := newLink(func() { t.Error("hung up") })
	s := &server{watch: monotonic.Start(), link: l, orders: orders{next: show}}
	b := &bench{&Stage{server: s, viewing: viewing, pacer: blank.NewPacer(60)}, l}
	b.frames(120, 0)
	return b
}

func (b *bench) frames(count, trial int) {
	for range count {
		b.server.orders.state.Trial, b.server.orders.heard = trial, b.server.now()
		b.Scene()
		time.Sleep(time.Second / 60)
		b.Swapped()
	}
}

type message struct {
	Type           string
	Blank          int64
	Cycle, Dropped int
	Trial          int
	Bit            float64
	Levels         []float32
}

// sent empties the queue through the wire.
func (b *bench) sent() (messages []message) {
	near, far := net.Pipe()
	go func() {
		defer near.Close()
		for peer := wire.NewConn(near); len(b.link.reports) > 0; {
			r := <-b.link.reports
			_ = r.write(peer) // a failure shows as missing messages
		}
	}()
	for lines := json.NewDecoder(far); ; {
		var m message
		if lines.Decode(&m) != nil {
			return messages
		}
		if m.Type != wire.TypeStatus {
			messages = append(messages, m)
		}
	}
}

func TestOnsetComesBeforeTheFirstFrameOfEachCycle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t)
		b.frames(22, 1)
		messages, onsets := b.sent(), 0
		for i, m := range messages {
			if m.Type != "onset" {
				continue
			}
			next := messages[i+1]
			if m.Cycle != onsets || next.Blank != m.Blank || next.Bit != 7*float64(onsets) {
				t.Errorf("onset %d is %+v, before %+v", onsets, m, next)
			}
			onsets++
		}
		if onsets != 4 {
			t.Errorf("%d onsets in 22 bits of a code of 7", onsets)
		}
	})
}

func TestControllerThatDoesNotReadCostsFramesAndNoTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t)
		b.sent()
		b.frames(600, 1)
		messages := b.sent()
		b.frames(1, 1)
		frames, dropped := 0, 0
		for _, m := range append(messages, b.sent()...) {
			if m.Type == "frame" {
				frames, dropped = frames+1, dropped+m.Dropped
				if want := float32("1110100"[int(m.Bit)%7] - '0'); m.Levels[0] != want {
					t.Fatalf("a queued frame was overwritten: %+v", m)
				}
			}
		}
		if dropped == 0 || frames+dropped != 601 {
			t.Errorf("of 601 frames, %d were sent and %d dropped", frames, dropped)
		}
	})
}

func TestSwapWithoutTheOverlayIsNotLoggedAndEndsTheTrial(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t)
		b.frames(10, 1)
		b.sent()
		time.Sleep(time.Second / 60)
		b.Swapped()
		b.frames(2, 1)
		if got := b.sent(); len(got) != 3 || got[0].Trial != 0 || got[2].Trial != 1 || got[2].Bit != 0 {
			t.Errorf("got %+v, want a still frame, an onset and bit 0", got)
		}
	})
}

func TestRenderThreadDoesNotAllocateWithinATrial(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t)
		if n := testing.AllocsPerRun(2, func() { b.frames(60, 1) }); n > 0 {
			t.Errorf("%g allocations a second", n)
		}
	})
}

func TestAddressIsLoopbackUnlessToldOtherwise(t *testing.T) {
	for _, c := range []struct{ address, secret, want string }{
		{"", "s", "127.0.0.1:0"},
		{":7420", "s", "127.0.0.1:7420"},
		{"192.0.2.1:7420", "0123456789abcdef", "192.0.2.1:7420"},
		{"0.0.0.0:7420", "short", "16 characters"},
		{"7420", "s", "HOST:PORT"},
		{"", "", "needs a secret"},
	} {
		resolved, err := resolve(c.address, c.secret)
		if got := resolved.String(); got != c.want && !strings.Contains(text(err), c.want) {
			t.Errorf("%q gave %s and %v, want %s", c.address, got, err, c.want)
		}
	}
}
