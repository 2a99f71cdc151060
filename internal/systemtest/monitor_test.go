package systemtest

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"time"

	"fovea/acquisition"
	"fovea/internal/display"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/paradigm"
	"fovea/render"
)

// monitor gives a window a vertical blank, on the session's clock.
type monitor struct {
	display.Window
	clock          monotonic.Clock
	hz, reportedHz float64
	lateShare      float64
	// wait replaces the wait for the blank, if it returns true.
	wait func(now time.Duration) bool
	// driver, unless nil, stamps the frame that appeared at a blank, so long ago.
	driver     func(blank int64, age time.Duration) render.Stamp
	blank      float64 // of the last frame
	err        error
	input      render.Input
	distanceCm float64 // in place of the window's, if set
	random     *rand.Rand
	last       paradigm.Scene
	lit        int // frames in which a target was light
}

func attachMonitor(config *session.Config, hz float64) *monitor {
	m := &monitor{
		Window: config.Window, clock: config.Clock, hz: hz, reportedHz: hz,
		random: rand.New(rand.NewPCG(1, 2)),
	}
	if m.Window == nil {
		m.Window = &display.Headless{Layout: config.Layout}
	}
	config.Window = m
	return m
}

func (m *monitor) ReportedHz() float64 { return m.reportedHz }
func (m *monitor) Poll() render.Input  { return m.input }

func (m *monitor) Err() error { return m.err }

func (m *monitor) Stamp() render.Stamp {
	if m.driver == nil {
		return render.Stamp{}
	}
	return m.driver(int64(m.blank), m.clock.Now()-time.Duration(m.blank/m.hz*1e9))
}

func (m *monitor) Viewing() paradigm.Viewing {
	viewing := m.Window.Viewing()
	viewing.DistanceCm = cmp.Or(m.distanceCm, viewing.DistanceCm)
	return viewing
}

func (m *monitor) Draw(scene *paradigm.Scene) {
	if m.last = *scene; isLit(scene.Levels) {
		m.lit++
	}
	m.Window.Draw(scene)
}

func isLit(levels []float32) bool {
	for _, level := range levels {
		if level > 0 {
			return true
		}
	}
	return false
}

func (m *monitor) Swap() {
	m.Window.Swap()
	if m.wait != nil && m.wait(m.clock.Now()) {
		return
	}
	blank := math.Floor(m.clock.Now().Seconds()*m.hz) + 1
	if m.random.Float64() < m.lateShare {
		blank++
	}
	m.blank = blank
	m.clock.SleepUntil(
		time.Duration(blank/m.hz*1e9) + time.Duration(1+m.random.IntN(300))*time.Microsecond,
	)
}

// silentAmplifier is a real participant's, as far as the session can tell.
type silentAmplifier struct{}

func (silentAmplifier) Close() error { return nil }

func (silentAmplifier) Info() acquisition.Info {
	return acquisition.Info{RateHz: 256, Channels: []acquisition.Channel{{Name: "Oz", Unit: "µV"}}}
}

func (silentAmplifier) Read(ctx context.Context) (acquisition.Block, error) {
	<-ctx.Done()
	return acquisition.Block{}, ctx.Err()
}

func openSilent(context.Context) (acquisition.Source, error) { return silentAmplifier{}, nil }
