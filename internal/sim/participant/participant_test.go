package participant

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/slow"
)

func TestInfoDescribesTheSamples(t *testing.T) {
	wants := map[Electrodes]struct{ channels, rateHz int }{EEG: {8, 250}, ECoG: {98, 256}}
	for electrodes, want := range wants {
		p := New(Profile{Electrodes: electrodes}, 0)
		info := p.Info()
		names := slices.Compact(slices.Sorted(slices.Values(info.Names())))
		if len(names) != want.channels || info.RateHz != float64(want.rateHz) || !info.Simulated ||
			info.Channels[0].Unit != acquisition.Microvolts {
			t.Errorf("got %+v", info)
		}
		if _, ok := p.Poll(0); ok {
			t.Error("samples came before any time had passed")
		}
		block, _ := p.Poll(time.Second)
		n := len(block.Times)
		if n > want.rateHz || n < want.rateHz-12 || len(block.Samples) != n*want.channels {
			t.Errorf("a second has %d samples and %d values", n, len(block.Samples))
		}
	}
}

func TestSamplesDoNotDependOnPolling(t *testing.T) {
	light := noiseFlicker(0, 1)
	want := record(Profile{Seed: 4}, Alert, light, 10)

	p := New(Profile{Seed: 4}, 0)
	var got acquisition.Block
	for n := range 601 {
		// The frame is reported after the poll, and as late as it may be.
		block, _ := p.Poll(min(time.Duration(n)*frame+39*time.Millisecond, 10*time.Second))
		got.Times, got.Samples = append(got.Times, block.Times...), append(got.Samples, block.Samples...)
		show(p, light, n)
	}
	if !slices.Equal(got.Samples, want.Samples) || !slices.Equal(got.Times, want.Times) {
		t.Error("polling every frame gives other samples than polling once")
	}
	if slices.Equal(record(Profile{Seed: 5}, Alert, light, 10).Sample(9), want.Sample(9)) {
		t.Error("another seed gives the same samples")
	}
}

func TestStampsFindTheDriftingDevice(t *testing.T) {
	slow.Test(t)
	const start = time.Hour
	for burst, sizes := range map[time.Duration][2]int{0: {4, 14}, 500 * time.Millisecond: {125, 125}} {
		for seed := range uint64(20) {
			a := newAmplifier(250, Profile{Seed: seed, Burst: burst}, start)
			wantBetween(t, "the drift in ppm", 1e6*max(250*a.period-1, 1-250*a.period), 29, 91)
			for n := 0; n < 250*300; {
				block, _ := a.deliver(a.arrival)
				if size := len(block.Times); size < sizes[0] || size > sizes[1] || block.Lost != 0 {
					t.Fatalf("burst %v, seed %d: a block of %d samples, %d lost", burst, seed, size, block.Lost)
				}
				n += len(block.Times)
				stamp, taken := block.Times[len(block.Times)-1], start+duration(float64(n-1)*a.period)
				if stamp > block.Arrival || n > 250*10 && (stamp-taken).Abs() > 2*time.Millisecond {
					t.Fatalf("burst %v, seed %d: sample %d is stamped %v off", burst, seed, n, stamp-taken)
				}
			}
		}
	}
}

func TestSourceWaitsForEachBlock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		now := func() time.Duration { return time.Since(began) }
		source := New(Profile{Burst: 500 * time.Millisecond}, 0).Source(now)
		ctx, cancel := context.WithTimeout(t.Context(), 2200*time.Millisecond)
		defer cancel()
		for range 4 {
			block, err := source.Read(ctx)
			if err != nil || len(block.Times) != 125 || block.Arrival != now() {
				t.Fatalf("at %v: %d samples from %v, %v", now(), len(block.Times), block.Arrival, err)
			}
		}
		_, err := source.Read(ctx)
		if !errors.Is(err, context.DeadlineExceeded) || now() != 2200*time.Millisecond {
			t.Errorf("at %v: %v, want the deadline", now(), err)
		}
		if err := source.Close(); err != nil {
			t.Fatal(err)
		}
		if _, err := source.Read(t.Context()); err == nil {
			t.Error("a closed source gave a block")
		}
	})
}

func TestALiveRunEqualsASimulatedOne(t *testing.T) {
	light := noiseFlicker(0, 1)
	want := record(Profile{}, Alert, light, 5).Samples
	synctest.Test(t, func(t *testing.T) {
		began, p := time.Now(), New(Profile{}, 0)
		var screen sync.WaitGroup
		defer screen.Wait()
		screen.Go(func() {
			for n := range 300 {
				show(p, light, n)
				time.Sleep(frame)
			}
		})
		source := p.Source(func() time.Duration { return time.Since(began) })
		var got []float32
		for len(got) < len(want) {
			block, err := source.Read(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, block.Samples...)
		}
		if !slices.Equal(got, want) {
			t.Error("the samples differ")
		}
	})
}

func BenchmarkSecond(b *testing.B) {
	for name, electrodes := range map[string]Electrodes{"EEG": EEG, "ECoG": ECoG} {
		b.Run(name, func(b *testing.B) {
			p, luminance := New(Profile{Electrodes: electrodes}, 0), make([]float64, 40)
			var now time.Duration
			for b.Loop() {
				for n := range 60 {
					now += frame
					for i := range p.Retina(now, viewing) {
						luminance[i] = float64(n % 2)
					}
					p.See(now, luminance)
					p.Poll(now)
				}
			}
			b.ReportMetric(now.Seconds()/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}
