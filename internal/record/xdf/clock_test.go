package xdf

import (
	"math"
	"math/rand/v2"
	"testing"

	"fovea/internal/record/foreign"
)

func timesOf(file *foreign.File) []float64 {
	var times []float64
	for _, span := range file.Spans {
		for i := range span.Samples {
			times = append(times, span.Start+float64(i)*span.Period)
		}
	}
	return times
}

func TestSynchronise(t *testing.T) {
	// Each clock gives its reading at a time on the recorder's, and is 50 ppm fast.
	resetTo := func(before, after float64) func(float64) float64 {
		return func(now float64) float64 {
			if now < 300 {
				return before + now*1.00005
			}
			return after + (now-300)*1.00005
		}
	}
	for name, clock := range map[string]func(float64) float64{
		"drift":                    resetTo(9000, 9300.015),
		"reset to an earlier time": resetTo(9000, 20),
		"reset to a later time":    resetTo(20, 9000),
		"reset to the same times":  resetTo(20, 25),
	} {
		random := rand.New(rand.NewPCG(5, 6))
		var offsets []offset
		for now := 2.0; now < 600; now += 5 {
			noise := 1e-4*random.NormFloat64() + map[float64]float64{52: 0.2, 402: 3}[now]
			offsets = append(offsets, offset{clock(now), now - clock(now) + noise})
		}
		stamps := make([]float64, 600)
		for now := range stamps {
			stamps[now] = clock(float64(now))
		}
		clock := newClock(offsets)
		for i, stamp := range stamps {
			stamps[i] = clock.synchronise(stamp)
		}
		for now, stamp := range stamps {
			if math.Abs(stamp-float64(now)) > 2e-4 {
				t.Fatalf("%s: second %d is stamped %f", name, now, stamp)
			}
		}
	}
}

func TestDejitter(t *testing.T) {
	const rateHz, samples = 250, 250 * 300
	random := rand.New(rand.NewPCG(7, 8))
	none := func(int) float64 { return 0 }
	jitter := func(int) float64 { return 0.008 * random.Float64() }
	for _, c := range []struct {
		name      string
		isLost    func(i int) bool
		wander    float64             // of the true times, in seconds
		late      func(i int) float64 // the stamp's error
		tolerance float64
	}{
		{"one sample lost", func(i int) bool { return i == 5000 }, 0, none, 5e-6},
		{"a tenth lost", func(i int) bool { return i%10 == 3 }, 0, none, 5e-6},
		{"jitter", nil, 0, jitter, 5e-4},
		{"jitter and a gap", func(i int) bool { return i/25 == 900 }, 0, jitter, 5e-4},
		{"a wandering clock", nil, 0.02, jitter, 0.002},
		{"half-second bursts", nil, 0, func(i int) float64 { return float64(124-i%125) / rateHz }, 0.002},
		{"one late delivery", nil, 0, func(i int) float64 {
			return jitter(i) + map[int]float64{400: 0.1}[i/10]
		}, 0.002},
		{"the clock steps back", nil, 0, func(i int) float64 { return -60 * float64(i/40000) }, 1e-8},
	} {
		var stamps, want []float64
		wantLost := 0
		for i := range samples {
			if c.isLost != nil && c.isLost(i) {
				wantLost++
				continue
			}
			at := float64(i)/rateHz*1.0001 + c.wander*math.Sin(math.Pi*float64(i)/samples)
			stamps, want = append(stamps, 5000+at+c.late(i)), append(want, at)
		}
		file := &foreign.File{RateHz: rateHz}
		d := dejitterer{out: file, stretch: stretchSamples / 32} // so that there are seams
		for _, stamp := range stamps {
			d.add(stamp)
		}
		d.finish()
		lost, worst := 0, 0.0
		for _, span := range file.Spans {
			lost += span.Lost
		}
		for i, at := range timesOf(file) {
			worst = max(worst, math.Abs(at-want[i]))
		}
		if lost != wantLost || worst > c.tolerance {
			t.Errorf("%s: %d lost, want %d; times are up to %g s off", c.name, lost, wantLost, worst)
		}
	}
}
