package session

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"fovea/acquisition"
	"fovea/internal/quality"
)

const recentLength = 6 * time.Second

// signalWatch looks at every block, also between runs, and raises the alarms about the source.
type signalWatch struct {
	alarm, notice func(text string)
	// describes asks for one notice of the channels' state, once there is enough signal.
	describes bool

	mutex             sync.Mutex
	flow              quality.Flow
	recent            *quality.Recent
	isLossy, isBursty bool
}

func newSignalWatch(info acquisition.Info, alarm, notice func(string)) *signalWatch {
	return &signalWatch{
		alarm: alarm, notice: notice,
		describes: !info.Simulated,
		recent:    quality.NewRecent(info, recentLength),
	}
}

// add is called by one goroutine. It returns how the source is doing.
func (w *signalWatch) add(block acquisition.Block) (isLossy, isBursty bool) {
	w.mutex.Lock()
	w.flow.Add(block)
	w.recent.Add(block)
	flow, isFull := w.flow, w.recent.IsFull()
	w.mutex.Unlock()

	if flow.IsLossy() != w.isLossy {
		if w.isLossy = flow.IsLossy(); w.isLossy {
			w.alarm(fmt.Sprintf("Over %.0f %% of the samples are being lost, so there are no commands. %s",
				100*quality.MaxLostShare, quality.LossRemedy))
		} else {
			w.notice("Enough samples arrive again.")
		}
	}
	if flow.IsBursty() != w.isBursty {
		if w.isBursty = flow.IsBursty(); w.isBursty {
			w.alarm(fmt.Sprintf("Samples come in bursts, up to %.2f s late. They are recorded and decoded, "+
				"but drive no robot or output. %s", flow.Pause.Seconds(), quality.BurstRemedy))
		} else {
			w.notice("Samples come without long pauses again.")
		}
	}
	if w.describes && isFull {
		w.describes = false
		_, stretch := w.snapshot()
		w.notice(describeChannels(stretch.Assess()))
	}
	return w.isLossy, w.isBursty
}

func (w *signalWatch) snapshot() (quality.Flow, quality.Stretch) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.flow, w.recent.Copy()
}

func (w *signalWatch) totals() quality.Flow {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.flow
}

func (w *signalWatch) restartTotals() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.flow.Restart()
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
