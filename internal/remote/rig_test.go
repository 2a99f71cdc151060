package remote

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/remote/stage"
	"fovea/paradigm"
)

const (
	secret = "open sesame"
	code   = "100000111000010010001101100101101011101111001100010101001111110"
	shift  = 15
	// ahead is how far the controller's clock is from the test's.
	ahead = 1234 * time.Hour
)

var desktop = paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// layoutOf has two targets. In the desktop's view a side of 0.05 is under the flash thresholds, and one
// of 0.3 above them.
func layoutOf(t testing.TB, side float64) *paradigm.Layout {
	layout, err := paradigm.ParseLayout(fmt.Appendf(nil, `
		<layout version="1" paradigm="cvep" bit-rate="60">
		<code>%s</code><target id="a" x="0.2" y="0.5" width="%[2]g" height="%[2]g"/>
		<target id="b" x="0.8" y="0.5" width="%[2]g" height="%[2]g" shift="%d"/></layout>`,
		code, side, shift))
	check(t, err)
	return layout
}

func levelsOf(bit int64) []float32 {
	level := func(n int64) float32 { return float32(code[(n+63)%63] - '0') }
	return []float32{level(bit), level(bit - shift)}
}

// picture is what a pretend monitor showed at a blank.
type picture struct {
	blank int64
	time  time.Duration // on the controller's clock
	scene paradigm.Scene
}

// conditions can change while a rig runs.
type conditions struct {
	hz        float64 // 0 for no vsync
	lateShare float64
	stall     time.Duration // of the next swap
	viewing   paradigm.Viewing
	isCut     bool // the network passes nothing
}

// rig is a host, its monitor, a network and a controller, in simulated time.
type rig struct {
	*Host
	t       *testing.T
	start   time.Time
	conns   chan net.Conn
	ctx     context.Context
	running sync.WaitGroup

	mutex      sync.Mutex
	conditions conditions
	pictures   []picture
}

// simulate runs a test once the host has measured its monitor and loaded a harmless layout.
func simulate(t *testing.T, hz float64, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		r := &rig{t: t, start: time.Now(), conns: make(chan net.Conn), ctx: ctx}
		r.conditions = conditions{hz: hz, viewing: desktop}
		defer r.running.Wait()
		defer cancel()
		r.running.Go(r.render)
		time.Sleep(4 * time.Second)
		r.connect()
		defer func() { r.Close() }()
		check(t, r.SetLayout(ctx, layoutOf(t, 0.05), false))
		r.hold(State{}, 100*time.Millisecond)
		test(t, r)
	})
}

func (r *rig) clock() time.Duration { return time.Since(r.start) + ahead }

func (r *rig) change(change func(*conditions)) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	change(&r.conditions)
}

func (r *rig) shownSince(since time.Duration) []picture {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(r.pictures), func(p picture) bool { return p.time < since })
}

// hold is the controller's render loop. It returns the frames that arrive meanwhile.
func (r *rig) hold(state State, span time.Duration) (frames []paradigm.Frame) {
	for end := r.clock() + span; r.clock() < end; {
		r.Set(state)
		time.Sleep(time.Second / 60)
		for len(r.Frames()) > 0 {
			frames = append(frames, <-r.Frames())
		}
	}
	return frames
}

func (r *rig) render() {
	s := stage.Open(listener{r}, secret, desktop, 0)
	defer s.Close()
	random := rand.New(rand.NewPCG(1, 2))
	for r.ctx.Err() == nil {
		var c conditions
		r.change(func(now *conditions) { c, now.stall = *now, 0 })
		s.SetViewing(c.viewing)
		var p picture
		if _, scene := s.Scene(); scene != nil {
			p.scene = *scene
			p.scene.Levels = slices.Clone(scene.Levels)
		}
		time.Sleep(c.stall + time.Millisecond + time.Duration(random.IntN(5e5)))
		if c.hz > 0 {
			if p.blank = int64(time.Since(r.start).Seconds()*c.hz) + 1; random.Float64() < c.lateShare {
				p.blank++
			}
			time.Sleep(time.Duration(float64(p.blank)/c.hz*1e9) - time.Since(r.start))
		}
		p.time = r.clock()
		r.change(func(*conditions) { r.pictures = append(r.pictures, p) })
		s.Swapped()
	}
}

type listener struct{ *rig }

func (listener) Addr() net.Addr { return nil }
func (listener) Close() error   { return nil }

func (l listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.conns:
		return conn, nil
	case <-l.ctx.Done():
		return nil, net.ErrClosed
	}
}

// connect goes through a network whose way back is, on average, much slower than its way there.
func (r *rig) connect() {
	near, nearWire := net.Pipe()
	far, farWire := net.Pipe()
	r.carry(nearWire, farWire, 200*time.Microsecond)
	r.carry(farWire, nearWire, 3*time.Millisecond)
	r.conns <- far
	var err error
	r.Host, err = control(r.ctx, near, secret, r.clock)
	check(r.t, err)
}

func (r *rig) carry(from, to net.Conn, mostDelay time.Duration) {
	packets, random := make(chan []byte, 1<<14), rand.New(rand.NewPCG(3, uint64(mostDelay)))
	r.running.Go(func() {
		defer close(packets)
		for buffer := make([]byte, 4096); ; {
			n, err := from.Read(buffer)
			if err != nil {
				return
			}
			packets <- slices.Clone(buffer[:n])
		}
	})
	r.running.Go(func() {
		defer to.Close()
		for packet := range packets {
			time.Sleep(50*time.Microsecond + time.Duration(random.Int64N(int64(mostDelay))))
			var isCut bool
			if r.change(func(c *conditions) { isCut = c.isCut }); !isCut {
				_, _ = to.Write(packet) // a closed end takes nothing
			}
		}
	})
}

func flickering(frames []paradigm.Frame) []paradigm.Frame {
	return slices.DeleteFunc(slices.Clone(frames), func(f paradigm.Frame) bool { return f.Trial == 0 })
}

// lastLit returns the time of the last picture with a light target, or 0.
func lastLit(pictures []picture) time.Duration {
	for _, p := range slices.Backward(pictures) {
		if slices.Contains(p.scene.Levels, 1) {
			return p.time
		}
	}
	return 0
}
