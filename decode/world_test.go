package decode

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

const (
	testRate     = 256
	testChannels = 6
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// world is a run with a known answer: a damped wave after each rise of the watched target, in
// coloured noise that the channels partly share.
type world struct {
	layout *paradigm.Layout
	info   acquisition.Info
	frames []paradigm.Frame
	times  []time.Duration
	signal [][]float32 // for each sample
}

// newWorld plays trials of so many seconds, each after one of rest. In each the participant watches
// the given targets in turn, and the first is its label.
func newWorld(seed uint64, trialSeconds int, watched ...[]string) *world {
	w := &world{layout: must(paradigm.BuiltIn("drive")), info: acquisition.Info{RateHz: testRate}}
	random := rand.New(rand.NewPCG(seed, 1))
	response := make([]float64, (len(watched)*(trialSeconds+1)+1)*testRate)
	for blank := range len(response) * 60 / testRate {
		frame := paradigm.Frame{Time: preprocess.Seconds(float64(blank) / 60), Levels: make([]float32, 4)}
		trial, bit := blank/60/(trialSeconds+1), blank%(60*(trialSeconds+1))-60
		if bit >= 0 {
			frame.Trial, frame.Bit, frame.Watched = trial+1, float64(bit), watched[trial][0]
			for k := range frame.Levels {
				frame.Levels[k] = w.layout.Targets[k].Level(bit)
			}
			k, isWatching := w.layout.Find(watched[trial][bit*len(watched[trial])/(60*trialSeconds)])
			if isWatching && frame.Levels[k] > w.frames[blank-1].Levels[k] {
				addWave(response, frame.Time.Seconds()+0.05)
			}
		}
		w.frames = append(w.frames, frame)
	}
	var noise [testChannels + 1]float64
	for i, value := range response {
		row := make([]float32, testChannels)
		for c := range noise {
			noise[c] = 0.9*noise[c] + random.NormFloat64()
		}
		for c := range row {
			row[c] = float32(noise[c] + 2*noise[testChannels] + value*[]float64{1, 0.7, -0.6, 0.3, 0, 0}[c])
		}
		w.times, w.signal = append(w.times, preprocess.Seconds(float64(i)/testRate)), append(w.signal, row)
	}
	for _, name := range []string{"O1", "O2", "Oz", "Pz", "Cz", "Fz"} {
		w.info.Channels = append(w.info.Channels, acquisition.Channel{Name: name, Unit: "µV"})
	}
	return w
}

func addWave(signal []float64, start float64) {
	for i := int(start*testRate) + 1; i < min(len(signal), int((start+0.25)*testRate)); i++ {
		age := float64(i)/testRate - start
		signal[i] += 2.6 * math.Exp(-age/0.05) * math.Sin(2*math.Pi*16*age)
	}
}

func look(ids ...string) []string { return ids }

func calibrationWorld() *world { return newWorld(1, 40, look("forward")) }

func fourTrials() *world {
	return newWorld(2, 6, look("left"), look("forward"), look("backward"), look("right"))
}

// spoil changes the signal from one second up to another.
func (w *world) spoil(from, to float64, change func(row []float32, second float64)) *world {
	for i, at := range w.times {
		if s := at.Seconds(); from <= s && s < to {
			change(w.signal[i], s)
		}
	}
	return w
}

func (w *world) lose(isLost func(i int) bool) *world {
	kept := slices.DeleteFunc(linalg.Indices(len(w.times)), isLost)
	w.times, w.signal = linalg.Pick(w.times, kept), linalg.Pick(w.signal, kept)
	return w
}

func (w *world) blocks(size int) (blocks []acquisition.Block) {
	for from := 0; from < len(w.times); from += size {
		to := min(from+size, len(w.times))
		blocks = append(blocks,
			acquisition.Block{Times: w.times[from:to], Samples: slices.Concat(w.signal[from:to]...)})
	}
	return blocks
}

func (w *world) calibration() Calibration {
	blocks := func(yield func(acquisition.Block, error) bool) {
		for _, block := range w.blocks(32) {
			if !yield(block, nil) {
				return
			}
		}
	}
	return Calibration{w.info, w.layout, w.frames, blocks}
}

func (w *world) train(options Options) (*Model, error) {
	return Train([]Calibration{w.calibration()}, options)
}

var models = sync.OnceValue(func() map[Method]*Model {
	return map[Method]*Model{
		Whitened: must(calibrationWorld().train(Options{})),
		Template: must(calibrationWorld().train(Options{Method: Template})),
	}
})

func eachMethod(t *testing.T, test func(*testing.T, *Model)) {
	for method, model := range models() {
		t.Run(string(method), func(t *testing.T) { test(t, model) })
	}
}

// stream adds blocks of a size, and the frames up to some time after each block's end.
func (w *world) stream(decoder *Decoder, size int, frameLead time.Duration) (made []Decision) {
	frames := w.frames
	for _, block := range w.blocks(size) {
		for end := block.Times[len(block.Times)-1]; len(frames) > 0 && frames[0].Time < end+frameLead; {
			made, frames = append(made, decoder.AddFrame(frames[0])...), frames[1:]
		}
		made = append(made, decoder.AddBlock(block)...)
	}
	for _, frame := range frames {
		made = append(made, decoder.AddFrame(frame)...)
	}
	return append(made, decoder.Flush()...)
}

func (w *world) decode(model *Model, rule Rule) []Decision {
	return w.stream(must(NewDecoder(model, w.info, w.layout, rule)), 8, 0)
}

func continuous() Rule { return Rule{Mode: Continuous} }

func windows() Rule {
	return Rule{Mode: Window, Window: 2100 * time.Millisecond, Step: 200 * time.Millisecond}
}

// accuracy is the share of decisions that name their trial's label.
func (w *world) accuracy(decisions []Decision) float64 {
	right := 0
	for _, trial := range paradigm.Trials(w.frames) {
		for _, d := range decisions {
			if trial.Onset < d.Time && d.Time <= trial.End && d.Target == trial.Watched {
				right++
			}
		}
	}
	return float64(right) / float64(len(decisions))
}

func targets(decisions []Decision) []string {
	ids := make([]string, len(decisions))
	for i, d := range decisions {
		ids[i] = d.Target
	}
	return ids
}

// field follows a path of fields through pointers, for the few tests of a state that nothing shows.
func field(of any, path ...string) reflect.Value {
	v := reflect.ValueOf(of)
	for _, name := range path {
		v = reflect.Indirect(v).FieldByName(name)
	}
	return v
}
