package decode

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

// flicker is a target's frequency and its phase in degrees.
type flicker [2]float64

func sharedFrequencies() []flicker { return []flicker{{10, 0}, {10, 180}, {11, 90}, {11, 180}} }

func distinctFrequencies() []flicker { return []flicker{{8.57, 0}, {10, 0}, {12, 0}, {15, 0}} }

// lockedRun is trials after a second of rest each, in which every rise of the watched target, or of
// none for -1, is followed by the same wave.
type lockedRun struct {
	seed          uint64
	targets       []flicker
	seconds, size float64
	watched       []int
	// isStuttering loses a frame every second, and with it the flicker falls behind the clock.
	isStuttering bool
}

const lockedSize = 0.8

func (r lockedRun) world() *world {
	const rest = 60
	period := rest + int(math.Round(60*r.seconds))
	w := ssvepWorld(r.seed, 0, slices.Repeat([]int{-1}, len(r.watched)*period/(9*60)+1)...)
	w.frames, w.layout.Targets = nil, linalg.Tabulate(len(r.targets), func(k int) paradigm.Target {
		own := r.targets[k]
		return paradigm.Target{ID: fmt.Sprint("t", k), Frequency: own[0], PhaseDegrees: own[1]}
	})
	response := make([]float64, len(w.signal))
	for blank := range len(r.watched)*period + rest {
		second := float64(blank) / 60
		frame := paradigm.Frame{Time: preprocess.Seconds(second), Levels: make([]float32, len(r.targets))}
		if trial, bit := blank/period, blank%period-rest; bit >= 0 {
			frame.Trial, frame.Bit, frame.Watched = trial+1, float64(bit), paradigm.Idle
			if r.isStuttering {
				bit -= bit / 60
			}
			for k := range frame.Levels {
				frame.Levels[k] = w.layout.Targets[k].SineLevel(int64(bit), 60)
			}
			if k := r.watched[trial]; k >= 0 {
				frame.Watched = w.layout.Targets[k].ID
				if frame.Levels[k] >= 0.5 && w.frames[blank-1].Levels[k] < 0.5 {
					addWave(response, second+0.05)
				}
			}
		}
		w.frames = append(w.frames, frame)
	}
	for i, row := range w.signal {
		for c := range row {
			row[c] += float32(r.size * response[i] * ssvepPattern[c])
		}
	}
	return w
}

// lockedCalibration has so many trials of 1.2 s for each target.
func lockedCalibration(targets []flicker, trials int) lockedRun {
	return lockedRun{
		seed: 1, targets: targets, seconds: 1.2, size: lockedSize,
		watched: slices.Repeat(linalg.Indices(len(targets)), trials),
	}
}

func lockedTrials(targets []flicker) lockedRun {
	return lockedRun{
		seed: 2, targets: targets, seconds: 5, size: lockedSize,
		watched: rand.New(rand.NewPCG(2, 4)).Perm(len(targets)),
	}
}

var lockedModel = sync.OnceValue(func() *Model {
	return must(lockedCalibration(sharedFrequencies(), 8).world().train(Options{}))
})
