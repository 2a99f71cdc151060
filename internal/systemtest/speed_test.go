package systemtest

import (
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sim/participant"
	"fovea/paradigm"
)

// ecogConfig is the largest set-up of the papers: 98 channels at 256 Hz, and 32 targets.
func ecogConfig(t testing.TB, strength participant.Strength, seed uint64) (session.Config, *recorder) {
	config, w := virtualConfig(t,
		participant.Profile{Electrodes: participant.ECoG, Strength: strength, Seed: seed})
	config.Layout = goldGrid(8, 4)
	return config, w
}

func ecogModel(t testing.TB, strength participant.Strength) *decode.Model {
	config, _ := ecogConfig(t, strength, 1000)
	timing := brief()
	timing.Cycles = 50
	return train(t, simulate(t, config, timing, paradigm.Calibrate), decode.Whitened)
}

func allocations() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Mallocs
}

const samplesABlock = 8

// stream is a recording in memory, in the blocks of a live amplifier.
type stream struct {
	*record.Recording
	items []analysis.Item
}

func newStream(t testing.TB, r *record.Recording) *stream {
	s := &stream{Recording: r}
	for next, err := range analysis.Items(t.Context(), r, samplesABlock) {
		if err != nil {
			t.Fatal(err)
		}
		next.Block.Times = slices.Clone(next.Block.Times)
		next.Block.Samples = slices.Clone(next.Block.Samples)
		s.items = append(s.items, next)
	}
	return s
}

func (s *stream) decoder(model *decode.Model, adapts bool) *decode.Decoder {
	rule := decode.Rule{Mode: decode.Continuous, Adapt: adapts}
	return must(decode.NewDecoder(model, s.Info, s.Layout, rule))
}

// audit is what decoding a stream cost. The steps in which adaptation refits the model
// are counted apart from the others.
type audit struct {
	blocks, allocations      int
	refits, refitAllocations int
	decisions                int
	slowest                  time.Duration
}

// audit leaves out the allocations of the first seconds, in which the decoder's buffers grow.
func (s *stream) audit(decoder *decode.Decoder) (a audit) {
	const warmUp = 10 * time.Second
	before := allocations()
	for i := range s.items {
		next, began := &s.items[i], time.Now()
		a.decisions += len(next.Decode(decoder))
		if a.slowest = max(a.slowest, time.Since(began)); !next.IsBlock() {
			continue
		}
		now := allocations()
		if updates := decoder.Adaptation().Updates; updates > a.refits {
			a.refits, a.refitAllocations = updates, a.refitAllocations+int(now-before)
		} else if next.Block.Times[0]-s.Start > warmUp {
			a.blocks, a.allocations = a.blocks+1, a.allocations+int(now-before)
		}
		before = now
	}
	return a
}

func freeStream(t testing.TB, config session.Config, length time.Duration) *stream {
	path := filepath.Join(t.TempDir(), "free.xdf")
	if err := start(t, config).Simulate([]string{paradigm.Free}, brief(), length, path); err != nil {
		t.Fatal(err)
	}
	return newStream(t, must(analysis.Open(path, nil)))
}

func TestAdaptationAllocatesOnlyWhenItRefits(t *testing.T) {
	config, _ := virtualConfig(t, goodParticipant(1))
	s := freeStream(t, config, 2*time.Minute)
	decoder, items := s.decoder(goodModel(t), true), s.items
	for ; decoder.Adaptation().Updates < 2 && len(items) > 0; items = items[1:] {
		items[0].Decode(decoder)
	}
	// It is run twice, and the next refit is five seconds away.
	const twoSeconds = 2 * (60 + 250/samplesABlock)
	got := testing.AllocsPerRun(1, func() {
		for i := range min(twoSeconds, len(items)) {
			items[i].Decode(decoder)
		}
		items = items[min(twoSeconds, len(items)):]
	})
	if got > 0 || len(items) == 0 {
		t.Errorf("%v allocations in two seconds, with %+v", got, decoder.Adaptation())
	}
}

func BenchmarkSpeedStreaming(b *testing.B) {
	config, _ := ecogConfig(b, participant.Good, 1)
	s := freeStream(b, config, 3*time.Minute)
	measure := func(model *decode.Model, adapts bool) func(*testing.B) {
		return func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			a := s.audit(s.decoder(model, adapts))
			if model != nil && a.decisions < 20 || adapts && a.refits == 0 {
				b.Fatalf("there was too little to do: %+v", a)
			}
			for b.Loop() {
				decoder := s.decoder(model, adapts)
				for i := range s.items {
					s.items[i].Decode(decoder)
				}
			}
			b.ReportMetric(float64(b.N)*s.Duration.Seconds()/b.Elapsed().Seconds(), "x-real-time")
			b.ReportMetric(float64(a.allocations)/float64(a.blocks), "allocs/block")
			b.ReportMetric(float64(a.refitAllocations)/float64(max(1, a.refits)), "allocs/refit")
			b.ReportMetric(a.slowest.Seconds()*1000, "slowest-ms")
		}
	}
	model := ecogModel(b, participant.Good)
	b.Run("fixed", measure(model, false))
	b.Run("adapting", measure(model, true))
	b.Run("learning", measure(nil, false))
}

// BenchmarkSpeedRenderLoop plays a free run with no participant, window or waiting: all that the loop
// does but drawing.
func BenchmarkSpeedRenderLoop(b *testing.B) {
	const framesALoop = 1000
	config, _ := virtualConfig(b, goodParticipant(0))
	config.Layout = goldGrid(8, 4)
	play, least, total := renderLoop(b, config, true), uint64(math.MaxUint64), time.Duration(0)
	for b.Loop() {
		allocated, taken := play(framesALoop)
		least, total = min(least, allocated), total+taken
	}
	b.ReportMetric(total.Seconds()*1000/float64(b.N*framesALoop), "ms/frame")
	b.ReportMetric(float64(least)/framesALoop, "allocs/frame")
}
