package session

import (
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/participant"
	"fovea/internal/record"
	"fovea/paradigm"
)

// ecogConfig is the largest set-up of the papers: 98 channels at 256 Hz, and 32 targets.
func ecogConfig(t testing.TB, strength participant.Strength, seed uint64) (Config, *witness) {
	config, w := virtualConfig(t,
		participant.Profile{Electrodes: participant.ECoG, Strength: strength, Seed: seed})
	config.Layout = grid32()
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

// stream is a recording in memory, in the blocks of a live amplifier.
type stream struct {
	*record.Recording
	items []offline.Item
}

func newStream(t testing.TB, r *record.Recording) *stream {
	const samplesABlock = 8
	s := &stream{Recording: r}
	for next, err := range offline.Items(t.Context(), r, samplesABlock) {
		if err != nil {
			t.Fatal(err)
		}
		next.Block.Times = slices.Clone(next.Block.Times)
		next.Block.Samples = slices.Clone(next.Block.Samples)
		s.items = append(s.items, next)
	}
	return s
}

// streamed adds up the cost of decoding.
type streamed struct {
	signal, taken                            time.Duration
	blocks, allocating, allocations, choices int
}

// decode counts allocations once the decoder's buffers have grown, and only when asked to, since
// reading the count is slow.
func (s *stream) decode(model *decode.Model, rule decode.Rule, counts bool, sum *streamed) {
	const warmUp = 10 * time.Second
	decoder := must(decode.NewDecoder(model, s.Info, s.Layout, rule))
	began, before := time.Now(), uint64(0)
	for i := range s.items {
		next := &s.items[i]
		sum.choices += len(next.Decode(decoder))
		if !counts || !next.IsBlock() {
			continue
		}
		now := allocations()
		if next.Block.Times[0]-s.Start > warmUp {
			sum.blocks, sum.allocations = sum.blocks+1, sum.allocations+int(now-before)
			sum.allocating += min(1, int(now-before))
		}
		before = now
	}
	sum.signal, sum.taken = sum.signal+decoder.Reached()-s.Start, sum.taken+time.Since(began)
}

func BenchmarkSpeedStreaming(b *testing.B) {
	model := ecogModel(b, participant.Typical)
	config, _ := ecogConfig(b, participant.Typical, 1)
	path := filepath.Join(b.TempDir(), "free.xdf")
	err := start(b, config).Simulate([]string{paradigm.Free}, brief(), 3*time.Minute, path)
	if err != nil {
		b.Fatal(err)
	}
	s := newStream(b, must(offline.Open(path, nil)))
	for _, name := range []string{"fixed", "adapting"} {
		b.Run(name, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			rule := decode.Rule{Mode: decode.Continuous, Adapt: name == "adapting"}
			var counted, timed streamed
			if s.decode(model, rule, true, &counted); counted.choices < 20 {
				b.Fatalf("only %d decisions were made", counted.choices)
			}
			for b.Loop() {
				s.decode(model, rule, false, &timed)
			}
			b.ReportMetric(timed.signal.Seconds()/timed.taken.Seconds(), "x-real-time")
			b.ReportMetric(float64(counted.allocations)/float64(counted.blocks), "allocs/block")
			b.ReportMetric(100*float64(counted.allocating)/float64(counted.blocks), "%-blocks-allocating")
		})
	}
}

// BenchmarkSpeedRenderLoop plays a free run with no participant, window or waiting: all that the loop
// does but drawing.
func BenchmarkSpeedRenderLoop(b *testing.B) {
	const framesALoop = 1000
	s := start(b, Config{Clock: SimulatedTime(), Layout: grid32(), Observer: &witness{}})
	s.gate.set(decode.Decision{Target: "7"})
	script := must(s.perform(paradigm.FreeRun(paradigm.Timing{}, 0), nil))
	q := &queues{toRecord: make(chan offline.Item, 1), spareLevels: make(chan []float32, 1)}
	q.spareLevels <- make([]float32, len(s.Layout.Targets))
	frames, asked := 0, 0
	script.isDone = func() bool { asked++; return asked%framesALoop == 0 }
	sink := func(frame paradigm.Frame, progress float64) {
		s.gate.reached.Store(int64(frame.Time))
		q.addFrame(frame, progress)
		q.spareLevels <- (<-q.toRecord).Frame.Levels
		frames++
	}
	play := func() {
		if err := s.play(b.Context(), script, sink); err != nil {
			b.Fatal(err)
		}
	}
	allocated := testing.AllocsPerRun(5, play)
	for frames = 0; b.Loop(); {
		play()
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(frames), "ms/frame")
	b.ReportMetric(allocated/framesALoop, "allocs/frame")
}
