package decode

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"fovea/acquisition"
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

// steadyWorld plays trials of 6 s, each after 3 s of rest, at the paper's four frequencies. The
// watched target, or none for -1, adds two harmonics of some size and of a new phase in each trial.
func ssvepWorld(seed uint64, size float64, watched ...int) *world {
	const trialSeconds, restSeconds, period = 6, 3, 9
	w := &world{layout: must(paradigm.BuiltIn("ssvep")), info: acquisition.Info{RateHz: testRate}}
	for blank := range (len(watched)*period + 1) * 60 {
		frame := paradigm.Frame{Time: preprocess.Seconds(float64(blank) / 60), Levels: make([]float32, 4)}
		if trial, bit := blank/60/period, blank%(60*period)-60*restSeconds; bit >= 0 {
			frame.Trial, frame.Bit, frame.Watched = trial+1, float64(bit), paradigm.Idle
			if watched[trial] >= 0 {
				frame.Watched = w.layout.Targets[watched[trial]].ID
			}
		}
		w.frames = append(w.frames, frame)
	}
	random := rand.New(rand.NewPCG(seed, 2))
	var noise [5]float64
	var phase float64
	for i := range (len(watched)*period + 1) * testRate {
		second, trial, response := float64(i)/testRate, i/testRate/period, 0.0
		if i/testRate%period < period-trialSeconds {
			phase = 2 * math.Pi * random.Float64()
		} else if k := watched[trial]; k >= 0 {
			angle := 2*math.Pi*w.layout.Targets[k].Frequency*second + phase
			response = size * (math.Sin(angle) + 0.4*math.Sin(2*angle))
		}
		for c := range noise {
			noise[c] = 0.9*noise[c] + random.NormFloat64()
		}
		row := make([]float32, 4)
		for c := range row {
			row[c] = float32(noise[c] + 2*noise[4] + response*ssvepPattern[c])
		}
		w.times, w.signal = append(w.times, preprocess.Seconds(second)), append(w.signal, row)
	}
	for _, name := range []string{"Oz", "O1", "Pz", "Cz"} {
		w.info.Channels = append(w.info.Channels, acquisition.Channel{Name: name, Unit: "µV"})
	}
	return w
}

var ssvepPattern = [4]float64{1, 0.8, -0.6, 0}

const ssvepSize = 1.5

func ssvepCalibration(seed uint64, size float64) *world {
	return ssvepWorld(seed, size, slices.Repeat([]int{0, 1, 2, 3}, 5)...)
}

func ssvepTrials() *world { return ssvepWorld(2, ssvepSize, 2, 0, 3, 1) }

var ssvepModels = sync.OnceValue(func() map[Method]*Model {
	w := ssvepCalibration(1, ssvepSize)
	return map[Method]*Model{
		Whitened: must(w.train(Options{})), MinimumEnergy: must(w.train(Options{Method: MinimumEnergy})),
	}
})

func eachSSVEPMethod(t *testing.T, test func(*testing.T, *Model)) {
	for method, model := range ssvepModels() {
		t.Run(string(method), func(t *testing.T) { test(t, model) })
	}
}

// withAlpha adds, where the response lies, a rhythm of some size at 10 Hz that is about 1 Hz wide.
func (w *world) withAlpha(from, to, size float64) *world {
	const kept = 1 - math.Pi/testRate
	random := rand.New(rand.NewPCG(uint64(from), 3))
	var state complex128
	return w.spoil(from, to, func(row []float32, second float64) {
		state = kept*state + complex(random.NormFloat64(), random.NormFloat64())
		sin, cos := math.Sincos(2 * math.Pi * 10 * second)
		value := size * math.Sqrt((1-kept*kept)/2) * (real(state)*cos + imag(state)*sin)
		for c := range row {
			row[c] += float32(value * ssvepPattern[c])
		}
	})
}

func commandsIn(decisions []Decision) []string {
	return slices.DeleteFunc(targets(decisions), func(id string) bool { return id == paradigm.Idle })
}

func (w *world) labels() (ids []string) {
	for _, trial := range paradigm.Trials(w.frames) {
		ids = append(ids, trial.Watched)
	}
	return ids
}
