package input

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"fovea/acquisition"
)

const (
	// firstSampleLimit lets a driver find the cause of a silence first.
	firstSampleLimit = 5 * time.Second
	// UsualSilence is more than any source pauses between its blocks.
	UsualSilence = 2 * time.Second
)

// Watchdog fails a run that the amplifier gives nothing usable. An outage amid a run is only a gap.
type Watchdog struct {
	monitor    *Monitor
	start      time.Duration
	lastUsable atomic.Int64 // 0 until there is one
	stop       func()
}

// Supply has a run's blocks go to a function that does not wait, and calls fail if the first seconds
// bring no usable sample. Call [Watchdog.Stop].
func (m *Monitor) Supply(tap func(acquisition.Block), fail func(error)) *Watchdog {
	w := &Watchdog{monitor: m, start: m.events.Now()}
	stopListening := m.Listen(func(block acquisition.Block) {
		tap(block)
		if m.IsUsable(block) {
			w.lastUsable.Store(int64(max(1, m.events.Now())))
		}
	})
	timer := time.AfterFunc(firstSampleLimit, func() {
		if err := w.Err(); err != nil && w.lastUsable.Load() == 0 {
			fail(err)
		}
	})
	w.stop = func() {
		timer.Stop()
		stopListening()
	}
	return w
}

// IsUsable reports whether a block has a voltage that is a number, or any number if it has no voltages.
func (m *Monitor) IsUsable(block acquisition.Block) bool {
	hasVoltages, hasNumbers := false, false
	for i, value := range block.Samples {
		isVoltage := m.channels[i%len(m.channels)].Unit == acquisition.Microvolts
		isNumber := math.Abs(float64(value)) <= math.MaxFloat32
		if isVoltage && isNumber {
			return true
		}
		hasVoltages, hasNumbers = hasVoltages || isVoltage, hasNumbers || isNumber
	}
	return hasNumbers && !hasVoltages
}

// Stop ends the supply.
func (w *Watchdog) Stop() { w.stop() }

// Err says why, if the run so far has had no usable sample, or none in all its second half.
func (w *Watchdog) Err() error {
	now, last := w.monitor.events.Now(), time.Duration(w.lastUsable.Load())
	length := now - w.start
	switch silence := now - last; {
	case last == 0:
		return fmt.Errorf("the amplifier sent no usable sample in %.1f s: %w", length.Seconds(), w.cause())
	case silence > max(UsualSilence, length/2):
		return fmt.Errorf("the amplifier sent no usable sample in the last %.1f s of %.1f: %w",
			silence.Seconds(), length.Seconds(), w.cause())
	}
	return nil
}

func (w *Watchdog) cause() error {
	// Only its text is passed on, so that a driver's time-out or end of file is not taken for the run's.
	if fault := w.monitor.Fault(); fault != nil {
		return errors.New(fault.Error())
	}
	if flow := w.monitor.Flow(); flow.Samples > 0 && w.monitor.events.Now()-flow.Newest() < UsualSilence {
		return errors.New("its values are not numbers (NaN): check the electrodes, and the channels " +
			"chosen in its software")
	}
	return errors.New("check that it is switched on, charged and acquiring, and try `fovea check`")
}
