package session

import (
	"math"
	"slices"
	"sync"
	"time"

	"fovea/acquisition"
	"fovea/internal/align"
	"fovea/internal/checkup"
	"fovea/paradigm"
)

// settling is left out of the figures of a signal, for its clock takes that long to lock.
const settling = 2 * time.Second

// Measure watches the display and the signal for so long, and records nothing. The layout flickers
// only if there is a photodiode or a trigger channel to test.
func (s *Session) Measure(length time.Duration) (m checkup.Measurements, err error) {
	if s.signal != nil {
		if err := s.Say(checkText, settling); err != nil {
			return m, err
		}
		s.signal.restartTotals()
	}
	meter := align.NewMeter(s.info, s.Layout)
	probe := &probe{pacer: &s.stage.pacer, meter: meter}
	run := paradigm.Run{
		Phases: []paradigm.Phase{{Duration: length, Flicker: meter != nil, Text: checkText}},
	}
	script, err := s.perform(run, nil)
	if err != nil {
		return m, err
	}
	probe.frames = make([]probed, 0, int(1.2*length.Seconds()*script.refreshHz)+1)
	if meter != nil {
		defer s.listen(probe.addBlock)()
	}
	stopTelling := s.tellProgress("Checking", length)
	err = s.play(s.ctx, script, probe.addFrame)
	s.endFlicker(nil)
	if stopTelling(); err != nil {
		return m, err
	}
	if s.Window != nil {
		m.Display = probe.display(s.stimulus.LateFrames, script.err)
	}
	if s.signal != nil {
		flow, stretch := s.signal.snapshot()
		m.Signal = &checkup.Signal{
			Info: s.info, Flow: flow, Assessment: stretch.Assess(), Silence: s.Clock.Now() - flow.Newest(),
		}
	}
	if meter != nil {
		m.Alignment = &checkup.Alignment{By: meter.Kind, Summary: probe.align(s.Clock.Now())}
	}
	return m, nil
}

const checkText = "Checking\nPlease keep still."

func (s *Session) tellProgress(work string, length time.Duration) (stop func()) {
	start, done, ticker := s.Clock.Now(), make(chan struct{}), time.NewTicker(supervisePeriod)
	var teller sync.WaitGroup
	teller.Go(func() {
		for {
			select {
			case <-ticker.C:
				s.Observer.Progress(work, min(0.99, (s.Clock.Now()-start).Seconds()/length.Seconds()))
			case <-done:
				s.Observer.Progress(work, 1)
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		teller.Wait()
	}
}

// probe collects what [Session.Measure] needs of each frame and block.
type probe struct {
	pacer  *pacer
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
	p.frames = append(p.frames, probed{frame, [1]float32(frame.Levels), p.pacer.swapTime - frame.Time})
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

func (p *probe) display(late int, changed error) *checkup.Display {
	d := &checkup.Display{
		RefreshHz: p.pacer.refreshHz(), Frames: len(p.frames), Late: late, Problem: p.pacer.Problem(),
	}
	if d.Problem != nil {
		return d
	}
	d.Problem, d.Warning = changed, p.pacer.Warning()
	wakes := make([]time.Duration, len(p.frames))
	for i := range wakes {
		wakes[i] = p.frames[i].wake
	}
	if slices.Sort(wakes); len(wakes) > 0 {
		d.Jitter = wakes[int(math.Floor(0.95*float64(len(wakes))))] - wakes[0]
	}
	return d
}
