package decode

import (
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

const (
	p300Latency   = 0.3 // seconds
	p300Size      = 4   // µV
	flashesSecond = 7.5
)

// spelling describes a run of the matrix. Each trial ends with its last flash, and a pause follows.
type spelling struct {
	seed      uint64
	letters   string
	sequences int
	size      float64 // of the wave after a flash of the watched letter
}

// world has a wave that every flash evokes, and a later one for the watched letter's alone.
func (s spelling) world() *world {
	const pause, flashFrames = 90, 60 / flashesSecond
	w := &world{layout: must(paradigm.BuiltIn("p300")), info: acquisition.Info{RateHz: testRate}}
	random := rand.New(rand.NewPCG(s.seed, 1))
	samples := (len(s.letters)*(s.sequences*12*flashFrames+pause) + pause) * testRate / 60
	common, oddball := make([]float64, samples), make([]float64, samples)
	show := func(frames int, frame paradigm.Frame) {
		for range frames {
			frame.Time = preprocess.Seconds(float64(len(w.frames)) / 60)
			w.frames = append(w.frames, frame)
		}
	}
	dark := make([]float32, len(w.layout.Targets))
	show(pause, paradigm.Frame{Levels: dark})
	for trial, letter := range s.letters {
		watched, _ := w.layout.Find(string(letter))
		for range s.sequences {
			for _, group := range random.Perm(12) {
				levels, now := make([]float32, len(dark)), float64(len(w.frames))/60
				for k, target := range w.layout.Targets {
					if target.Row == group+1 || target.Column == group-5 {
						levels[k] = 1
					}
				}
				addBump(common, now+0.12, 2)
				addBump(oddball, now+p300Latency, s.size*float64(levels[watched]))
				show(4, paradigm.Frame{Trial: trial + 1, Watched: string(letter), Levels: levels})
				show(flashFrames-4, paradigm.Frame{Trial: trial + 1, Watched: string(letter), Levels: dark})
			}
		}
		show(pause, paradigm.Frame{Levels: dark})
	}
	var noise [testChannels + 1]float64
	for i := range samples {
		row := make([]float32, testChannels)
		for c := range noise {
			noise[c] = 0.9*noise[c] + random.NormFloat64()
		}
		for c := range row {
			row[c] = float32(noise[c] + noise[testChannels] + common[i] +
				oddball[i]*[]float64{0, 0, 0.2, 1, 0.4, 0}[c])
		}
		w.times, w.signal = append(w.times, preprocess.Seconds(float64(i)/testRate)), append(w.signal, row)
	}
	for _, name := range []string{"O1", "O2", "Oz", "Pz", "Cz", "Fz"} {
		w.info.Channels = append(w.info.Channels, acquisition.Channel{Name: name, Unit: "µV"})
	}
	return w
}

func addBump(signal []float64, peak, size float64) {
	const width = 0.04
	for i := int((peak - 3*width) * testRate); i < int((peak+3*width)*testRate); i++ {
		away := (float64(i)/testRate - peak) / width
		signal[i] += size * math.Exp(-away*away/2)
	}
}

var matrixModels = sync.OnceValue(func() map[Method]*Model {
	w := spelling{1, "THEQ", 15, p300Size}.world()
	return map[Method]*Model{
		Whitened: must(w.train(Options{})), Stepwise: must(w.train(Options{Method: Stepwise})),
	}
})

func selection() Rule { return Rule{Mode: Select} }

func matrixWindows() Rule {
	return Rule{Mode: Window, Window: 10 * time.Second, Step: time.Second}
}
