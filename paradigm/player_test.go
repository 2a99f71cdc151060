package paradigm

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"
)

// play logs a run. delay gives the blanks by which the frame meant for a blank comes late.
func play(layout *Layout, run Run, hz float64, delay func(blank int64) int64) (log []Frame) {
	player := must(NewPlayer(layout, run, hz))
	for blank := int64(100); ; blank++ {
		if player.Scene(blank, "") == nil {
			return append(log, Frame{Time: time.Duration(float64(blank) / hz * 1e9)})
		}
		blank += delay(blank)
		frame := player.Shown(Frame{Blank: blank, Time: time.Duration(float64(blank) / hz * 1e9)})
		frame.Levels = slices.Clone(frame.Levels)
		log = append(log, frame)
	}
}

func onTime(int64) int64 { return 0 }

func length(t Trial) time.Duration { return (t.End - t.Onset).Round(time.Millisecond) }

func TestThePapersCalibration(t *testing.T) {
	layout := must(BuiltIn("drive"))
	log := play(layout, Calibration(layout, layout.PaperTiming()), 60, onTime)
	trials := Trials(log)
	if len(trials) != 1 || length(trials[0]) != 210*time.Second || trials[0].Watched != "forward" ||
		(trials[0].Onset-log[0].Time).Round(time.Millisecond) != 10*time.Second {
		t.Fatalf("got %d trials, the first of %v", len(trials), length(trials[0]))
	}
	for n, frame := range trials[0].Frames {
		if want := []float32{layout.Targets[0].Level(n), 0, 0, 0}; !slices.Equal(frame.Levels, want) {
			t.Fatalf("bit %d: got %v, want %v", n, frame.Levels, want)
		}
	}
}

func TestThePapersEvaluation(t *testing.T) {
	layout := must(BuiltIn("drive"))
	run := Evaluation(layout, layout.PaperTiming(), 1)
	trials, cues := Trials(play(layout, run, 60, onTime)), map[string]int{}
	for i, trial := range trials {
		cues[trial.Watched]++
		if length(trial) != 7*time.Second ||
			i > 0 && (trial.Onset-trials[i-1].End).Round(time.Millisecond) != 3*time.Second {
			t.Errorf("trial %d is from %v to %v", i, trial.Onset, trial.End)
		}
	}
	for _, id := range layout.IDs() {
		if cues[id] != 5 {
			t.Errorf("cues: %v", cues)
		}
	}
	player := must(NewPlayer(layout, run, 60))
	for blank := range int64(1000) {
		if player.Scene(blank, "left").Feedback != "" {
			t.Fatal("the evaluation gives feedback")
		}
	}
}

func TestALateFrameDoesNotDelayTheCode(t *testing.T) {
	const bits = "100000111000010010001101100101101011101111001100010101001111110"
	layout := must(BuiltIn("drive"))
	for hz, framesPerBit := range map[float64]int64{59.94: 1, 75: 1, 100: 2, 144: 2, 165: 3} {
		log := play(layout, FreeRun(Timing{}, 5*time.Second), hz, func(blank int64) int64 {
			return blank % 17 / 16
		})
		frames := Trials(log)[0].Frames
		for i, frame := range frames[1:] {
			meant := frames[i].Blank + 1 - 100
			if want := bits[(meant/framesPerBit+63-15)%63] - '0'; frame.Levels[1] != float32(want) ||
				frame.Bit != float64(frame.Blank-100)/float64(framesPerBit) {
				t.Fatalf("%g Hz: %+v should show %d", hz, frame, want)
			}
		}
	}
}

func TestAStallSplitsTheTrialAndCostsNoFlicker(t *testing.T) {
	layout := must(BuiltIn("drive"))
	trials := Trials(play(layout, FreeRun(Timing{}, 4*time.Second), 60, func(blank int64) int64 {
		if blank == 160 {
			return 600
		}
		return 0
	}))
	if len(trials) != 2 || trials[0].Frames[0].Trial == trials[1].Frames[0].Trial ||
		len(trials[0].Frames)+len(trials[1].Frames) != 4*60 {
		t.Errorf("got %d trials, the first of %v", len(trials), length(trials[0]))
	}
}

func TestALayoutTooFastForTheMonitorIsRefused(t *testing.T) {
	layout := must(BuiltIn("drive"))
	layout.BitRate = 120
	if _, err := NewPlayer(layout, FreeRun(Timing{}, 0), 60); err == nil {
		t.Error("120 bit/s passed at 60 Hz")
	}
}

func TestSSVEPTargetsFlickerAtTheirFrequencies(t *testing.T) {
	layout := must(BuiltIn("ssvep"))
	layout.Targets[0].Frequency = 13 // no whole number of frames
	frames := Trials(play(layout, FreeRun(Timing{}, 10*time.Second), 60, onTime))[0].Frames
	for k, target := range layout.Targets {
		rises, greys := 0, 0
		for i, frame := range frames[1:] {
			if frame.Levels[k] > 0.5 && frames[i].Levels[k] <= 0.5 {
				rises++
			}
			if frame.Levels[k] > 0.1 && frame.Levels[k] < 0.9 {
				greys++
			}
		}
		if math.Abs(float64(rises)-10*target.Frequency) > 1 || (greys > 0) != (k == 0) {
			t.Errorf("%g Hz: %d rises and %d grey frames in ten seconds", target.Frequency, rises, greys)
		}
	}
}

func TestEachP300SequenceFlashesEveryRowAndColumnOnce(t *testing.T) {
	layout := must(BuiltIn("p300"))
	trials := Trials(play(layout, Calibration(layout, layout.PaperTiming()), 60, onTime))
	spelt, orders := "", map[string]bool{}
	for _, trial := range trials {
		spelt += trial.Watched
		// Twelve flashes of two frames, each with two dark ones after it.
		for sequence := range slices.Chunk(trial.Frames, 48) {
			lit := make([]float32, 36)
			for i, frame := range sequence {
				for k, level := range frame.Levels {
					if lit[k] += level; level > 0 && i%4 >= 2 {
						t.Fatalf("frame %d of a sequence is lit", i)
					}
				}
			}
			if orders[fmt.Sprint(sequence[0].Levels, sequence[4].Levels)] = true; slices.Min(lit) != 4 ||
				slices.Max(lit) != 4 {
				t.Fatalf("lit frames: %v", lit)
			}
		}
	}
	if spelt != "THEQUICKBROWN" || len(trials[0].Frames) != 15*48 || len(orders) < 50 {
		t.Errorf("%s, in trials of %d frames and %d orders", spelt, len(trials[0].Frames), len(orders))
	}
}
