package task

import (
	"errors"
	"math"
	"os"
	"slices"
	"sync"
	"time"

	"fovea/acquisition"
	"fovea/internal/align"
	"fovea/internal/checkup"
	"fovea/internal/display"
	"fovea/internal/quality"
	"fovea/internal/session"
	"fovea/paradigm"
)

// settling is left out of the figures of a signal, for its clock takes that long to lock.
const settling = 2 * time.Second

// Check watches the display and the signal for so long, and records nothing. The layout flickers only
// if there is a photodiode or a trigger channel to test.
func Check(s *session.Session, length time.Duration) (m checkup.Measurements, err error) {
	if s.IsLive() {
		if err := s.Say(checkText, settling); err != nil {
			return m, err
		}
		s.Signal.Read(func(flow *quality.Flow, _ *quality.Recent) { flow.Restart() })
	}
	meter := align.NewMeter(s.Info, s.Layout)
	probe := &probe{now: s.Clock.Now, meter: meter}
	probe.frames = make([]probed, 0, int(1.2*length.Seconds()*s.Display.Shown().RefreshHz)+1)
	if meter != nil {
		defer s.Signal.Listen(probe.addBlock)()
	}
	run := paradigm.Run{
		Phases: []paradigm.Phase{{Duration: length, Flicker: meter != nil, Text: checkText}},
	}
	stopTelling := tellProgress(s, length)
	err = s.Display.Show(s.Context(), display.Run{Run: run}, probe.addFrame)
	stopTelling()
	if err != nil && !errors.As(err, &display.RateChange{}) {
		return m, err
	}
	if s.Window != nil {
		m.Display = probe.display(s.Display, err)
		m.Display.Awake, m.Display.IsWayland = s.Awake, os.Getenv("WAYLAND_DISPLAY") != ""
		_, m.Display.IsDesktop = s.Desktop()
		m.Display.IsComposited, m.Display.HasPhotodiode = s.IsComposited(),
			meter != nil && meter.Kind == acquisition.Photodiode
	}
	if s.IsLive() {
		flow := s.Signal.Flow()
		m.Signal = &checkup.Signal{
			Info: s.Info, Flow: flow, Assessment: s.Signal.Assess(), Silence: s.Clock.Now() - flow.Newest(),
		}
	}
	if meter != nil {
		m.Alignment = &checkup.Alignment{By: meter.Kind, Summary: probe.align(s.Clock.Now())}
	}
	return m, nil
}

const checkText = "Checking\nPlease keep still."

func tellProgress(s *session.Session, length time.Duration) (stop func()) {
	start, done := s.Clock.Now(), make(chan struct{})
	var teller sync.WaitGroup
	teller.Go(func() {
		for ticks := time.Tick(time.Second / 4); ; {
			select {
			case <-ticks:
				s.Observer.Progress("Checking", min(0.99, (s.Clock.Now()-start).Seconds()/length.Seconds()))
			case <-done:
				s.Observer.Progress("Checking", 1)
				return
			}
		}
	})
	return func() {
		close(done)
		teller.Wait()
	}
}

// probe collects what [Check] needs of each frame and block.
type probe struct {
	now    func() time.Duration
	frames []probed

	mutex sync.Mutex
	meter *align.Meter
}

type probed struct {
	frame paradigm.Frame // without its levels
	level [1]float32
	wake  time.Duration // from the blank until the swap returned
}

func (p *probe) addFrame(frame paradigm.Frame, _ float64) {
	p.frames = append(p.frames, probed{frame, [1]float32(frame.Levels), p.now() - frame.Time})
}

func (p *probe) addBlock(block acquisition.Block) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.meter.AddBlock(block)
}

func (p *probe) align(end time.Duration) align.Summary {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for i := range p.frames {
		p.frames[i].frame.Levels = p.frames[i].level[:]
		p.meter.AddFrame(&p.frames[i].frame)
	}
	return align.Summarise(p.meter.ReadAll(end))
}

func (p *probe) display(screen *display.Display, changed error) *checkup.Display {
	shown := screen.Shown()
	d := &checkup.Display{
		RefreshHz: shown.RefreshHz, Frames: shown.Frames, Late: shown.LateFrames, Problem: shown.NoVsync,
		Timing: shown.Timing, RejectedTiming: shown.RejectedTiming,
	}
	if d.Problem != nil {
		return d
	}
	d.Problem, d.Warning = changed, screen.Warning()
	wakes := make([]time.Duration, len(p.frames))
	for i := range wakes {
		wakes[i] = p.frames[i].wake
	}
	slices.Sort(wakes)
	if len(wakes) > 0 {
		d.Jitter = wakes[int(math.Floor(0.95*float64(len(wakes))))] - wakes[0]
	}
	return d
}
