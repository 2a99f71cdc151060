package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/internal/pipeline"
	"fovea/internal/quality"
	"fovea/internal/safety"
)

const recentLength = 6 * time.Second

// ErrEnded ends a session whose source has an end, and has reached it.
var ErrEnded = errors.New("the source has played to its end")

// Monitor sees every block of a live source, also between runs. It keeps the last seconds, tells the
// gate how the source is doing and raises the alarms about it. Any goroutine may use it.
type Monitor struct {
	// Fault says why the source is gone, or returns nil. Replace it only before the first run.
	Fault func() error
	Sleep *Sleep // nil in simulated time

	channels []acquisition.Channel
	events   *pipeline.Events
	gate     *safety.Gate
	tap      atomic.Pointer[func(acquisition.Block)]

	mutex  sync.Mutex
	flow   quality.Flow
	recent *quality.Recent

	// The source's goroutine owns these. describes asks for one notice of the channels' state.
	describes, isLossy, isBursty bool
}

// NewMonitor returns one for a signal.
func NewMonitor(info acquisition.Info, events *pipeline.Events, gate *safety.Gate) *Monitor {
	recent := quality.NewRecent(info, recentLength)
	return &Monitor{
		Fault: func() error { return nil }, channels: info.Channels,
		events: events, gate: gate, recent: recent, describes: !info.Simulated,
	}
}

// Listen has every block go to a function that does not wait, until stop is called.
func (m *Monitor) Listen(tap func(acquisition.Block)) (stop func()) {
	m.tap.Store(&tap)
	return func() { m.tap.Store(nil) }
}

func (m *Monitor) add(block acquisition.Block) {
	if tap := m.tap.Load(); tap != nil {
		(*tap)(block)
	}
	m.mutex.Lock()
	if m.Sleep.excuses(m.flow.Newest()) {
		m.flow.AddExcused(block)
	} else {
		m.flow.Add(block)
	}
	m.recent.Add(block)
	flow, isFull := m.flow, m.recent.IsFull()
	m.mutex.Unlock()

	m.gate.RateSource(flow.IsLossy(), flow.IsBursty())
	if flow.IsLossy() != m.isLossy {
		m.isLossy = flow.IsLossy()
		if m.isLossy {
			m.events.Alarm(fmt.Sprintf("Over %.0f %% of the samples are being lost, so there are no "+
				"commands. %s", 100*quality.MaxLostShare, quality.LossRemedy))
		} else {
			m.events.Notice("Enough samples arrive again.")
		}
	}
	if flow.IsBursty() != m.isBursty {
		m.isBursty = flow.IsBursty()
		if m.isBursty {
			m.events.Alarm(fmt.Sprintf("Samples come in bursts, up to %.2f s late. They are recorded and "+
				"decoded, but drive no robot or output. %s", flow.Pause.Seconds(), quality.BurstRemedy))
		} else {
			m.events.Notice("Samples come without long pauses again.")
		}
	}
	if m.describes && isFull {
		m.describes = false
		m.events.Notice(describeChannels(m.Assess()))
	}
}

// Read lends the totals and the last seconds to a function. The amplifier is not read meanwhile, so
// it must be quick.
func (m *Monitor) Read(read func(*quality.Flow, *quality.Recent)) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	read(&m.flow, m.recent)
}

// Flow returns the totals.
func (m *Monitor) Flow() (flow quality.Flow) {
	m.Read(func(f *quality.Flow, _ *quality.Recent) { flow = *f })
	return flow
}

// Assess rates the channels over the last seconds.
func (m *Monitor) Assess() quality.Assessment {
	var stretch quality.Stretch
	m.Read(func(_ *quality.Flow, recent *quality.Recent) { stretch = recent.Copy() })
	return stretch.Assess()
}

func describeChannels(a quality.Assessment) string {
	var bad []string
	for _, c := range a.Channels {
		if c.Problem != "" {
			bad = append(bad, fmt.Sprintf("%s (%s)", c.Name, c.Problem))
		}
	}
	text := fmt.Sprintf("Signal: %d of %d channels look good", len(a.Channels)-len(bad), len(a.Channels))
	if len(bad) > 0 {
		text += "; not " + strings.Join(bad, ", ")
	}
	if a.MainsHz != 0 {
		text += fmt.Sprintf(". Mains is %d Hz, and is filtered out", a.MainsHz)
	}
	return text + "."
}

// Acquire reads a source until it fails or the context ends. It goes on between runs, so that the
// amplifier's clock stays locked.
func (m *Monitor) Acquire(ctx context.Context, source acquisition.Source) error {
	for {
		block, err := source.Read(ctx)
		if errors.Is(err, io.EOF) {
			return ErrEnded
		} else if err != nil {
			return fmt.Errorf("reading the amplifier: %w", err)
		}
		m.add(block)
	}
}
