package decode

import (
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/preprocess"
	"fovea/internal/testutil/slow"
)

// delayed makes the screen lag behind its log, and wires the last channel as a photodiode or trigger.
func (w *world) delayed(kind string, delay func(second float64) float64) *world {
	w.spoil(0, 1000, func(row []float32, s float64) {
		frame := w.frames[min(int(s*60), len(w.frames)-1)]
		row[5] = frame.Levels[0]
		if kind == acquisition.Trigger {
			row[5] = 0
			if frame.Trial != 0 && int(frame.Bit)%63 == 0 {
				row[5] = 1
			}
		}
	})
	for i := range w.frames {
		w.frames[i].Time -= preprocess.Seconds(delay(w.frames[i].Time.Seconds()))
	}
	for i := 1; i < len(w.frames); i++ {
		w.frames[i].Time = max(w.frames[i].Time, w.frames[i-1].Time+1)
	}
	w.info.Channels[5].Unit = kind
	return w
}

func by(delay float64) func(float64) float64 { return func(float64) float64 { return delay } }

func TestAPhotodiodeOrATriggerCorrectsTheDelay(t *testing.T) {
	slow.Test(t)
	for _, kind := range []string{acquisition.Photodiode, acquisition.Trigger} {
		model := must(calibrationWorld().delayed(kind, by(0.2)).train(Options{}))
		if got := model.Alignment(); got.By != kind || (got.Delay-200*time.Millisecond).Abs() > 2e6 {
			t.Errorf("%s: trained with %+v", kind, got)
		}
		slipped := func(s float64) float64 { return 0.2 + float64(int(s/7+0.9))/60 }
		w := fourTrials().delayed(kind, slipped)
		decisions := w.decode(model, windows())
		if got := w.accuracy(decisions); got < 0.85 {
			t.Errorf("%s: accuracy %.2f", kind, got)
		}
		early := w.stream(must(NewDecoder(model, w.info, w.layout, windows())), 100, time.Hour)
		if !slices.Equal(early, decisions) {
			t.Errorf("%s: the decisions depend on when the frames come", kind)
		}
		w.info.Channels[5].Unit = acquisition.Counts
		// The decoder then follows the slips by itself, but later.
		if got := w.accuracy(w.decode(model, windows())); got > w.accuracy(decisions)-0.25 {
			t.Errorf("%s: accuracy %.2f with the channel ignored, so the test shows nothing", kind, got)
		}
		w = fourTrials().delayed(acquisition.Counts, by(0.2))
		if got := w.accuracy(w.decode(model, windows())); got < 0.9 {
			t.Errorf("%s: accuracy %.2f with no such channel and the calibration's delay", kind, got)
		}
	}
}

func TestAModelMadeWithoutAPhotodiodeStillServesWithOne(t *testing.T) {
	slow.Test(t)
	model := must(calibrationWorld().delayed(acquisition.Counts, by(0.04)).train(Options{}))
	w := fourTrials().delayed(acquisition.Photodiode, by(0.04))
	if got := w.accuracy(w.decode(model, windows())); got < 0.95 {
		t.Errorf("accuracy %.2f", got)
	}
}

func TestAPhotodiodeThatFallsOffIsReported(t *testing.T) {
	slow.Test(t)
	model := must(calibrationWorld().delayed(acquisition.Photodiode, by(0.04)).train(Options{}))
	w := fourTrials().delayed(acquisition.Photodiode, by(0.04))
	w.spoil(10, 100, func(row []float32, _ float64) { row[5] = 0 })
	decoder := must(NewDecoder(model, w.info, w.layout, windows()))
	if got := w.accuracy(w.stream(decoder, 8, 0)); got < 0.95 || !decoder.Alignment().Lost {
		t.Errorf("accuracy %.2f, %+v", got, decoder.Alignment())
	}
}
